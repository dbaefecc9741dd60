// SPDX-License-Identifier: MIT
// Turns greys, a byte for each pixel, into patterns of dots.
#pragma once

#include <pmoled/pmoled.hpp>

#include <algorithm>
#include <array>

namespace pmoled {

/// For each pixel of a square that is repeated over the picture, the darkest grey that is lit.
using ThresholdTile = std::array<std::array<uint8_t, 8>, 8>;

inline constexpr ThresholdTile middle_tile = [] {
    ThresholdTile tile{};
    for (auto& row : tile)
        row.fill(128);
    return tile;
}();

inline Bitmap compare_with_tile(std::span<const uint8_t> greys, Size size,
                                const ThresholdTile& tile) {
    std::vector<uint8_t> rows((static_cast<size_t>(size.width) + 7) / 8 * size.height);
    const uint8_t* grey = greys.data();
    uint8_t* out = rows.data();
    for (int y = 0; y < size.height; ++y) {
        const uint8_t* const thresholds = tile[y % 8].data();
        const auto next_bits = [&](int count) {
            unsigned bits = 0;
#pragma GCC unroll 8
            for (int i = 0; i < count; ++i)
                bits = 2 * bits + (*grey++ >= thresholds[i]);
            return static_cast<uint8_t>(bits << (8 - count));
        };
        for (int whole = size.width / 8; whole > 0; --whole)
            *out++ = next_bits(8);
        if (size.width % 8 != 0)
            *out++ = next_bits(size.width % 8);
    }
    return Bitmap::from_rows(rows, size);
}

/// The sixteenths of a pixel's rounding error that go to its neighbours, which are named by the
/// direction in which its row is scanned.
struct ErrorShares {
    int next = 0;
    int after_next = 0;
    int below_behind = 0;
    int below = 0;
    int below_ahead = 0;
    int two_below = 0;
};
inline constexpr ErrorShares floyd_steinberg{
    .next = 7, .below_behind = 3, .below = 5, .below_ahead = 1};

/// Each pixel collects its shares of the errors before it, so only two rows of those are kept.
template <const ErrorShares& shares>
Bitmap diffuse_errors(std::span<const uint8_t> greys, Size size) {
    // Greys this near to black or white take no error from their neighbours. Otherwise margins and
    // the flat parts of a drawing saved as JPEG would be speckled.
    constexpr int flat_tolerance = 4;
    const ptrdiff_t width = size.width;
    const size_t pitch = (static_cast<size_t>(width) + 7) / 8;
    std::vector<uint8_t> rows(pitch * size.height);
    // A row of errors has a zero beyond each end. Each row's take the place of those two above it.
    std::vector<int> error_rows(2 * (static_cast<size_t>(width) + 2));
    int* errors = error_rows.data() + 1;
    int* above = errors + width + 1;
    for (int y = 0; y < size.height; ++y, std::swap(errors, above)) {
        const uint8_t* const row = greys.data() + y * width;
        uint8_t* const out = rows.data() + y * pitch;
        // Going to and fro avoids the diagonal worms of a one-way scan.
        const ptrdiff_t step = y % 2 ? -1 : 1;
        const ptrdiff_t end = step > 0 ? width : -1;
        // The row above went the other way, so a pixel that is behind in it has this one behind it.
        const int* const above_behind = above - step;
        const int* const above_ahead = above + step;
        int last = 0, before_last = 0;
        for (ptrdiff_t x = end - step * width; x != end; x += step) {
            int wanted = row[x];
            int error = 0;
            if (wanted > flat_tolerance && wanted < 255 - flat_tolerance) {
                wanted += (shares.next * last + shares.after_next * before_last +
                           shares.below_behind * above_behind[x] + shares.below * above[x] +
                           shares.below_ahead * above_ahead[x] + shares.two_below * errors[x]) /
                          16;
                error = wanted >= 128 ? wanted - 255 : wanted;
            }
            if (wanted >= 128)
                out[x >> 3] |= 0x80 >> (x & 7);
            before_last = last;
            last = errors[x] = error;
        }
    }
    return Bitmap::from_rows(rows, size);
}

} // namespace pmoled
