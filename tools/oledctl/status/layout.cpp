// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/layout.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

/// The styles are tried in this order, from large to small. What a row leaves out is as in Style.
// clang-format off
constexpr Style styles[] = {
    {.least_width = 120, .heading = Face::LargeBold,  .body = Face::Large,
     .bar_height = 7, .row_gap = 4},
    {.least_width = 120, .heading = Face::MediumBold, .body = Face::Medium, .bar_height = 5},
    {.least_width = 120, .heading = Face::MediumBold, .body = Face::Normal, .meters_in_a_row = 2},
    {.least_width = 56,  .heading = Face::MediumBold, .body = Face::Normal},
    {.least_width = 120, .heading = Face::Normal,     .body = Face::Normal, .meters_in_a_row = 2},
    {.least_width = 28,  .heading = Face::Normal,     .body = Face::Normal},
    {.least_width = 90,  .heading = Face::Normal,     .body = Face::Small,  .meters_in_a_row = 2,
     .row_gap = 2},
    {.least_width = 0,   .heading = Face::Normal,     .body = Face::Small,  .row_gap = 2},
    {.least_width = 90,  .heading = Face::Small,      .body = Face::Small,  .meters_in_a_row = 2,
     .row_gap = 1, .only_for_low_panels = true},
};
// clang-format on

constexpr int column_gap = 6;
/// The least space between two facts in a row.
constexpr int fact_gap = 3;
/// An area lower than this is a "low panel", and has no rule, which is the line under a heading.
constexpr int least_height_for_rule = 24;
/// The marks are the row of dots at the bottom that shows which page this is.
constexpr int least_height_for_marks = 36;
/// Many 128x64 panels are yellow in so many rows at the top and blue below, with a gap between.
constexpr int yellow_rows = 16;
constexpr int page_marks_height = 3;

struct Row {
    /// The row has the tiles from `first` up to, but not including, `end`.
    size_t first;
    size_t end;
    int height;
    int page = 0;
    int y = 0;
};

/// Such tiles share a row in columns of equal width.
bool is_column(const Tile& tile) {
    return tile.kind == Tile::Kind::Meter || tile.kind == Tile::Kind::Graph;
}

bool is_heading(const Tile& tile) {
    return tile.kind == Tile::Kind::Heading || tile.kind == Tile::Kind::Warning;
}

/// The distance from the top of a heading to the line under it.
int rule_offset(const TileShape& shape) {
    return std::max(shape.size.height + 1, shape.rise + Typeface::get(shape.face).cap_height() + 2);
}

/// One attempt at a layout, in one style.
class Arrangement {
public:
    Arrangement(const std::vector<Tile>& tiles, const Style& style, Size area, bool ruled,
                int colour_border)
        : tiles_(tiles), style_(style), area_(area), ruled_(ruled), border_(colour_border),
          cells_(tiles.size()) {
        // A tile must fit on one side of the border.
        const int tallest = std::max(border_ - 1, area.height - border_);
        for (size_t i = 0; i < tiles.size(); i++) {
            const int rule = ruled && tiles[i].kind == Tile::Kind::Heading ? 2 : 0;
            const int columns = is_column(tiles[i]) ? style.meters_in_a_row : 1;
            cells_[i].shape = shape_tile(tiles[i], style, {column_width(columns), tallest - rule});
            // A meter with a long label takes the whole row.
            if (columns > 1 && (cells_[i].shape.stacked || cells_[i].shape.shortened)) {
                cells_[i].shape = shape_tile(tiles[i], style, {area.width, tallest});
                cells_[i].shape.size.width = area.width;
            }
        }
        make_rows();
        // Pages that are about equally full look better than a last page with one row.
        const int pages = make_pages(area.height);
        int height = area.height;
        while (pages > 1 && height > 1 && make_pages(height - 1) == pages)
            height--;
        make_pages(height);
    }

    int page_count() const { return rows_.empty() ? 1 : rows_.back().page + 1; }

    /// Returns a cell for each tile.
    std::vector<Cell> place() {
        for (auto first = rows_.begin(); first != rows_.end();) {
            const auto end = std::find_if(first, rows_.end(),
                                          [&](const Row& row) { return row.page != first->page; });
            place_page({first, end});
            first = end;
        }
        return cells_;
    }

private:
    int column_width(int columns) const {
        return (area_.width - (columns - 1) * column_gap) / columns;
    }

    int needed_width(size_t first, size_t end) const {
        int width = -fact_gap;
        for (size_t i = first; i < end; i++)
            width += cells_[i].shape.size.width + fact_gap;
        return width;
    }

