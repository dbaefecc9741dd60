// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/contrast.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace pmoled {
namespace {

// How far compression moves the greys of one colour, either way.
constexpr int grey_noise = 5;
// Greys nearer than this are not meant to be told apart.
constexpr int least_contrast = 24;
// A shape darker than this is meant for a light page.
constexpr int dark_shape_grey = 64;
// The most that the greys of a shape of "one colour" differ, with shading and lossy compression.
constexpr int silhouette_range = 64;

int count_between(std::span<const int> histogram, int first, int end) {
    return std::accumulate(histogram.begin() + first, histogram.begin() + end, 0);
}

int count_near(std::span<const int> histogram, int grey) {
    return count_between(histogram, std::max(0, grey - grey_noise),
                         std::min(256, grey + grey_noise + 1));
}

// The grey that `percent` of the pixels do not exceed.
int percentile(std::span<const int> histogram, int percent) {
    int remaining = count_between(histogram, 0, 256) * percent / 100;
    int grey = 0;
    while (grey < 255 && (remaining -= histogram[grey]) >= 0)
        ++grey;
    return grey;
}

std::optional<int> corner_grey(const Fitted& image) {
    const auto is_opaque = [](uint8_t alpha) { return alpha != 0; };
    const auto& alphas = image.alphas;
    const auto first = std::find_if(alphas.begin(), alphas.end(), is_opaque) - alphas.begin();
    const auto last = alphas.rend() - std::find_if(alphas.rbegin(), alphas.rend(), is_opaque) - 1;
    const auto across = (last - first) % image.size.width;
    for (const auto corner : {first + across, last - across, last})
        if (std::abs(image.greys[corner] - image.greys[first]) > grey_noise)
            return std::nullopt;
    return image.greys[first];
}

} // namespace

ImageGreys::ImageGreys(const Fitted& image)
    : on_transparency_(image.has_transparency), peak_alpha_(std::ranges::max(image.alphas)) {
    if (peak_alpha_ < least_contrast) {
        on_transparency_ = false;
        return;
    }
    if (!on_transparency_)
        ground_ = corner_grey(image);
    const auto [width, height] = image.size;
    const int faint = peak_alpha_ / 2;
    for (int y = 0; y < height; ++y) {
        const uint8_t* const greys = &image.greys[image.index(0, y)];
        const uint8_t* const alphas = &image.alphas[image.index(0, y)];
        for (int x = 0; x < width; ++x) {
            const int alpha = alphas[x];
            if (alpha <= faint)
                continue;
            const int grey = alpha == 255 ? greys[x] : std::min(255, greys[x] * 255 / alpha);
            ++solid_[grey];
            if (on_transparency_ && (x == 0 || y == 0 || x == width - 1 || y == height - 1 ||
                                     alphas[x - 1] <= faint || alphas[x + 1] <= faint ||
                                     alphas[x - width] <= faint || alphas[x + width] <= faint))
                ++outline_[grey];
        }
    }
    for (int grey = 0; grey < 256; ++grey) {
        if (solid_[grey] > 0) {
            darkest_ = std::min(darkest_, grey);
            lightest_ = grey;
        }
    }
}

Background ImageGreys::best_background(bool thresholded) const {
    if (!on_transparency_)
        return Background::Dark;
    if (lightest_ < dark_shape_grey)
        return Background::Lit;
    const std::optional<int> on_dark = outline_threshold(Background::Dark);
    const std::optional<int> on_lit = outline_threshold(Background::Lit);
    if (!thresholded || !on_lit || silhouette_alpha(Background::Dark))
        return Background::Dark;
    // Both show the outline, so take the one that shows more inside it, such as a white cross on
    // a red disc.
    return !on_dark || count_between(solid_, *on_lit, 256) > count_between(solid_, 0, *on_dark)
               ? Background::Lit
               : Background::Dark;
}

int ImageGreys::silhouette_alpha(Background background) const {
    const int contrast = background == Background::Lit ? 255 - darkest_ : lightest_;
    const bool one_colour = lightest_ - darkest_ <= silhouette_range;
    return on_transparency_ && one_colour && contrast >= least_contrast ? peak_alpha_ : 0;
}

std::optional<int> ImageGreys::outline_threshold(Background background) const {
    const int darkest = percentile(outline_, 5);
    const int lightest = percentile(outline_, 95);
    const int contrast = background == Background::Lit ? 255 - lightest : darkest;
    // An outline of all greys is that of a photo, which no threshold suits better than another.
    if (!on_transparency_ || lightest - darkest > middle_grey || contrast < least_contrast)
        return std::nullopt;
    return background == Background::Lit ? std::max(middle_grey, lightest + contrast / 4)
                                         : std::min(middle_grey, darkest - contrast / 4);
}

std::optional<int> ImageGreys::own_middle() const {
    if (lightest_ - darkest_ <= 2 * grey_noise)
        return std::nullopt;
    return (darkest_ + lightest_ + 1) / 2;
}

std::optional<int> ImageGreys::lost_colour(int threshold) const {
    const int total = count_between(solid_, 0, 256);
    if (!ground_ || count_near(solid_, *ground_) <= total / 5)
        return std::nullopt;
    const int ground = *ground_;
    const int step = ground < threshold ? 1 : -1;
    const int end = std::clamp(threshold + step * grey_noise, 0, 255);
    for (int grey = ground + step * least_contrast; grey * step < end * step; grey += step)
        if (count_near(solid_, grey) > total / 25)
            return grey;
    return std::nullopt;
}

std::optional<int> ImageGreys::threshold_for_lost_colour() const {
    const std::optional<int> lost = lost_colour(middle_grey);
    if (!lost || std::abs((*ground_ < middle_grey ? lightest_ : darkest_) - *lost) > middle_grey)
        return std::nullopt;
    return (*ground_ + *lost + 1) / 2;
}

} // namespace pmoled
