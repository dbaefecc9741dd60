// SPDX-License-Identifier: GPL-2.0-only
// What the glass should show, written from the manual and not from the driver.
// The host's tests and the guest's both judge by it.
#pragma once

#include "sim/picture.hpp"

#include <algorithm>

namespace pmoled::reference {

struct Colour {
    unsigned red, green, blue;

    bool bright() const { return std::max({red, green, blue}) >= 128; }
    unsigned luma() const { return (77 * red + 150 * green + 29 * blue) / 256; }
};

// Each format that the driver reads has a size of its own: R1, R8, RGB565 or XRGB8888.
inline Colour colour_of(int bits_per_pixel, uint32_t pixel) {
    const auto widen = [](unsigned value, int bits) {
        value &= (1U << bits) - 1;
        return value << (8 - bits) | value >> (2 * bits - 8);
    };
    const auto grey = [](unsigned level) { return Colour{level, level, level}; };

    switch (bits_per_pixel) {
    case 1:
        return grey(pixel & 1 ? 255 : 0);
    case 8:
        return grey(pixel & 0xff);
    case 16:
        return {widen(pixel >> 11, 5), widen(pixel >> 5, 6), widen(pixel, 5)};
    default:
        return {pixel >> 16 & 0xff, pixel >> 8 & 0xff, pixel & 0xff};
    }
}

// A picture whose pixel x, y is lit if lit(x, y).
template <class Rule>
sim::Picture painted(int width, int height, Rule lit) {
    sim::Picture picture(width, height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            picture.set(x, y, lit(x, y));
    return picture;
}

// The band moves, and what leaves one of its edges comes in at the other.
// A band is anything with x, y, width and height.
template <class Band>
sim::Picture scrolled(const sim::Picture& picture, const Band& band, int dx, int dy) {
    const int left = static_cast<int>(band.x), width = static_cast<int>(band.width);
    const int top = static_cast<int>(band.y), height = static_cast<int>(band.height);
    const auto wrap = [](int at, int size) { return (at % size + size) % size; };
    sim::Picture result = picture;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            result.set(left + wrap(x + dx, width), top + wrap(y + dy, height),
                       picture.get(left + x, top + y));
    return result;
}

// The whole picture moves, and what leaves an edge is lost.
inline sim::Picture shifted(const sim::Picture& picture, int dx, int dy) {
    sim::Picture result(picture.width(), picture.height());
    for (int y = std::max(dy, 0); y < picture.height() + std::min(dy, 0); y++)
        for (int x = std::max(dx, 0); x < picture.width() + std::min(dx, 0); x++)
            result.set(x, y, picture.get(x - dx, y - dy));
    return result;
}

} // namespace pmoled::reference
