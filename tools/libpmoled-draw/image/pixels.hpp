// SPDX-License-Identifier: MIT
#pragma once

#include "pmoled/draw.hpp"

namespace pmoled {

// The weights of red, green and blue, in 256ths, are those of the driver's luma conversion.
inline constexpr unsigned red_weight = 77, green_weight = 150, blue_weight = 29;

// `grey` is already multiplied by `alpha`, so pixels can be averaged. The default is transparent.
struct Pixel {
    uint8_t grey = 0;
    uint8_t alpha = 0;

    static Pixel from_grey(unsigned grey, unsigned alpha = 255) {
        return {static_cast<uint8_t>((grey * alpha + 127) / 255), static_cast<uint8_t>(alpha)};
    }
    static Pixel from_rgb(unsigned red, unsigned green, unsigned blue, unsigned alpha = 255) {
        return from_grey((red_weight * red + green_weight * green + blue_weight * blue) >> 8,
                         alpha);
    }
    bool operator==(const Pixel&) const = default;
};

// Greys and alphas are kept apart, so that an opaque row needs no work on its alphas, and a row of
// a grey file needs no conversion.
struct PixelRow {
    std::span<const uint8_t> greys;
    // Empty if the whole row is opaque.
    std::span<const uint8_t> alphas = {};

    // Leaves the alphas out if they are all 255.
    static PixelRow of(std::span<const uint8_t> greys, std::span<const uint8_t> alphas);

    bool opaque() const { return alphas.empty(); }
    Pixel at(size_t x) const { return {greys[x], opaque() ? uint8_t{255} : alphas[x]}; }
};

struct Image {
    // All transparent.
    explicit Image(Size wanted = {}) : size(wanted), greys(size.area()), alphas(size.area()) {}

    size_t index(int x, int y) const { return static_cast<size_t>(y) * size.width + x; }
    Pixel at(int x, int y) const { return {greys[index(x, y)], alphas[index(x, y)]}; }
    void set(int x, int y, Pixel pixel) {
        greys[index(x, y)] = pixel.grey;
        alphas[index(x, y)] = pixel.alpha;
    }
    PixelRow row(int y) const;

    // These paint at that place, over what is there or instead of it. What falls to the right of
    // the image or below it is left out.
    void paint(PixelRow row, int left, int y, bool blend);
    void paint(const Image& frame, int left, int top, bool blend);
    // Makes a part transparent.
    void erase(int left, int top, Size part);

    Size size;
    std::vector<uint8_t> greys;
    std::vector<uint8_t> alphas;
};

} // namespace pmoled
