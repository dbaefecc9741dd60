// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/fixed_fonts.hpp"

#include <algorithm>

namespace pmoled {
namespace {

constexpr FixedFont fixed_fonts[] = {
    {.name = "4x6", .cell = {4, 6}},
    {.name = "5x7", .cell = {5, 7}},
    {.name = "5x8", .cell = {5, 8}},
    {.name = "6x9", .cell = {6, 9}},
    {.name = "6x10", .cell = {6, 10}, .is_fallback = true},
    {.name = "6x12", .cell = {6, 12}, .is_fallback = true},
    {.name = "6x13", .cell = {6, 13}, .is_fallback = true},
    {.name = "7x14", .cell = {7, 14}},
    {.name = "9x15", .cell = {9, 15}, .is_fallback = true},
    {.name = "9x18", .cell = {9, 18}, .is_fallback = true},
    {.name = "10x20", .cell = {10, 20}, .is_fallback = true},
};

auto score_for(int line_height) {
    return [=](const FixedFont& font) { return height_score(font.cell.height, line_height); };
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

const FixedFont& best_fixed_font(int line_height) {
    return *std::ranges::max_element(fixed_fonts, {}, score_for(line_height));
}

bool fills_fixed_cell(char32_t c) {
    // Å is borrowed at some sizes. The last two ranges are Greek and Russian letters.
    return (c > ' ' && c <= '~') || (c >= U'°' && c <= U'ſ' && c != U'Å') ||
           (c >= U'Α' && c <= U'ω' && c != U'\u03a2') || (c >= U'А' && c <= U'я');
}

std::vector<std::string> fallback_fixed_fonts(int line_height) {
    std::vector<FixedFont> ranked(std::begin(fixed_fonts), std::end(fixed_fonts));
    std::ranges::stable_sort(ranked, std::greater(), score_for(line_height));
    std::vector<std::string> names;
    for (const FixedFont& font : ranked)
        if (font.is_fallback)
            names.emplace_back(font.name);
    return names;
}

} // namespace pmoled
