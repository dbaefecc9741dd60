// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/dither.hpp"

#include "common/dithering.hpp"
#include "libpmoled-draw/image/contrast.hpp"

#include <algorithm>
#include <utility>

namespace pmoled {
namespace {

constexpr ErrorShares atkinson{
    .next = 2, .after_next = 2, .below_behind = 2, .below = 2, .below_ahead = 2, .two_below = 2};

// The 8x8 Bayer matrix, with its 64 ranks spread over the greys.
constexpr ThresholdTile bayer_tile = [] {
    ThresholdTile tile{};
    for (int y = 0; y < 8; ++y) {
        for (int x = 0; x < 8; ++x) {
            int rank = 0;
            for (int bit = 0; bit < 3; ++bit)
                rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
            tile[y][x] = 4 * rank + 2;
        }
    }
    return tile;
}();

// Moves `threshold` to the middle of the scale, and leaves black and white where they are.
int apply_threshold(int grey, int threshold) {
    if (grey < threshold)
        return grey * 128 / threshold;
    return 255 - (255 - grey) * 128 / (256 - threshold);
}

// The greys to dither. With a `solid_alpha`, the image is drawn from its alpha alone.
std::vector<uint8_t> flatten(const Fitted& image, bool lit_behind, int solid_alpha, int threshold) {
    std::vector<uint8_t> greys = image.greys;
    const uint8_t* alpha = image.alphas.data();
    std::array<uint8_t, 256> table{};
    if (solid_alpha) {
        for (int level = 0; level <= solid_alpha; ++level)
            table[level] = lit_behind ? 255 - level * 255 / solid_alpha : level * 255 / solid_alpha;
        for (uint8_t& grey : greys)
            grey = table[*alpha++];
    } else if (lit_behind) {
        for (uint8_t& grey : greys)
            grey = std::min(255, grey + 255 - *alpha++);
    }
    if (threshold != middle_grey) {
        for (int grey = 0; grey < 256; ++grey)
            table[grey] = apply_threshold(grey, threshold);
        for (uint8_t& grey : greys)
            grey = table[grey];
    }
    return greys;
}

Bitmap dither(Size size, const std::vector<uint8_t>& greys, Dither method) {
    if (method == Dither::Atkinson)
        return diffuse_errors<atkinson>(greys, size);
    if (method == Dither::Ordered)
        return compare_with_tile(greys, size, bayer_tile);
    return Bitmap::from_grey(greys, size, method == Dither::FloydSteinberg);
}

// Whether the image came out all lit or all dark, though it is not plain white or black.
bool came_out_blank(const Fitted& image, const Bitmap& bitmap) {
    bool seen[2] = {};
    bool plain = !image.has_transparency;
    for (int y = 0; y < bitmap.height() && !(seen[0] && seen[1]); ++y) {
        for (int x = 0; x < bitmap.width(); ++x) {
            const Pixel pixel = image.at(x, y);
            if (pixel.alpha == 0 && !image.has_transparency)
                continue; // a margin
            const bool lit = bitmap.get(x, y);
            seen[lit] = true;
            plain &= pixel.grey == (lit ? 255 : 0);
        }
    }
    return seen[0] != seen[1] && !plain;
}

} // namespace

Bitmap Ditherer::convert(const Fitted& image) {
    const bool first_frame = !std::exchange(started_, true);
    const bool automatic = !options_.threshold;
    const bool thresholded = automatic && options_.dither == Dither::None;
    // An opaque image's greys decide only its threshold, and only until that is settled.
    const bool settled = !thresholded || (seen_full_range_ && seen_good_frame_);
    const ImageGreys found = image.has_transparency || !settled ? ImageGreys(image) : ImageGreys();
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

    Bitmap bitmap =
        dither(image.size, flatten(image, lit_behind, solid_alpha, threshold), options_.dither);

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
