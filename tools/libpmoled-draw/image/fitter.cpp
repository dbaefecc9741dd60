// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/fitter.hpp"

#include <algorithm>
#include <cmath>

namespace pmoled {
namespace {

// A sample of a square image is at least this wide, which leaves a few pixels for each square of
// any QR code that a panel can show.
constexpr int least_sample_side = 400;

bool is_transposed(int orientation) {
    return orientation >= 5;
}

Size upright(Size stored, int orientation) {
    return is_transposed(orientation) ? Size{stored.height, stored.width} : stored;
}

int scaled(int64_t length, int64_t numerator, int64_t denominator) {
    return std::max(1, static_cast<int>((length * numerator + denominator / 2) / denominator));
}

// One of the panel's axes, with an image centred on it.
struct CentredAxis {
    ScaledAxis scaled;
    // Where the first pixel that shows goes, and the step to the next, as indices on the panel.
    ptrdiff_t origin;
    ptrdiff_t step;
};

CentredAxis centre_axis(int panel, int placed, int stored, bool mirrored, ptrdiff_t step) {
    const int margin = (panel - placed) / 2;
    const int begin = std::max(0, margin);
    const int end = std::min(panel, margin + placed);
    if (mirrored)
        return {{stored, placed, margin + placed - end, end - begin}, (end - 1) * step, -step};
    return {{stored, placed, begin - margin, end - begin}, begin * step, step};
}

} // namespace

Size Fitter::placed(Size image) const {
    if (placed_)
        return *placed_;
    if (fit_ == Fit::None)
        return image;
    if (fit_ == Fit::Stretch)
        return panel_;
    const bool wider = int64_t{image.width} * panel_.height > int64_t{image.height} * panel_.width;
    if (wider == (fit_ != Fit::Cover))
        return {panel_.width, scaled(image.height, panel_.width, image.width)};
    return {scaled(image.width, panel_.height, image.height), panel_.height};
}

int Fitter::reduction(Size stored, int orientation) const {
    const Size from = upright(stored, orientation);
    const Size to = placed(from);
    return std::min(from.width / to.width, from.height / to.height);
}

void Fitter::begin(Size stored, int orientation, int divisor) {
    const Size full = upright(stored, orientation);
    const Size to = placed(full);
    const bool mirror_x = orientation % 4 == 2 || orientation % 4 == 3;
    const bool mirror_y = orientation % 4 == 3 || orientation % 4 == 0;
    const Size decoded{(full.width + divisor - 1) / divisor, (full.height + divisor - 1) / divisor};
    CentredAxis across = centre_axis(panel_.width, to.width, decoded.width, mirror_x, 1);
    CentredAxis down =
        centre_axis(panel_.height, to.height, decoded.height, mirror_y, panel_.width);
    if (is_transposed(orientation))
        std::swap(across, down);
    columns_ = across.scaled;
    rows_ = down.scaled;
    origin_ = across.origin + down.origin;
    column_step_ = across.step;
    row_step_ = down.step;
    greys_.emplace(columns_, rows_);
    alphas_.reset();
    opaque_rows_.clear();
    if (orientation == 1 && max_kept_pixels_ > 0)
        begin_original(stored, decoded);
}

void Fitter::begin_original(Size stored, Size decoded) {
    original_is_sample_ = stored.area() > max_kept_pixels_;
    if (original_is_sample_)
        sample_step_ = std::max(1, static_cast<int>(std::sqrt(decoded.area()) / least_sample_side));
    const Size size{(decoded.width + sample_step_ - 1) / sample_step_,
                    (decoded.height + sample_step_ - 1) / sample_step_};
    original_ = Image(size);
}

void Fitter::add_row(int y, PixelRow row) {
    if (keeps_every_row())
        return original_.paint(row, 0, y, true);
    if (original() && y % sample_step_ == 0)
        for (int x = 0; x < original_.size.width; ++x)
            if (const Pixel pixel = row.at(static_cast<size_t>(x) * sample_step_); pixel.alpha)
                original_.set(x, y / sample_step_, pixel);
    scale_row(y, row);
}

void Fitter::scale_row(int y, PixelRow row) {
    greys_->add_row(y, row.greys);
    if (row.opaque())
        return opaque_rows_.push_back(y);
    if (!alphas_)
        alphas_.emplace(columns_, rows_);
    alphas_->add_row(y, row.alphas);
}

std::vector<uint8_t> Fitter::finish_alphas() {
    if (std::ssize(opaque_rows_) == rows_.stored)
        return std::vector<uint8_t>(Size{columns_.count, rows_.count}.area(), 255);
    Scaler alphas = alphas_ ? std::move(*alphas_) : Scaler(columns_, rows_);
    const std::vector<uint8_t> opaque(columns_.stored, 255);
    for (const int y : opaque_rows_)
        alphas.add_row(y, opaque);
    return std::move(alphas).finish();
}

void Fitter::place(const std::vector<uint8_t>& scaled, std::vector<uint8_t>& on_panel) const {
    const uint8_t* from = scaled.data();
    for (int y = 0; y < rows_.count; ++y, from += columns_.count) {
        uint8_t* const to = &on_panel[origin_ + y * row_step_];
        if (column_step_ == 1)
            std::copy_n(from, columns_.count, to);
        else
            for (int x = 0; x < columns_.count; ++x)
                to[x * column_step_] = from[x];
    }
}

Fitted Fitter::finish() {
    if (keeps_every_row())
        for (int y = 0; y < original_.size.height; ++y)
            scale_row(y, original_.row(y));
    const std::vector<uint8_t> greys = std::move(*greys_).finish();
    const std::vector<uint8_t> alphas = finish_alphas();
    Fitted result(panel_);
    place(greys, result.greys);
    place(alphas, result.alphas);
    result.has_transparency = std::ranges::any_of(PixelRow::of(greys, alphas).alphas,
                                                  [](uint8_t alpha) { return alpha < 128; });
    return result;
}

Fitted fit_whole_image(const Image& image, Fitter fitter) {
    fitter.begin(image.size);
    for (int y = 0; y < image.size.height; ++y)
        fitter.add_row(y, image.row(y));
    return fitter.finish();
}

} // namespace pmoled
