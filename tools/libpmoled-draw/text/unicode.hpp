// SPDX-License-Identifier: MIT
// What the text code needs to know about characters.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pmoled {

// Bytes that are not UTF-8 become U+FFFD. Control characters other than tabs and newlines are left
// out. Only the first `most` characters are decoded.
std::u32string from_utf8(std::string_view bytes, size_t most = SIZE_MAX);

// With accents composed, since a font's own é looks better than an e with an accent laid over it.
std::u32string composed(std::u32string_view text);
// The letter and its accents. With `compatible`, also "m2" for a square metre sign, and so on.
std::u32string decomposed(char32_t character, bool compatible = false);

// The first letter of Unicode's category: L for a letter, M for a mark, S for a symbol.
char kind_of(char32_t character);
// A mark that goes over or under the character before it, and takes no room.
bool is_accent(char32_t character);
// Unicode leaves these characters for icon fonts to define.
bool is_private_use(char32_t character);

// Its script's letters change shape or order in ways that only an OpenType font knows: Syriac and
// N'Ko; from Devanagari to Sinhala; Tibetan and Myanmar; Khmer and Mongolian.
inline bool needs_shaping(char32_t c) {
    return (c >= 0x700 && c < 0x750) || (c >= 0x7c0 && c < 0x800) || (c >= 0x900 && c < 0xe00) ||
           (c >= 0xf00 && c < 0x10a0) || (c >= 0x1780 && c < 0x18b0);
}

// Those, and Thai and Lao, whose marks stand on one another.
inline bool prefers_outlines(char32_t c) {
    return needs_shaping(c) || (c >= 0xe00 && c < 0xf00);
}

inline bool is_arabic(char32_t c) {
    return (c >= 0x600 && c < 0x700) || (c >= 0x750 && c < 0x780);
}

} // namespace pmoled
