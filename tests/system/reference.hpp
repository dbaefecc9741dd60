// SPDX-License-Identifier: GPL-2.0-only
// What a pixel should become, written from the manual and not from the driver.
#pragma once

#include "support/kms.hpp"

#include <algorithm>

namespace pmoled::vm {

struct Colour {
    unsigned red, green, blue;

    bool bright() const { return std::max({red, green, blue}) >= 128; }
    unsigned luma() const { return (77 * red + 150 * green + 29 * blue) / 256; }
};

inline Colour colour_of(uint32_t format, uint32_t pixel) {
    const auto widen = [](unsigned value, int bits) {
        value &= (1U << bits) - 1;
        return value << (8 - bits) | value >> (2 * bits - 8);
    };
    const auto grey = [](unsigned level) { return Colour{level, level, level}; };

    switch (format) {
    case DRM_FORMAT_R1:
        return grey(pixel & 1 ? 255 : 0);
    case DRM_FORMAT_R8:
        return grey(pixel & 0xff);
    case DRM_FORMAT_RGB565:
        return {widen(pixel >> 11, 5), widen(pixel >> 5, 6), widen(pixel, 5)};
    default:
        return {pixel >> 16 & 0xff, pixel >> 8 & 0xff, pixel & 0xff};
    }
}

} // namespace pmoled::vm
