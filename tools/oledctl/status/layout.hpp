// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/tile.hpp"

namespace pmoled::status {

/// Puts tiles in rows and rows on pages, in the largest style that needs the fewest pages.
class Layout {
public:
    Layout(const std::vector<Tile>& tiles, Size area);

    /// Whether these differ from the tiles that it was made for only in their values.
    bool suits(const std::vector<Tile>& tiles) const;
    int page_count() const { return page_count_; }
    /// There is a cell for each tile.
    const std::vector<Cell>& cells() const { return cells_; }
    /// Draws a page, with the top left corner of the area at x, y.
    void draw(Bitmap& target, int x, int y, const std::vector<Tile>& tiles, int page) const;
    /// Brings a page that was drawn with the tiles `before` up to date, at less cost than draw().
    void redraw(Bitmap& target, int x, int y, const std::vector<Tile>& before,
                const std::vector<Tile>& tiles, int page) const;

private:
    std::vector<Tile> tiles_;
    Size area_;
    std::vector<Cell> cells_;
    int page_count_ = 0;
};

} // namespace pmoled::status