    bool can_join(const Row& row, size_t next) const {
        const Tile& first = tiles_[row.first];
        if (is_column(first))
            return is_column(tiles_[next]) && needed_width(row.first, next + 1) <= area_.width &&
                   static_cast<int>(next - row.first) < style_.meters_in_a_row &&
                   !has_follower(next);
        if (first.kind == Tile::Kind::Line || tiles_[next].kind != Tile::Kind::Fact)
            return false;
        return needed_width(row.first, next + 1 + has_follower(next)) <= area_.width;
    }

    bool has_follower(size_t i) const {
        return i + 1 < tiles_.size() && tiles_[i + 1].follows_closely;
    }

    void make_rows() {
        for (size_t i = 0; i < tiles_.size(); i++) {
            if (rows_.empty() || !can_join(rows_.back(), i))
                rows_.push_back({i, i, 0});
            const TileShape& shape = cells_[i].shape;
            const bool rule = ruled_ && tiles_[i].kind == Tile::Kind::Heading;
            Row& row = rows_.back();
            row.end = i + 1;
            row.height = std::max(row.height, rule ? rule_offset(shape) + 1 : shape.size.height);
        }
    }

    /// Where a row starts that may start at `y`. It goes below the colour border if it would cross
    /// that, also when it is shifted down by a pixel.
    int top_of(const Row& row, int y) const {
        return y < border_ && y + row.height >= border_ ? border_ : y;
    }

    /// Puts the rows one below another from `y` on, and returns where the last one ends.
    int stack(std::span<Row> rows, int y, int gap) const {
        for (Row& row : rows) {
            row.y = top_of(row, y);
            y = row.y + row.height + gap;
        }
        return y - gap;
    }

    /// Fills each page as far as `height`, and returns the number of pages. A row that follows
    /// closely stays with the row before it, if the area can hold both.
    int make_pages(int height) {
        const int gap = style_.row_gap;
        int page = 0, used = 0;
        for (size_t i = 0; i < rows_.size(); i++) {
            const bool pair = i + 1 < rows_.size() && tiles_[rows_[i + 1].first].follows_closely &&
                              stack({&rows_[i], 2}, 0, gap) <= area_.height;
            const bool kept_together = tiles_[rows_[i].first].follows_closely;
            if (used && stack({&rows_[i], pair ? 2U : 1U}, used, gap) >
                            (kept_together ? area_.height : height)) {
                page++;
                used = 0;
            }
            rows_[i].page = page;
            used = stack({&rows_[i], 1}, used, gap) + gap;
        }
        return page + 1;
    }

    /// Height to spare widens the gaps, then goes to a graph or a clock, and the rest centres the
    /// page.
    void place_page(std::span<Row> rows) {
        const auto most_height = [&](const Row& row) {
            return cells_[row.first].shape.most_height;
        };
        const bool grows = std::any_of(rows.begin(), rows.end(), most_height);
        int gap = style_.row_gap + (grows ? 2 : style_.row_gap + 2);
        while (gap > style_.row_gap && stack(rows, 0, gap) > area_.height)
            gap--;
        for (Row& row : rows) {
            const int least = row.height;
            row.height = std::max(least, most_height(row));
            while (row.height > least && stack(rows, 0, gap) > area_.height)
                row.height--;
        }
        // A heading stays at the top, where the glass may be yellow.
        const bool stays_up = border_ == yellow_rows && is_heading(tiles_[rows[0].first]);
        int y = stays_up ? 0 : std::max(0, area_.height - stack(rows, 0, gap)) / 2;
        while (stack(rows, y, gap) > area_.height && y > 0)
            y--;
        for (const Row& row : rows)
            place_row(row);
    }

    void place_row(const Row& row) {
        const int count = static_cast<int>(row.end - row.first);
        const int spare = area_.width - needed_width(row.first, row.end);
        const bool in_columns =
            std::all_of(&cells_[row.first], &cells_[row.first] + count, [&](const Cell& cell) {
                return cell.shape.size.width <= column_width(count);
            });
        int x = 0;
        for (size_t i = row.first; i < row.end; i++) {
            Cell& cell = cells_[i];
            const bool last = i + 1 == row.end;
            const int width = last         ? area_.width - x
                              : in_columns ? column_width(count)
                                           : cell.shape.size.width + spare / count;
            cell = {cell.shape, row.page, x, row.y, {width, row.height}, Cell::Align::Left};
            x += width + (in_columns ? column_gap : fact_gap);

            if (cell.shape.stacked && area_.width < narrow_width)
                cell.align = Cell::Align::Centre;
            else if (count == 1 || is_column(tiles_[i]))
                cell.align = Cell::Align::Spread;
            else if (last && !tiles_[i].follows_closely)
                cell.align = Cell::Align::Right;
            if (is_heading(tiles_[row.first]) && i != row.first)
                cell.y += baseline(row.first) - baseline(i);
        }
    }

