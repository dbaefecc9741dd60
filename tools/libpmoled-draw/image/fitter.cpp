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

uint8_t to_byte(float value) {
    return static_cast<uint8_t>(std::min(255L, std::lround(value)));
}

} // namespace

void Image::paint(const Image& frame, int left, int top, bool blend) {
    for (int y = 0; y < std::min(frame.size.height, size.height - top); ++y) {
        for (int x = 0; x < std::min(frame.size.width, size.width - left); ++x) {
            Pixel& target = at(left + x, top + y);
            target = blend ? frame.at(x, y).over(target) : frame.at(x, y);
        }
    }
}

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

std::vector<Fitter::SourceRange> Fitter::source_ranges(int panel, int placed, int stored,
                                                       bool reversed) {
    std::vector<SourceRange> result(panel);
    const int margin = (panel - placed) / 2;
    for (int i = std::max(0, margin); i < std::min(panel, margin + placed); ++i) {
        // In these units a stored pixel is `placed` long, and one of the panel's `stored`.
        const int64_t begin = int64_t{reversed ? placed - 1 - (i - margin) : i - margin} * stored;
        const int64_t end = begin + stored;
        if (stored <= placed) {
            const int nearest = static_cast<int>((begin + end) / 2 / placed);
            result[i] = {nearest, nearest, 1, 0, 0};
            continue;
        }
        const int64_t first = begin / placed;
        const int64_t last = (end - 1) / placed;
        const auto share = [&](int64_t length) { return static_cast<float>(length) / stored; };
        result[i] = {static_cast<int>(first), static_cast<int>(last),
                     share((first + 1) * placed - begin), share(placed),
                     share(end - last * placed)};
    }
    return result;
}

void Fitter::begin(Size stored, int orientation, int divisor) {
    const Size full = upright(stored, orientation);
    const Size to = placed(full);
    const bool mirror_x = orientation % 4 == 2 || orientation % 4 == 3;
    const bool mirror_y = orientation % 4 == 3 || orientation % 4 == 0;
    const Size decoded{(full.width + divisor - 1) / divisor, (full.height + divisor - 1) / divisor};
    columns_ = source_ranges(panel_.width, to.width, decoded.width, mirror_x);
    rows_ = source_ranges(panel_.height, to.height, decoded.height, mirror_y);
    transposed_ = is_transposed(orientation);
    if (transposed_)
        columns_.swap(rows_);
    reduced_row_.assign(columns_.size(), {});
    sums_.assign(panel_.area(), {});
    if (orientation == 1 && max_kept_pixels_ > 0)
        begin_original(stored, decoded);
}

void Fitter::begin_original(Size stored, Size decoded) {
    original_is_sample_ = stored.area() > max_kept_pixels_;
    if (original_is_sample_)
        sample_step_ = std::max(1, static_cast<int>(std::sqrt(decoded.area()) / least_sample_side));
    const Size size{(decoded.width + sample_step_ - 1) / sample_step_,
                    (decoded.height + sample_step_ - 1) / sample_step_};
    original_ = Image{size, std::vector<Pixel>(size.area())};
}

void Fitter::reduce(std::span<const Pixel> row) {
    for (size_t x = 0; x < columns_.size(); ++x) {
        const SourceRange& from = columns_[x];
        if (from.empty())
            continue;
        unsigned grey = 0;
        unsigned alpha = 0;
        for (int i = from.first + 1; i < from.last; ++i) {
            grey += row[i].grey;
            alpha += row[i].alpha;
        }
        const Pixel first = row[from.first];
        const Pixel last = row[from.last];
        reduced_row_[x] = {first.grey * from.first_share + grey * from.middle_share +
                               last.grey * from.last_share,
                           first.alpha * from.first_share + alpha * from.middle_share +
                               last.alpha * from.last_share};
    }
}

void Fitter::add_row(int y, std::span<const Pixel> row) {
    if (y % sample_step_ == 0)
        for (int x = 0; x < original_.size.width; ++x)
            if (const Pixel pixel = row[x * sample_step_]; pixel.alpha)
                original_.at(x, y / sample_step_) = pixel;
    bool reduced = false;
    for (size_t target = 0; target < rows_.size(); ++target) {
        const SourceRange& from = rows_[target];
        if (y < from.first || y > from.last)
            continue;
        if (!reduced)
            reduce(row);
        reduced = true;
        const float share = y == from.first  ? from.first_share
                            : y == from.last ? from.last_share
                                             : from.middle_share;
        for (size_t x = 0; x < columns_.size(); ++x) {
            Sum& sum = sums_[target * columns_.size() + x];
            sum.grey += reduced_row_[x].grey * share;
            sum.alpha += reduced_row_[x].alpha * share;
        }
    }
}

Fitted Fitter::finish() const {
    Fitted result{panel_, std::vector<Pixel>(panel_.area())};
    for (size_t y = 0; y < rows_.size(); ++y) {
        for (size_t x = 0; x < columns_.size(); ++x) {
            if (rows_[y].empty() || columns_[x].empty())
                continue;
            const Sum& sum = sums_[y * columns_.size() + x];
            const Pixel pixel{to_byte(sum.grey), to_byte(sum.alpha)};
            result.pixels[transposed_ ? x * panel_.width + y : y * panel_.width + x] = pixel;
            result.has_transparency |= pixel.alpha < 128;
        }
    }
    return result;
}

Fitted fit_whole_image(const Image& image, Fitter fitter) {
    fitter.begin(image.size);
    for (int y = 0; y < image.size.height; ++y)
        fitter.add_row(y, image.row(y));
    return fitter.finish();
}

} // namespace pmoled
