// SPDX-License-Identifier: MIT
// What is behind a TextPage.
#pragma once

#include "libpmoled-draw/text/font_set.hpp"
#include "pmoled/draw.hpp"

namespace pmoled {

struct LaidOutText {
    struct LongLine {
        Bitmap bitmap;
        int y;
        bool right_to_left;
    };

    Size size;
    // All but the long lines. It is taller than `size` if the text goes round upwards.
    Bitmap sheet;
    std::vector<LongLine> long_lines = {};
    bool overflows = false;
    char32_t missing = 0;
    char32_t unclear = 0;
};

LaidOutText lay_out_page(std::string_view text, FontSet& fonts, Size size, const TextStyle& style);

} // namespace pmoled
