// SPDX-License-Identifier: MIT
// BDF fonts. FreeType refuses many that were written for microcontrollers, for a missing line or a
// wrong count, so this reads only the lines that drawing needs.
#pragma once

#include "libpmoled-draw/text/glyph.hpp"

#include <string_view>
#include <unordered_map>

namespace pmoled {

struct BdfFont {
    int ascent = 0;
    int descent = 0;
    std::unordered_map<char32_t, Glyph> glyphs;
};

// Goes by the start of a file.
bool is_bdf(std::string_view head);

// Throws an Error that starts with `name`.
BdfFont parse_bdf(std::string_view text, const std::string& name);

} // namespace pmoled