    /// The distance from the top of a tile to the foot of its capitals.
    int baseline(size_t i) const {
        return cells_[i].shape.rise + Typeface::get(cells_[i].shape.face).cap_height() +
               (tiles_[i].kind == Tile::Kind::Warning ? band_padding : 0);
    }

    const std::vector<Tile>& tiles_;
    const Style& style_;
    Size area_;
    bool ruled_;
    int border_;
    std::vector<Cell> cells_;
    std::vector<Row> rows_;
};

} // namespace

Glass glass_of(Size size, int rotation) {
    if (size != Size{128, 64} || rotation % 180 != 0)
        return {size};
    return {size, rotation == 0 ? yellow_rows : size.height - yellow_rows};
}

Layout::Layout(const std::vector<Tile>& tiles, Glass glass) : tiles_(tiles) {
    const auto [width, height] = glass.size;
    const Size shiftable{width - (width >= 96 ? 2 : 1), height - 1};
    arrange(shiftable, glass.colour_border);
    // A character that needs all of the panel's short side leaves no room to shift that way.
    if (std::any_of(cells_.begin(), cells_.end(), [](auto& cell) { return cell.shape.too_large; }))
        arrange(width < height ? Size{width, shiftable.height} : Size{shiftable.width, height},
                glass.colour_border);
}

void Layout::arrange(Size area, int colour_border) {
    area_ = area;
    page_count_ = 0;
    const bool ruled = area.height >= least_height_for_rule;
    for (const Style& style : styles) {
        if (area.width < style.least_width || (ruled && style.only_for_low_panels))
            continue;
        const bool marks = area.height >= least_height_for_marks &&
                           Arrangement(tiles_, style, area, ruled, colour_border).page_count() > 1;
        Arrangement arrangement(tiles_, style,
                                {area.width, area.height - (marks ? page_marks_height : 0)}, ruled,
                                colour_border);
        if (page_count_ == 0 || arrangement.page_count() < page_count_) {
            page_count_ = arrangement.page_count();
            cells_ = arrangement.place();
        }
        if (page_count_ == 1)
            break;
    }
}

bool Layout::suits(const std::vector<Tile>& tiles) const {
    return std::equal(tiles.begin(), tiles.end(), tiles_.begin(), tiles_.end(),
                      [](const Tile& a, const Tile& b) {
                          return a.kind == b.kind && a.label == b.label && a.widest == b.widest;
                      });
}

void Layout::redraw(Bitmap& target, int x, int y, const std::vector<Tile>& before,
                    const std::vector<Tile>& tiles, int page) const {
    for (size_t i = 0; i < tiles.size(); i++) {
        if (cells_[i].page != page || tiles[i] == before[i])
            continue;
        Cell cell = cells_[i];
        cell.x += x;
        cell.y += y;
        draw_tile(target, before[i], cell, false);
        draw_tile(target, tiles[i], cell);
    }
}

void Layout::draw(Bitmap& target, int x, int y, const std::vector<Tile>& tiles, int page) const {
    const bool ruled = area_.height >= least_height_for_rule;
    for (size_t i = 0; i < tiles.size(); i++) {
        Cell cell = cells_[i];
        if (cell.page != page)
            continue;
        cell.x += x;
        cell.y += y;
        draw_tile(target, tiles[i], cell);
        if (ruled && tiles[i].kind == Tile::Kind::Heading)
            target.fill(x, cell.y + cell.size.height - 1, {area_.width, 1});
    }
    if (area_.height < least_height_for_marks || page_count_ == 1)
        return;
    // A dot for each page, and a dash for this one.
    constexpr int dash = 5, step = 3;
    int mark_x = x + std::max(0, area_.width - dash - (page_count_ - 1) * step) / 2;
    for (int mark = 0; mark < page_count_; mark++) {
        const int width = mark == page ? dash : 1;
        target.fill(mark_x, y + area_.height - 1, {width, 1});
        mark_x += width + step - 1;
    }
}

} // namespace pmoled::status
