// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/decode.hpp"

namespace pmoled {

// Collects the frames of a GIF, PNG or WebP animation. A decoder paints each frame on the canvas,
// over what the frames before have left, and then calls add_frame().
class AnimationBuilder {
public:
    AnimationBuilder(Input& input, Size panel, Fit fit, const DitherOptions& dithering)
        : input_(input), panel_(panel), fit_(fit), ditherer_(dithering) {}

    // Makes the canvas, which starts transparent.
    Image& begin(Size size);
    // Refuses a file that has too many frames, before the time is spent on decoding them.
    void check_frame_count(size_t count) const;
    void add_frame(std::chrono::milliseconds delay);
    // The frames before the damage in a file are worth playing, so the error
    // becomes a note; but if there are none it is thrown again.
    void keep_frames_before(const DamagedImage& error);
    Animation finish(int loops);

private:
    Input& input_;
    Size panel_;
    Fit fit_;
    Ditherer ditherer_;
    Image canvas_;
    std::optional<Size> pixel_art_size_;
    Animation animation_;
};

} // namespace pmoled
