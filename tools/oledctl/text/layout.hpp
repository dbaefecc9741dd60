// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/text/font.hpp"

#include <string_view>

namespace pmoled {

enum class Align { Start, Middle, End };

struct TextStyle {
    Align horizontal = Align::Start;
    Align vertical = Align::Start;
    bool wrap = true;
    // When there is too much text, show its end, as of a log, rather than its start.
    bool keep_end = false;
};

struct TextPage {
    Bitmap bitmap;
    // Lines were left out, or the font is taller than the page.
    bool overflows = false;
    // A word was too long for a line, and was split or cut off.
    bool splits_word = false;
    // The first character that the font lacks, or 0.
    char32_t missing = 0;
};

TextPage render_text(const std::vector<std::u32string_view>& lines, Font& font, Size size,
                     const TextStyle& style);

} // namespace pmoled
