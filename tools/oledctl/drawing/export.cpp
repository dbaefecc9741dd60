// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/export.hpp"

#include <png.h>

namespace pmoled {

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
        throw Error(std::string("cannot make a PNG: ") + image.message);
    file.resize(size);
    return file;
}

} // namespace pmoled
