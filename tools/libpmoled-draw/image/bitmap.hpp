// SPDX-License-Identifier: MIT
// What can be done with a Bitmap besides drawing on it.
#pragma once

#include "pmoled/pmoled.hpp"

#include <algorithm>

namespace pmoled {

struct InkBox {
    int x = 0;
    int y = 0;
    Size size;
};

// The smallest rectangle that has every pixel for which `is_ink(x, y)`. All zero if there is none.
InkBox find_ink_box(Size picture, auto is_ink) {
    int left = picture.width, top = picture.height, right = 0, bottom = 0;
    for (int y = 0; y < picture.height; ++y) {
        for (int x = 0; x < picture.width; ++x) {
            if (!is_ink(x, y))
                continue;
            left = std::min(left, x);
            top = std::min(top, y);
            right = std::max(right, x + 1);
            bottom = y + 1;
        }
    }
    return right == 0 ? InkBox{} : InkBox{left, top, {right - left, bottom - top}};
}

Bitmap enlarged(const Bitmap& bitmap, int factor);
// For a UTF-8 terminal: a line for every two rows, a block where a pixel is lit.
std::string to_half_blocks(const Bitmap& bitmap);
// The bytes of a PNG file, white for lit.
std::string to_png(const Bitmap& bitmap);

} // namespace pmoled
