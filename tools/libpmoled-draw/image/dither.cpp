// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/dither.hpp"

#include "common/error_diffusion.hpp"
#include "libpmoled-draw/image/contrast.hpp"

#include <algorithm>
#include <utility>

namespace pmoled {
namespace {

constexpr ErrorShare atkinson[] = {{1, 0, 2}, {2, 0, 2}, {-1, 1, 2},
                                   {0, 1, 2}, {1, 1, 2}, {0, 2, 2}};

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

Bitmap dither(Size size, const std::vector<uint8_t>& greys, Dither method) {
    if (method == Dither::FloydSteinberg || method == Dither::None)
        return Bitmap::from_grey(greys, size, method == Dither::FloydSteinberg);
    Bitmap bitmap(size);
    if (method == Dither::Atkinson) {
        diffuse_errors(bitmap, greys, atkinson);
        return bitmap;
    }
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            bitmap.set(x, y, greys[y * size.width + x] >= 4 * bayer(x, y) + 2);
    return bitmap;
}

// Whether the image came out all lit or all dark, though it is not plain white or black.
bool came_out_blank(const Fitted& image, const Bitmap& bitmap) {
    bool seen[2] = {};
    bool plain = !image.has_transparency;
    for (int y = 0; y < bitmap.height(); ++y) {
        for (int x = 0; x < bitmap.width(); ++x) {
            const Pixel pixel = image.pixels[y * bitmap.width() + x];
            if (pixel.alpha == 0 && !image.has_transparency)
                continue; // a margin
            seen[bitmap.get(x, y)] = true;
            plain &= pixel.grey == (bitmap.get(x, y) ? 255 : 0);
        }
    }
    return seen[0] != seen[1] && !plain;
}

} // namespace

Bitmap Ditherer::convert(const Fitted& image) {
    const ImageGreys found(image);
    const bool first_frame = !std::exchange(started_, true);
    const bool automatic = !options_.threshold;
    const bool thresholded = automatic && options_.dither == Dither::None;
    if (options_.background == Background::Auto)
        options_.background = found.best_background(thresholded);
    const bool lit_behind = options_.background == Background::Lit;
    const int solid_alpha = automatic ? found.silhouette_alpha(options_.background) : 0;

    seen_full_range_ |= found.spans_middle();
    std::optional<int> chosen = options_.threshold;
    if (thresholded && !solid_alpha) {
        chosen = found.outline_threshold(options_.background);
        if (!chosen && !seen_full_range_)
            chosen = found.own_middle();
        if (first_frame)
            drawing_threshold_ = found.threshold_for_lost_colour();
        if (!chosen)
            chosen = drawing_threshold_;
    }
    const int threshold = chosen.value_or(middle_grey);

    std::vector<uint8_t> greys;
    greys.reserve(image.pixels.size());
    for (Pixel pixel : image.pixels) {
        if (solid_alpha)
            pixel = Pixel::from_grey(lit_behind ? 0 : 255, pixel.alpha * 255 / solid_alpha);
        greys.push_back(apply_threshold(
            std::min(255, pixel.grey + (lit_behind ? 255 - pixel.alpha : 0)), threshold));
    }
    Bitmap bitmap = dither(image.size, greys, options_.dither);

    if (!seen_good_frame_) {
        if (came_out_blank(image, bitmap))
            problem_ = {PictureNote::Kind::ComesOutBlank, "it comes out blank"};
        else if (thresholded && found.lost_colour(threshold))
            problem_ = {PictureNote::Kind::ColoursComeOutAlike,
                        "some of its colours come out alike"};
        else
            problem_.reset();
        seen_good_frame_ = !problem_;
    }
    if (options_.invert)
        bitmap.invert();
    return bitmap;
}

} // namespace pmoled
