// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/text/font.hpp"

#include <string_view>

namespace pmoled {

// Start is the left or the top. ByDirection is the side where a line's reading starts.
enum class Align { Start, Middle, End, ByDirection };

struct TextStyle {
    Align horizontal = Align::Start;
    Align vertical = Align::Start;
    bool wrap = true;
    // When there is too much text, show its end, as of a log, rather than its start.
    bool keep_end = false;
    // Neither wrap nor cut lines that are too long, but leave them in TextPage::long_lines.
    bool marquee = false;
};

struct LongLine {
    Bitmap bitmap;
    int y = 0;
    bool right_to_left = false;
    // The rows that borrowed glyphs add above the font's own line.
    int headroom = 0;
};

struct TextPage {
    Bitmap bitmap;
    std::vector<LongLine> long_lines = {};
    // Lines were left out, or the font is taller than the page.
    bool overflows = false;
    // A word was too long for a line, and was split or cut off.
    bool splits_word = false;
    // The first character that no font has, or 0.
    char32_t missing = 0;
    // There is a script whose letters should change shape and order, as those of India do.
    bool lacks_shaping = false;
};

TextPage render_text(const std::vector<std::u32string_view>& lines, Font& font, Size size,
                     const TextStyle& style);

// With the tallest lines, up to `max_height`, at which all of the text shows with its words whole;
// or else with the smallest. It resizes `font`, and uses the fixed fonts if that is null.
TextPage render_largest(const std::vector<std::u32string_view>& lines, Font* font, Size size,
                        const TextStyle& style, int max_height = Font::max_height);

} // namespace pmoled
