// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/pixels.hpp"
#include "libpmoled-draw/image/scaler.hpp"

#include <optional>

namespace pmoled {

// An image at the panel's size. The margins that fitting leaves are transparent.
struct Fitted : Image {
    using Image::Image;

    // Whether the image itself, margins aside, has transparent parts.
    bool has_transparency = false;
    // Whether it was sized as pixel art or a QR code.
    bool whole_pixels = false;
};

// Scales, turns and centres an image as its rows arrive, so that it need not be in memory whole.
class Fitter {
public:
    Fitter(Size panel, Fit fit) : panel_(panel), fit_(fit) {}
    // To exactly this size, centred.
    Fitter(Size panel, Size placed) : panel_(panel), fit_(Fit::Max), placed_(placed) {}

    // Also keeps a copy of the image as it is decoded, if it is upright. Of one that is larger than
    // that, the copy is a small sample of evenly spaced rows and columns.
    void keep_original(size_t max_pixels) { max_kept_pixels_ = max_pixels; }
    // Null if it was not kept.
    const Image* original() const { return original_.greys.empty() ? nullptr : &original_; }
    bool original_is_sample() const { return original_is_sample_; }

    // `orientation` is EXIF's, 1 to 8. With a `divisor` the decoder has already made the image
    // that many times smaller than `stored`, rounding up.
    void begin(Size stored, int orientation = 1, int divisor = 1);
    // How many times larger the image is than it will appear, along the axis reduced least.
    int reduction(Size stored, int orientation) const;
    // Rows may come in any order, and in several parts that are transparent elsewhere, as the
    // passes of an interlaced image do. A row that never comes is transparent.
    void add_row(int y, PixelRow row);
    // This may be called once for each begin().
    Fitted finish();

private:
    Size placed(Size upright) const;
    void begin_original(Size stored, Size decoded);
    // If so, scaling waits for finish(), which pixel art and QR codes never call.
    bool keeps_every_row() const { return original() && sample_step_ == 1; }
    void scale_row(int y, PixelRow row);
    std::vector<uint8_t> finish_alphas();
    void place(const std::vector<uint8_t>& scaled, std::vector<uint8_t>& on_panel) const;

    Size panel_;
    Fit fit_;
    std::optional<Size> placed_;
    size_t max_kept_pixels_ = 0;
    Image original_;
    bool original_is_sample_ = false;
    int sample_step_ = 1;

    // These are along the image as it is stored, before it is turned upright.
    ScaledAxis columns_;
    ScaledAxis rows_;
    // The index on the panel of the first scaled pixel, and the steps to the next column and row.
    ptrdiff_t origin_ = 0;
    ptrdiff_t column_step_ = 1;
    ptrdiff_t row_step_ = 0;
    std::optional<Scaler> greys_;
    // Most images are opaque, so the alphas of opaque rows are scaled only if there are others.
    std::optional<Scaler> alphas_;
    std::vector<int> opaque_rows_;
};

Fitted fit_whole_image(const Image& image, Fitter fitter);

} // namespace pmoled
