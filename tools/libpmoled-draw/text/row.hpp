// SPDX-License-Identifier: MIT
// A line of text once it has been laid out.
#pragma once

#include "libpmoled-draw/text/shaper.hpp"
#include "pmoled/pmoled.hpp"

namespace pmoled {

struct PlacedGlyph {
    const Bitmap* bitmap;
    // Its top left corner from the pen: x in subpixels, and y in pixels down from the baseline.
    int x;
    int y;
};

struct TextRow {
    std::vector<PlacedGlyph> glyphs;
    int width = 0;
    // Tall glyphs make these more than the font's own.
    int ascent = 0;
    int height = 0;
    bool right_to_left = false;

    void draw(Bitmap& target, int left, int top, bool lit = true) const {
        for (const PlacedGlyph& glyph : glyphs)
            target.stamp(*glyph.bitmap, left + to_pixels(glyph.x), top + ascent + glyph.y, lit);
    }
};

struct LineRows {
    std::vector<TextRow> rows;
    // A word was too long for a row, and was split or cut off.
    bool splits_word = false;
    // The line goes on after its last row.
    bool cut_off = false;
    // As in TextPage.
    char32_t missing = 0;
    char32_t unclear = 0;
};

} // namespace pmoled
