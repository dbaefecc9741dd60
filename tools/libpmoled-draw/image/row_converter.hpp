// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/pixels.hpp"

#include <array>

namespace pmoled {

// How a pixel of 8-bit samples is stored. One or two samples are a grey, and more are a colour.
struct SampleLayout {
    int samples = 1;
    // Whether the last sample is alpha.
    bool has_alpha = false;
    bool blue_first = false;
};

// The colours of a file's indices. Those that are not set are black.
struct Palette {
    Palette() { alphas.fill(255); }
    // The greys of that many bits, from black to white.
    static Palette of_greys(int bits);

    void set(uint8_t index, Pixel colour) {
        greys[index] = colour.grey;
        alphas[index] = colour.alpha;
        opaque &= colour.alpha == 255;
    }
    Pixel at(uint8_t index) const { return {greys[index], alphas[index]}; }

    std::array<uint8_t, 256> greys{};
    std::array<uint8_t, 256> alphas;
    bool opaque = true;
};

// Turns a row as a file stores it into greys and alphas, for all the decoders. The result lasts
// until the next call, and may point into `bytes`.
class RowConverter {
public:
    PixelRow from_samples(std::span<const uint8_t> bytes, size_t width, SampleLayout layout);
    // An index has 1, 2, 4 or 8 bits, and the first is at the top of its byte.
    PixelRow from_indices(std::span<const uint8_t> bytes, size_t width, int bits,
                          const Palette& palette);

private:
    std::vector<uint8_t> greys_;
    std::vector<uint8_t> alphas_;
};

} // namespace pmoled
