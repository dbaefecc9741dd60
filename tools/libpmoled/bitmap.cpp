// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled/bitmap.hpp"

#include <png.h>

#include <algorithm>
#include <stdexcept>

namespace pmoled {
namespace {

void paint(uint8_t& byte, uint8_t bits, bool lit) {
    byte = lit ? byte | bits : byte & ~bits;
}

} // namespace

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
        const uint8_t* from = shape.row(row);
        uint8_t* to = bytes_.data() + index(x, y + row);
        for (size_t i = 0; i < shape_pitch; ++i) {
            // Whoever filled bytes() may have left bits beyond the last pixel.
            const int valid = i + 1 < shape_pitch ? 8 : shape.width() - 8 * static_cast<int>(i);
            const unsigned int bits = (from[i] & 0xff00 >> valid) << 8 >> x % 8;
            paint(to[i], bits >> 8, lit);
            if (bits & 0xff)
                paint(to[i + 1], bits, lit);
        }
    }
}

void Bitmap::invert() {
    // Pixel by pixel, as the padding bits must stay clear for comparisons.
    for (int y = 0; y < height(); ++y)
        for (int x = 0; x < width(); ++x)
            set(x, y, !get(x, y));
}

Bitmap Bitmap::enlarged(int factor) const {
    Bitmap result({width() * factor, height() * factor});
    for (int y = 0; y < height(); ++y)
        for (int x = 0; x < width(); ++x)
            if (get(x, y))
                result.fill(x * factor, y * factor, {factor, factor});
    return result;
}

std::string to_half_blocks(const Bitmap& bitmap) {
    static const char* const blocks[] = {" ", "▀", "▄", "█"};
    std::string text;
    for (int y = 0; y < bitmap.height(); y += 2) {
        for (int x = 0; x < bitmap.width(); ++x)
            text += blocks[bitmap.get(x, y) + 2 * bitmap.get(x, y + 1)];
        text += '\n';
    }
    return text;
}

std::string to_png(const Bitmap& bitmap) {
    std::vector<uint8_t> indices;
    indices.reserve(bitmap.size().area());
    for (int y = 0; y < bitmap.height(); ++y)
        for (int x = 0; x < bitmap.width(); ++x)
            indices.push_back(bitmap.get(x, y));

    const uint8_t palette[] = {0, 255};
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = bitmap.width();
    image.height = bitmap.height();
    image.format = PNG_FORMAT_GRAY | PNG_FORMAT_FLAG_COLORMAP;
    image.colormap_entries = sizeof(palette);

    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string file(size, '\0');
    if (!png_image_write_to_memory(&image, file.data(), &size, 0, indices.data(), 0, palette))
        throw std::runtime_error(std::string("cannot make a PNG: ") + image.message);
    file.resize(size);
    return file;
}

} // namespace pmoled
