// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/tile.hpp"

namespace pmoled::status {

struct Glass {
    Size size;
    /// The first row of the second colour, if the glass may have two; otherwise 0.
    int colour_border = 0;
};

/// The glass of a panel whose picture has this size, and is turned by so many degrees.
Glass glass_of(Size size, int rotation = 0);

/// Puts tiles in rows and rows on pages, in the largest style that needs the fewest pages.
class Layout {
public:
    Layout(const std::vector<Tile>& tiles, Glass glass);

    /// Whether these differ from the tiles that it was made for only in their values.
    bool suits(const std::vector<Tile>& tiles) const;
    /// The part of the glass that it uses; the rest is room for the shift.
    Size area() const { return area_; }
    int page_count() const { return page_count_; }
    /// There is a cell for each tile.
    const std::vector<Cell>& cells() const { return cells_; }
    /// Draws a page, with the top left corner of the area at x, y.
    void draw(Bitmap& target, int x, int y, const std::vector<Tile>& tiles, int page) const;
    /// Brings a page that was drawn with the tiles `before` up to date, at less cost than draw().
    void redraw(Bitmap& target, int x, int y, const std::vector<Tile>& before,
                const std::vector<Tile>& tiles, int page) const;

private:
    void arrange(Size area, int colour_border);

    std::vector<Tile> tiles_;
    Size area_;
    std::vector<Cell> cells_;
    int page_count_ = 0;
};

} // namespace pmoled::status
