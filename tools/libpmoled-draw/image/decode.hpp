// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/dither.hpp"
#include "libpmoled-draw/image/input.hpp"

// Everything here throws Error, with the input's name and the cause, on bad input.
// What is shown, but not all of it or not well, is noted with Input::note().
namespace pmoled {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// A fuzzer would spend its time on the size alone.
inline constexpr int64_t max_image_pixels = 250'000;
#else
// The largest photos from phones are 16320x12240, which is 200 megapixels.
inline constexpr int64_t max_image_pixels = 250'000'000;
#endif
inline constexpr int64_t max_image_side = 65'535;
// Images up to this size are searched for pixel art, which takes a copy in memory.
inline constexpr size_t max_pixel_art_pixels = size_t{2048} * 2048;
// Frames are composed at full size, and then all kept at the panel's.
inline constexpr int64_t max_animation_pixels = 16'000'000;
inline constexpr size_t max_animation_frames = 20'000;

enum class Format { Png, Jpeg, Gif, Webp, Bmp, CArray, Pnm };

// Goes by the first bytes, and consumes none.
Format detect_format(Input& input);

// What a C array may not say of itself, as in PictureOptions.
struct ArrayHints {
    ArrayLayout layout = ArrayLayout::Auto;
    std::optional<Size> size = {};
};

// Reads one image, or the first frame of an animation.
Fitted read_image(Input& input, Size panel, Fit fit, const ArrayHints& hints = {});

// Goes to the next of several images that lie back to back. False at the end.
bool next_image(Input& input);

Fitted read_raw_frame(Input& input, RawFormat format, Size frame, Size panel, Fit fit);

// Any GIF, or a PNG or WebP that is marked as animated. It consumes nothing.
bool is_animation(Input& input);

Animation read_animation(Input& input, Size panel, Fit fit, const DitherOptions& dithering);

} // namespace pmoled
