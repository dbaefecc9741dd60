// SPDX-License-Identifier: MIT
// Choosing among bitmap fonts, which grow by whole factors only, and X11's "fixed" family of them.
#pragma once

#include <pmoled/pmoled.hpp>

#include <string>
#include <vector>

namespace pmoled {

// The factor that brings a font's height nearest to the line's without passing it; at least 1.
int enlargement(int font_height, int line_height);

// Of two heights, the one with the higher score suits the line better. A font that is taller than
// the line scores less than one that fits.
int height_score(int font_height, int line_height);

struct FixedFont {
    // Such as "6x10".
    const char* name;
    Size cell;
    bool is_fallback = false;
};

// The one that suits the line best.
const FixedFont& best_fixed_font(int line_height);

// Whether the character takes at least one cell, whichever fixed font is chosen. Any other may be
// borrowed from a narrower font, or may take no room.
bool fills_fixed_cell(char32_t character);

// The fixed fonts that have enough scripts and symbols to lend to other fonts, best first.
std::vector<std::string> fallback_fixed_fonts(int line_height);

} // namespace pmoled
