// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/fitter.hpp"

namespace pmoled {

inline constexpr int middle_grey = 128;

// The members of PictureOptions that say how greys become lit and dark.
struct DitherOptions {
    Dither dither = Dither::FloydSteinberg;
    std::optional<int> threshold = {};
    Background background = Background::Auto;
    bool invert = false;
};

// Converts an image, or the frames of an animation one after another.
class Ditherer {
public:
    explicit Ditherer(const DitherOptions& options) : options_(options) {}

    Bitmap convert(const Fitted& image);
    // There is one if every frame so far has lost its picture, or a part of it.
    const std::optional<PictureNote>& problem() const { return problem_; }

private:
    // The first frame settles the background and this threshold, or the picture could flash.
    DitherOptions options_;
    std::optional<int> drawing_threshold_;
    bool started_ = false;
    // Once a frame has had both light and dark, a dim one is meant to be dim, as in a fade.
    bool seen_full_range_ = false;
    bool seen_good_frame_ = false;
    std::optional<PictureNote> problem_;
};

inline Bitmap to_bitmap(const Fitted& image, const DitherOptions& options) {
    return Ditherer(options).convert(image);
}

} // namespace pmoled
