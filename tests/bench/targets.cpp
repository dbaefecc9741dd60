// SPDX-License-Identifier: GPL-2.0-only
#include "targets.hpp"

#include "report.hpp"

#include <algorithm>
#include <iostream>

namespace pmoled::bench {
namespace {

// performance.md says why each of these misses its target.
constexpr struct {
    std::string_view name_starts;
    double most;
} known_misses[] = {
    {"graph on SPI", 0.42},
    {"XRGB8888 by luma", 2.75},
    {"XRGB8888 by dither", 3.75},
    {"RGB565 by dither", 4.1},
    {"A BMP, C++, 2 MP", 0.85},
    {"An XBM, C++, 480x270", 0.72},
    {"A PNG, Python, 2 MP", 1.1},
    {"New text going upwards, oledctl, 1000", 0.85},
    {"Pixels, pmoled.adafruit, 5000", 0.7},
    {"Lines, pmoled.adafruit, 500", 9},
    {"Circles, pmoled.adafruit, 500", 7.5},
    {"Contrast, C++", 1.5},
    {"Contrast, Python", 1.85},
    {"A snapshot as PNG, Python", 1.3},
};

std::vector<std::string> failures, excused;

} // namespace

void target(bool met, const std::string& description) {
    if (!met)
        failures.push_back(description);
}

void target_ratio(double ratio, double most, const std::string& name) {
    if (ratio <= most)
        return;
    const bool known = std::ranges::any_of(known_misses, [&](const auto& miss) {
        return name.starts_with(miss.name_starts) && ratio <= miss.most;
    });
    (known ? excused : failures)
        .push_back("at most " + number(most, 2) + " of the peer's instructions, but " +
                   number(ratio, 3) + ": " + name);
}

bool report_targets() {
    std::cout << '\n';
    for (const std::string& description : excused)
        std::cout << "Missed, as is known: " << description << '\n';
    for (const std::string& description : failures)
        std::cout << "Missed: " << description << '\n';
    if (failures.empty())
        std::cout << "Every picture checked was right, and every "
                  << (excused.empty() ? "" : "other ") << "target is met.\n";
    return failures.empty();
}

} // namespace pmoled::bench
