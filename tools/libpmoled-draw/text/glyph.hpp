// SPDX-License-Identifier: MIT
#pragma once

#include "pmoled/pmoled.hpp"

namespace pmoled {

struct Glyph {
    Bitmap bitmap;
    // Its top left corner, from the pen on the baseline. Above the baseline, y is negative.
    int x = 0;
    int y = 0;
    int advance = 0;

    bool operator==(const Glyph&) const = default;
};

} // namespace pmoled
