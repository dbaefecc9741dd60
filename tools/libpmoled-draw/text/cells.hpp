// SPDX-License-Identifier: MIT
// From a line of characters to its glyphs, each from a font that has it.
#pragma once

#include "libpmoled-draw/text/font_set.hpp"
#include "libpmoled-draw/text/row.hpp"

namespace pmoled {

// A character with its accents, a syllable or a ligature, which wrapping never parts.
struct Cell {
    // Its glyphs in CellLine::glyphs.
    size_t first_glyph = 0;
    size_t glyph_count = 0;
    // In subpixels.
    int width = 0;
    // The rows that it needs above and below the baseline, where the font's own line may not do.
    int ascent = 0;
    int descent = 0;
    bool space = false;
    bool tab = false;
    bool break_after = false;
    int8_t direction_level = 0;
};

struct CellLine {
    // In the order of reading.
    std::vector<Cell> cells;
    std::vector<PlacedGlyph> glyphs;
    bool right_to_left = false;
    // As in TextPage.
    char32_t missing = 0;
    char32_t unclear = 0;
};

CellLine make_cells(std::u32string_view line, FontSet& fonts, Strike& own);

// In subpixels.
int space_width(Strike& strike);

} // namespace pmoled
