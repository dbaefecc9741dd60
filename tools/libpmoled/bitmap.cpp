// SPDX-License-Identifier: MIT
#include "common/error_diffusion.hpp"
#include "pmoled/pmoled.hpp"

#include <algorithm>

namespace pmoled {
namespace {

void paint(uint8_t& byte, uint8_t bits, bool lit) {
    byte = lit ? byte | bits : byte & ~bits;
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
    const int left = std::max(x, 0), right = std::min(x + size.width, width());
    const int bottom = std::min(y + size.height, height());
    for (int row = std::max(y, 0); row < bottom; ++row) {
        for (int column = left; column < right; column = (column | 7) + 1) {
            const int end = std::min(right - (column & ~7), 8);
            paint(bytes_[index(column, row)], 0xff >> column % 8 & 0xff00 >> end, lit);
        }
    }
}

void Bitmap::stamp(const Bitmap& shape, int x, int y, bool lit) {
    const int rows = std::min(shape.height(), height() - y);
    const size_t shape_pitch = shape.pitch();
    // A shape that needs no clipping at the sides goes a byte at a time.
    const bool inside = x >= 0 && x + shape.width() <= width();
    for (int row = std::max(0, -y); row < rows; ++row) {
        if (!inside) {
            for (int column = 0; column < shape.width(); ++column)
                if (shape.get(column, row))
                    set(x + column, y + row, lit);
            continue;
        }
        const uint8_t* from = shape.bytes_.data() + shape.index(0, row);
        uint8_t* to = bytes_.data() + index(x, y + row);
        for (size_t i = 0; i < shape_pitch; ++i) {
            const unsigned int bits = from[i] << 8 >> x % 8;
            paint(to[i], bits >> 8, lit);
            if (bits & 0xff)
                paint(to[i + 1], bits, lit);
        }
    }
}

void Bitmap::invert() {
    for (int y = 0; y < height(); ++y)
        for (int x = 0; x < width(); ++x)
            set(x, y, !get(x, y));
}

} // namespace pmoled
