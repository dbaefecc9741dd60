// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/image/dither.hpp"

#include <algorithm>

namespace pmoled {
namespace {

// Where a pixel's error goes.
struct ErrorShare {
    int dx;
    int dy;
    int sixteenths;
};
constexpr ErrorShare floyd_steinberg[] = {{1, 0, 7}, {-1, 1, 3}, {0, 1, 5}, {1, 1, 1}};
constexpr ErrorShare atkinson[] = {{1, 0, 2}, {2, 0, 2}, {-1, 1, 2},
                                   {0, 1, 2}, {1, 1, 2}, {0, 2, 2}};

// Greys this near to black or white take no error from their neighbours. Otherwise margins and
// the flat parts of a drawing saved as JPEG would be speckled.
constexpr int flat_tolerance = 4;

// The rank, 0 to 63, of a position in the 8x8 Bayer matrix.
int bayer(int x, int y) {
    int rank = 0;
    for (int bit = 0; bit < 3; ++bit)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return rank;
}

// Moves `threshold` to the middle of the scale, and leaves black and white where they are.
int apply_threshold(int grey, int threshold) {
    if (grey < threshold)
        return grey * 128 / threshold;
    return 255 - (255 - grey) * 128 / (256 - threshold);
}

Bitmap diffuse(Size size, const std::vector<int>& greys, std::span<const ErrorShare> shares) {
    Bitmap bitmap(size);
    std::vector<int> errors(greys.size());
    for (int y = 0; y < size.height; ++y) {
        // Going to and fro avoids the diagonal worms of a one-way scan.
        const int step = y % 2 ? -1 : 1;
        for (int x = step > 0 ? 0 : size.width - 1; x >= 0 && x < size.width; x += step) {
            const int grey = greys[y * size.width + x];
            const bool flat = grey <= flat_tolerance || grey >= 255 - flat_tolerance;
            const int wanted = flat ? grey : grey + errors[y * size.width + x] / 16;
            const bool lit = wanted >= 128;
            bitmap.set(x, y, lit);
            if (flat)
                continue;
            for (const ErrorShare& share : shares) {
                const int to_x = x + share.dx * step;
                const int to_y = y + share.dy;
                if (to_x >= 0 && to_x < size.width && to_y < size.height)
                    errors[to_y * size.width + to_x] +=
                        (wanted - (lit ? 255 : 0)) * share.sixteenths;
            }
        }
    }
    return bitmap;
}

Bitmap dither(Size size, const std::vector<int>& greys, Dither method) {
    if (method == Dither::FloydSteinberg)
        return diffuse(size, greys, floyd_steinberg);
    if (method == Dither::Atkinson)
        return diffuse(size, greys, atkinson);
    Bitmap bitmap(size);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            bitmap.set(x, y,
                       greys[y * size.width + x] >=
                           (method == Dither::Ordered ? 4 * bayer(x, y) + 2 : 128));
    return bitmap;
}

} // namespace

Background resolve_background(Background background, const Fitted& image) {
    if (background != Background::Auto)
        return background;
    bool has_shape = false;
    for (const Pixel pixel : image.pixels) {
        if (pixel.grey >= 64)
            return Background::Dark;
        has_shape |= pixel.alpha >= 128;
    }
    return has_shape && image.has_transparency ? Background::Lit : Background::Dark;
}

Bitmap to_bitmap(const Fitted& image, const DitherOptions& dithering) {
    const bool lit_behind = resolve_background(dithering.background, image) == Background::Lit;
    std::vector<int> greys;
    greys.reserve(image.pixels.size());
    for (const Pixel pixel : image.pixels)
        greys.push_back(apply_threshold(
            std::min(255, pixel.grey + (lit_behind ? 255 - pixel.alpha : 0)), dithering.threshold));
    Bitmap bitmap = dither(image.size, greys, dithering.dither);
    if (dithering.invert)
        bitmap.invert();
    return bitmap;
}

} // namespace pmoled
