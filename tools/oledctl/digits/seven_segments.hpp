// SPDX-License-Identifier: GPL-2.0-only
// Digits of seven segments, which can have any size and need no font.
#pragma once

#include "pmoled/pmoled.hpp"

#include <string_view>

namespace pmoled {

/// Draws a digit or a colon that fills a box of this size.
inline void draw_segments(Bitmap& target, int x, int y, Size size, int stroke, char32_t character,
                          bool lit) {
    const int middle = (size.height - stroke) / 2, right = size.width - stroke;
    const Size across{size.width, stroke};
    const Size upper{stroke, middle + stroke}, lower{stroke, size.height - middle};
    const struct {
        int x, y;
        Size size;
        std::u32string_view in;
    } segments[] = {
        {.x = 0, .y = 0, .size = across, .in = U"02356789"},
        {.x = 0, .y = middle, .size = across, .in = U"2345689"},
        {.x = 0, .y = size.height - stroke, .size = across, .in = U"0235689"},
        {.x = 0, .y = 0, .size = upper, .in = U"045689"},
        {.x = right, .y = 0, .size = upper, .in = U"01234789"},
        {.x = 0, .y = middle, .size = lower, .in = U"0268"},
        {.x = right, .y = middle, .size = lower, .in = U"013456789"},
        {.x = 0, .y = middle - size.height / 5, .size = across, .in = U":"},
        {.x = 0, .y = middle + size.height / 5, .size = across, .in = U":"},
    };
    for (const auto& segment : segments)
        if (segment.in.find(character) != segment.in.npos)
            target.fill(x + segment.x, y + segment.y, segment.size, lit);
}

} // namespace pmoled
