// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/fitter.hpp"
#include "libpmoled-draw/image/problems.hpp"

namespace pmoled {

inline constexpr int middle_grey = 128;

enum class Dither { FloydSteinberg, Atkinson, Ordered, None };

// What shows in the margins and through transparent parts. Auto is dark, unless the image is a
// dark shape on transparency, as many icons are, which would then not show at all.
enum class Background { Auto, Dark, Lit };

// How greys become lit and dark.
struct DitherOptions {
    Dither dither = Dither::FloydSteinberg;
    // The grey that comes out half lit, or without dithering the darkest that is lit. By default
    // the middle grey, unless the image would then be lost.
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
