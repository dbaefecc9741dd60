// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/fit.hpp"

#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/unicode.hpp"
#include "pmoled/draw.hpp"

#include <algorithm>

namespace pmoled {
namespace {

// More than a panel holds in the smallest font.
constexpr size_t most_counted_characters = 2048;
// In lower lines, letters with marks are borrowed at a greater size, so less text may fit.
constexpr int least_height_in_proportion = 16;
// Hints can make letters narrower at one size than at the size below it.
constexpr int hinting_margin = 3;

// False if the text cannot fit in a fixed font with such cells. Opening a font costs as much as
// laying out a hundred pages, so this counts only characters whose width is known without it.
bool may_fit_cells(std::u32string_view text, Size cell, const TextRoom& room) {
    const int columns = room.size.width / cell.width;
    int rows_left = room.size.height / cell.height - 1, column = 0, word = 0;
    for (size_t i = 0; i < text.size() && rows_left >= 0; ++i) {
        const char32_t c = text[i], next = i + 1 < text.size() ? text[i + 1] : 0;
        // An accent may take its letter to another font.
        const bool counts = fills_fixed_cell(c) && (next < 0x300 || kind_of(next) != 'M');
        column += counts || c == ' ';
        word = counts ? word + 1 : 0;
        if (counts && column > columns && (!room.wrap || word > columns))
            return false;
        if ((counts && column > columns) || (c == '\n' && next)) {
            --rows_left;
            column = word;
        }
        if (c == '-')
            word = 0;
    }
    return rows_left >= 0;
}

// Text in a smooth typeface grows with its line, so bisection finds a height above which it cannot
// fit.
int bound_by_bisection(std::u32string_view text, int height, auto fits_at) {
    const bool is_ascii = std::ranges::all_of(text, [](char32_t c) { return c < 0x80; });
    int low = is_ascii ? Font::min_height : least_height_in_proportion, high = height;
    while (low + hinting_margin < high) {
        const int middle = (low + high) / 2;
        if (fits_at(middle))
            low = middle;
        else
            high = middle;
    }
    return high + hinting_margin - 1;
}

} // namespace

// The fixed fonts differ in shape, so a size that fits says nothing of the smaller ones. The sizes
// are therefore tried from the top, and those that are known to be too large are passed over.
Strike& largest_strike(std::string_view text, FontSet& fonts, TextRoom room, int max_height) {
    room.keep_end = false;
    const auto fits_at = [&](int height) {
        // Letters are seldom narrower than a quarter of their line's height.
        TextRoom trial = room;
        trial.first_portion =
            std::min(room.first_portion, 8 + room.size.area() / height / height * 4);
        const TextRows tried = break_into_rows(text, fonts, fonts.strike_for(height), trial);
        return !tried.overflows && !tried.splits_word;
    };
    const auto lines = std::count(text.begin(), text.end(), '\n') + !text.ends_with('\n');
    const std::u32string start = from_utf8(text, most_counted_characters);
    std::optional<int> bound;
    int height = std::max(Font::min_height,
                          std::min(max_height, static_cast<int>(room.size.height / lines)));
    for (;;) {
        const std::optional<Size> cell = fonts.fixed_cell_for(height);
        const int lower =
            std::min(height, cell ? cell->height : fonts.strike_for(height).height) - 1;
        const bool may_fit =
            cell ? may_fit_cells(start, *cell, room) : height <= bound.value_or(height);
        if (lower < Font::min_height || (may_fit && fits_at(height)))
            return fonts.strike_for(height);
        if (!bound && !cell && fonts.strike_for(height).typeface.is_smooth())
            bound = bound_by_bisection(start, height, fits_at);
        height = lower;
    }
}

} // namespace pmoled
