// SPDX-License-Identifier: GPL-2.0-only
#include "sim/png.hpp"

#include "oledctl/system/replace_file.hpp"

#include <png.h>
#include <stdexcept>

namespace pmoled::sim {

void write_png(const std::string& path, const Picture& picture, int scale) {
    if (scale < 1 || scale > 64)
        throw std::runtime_error("the scale must be 1 to 64");
    const int width = picture.width() * scale;
    const int height = picture.height() * scale;
    std::vector<uint8_t> grey;
    grey.reserve(static_cast<size_t>(width) * height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            grey.push_back(picture.get(x / scale, y / scale) ? 255 : 0);

    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = width;
    image.height = height;
    image.format = PNG_FORMAT_GRAY;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, grey.data(), 0, nullptr) == 0)
        throw std::runtime_error(path + ": " + image.message);
    bytes.resize(size);
    write_output_file(path, bytes);
}

} // namespace pmoled::sim
