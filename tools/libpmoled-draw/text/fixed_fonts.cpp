// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/fixed_fonts.hpp"

#include <algorithm>

namespace pmoled {
namespace {

struct FixedFont {
    const char* name;
    int height;
    bool is_fallback = false;
};

std::vector<FixedFont> ranked_fixed_fonts(int line_height) {
    std::vector<FixedFont> fonts = {
        {.name = "4x6", .height = 6},
        {.name = "5x7", .height = 7},
        {.name = "5x8", .height = 8},
        {.name = "6x9", .height = 9},
        {.name = "6x10", .height = 10, .is_fallback = true},
        {.name = "6x12", .height = 12, .is_fallback = true},
        {.name = "6x13", .height = 13, .is_fallback = true},
        {.name = "7x14", .height = 14},
        {.name = "9x15", .height = 15, .is_fallback = true},
        {.name = "9x18", .height = 18, .is_fallback = true},
        {.name = "10x20", .height = 20, .is_fallback = true},
    };
    std::stable_sort(fonts.begin(), fonts.end(), [&](const FixedFont& a, const FixedFont& b) {
        return height_score(a.height, line_height) > height_score(b.height, line_height);
    });
    return fonts;
}

} // namespace

int enlargement(int font_height, int line_height) {
    return std::max(1, line_height / font_height);
}

int height_score(int font_height, int line_height) {
    if (font_height > line_height)
        return -font_height;
    // A finer font is worth a few pixels of height.
    const int factor = enlargement(font_height, line_height);
    return factor * font_height - 2 * (factor - 1);
}

std::string best_fixed_font(int line_height) {
    return ranked_fixed_fonts(line_height).front().name;
}

std::vector<std::string> fallback_fixed_fonts(int line_height) {
    std::vector<std::string> names;
    for (const FixedFont& font : ranked_fixed_fonts(line_height))
        if (font.is_fallback)
            names.emplace_back(font.name);
    return names;
}

} // namespace pmoled
