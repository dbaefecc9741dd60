// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/decode.hpp"

#include <csetjmp>

// The decoders behind decode.hpp, and what they share.
namespace pmoled {

class AnimationBuilder;

void decode_png(Input& input, Fitter& fitter);
void decode_jpeg(Input& input, Fitter& fitter);
void decode_gif(Input& input, Fitter& fitter);
void decode_webp(Input& input, Fitter& fitter);
void decode_bmp(Input& input, Fitter& fitter);
void decode_c_array(Input& input, Fitter& fitter, Size panel, const ArrayHints& hints);
void decode_pnm(Input& input, Fitter& fitter);

bool is_animated_png(Input& input);
bool is_animated_webp(Input& input);
Animation decode_gif_animation(Input& input, AnimationBuilder& builder);
Animation decode_png_animation(Input& input, AnimationBuilder& builder);
Animation decode_webp_animation(Input& input, AnimationBuilder& builder);

// For an animation that is read as a still image.
void note_further_frames(Input& input);

// Refuses an empty image and one past the limits.
Size checked_size(const Input& input, int64_t width, int64_t height);

// Refuses an image that must be in memory whole, and is too large for that.
void check_fits_in_memory(const Input& input, Size size, const char* purpose);

// 1, for upright, unless the EXIF block, which starts at its TIFF header, says otherwise.
int exif_orientation(std::span<const uint8_t> tiff);

// 8-bit samples: grey, grey and alpha, RGB or RGBA, by the number of channels.
inline Pixel pixel_from_samples(const uint8_t* sample, int channels) {
    const unsigned alpha = channels % 2 ? 255 : sample[channels - 1];
    return channels < 3 ? Pixel::from_grey(sample[0], alpha)
                        : Pixel::from_rgb(sample[0], sample[1], sample[2], alpha);
}

// libpng and libjpeg report an error by not returning. An exception cannot be thrown through them
// on 32-bit ARM, where C has no unwind tables, so their callbacks jump back here and it is thrown
// from this side.
class ErrorTrap {
public:
    ErrorTrap(const Input& input, const char* format) : input_(input), format_(format) {}

    // The jump skips destructors: `calls` must hold no object that has one while in the library.
    template <typename Calls>
    void run(Calls calls) {
        if (setjmp(target_) != 0)
            raise();
        calls();
    }
    [[noreturn]] void refuse(const char* cause);
    [[noreturn]] void truncated() { std::longjmp(target_, 1); }

private:
    [[noreturn]] void raise() const;

    const Input& input_;
    const char* format_;
    std::jmp_buf target_{};
    char cause_[200] = "";
};

} // namespace pmoled
