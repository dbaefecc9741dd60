// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/decode.hpp"
#include "libpmoled-draw/image/row_converter.hpp"

#include <csetjmp>
#include <functional>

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

// libpng and libjpeg report an error by not returning. An exception cannot be thrown through them
// on 32-bit ARM, where C has no unwind tables, so their callbacks jump back here and it is thrown
// from this side.
class ErrorTrap {
public:
    ErrorTrap(const Input& input, const char* format) : input_(input), format_(format) {}

    // The jump skips destructors: `calls` must hold no object that has one while in the library.
    void run(const std::function<void()>& calls);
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
