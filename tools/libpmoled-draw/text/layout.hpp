// SPDX-License-Identifier: MIT
// Breaks text into rows of glyphs.
#pragma once

#include "libpmoled-draw/text/cells.hpp"

#include <deque>

namespace pmoled {

// A row of this width is as good as endless.
inline constexpr int max_row_width = 1 << 20;

// The room that there is for rows.
struct TextRoom {
    Size size;
    bool wrap = false;
    // If there are too many rows, keep the last.
    bool keep_end = false;
    // Of a long line this many characters are tried first, and twice as many if they leave room.
    size_t first_portion = 256;
    // If given, lines come from it and are kept in it.
    RowCache* cache = nullptr;
};

struct TextRows {
    std::deque<TextRow> rows;
    int height = 0;
    // A word was too long for a row, and was split or cut off.
    bool splits_word = false;
    // These three are as in TextPage.
    bool overflows = false;
    char32_t missing = 0;
    char32_t unclear = 0;
};

// The rows that fit, or at least one. Little more of the text is looked at than can show.
TextRows break_into_rows(std::string_view text, FontSet& fonts, Strike& strike,
                         const TextRoom& room);

} // namespace pmoled
