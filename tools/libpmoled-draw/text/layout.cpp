// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/layout.hpp"

#include "common/line_break.hpp"
#include "libpmoled-draw/text/direction.hpp"
#include "libpmoled-draw/text/unicode.hpp"

#include <algorithm>
#include <numeric>

namespace pmoled {
namespace {

constexpr int tab_columns = 8;

// Takes the first or the last line off a text that has no newline at its end.
std::string_view take_line(std::optional<std::string_view>& text, bool last) {
    const std::string_view all = *text;
    const size_t newline = last ? all.rfind('\n') : all.find('\n');
    if (newline == all.npos) {
        text.reset();
        return all;
    }
    const std::string_view before = all.substr(0, newline), after = all.substr(newline + 1);
    text = last ? before : after;
    return last ? after : before;
}

int64_t height_of(const std::vector<TextRow>& rows) {
    return std::accumulate(rows.begin(), rows.end(), int64_t{0},
                           [](int64_t sum, const TextRow& row) { return sum + row.height; });
}

// The indices of a row's cells from left to right. Empty if they all run that way.
std::vector<int> changed_order(std::span<const Cell> cells, bool right_to_left) {
    if (std::ranges::none_of(cells, &Cell::direction_level))
        return {};
    std::vector<int8_t> levels(cells.size());
    std::ranges::transform(cells, levels.begin(), &Cell::direction_level);
    return left_to_right_order(std::move(levels), right_to_left);
}

class RowBreaker {
public:
    RowBreaker(FontSet& fonts, Strike& strike, const TextRoom& room)
        : fonts_(fonts), strike_(strike), room_(room),
          width_(std::min(room.size.width, max_row_width) * subpixels) {}

    TextRows run(std::string_view text) {
        std::optional<std::string_view> rest;
        if (!text.empty())
            rest = text.substr(0, text.size() - text.ends_with('\n'));
        std::deque<TextRow>& rows = result_.rows;
        int64_t used = 0;
        while (rest && (rows.empty() || used + strike_.height <= room_.size.height)) {
            std::vector<TextRow> more =
                rows_of_line(take_line(rest, room_.keep_end), room_.size.height - used);
            used += height_of(more);
            rows.insert(room_.keep_end ? rows.begin() : rows.end(),
                        std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
        }
        result_.overflows = rest || std::max<int64_t>(used, strike_.height) > room_.size.height;
        while (rows.size() > 1 && used > room_.size.height) {
            used -= (room_.keep_end ? rows.front() : rows.back()).height;
            room_.keep_end ? rows.pop_front() : rows.pop_back();
        }
        result_.height = static_cast<int>(used);
        return std::move(result_);
    }

private:
    // All of the line's rows, or enough from the end that is kept to be taller than `height`.
    std::vector<TextRow> rows_of_line(std::string_view bytes, int64_t height) {
        const bool from_end = room_.keep_end && room_.wrap;
        std::u32string line = from_end ? from_utf8(bytes) : U"";
        for (size_t portion = width_ == max_row_width * subpixels ? bytes.size() + 1
                                                                  : room_.first_portion;
             ; portion *= 2) {
            if (!from_end)
                line = from_utf8(bytes, portion + 1);
            // The start moves in whole portions, so a line that grows is seldom wrapped anew.
            const size_t skipped = (std::max<size_t>(line.size() / portion, 1) - 1) * portion;
            const std::u32string_view part =
                std::u32string_view(line).substr(skipped, from_end ? line.npos : portion);
            LineRows laid_out = rows_of(part);
            std::vector<TextRow> rows = std::move(laid_out.rows);
            if (part.size() == line.size() || (!room_.wrap && laid_out.cut_off))
                return rows;
            // The row in which the line was cut is not whole.
            rows.erase(from_end ? rows.begin() : rows.end() - 1);
            if (!rows.empty() && height_of(rows) > height)
                return rows;
        }
    }

    LineRows rows_of(std::u32string_view text) {
        LineRows line =
            room_.cache ? room_.cache->rows_of(text, [&] { return lay_out(text); }) : lay_out(text);
        result_.missing = result_.missing ? result_.missing : line.missing;
        result_.unclear = result_.unclear ? result_.unclear : line.unclear;
        result_.splits_word |= line.splits_word;
        return line;
    }

    LineRows lay_out(std::u32string_view text) {
        const CellLine line = make_cells(text, fonts_, strike_);
        LineRows result{.rows = {}, .missing = line.missing, .unclear = line.unclear};
        size_t next = 0;
        do {
            const LineBreak row = break_row(line.cells, next);
            result.rows.push_back(place(line, next, row.end));
            result.splits_word |= row.splits_word;
            next = row.next;
        } while (room_.wrap && next < line.cells.size());
        result.cut_off = next < line.cells.size();
        return result;
    }

    int after(const Cell& cell, int x) {
        if (!cell.tab)
            return x + cell.width;
        const int stop = tab_columns * space_width(strike_);
        return (x / stop + 1) * stop;
    }

    LineBreak break_row(const std::vector<Cell>& cells, size_t begin) {
        int x = 0;
        const auto fits = [&](size_t i) {
            x = std::min(width_ + 1, after(cells[i], x));
            return x <= width_;
        };
        return break_line(
            begin, cells.size(), fits, [&](size_t i) { return cells[i].space; },
            [&](size_t i) { return room_.wrap && cells[i].break_after; });
    }

    TextRow place(const CellLine& line, size_t begin, size_t end) {
        const auto cells = std::span(line.cells).subspan(begin, end - begin);
        const std::vector<int> order = changed_order(cells, line.right_to_left);
        TextRow row{.glyphs = {}, .ascent = strike_.ascent, .right_to_left = line.right_to_left};
        row.glyphs.reserve(cells.size());
        int descent = strike_.height - strike_.ascent;
        int x = 0;
        for (size_t i = 0; i < cells.size(); ++i) {
            const Cell& cell = cells[order.empty() ? i : order[i]];
            for (const PlacedGlyph& glyph :
                 std::span(line.glyphs).subspan(cell.first_glyph, cell.glyph_count))
                row.glyphs.push_back({glyph.bitmap, x + glyph.x, glyph.y});
            row.ascent = std::max(row.ascent, cell.ascent);
            descent = std::max(descent, cell.descent);
            x = std::min(after(cell, x), 2 * width_);
        }
        row.width = (x + subpixels - 1) / subpixels;
        row.height = row.ascent + descent;
        return row;
    }

    FontSet& fonts_;
    Strike& strike_;
    TextRoom room_;
    // In subpixels.
    int width_;
    TextRows result_;
};

} // namespace

TextRows break_into_rows(std::string_view text, FontSet& fonts, Strike& strike,
                         const TextRoom& room) {
    return RowBreaker(fonts, strike, room).run(text);
}

} // namespace pmoled
