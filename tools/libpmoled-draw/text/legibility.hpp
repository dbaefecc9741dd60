// SPDX-License-Identifier: MIT
// Whether a font draws letters so that they cannot be taken for others. A small font often has no
// room for a mark, and leaves it out.
#pragma once

#include "libpmoled-draw/text/typeface.hpp"

namespace pmoled {

// Whether the strike, which has the letter, draws it just as it draws a plainer one of that script.
bool looks_like_another(Strike& strike, char32_t letter);

// In a font that is not shaped, how far to the right of a letter's pen its accent's pen is.
inline int accent_offset(const Glyph& accent, int letter_advance, bool right_to_left) {
    // The accents of cell fonts fill a cell. Those of other fonts reach back over the letter.
    return accent.advance || right_to_left ? 0 : letter_advance;
}

// Whether any accent in the text, all of which the strike has, would run into other ink.
bool accents_collide(Strike& strike, std::u32string_view text, bool right_to_left);

// The same for a typeface that is shaped. There a mark may touch its letter, but not hide in it.
bool shaped_marks_hide(Strike& strike, std::u32string_view text, bool right_to_left);

} // namespace pmoled
