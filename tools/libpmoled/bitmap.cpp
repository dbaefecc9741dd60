// SPDX-License-Identifier: MIT
#include "common/error_diffusion.hpp"
#include "pmoled/pmoled.hpp"

#include <algorithm>
#include <cmath>

namespace pmoled {
namespace {

void paint(uint8_t& byte, uint8_t bits, bool lit) {
    byte = lit ? byte | bits : byte & ~bits;
}

/// A rectangle whose edges cannot overflow. `right` and `bottom` are just outside it.
struct Box {
    int64_t left, top, right, bottom;

    Box within(Size size) const {
        return {std::max<int64_t>(left, 0), std::max<int64_t>(top, 0),
                std::min<int64_t>(right, size.width), std::min<int64_t>(bottom, size.height)};
    }
    bool empty() const { return left >= right || top >= bottom; }
};

Box box_at(int64_t x, int64_t y, Size size) {
    return {x, y, x + size.width, y + size.height};
}

/// Calls `change(byte, bits)` for each byte of a picture that has pixels of the box.
void change_box(std::span<uint8_t> bytes, Size size, Box box, auto change) {
    box = box.within(size);
    if (box.empty())
        return;
    const size_t pitch = (static_cast<size_t>(size.width) + 7) / 8;
    const auto first = static_cast<size_t>(box.left / 8);
    const auto last = static_cast<size_t>((box.right - 1) / 8);
    const uint8_t first_bits = 0xff >> box.left % 8, last_bits = 0xff80 >> (box.right - 1) % 8;
    for (auto y = static_cast<size_t>(box.top); y < static_cast<size_t>(box.bottom); ++y) {
        uint8_t* row = bytes.data() + y * pitch;
        change(row[first], first == last ? first_bits & last_bits : first_bits);
        for (size_t i = first + 1; i < last; ++i)
            change(row[i], 0xff);
        if (last > first)
            change(row[last], last_bits);
    }
}

void fill_box(std::span<uint8_t> bytes, Size size, const Box& box, bool lit) {
    change_box(bytes, size, box, [lit](uint8_t& byte, uint8_t bits) { paint(byte, bits, lit); });
}

/// How far a disc reaches sideways, at that distance above or below its centre; -1 beyond it.
int64_t half_width(int64_t radius, int64_t distance) {
    if (distance > radius)
        return -1;
    return static_cast<int64_t>(std::sqrt(radius * (radius + 1) - distance * distance));
}

/// Calls `visit(row, distance from the centre)` for each row of a picture that a circle crosses.
void for_circle_rows(int64_t centre, int radius, int height, auto visit) {
    const int64_t last = std::min<int64_t>(centre + radius, height - 1);
    for (int64_t row = std::max<int64_t>(centre - radius, 0); row <= last; ++row)
        visit(row, std::abs(row - centre));
}

std::string size_text(Size size) {
    return std::to_string(size.width) + "x" + std::to_string(size.height);
}

void check_length(std::span<const uint8_t> bytes, Size size, size_t needed) {
    if (bytes.size() < needed)
        throw std::invalid_argument("a picture of " + size_text(size) + " needs " +
                                    std::to_string(needed) + " bytes in that format, not " +
                                    std::to_string(bytes.size()));
}

} // namespace

Bitmap::Bitmap(Size size) : size_(size) {
    // The second limit keeps area() within a 32-bit size_t.
    if (size.width < 0 || size.height < 0 || int64_t{size.width} * size.height > INT32_MAX)
        throw std::invalid_argument("a picture cannot be " + size_text(size));
    bytes_.resize(pitch() * size.height);
}

Bitmap Bitmap::from_rows(std::span<const uint8_t> bytes, Size size) {
    Bitmap bitmap(size);
    check_length(bytes, size, bitmap.bytes_.size());
    std::copy_n(bytes.begin(), bitmap.bytes_.size(), bitmap.bytes_.begin());
    // The bits after a row's last pixel are always clear, so that pictures compare by their bytes.
    for (int y = 0; size.width % 8 != 0 && y < size.height; ++y)
        bitmap.bytes_[bitmap.index(size.width - 1, y)] &= 0xff00 >> size.width % 8;
    return bitmap;
}

Bitmap Bitmap::from_pages(std::span<const uint8_t> bytes, Size size) {
    Bitmap bitmap(size);
    check_length(bytes, size, (static_cast<size_t>(size.height) + 7) / 8 * size.width);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            bitmap.set(x, y, bytes[y / 8 * size.width + x] >> y % 8 & 1);
    return bitmap;
}

Bitmap Bitmap::from_grey(std::span<const uint8_t> bytes, Size size, bool dither) {
    Bitmap bitmap(size);
    check_length(bytes, size, size.area());
    diffuse_errors(bitmap, bytes,
                   std::span(floyd_steinberg, dither ? std::size(floyd_steinberg) : 0));
    return bitmap;
}

void Bitmap::set(int x, int y, bool lit) {
    if (contains(x, y))
        paint(bytes_[index(x, y)], mask(x), lit);
}

void Bitmap::fill(int x, int y, Size size, bool lit) {
    fill_box(bytes_, size_, box_at(x, y, size), lit);
}

void Bitmap::rectangle(int x, int y, Size size, bool lit) {
    if (size.width <= 0 || size.height <= 0)
        return;
    const auto [left, top, right, bottom] = box_at(x, y, size);
    for (const Box& side : {Box{left, top, right, top + 1}, Box{left, bottom - 1, right, bottom},
                            Box{left, top, left + 1, bottom}, Box{right - 1, top, right, bottom}})
        fill_box(bytes_, size_, side, lit);
}

void Bitmap::line(int x0, int y0, int x1, int y1, bool lit) {
    // From here on x is the axis along which the line is longer, and grows.
    const bool steep = std::abs(int64_t{y1} - y0) > std::abs(int64_t{x1} - x0);
    if (steep) {
        std::swap(x0, y0);
        std::swap(x1, y1);
    }
    if (x0 > x1) {
        std::swap(x0, x1);
        std::swap(y0, y1);
    }
    const double run = std::max(1.0, 1.0 * x1 - x0), rise = 1.0 * y1 - y0;
    const int last = std::min(x1, (steep ? height() : width()) - 1);
    for (int x = std::max(x0, 0); x <= last; ++x) {
        const auto y = static_cast<int>(y0 + std::llround((1.0 * x - x0) * rise / run));
        set(steep ? y : x, steep ? x : y, lit);
    }
}

void Bitmap::circle(int x, int y, int radius, bool lit) {
    for_circle_rows(y, radius, height(), [&](int64_t row, int64_t distance) {
        // A row reaches inwards to where the next one out ends, so the ring has no gaps.
        const int64_t outer = half_width(radius, distance);
        const int64_t inner = std::min(outer, half_width(radius, distance + 1) + 1);
        fill_box(bytes_, size_, {x - outer, row, x - inner + 1, row + 1}, lit);
        fill_box(bytes_, size_, {x + inner, row, x + outer + 1, row + 1}, lit);
    });
}

void Bitmap::fill_circle(int x, int y, int radius, bool lit) {
    for_circle_rows(y, radius, height(), [&](int64_t row, int64_t distance) {
        const int64_t reach = half_width(radius, distance);
        fill_box(bytes_, size_, {x - reach, row, x + reach + 1, row + 1}, lit);
    });
}

void Bitmap::stamp(const Bitmap& shape, int x, int y, bool lit) {
    if (&shape == this)
        return stamp(Bitmap(shape), x, y, lit);
    const Box box = box_at(x, y, shape.size()).within(size_);
    if (box.empty())
        return;
    const int first = static_cast<int>(box.left / 8), last = static_cast<int>((box.right - 1) / 8);
    const unsigned int last_bits = 0xff00 >> (box.right - 8 * int64_t{last});
    // Byte i of a row has the end of the shape's byte i - skipped - 1, and the start of the next.
    const int skipped = x >> 3, shift = x & 7, shape_pitch = static_cast<int>(shape.pitch());
    for (int row = static_cast<int>(box.top); row < box.bottom; ++row) {
        const uint8_t* from = shape.bytes_.data() + shape.index(0, row - y);
        uint8_t* to = bytes_.data() + index(0, row);
        unsigned int pair = first > skipped ? from[first - skipped - 1] : 0;
        for (int i = first; i < last; ++i) {
            pair = pair << 8 | from[i - skipped];
            paint(to[i], pair >> shift, lit);
        }
        pair = pair << 8 | (last - skipped < shape_pitch ? from[last - skipped] : 0);
        paint(to[last], pair >> shift & last_bits, lit);
    }
}

void Bitmap::paste(const Bitmap& picture, int x, int y) {
    if (&picture == this)
        return paste(Bitmap(picture), x, y);
    fill(x, y, picture.size(), false);
    stamp(picture, x, y);
}

void Bitmap::invert() {
    invert(0, 0, size_);
}

void Bitmap::invert(int x, int y, Size size) {
    change_box(bytes_, size_, box_at(x, y, size),
               [](uint8_t& byte, uint8_t bits) { byte ^= bits; });
}

Bitmap Bitmap::part(int x, int y, Size size) const {
    Bitmap result(size);
    if (!box_at(x, y, size).within(size_).empty())
        result.stamp(*this, -x, -y);
    return result;
}

Bitmap Bitmap::enlarged(int factor) const {
    if (factor < 1 || int64_t{factor} * std::max(width(), height()) > INT32_MAX)
        throw std::invalid_argument("a picture cannot be enlarged " + std::to_string(factor) +
                                    " times");
    Bitmap result({width() * factor, height() * factor});
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; x < width(); ++x) {
            const int start = x;
            while (get(x, y))
                ++x;
            if (x > start)
                result.fill(start * factor, y * factor, {(x - start) * factor, factor});
        }
    }
    return result;
}

} // namespace pmoled
