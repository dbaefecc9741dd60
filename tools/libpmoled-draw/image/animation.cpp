// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/animation.hpp"

#include "libpmoled-draw/image/formats.hpp"
#include "libpmoled-draw/image/whole_pixels.hpp"

namespace pmoled {

Image& AnimationBuilder::begin(Size size) {
    check_fits_in_memory(input_, size, "to play");
    canvas_ = Image(size);
    return canvas_;
}

void AnimationBuilder::check_frame_count(size_t count) const {
    if (count > max_animation_frames)
        input_.fail("too long; the limit is " + std::to_string(max_animation_frames) + " frames");
}

void AnimationBuilder::add_frame(std::chrono::milliseconds delay) {
    using namespace std::chrono_literals;
    check_frame_count(animation_.frames.size() + 1);
    // The first frame decides, as the picture must not change size.
    if (animation_.frames.empty() && fit_ == Fit::Contain)
        pixel_art_size_ = pixel_art_size(canvas_, panel_);
    const Fitter fitter = pixel_art_size_ ? Fitter(panel_, *pixel_art_size_) : Fitter(panel_, fit_);
    // Files with no delay to speak of are made for browsers, which show ten frames a second.
    animation_.frames.push_back(
        {ditherer_.convert(fit_whole_image(canvas_, fitter)), delay <= 10ms ? 100ms : delay});
}

void AnimationBuilder::keep_frames_before(const DamagedImage& error) {
    if (animation_.frames.empty())
        throw error;
    input_.note({PictureNote::Kind::DamagedEnd, error.cause() + "; playing only up to frame " +
                                                    std::to_string(animation_.frames.size())});
}

Animation AnimationBuilder::finish(int loops) {
    if (ditherer_.problem())
        input_.note(*ditherer_.problem());
    animation_.loops = loops;
    return std::move(animation_);
}

} // namespace pmoled
