// SPDX-License-Identifier: MIT
// Turns greys into dots, by passing each pixel's rounding error on to its neighbours.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pmoled {

/// Where a part of a pixel's error goes.
struct ErrorShare {
    int dx;
    int dy;
    int sixteenths;
};
inline constexpr ErrorShare floyd_steinberg[] = {{1, 0, 7}, {-1, 1, 3}, {0, 1, 5}, {1, 1, 1}};

/// Sets every pixel of `bitmap` from `greys`, which has a byte for each.
template <typename Bitmap>
void diffuse_errors(Bitmap& bitmap, std::span<const uint8_t> greys,
                    std::span<const ErrorShare> shares) {
    // Greys this near to black or white take no error from their neighbours. Otherwise margins and
    // the flat parts of a drawing saved as JPEG would be speckled.
    constexpr int flat_tolerance = 4;
    const auto [width, height] = bitmap.size();
    std::vector<int> errors(bitmap.size().area());
    for (int y = 0; y < height; ++y) {
        // Going to and fro avoids the diagonal worms of a one-way scan.
        const int step = y % 2 ? -1 : 1;
        for (int x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
            const int grey = greys[y * width + x];
            const bool flat = grey <= flat_tolerance || grey >= 255 - flat_tolerance;
            const int wanted = flat ? grey : grey + errors[y * width + x] / 16;
            const bool lit = wanted >= 128;
            bitmap.set(x, y, lit);
            if (flat)
                continue;
            for (const ErrorShare& share : shares) {
                const int to_x = x + share.dx * step;
                const int to_y = y + share.dy;
                if (to_x >= 0 && to_x < width && to_y < height)
                    errors[to_y * width + to_x] += (wanted - (lit ? 255 : 0)) * share.sixteenths;
            }
        }
    }
}

} // namespace pmoled
