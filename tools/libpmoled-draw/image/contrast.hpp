// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/dither.hpp"

#include <array>

// What keeps a coloured or grey icon from vanishing into its background.
namespace pmoled {

// The greys of an image's solid parts, whatever lies behind them.
class ImageGreys {
public:
    // Those of an image with no solid part, which leave every choice at its default.
    ImageGreys() = default;
    explicit ImageGreys(const Fitted& image);

    // Dark or Lit, for Background::Auto. With `thresholded`, greys will not be dithered.
    Background best_background(bool thresholded) const;
    // For a shape of one colour on transparency, its greatest alpha: it can be drawn solid from
    // its alpha alone. Otherwise 0.
    int silhouette_alpha(Background background) const;
    // A threshold that keeps the outline of a shape on transparency apart from the background.
    std::optional<int> outline_threshold(Background background) const;
    // Whether the middle grey parts the image into lit and dark.
    bool spans_middle() const { return darkest_ < middle_grey && lightest_ >= middle_grey; }
    // Half way between its darkest and lightest, if those differ enough to see.
    std::optional<int> own_middle() const;
    // For a drawing on a plain ground, the grey of a large area that the threshold does not part
    // clearly from that ground.
    std::optional<int> lost_colour(int threshold) const;
    // A threshold that saves such an area, if the drawing has no much stronger colour, such as that
    // of black words in a pale box.
    std::optional<int> threshold_for_lost_colour() const;

private:
    using Histogram = std::array<int, 256>;

    bool on_transparency_ = false;
    int peak_alpha_ = 0;
    int darkest_ = 255;
    int lightest_ = 0;
    // The grey of an opaque image's four corners, if they agree.
    std::optional<int> ground_;
    Histogram solid_{};
    // The solid pixels that touch transparency.
    Histogram outline_{};
};

} // namespace pmoled
