// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/patterns.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/digits/seven_segments.hpp"

#include <algorithm>

namespace pmoled::selftest {
namespace {

constexpr struct {
    std::string_view name;
    uint32_t kind;
    uint32_t contrast_divisor = 1;
} named_patterns[] = {
    {"lit", DRM_PMOLED_PATTERN_LIT},
    // Uneven wear and current show most when the panel is dim.
    {"dim", DRM_PMOLED_PATTERN_LIT, 4},
    {"dark", DRM_PMOLED_PATTERN_DARK},
    {"off", DRM_PMOLED_PATTERN_OFF},
    {"rows", DRM_PMOLED_PATTERN_EVEN_ROWS},
    {"other-rows", DRM_PMOLED_PATTERN_ODD_ROWS},
    {"columns", DRM_PMOLED_PATTERN_EVEN_COLUMNS},
    {"other-columns", DRM_PMOLED_PATTERN_ODD_COLUMNS},
    {"checkerboard", DRM_PMOLED_PATTERN_EVEN_CHECKER},
    {"other-checkerboard", DRM_PMOLED_PATTERN_ODD_CHECKER},
    {"frame", DRM_PMOLED_PATTERN_BORDER},
};

/// Every row and every column gets the same share, so each draws the same current. At 50% this is
/// the checkerboard of the makers' sheets.
Bitmap evenly_lit(Size size, int percent) {
    Bitmap picture(size);
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            picture.set(x, y, (x + 3 * y) * percent % 100 < percent);
    return picture;
}

} // namespace

Pattern Pattern::named(const std::string& name, const DriverPanel& panel,
                       std::optional<uint32_t> contrast) {
    const uint32_t level = contrast.value_or(panel.info().default_contrast);
    if (name.ends_with('%')) {
        const uint32_t percent =
            parse_number(name.substr(0, name.size() - 1), "the share of lit pixels", 0, 100);
        return {DRM_PMOLED_PATTERN_PICTURE, level,
                evenly_lit(panel.size(), static_cast<int>(percent))};
    }
    std::string names;
    for (const auto& pattern : named_patterns) {
        if (pattern.name == name)
            return {pattern.kind, level / pattern.contrast_divisor};
        names += std::string(pattern.name) + (pattern.name == "other-rows" ? ",\n" : ", ");
    }
    throw UsageError("there is no pattern '" + name + "'",
                     "The patterns are " + names + "\nand a share of lit pixels such as 30%.");
}

Pattern Pattern::of_digits(const std::string& digits, const DriverPanel& panel) {
    constexpr int narrowest_digit_and_gap = 8;
    const int count = static_cast<int>(digits.size());
    const Size all = panel.size();
    const bool stacked = all.width < count * narrowest_digit_and_gap;
    const Size cell = stacked ? Size{all.width, all.height / count}
                              : Size{all.width / count, std::min(all.height, all.width / 2)};
    const int stroke = std::max(1, std::min(cell.width, cell.height) / 8);
    const int height = cell.height - 2 * stroke;
    const Size digit{std::min(cell.width - 2 * stroke, height * 2 / 3), height};

    Bitmap picture(all);
    for (int i = 0; i < count; i++) {
        const int x = (stacked ? 0 : i * cell.width) + (cell.width - digit.width) / 2;
        const int y = stacked ? i * cell.height + stroke : (all.height - height) / 2;
        draw_segments(picture, x, y, digit, stroke, digits[i], true);
    }
    return {DRM_PMOLED_PATTERN_PICTURE, panel.info().default_contrast, std::move(picture)};
}

} // namespace pmoled::selftest
