// SPDX-License-Identifier: MIT
#pragma once

#include <pmoled/pmoled.hpp>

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

} // namespace pmoled
