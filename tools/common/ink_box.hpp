// SPDX-License-Identifier: MIT
#pragma once

#include <pmoled/pmoled.hpp>

namespace pmoled {

struct InkBox {
    int x = 0;
    int y = 0;
    Size size;
};

// The smallest rectangle that has every pixel for which `is_ink(x, y)`. All zero if there is none.
// It searches inwards from the edges, and does not look inside the rectangle.
InkBox find_ink_box(Size picture, auto is_ink) {
    const auto first_ink = [&](int y, int end) {
        int x = 0;
        while (x < end && !is_ink(x, y))
            ++x;
        return x;
    };
    int top = 0, bottom = picture.height;
    while (top < bottom && first_ink(top, picture.width) == picture.width)
        ++top;
    if (top == bottom)
        return {};
    while (first_ink(bottom - 1, picture.width) == picture.width)
        --bottom;
    int left = picture.width, right = 0;
    for (int y = top; y < bottom; ++y) {
        left = first_ink(y, left);
        int end = picture.width;
        while (end > right && !is_ink(end - 1, y))
            --end;
        right = end;
    }
    return {left, top, {right - left, bottom - top}};
}

} // namespace pmoled
