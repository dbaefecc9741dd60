// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/pixels.hpp"

#include <algorithm>

namespace pmoled {

PixelRow PixelRow::of(std::span<const uint8_t> greys, std::span<const uint8_t> alphas) {
    // Comparing each alpha with the next is a memcmp(), which takes many bytes at a step.
    const bool opaque =
        alphas.empty() ||
        (alphas[0] == 255 && std::equal(alphas.begin() + 1, alphas.end(), alphas.begin()));
    return opaque ? PixelRow{greys} : PixelRow{greys, alphas};
}

PixelRow Image::row(int y) const {
    return PixelRow::of(std::span(greys).subspan(index(0, y), size.width),
                        std::span(alphas).subspan(index(0, y), size.width));
}

void Image::paint(PixelRow row, int left, int y, bool blend) {
    if (left >= size.width || y >= size.height)
        return;
    const size_t count = std::min<size_t>(row.greys.size(), size.width - left);
    uint8_t* const grey = &greys[index(left, y)];
    uint8_t* const alpha = &alphas[index(left, y)];
    if (row.opaque()) {
        std::copy_n(row.greys.begin(), count, grey);
        std::fill_n(alpha, count, uint8_t{255});
    } else if (!blend) {
        std::copy_n(row.greys.begin(), count, grey);
        std::copy_n(row.alphas.begin(), count, alpha);
    } else {
        for (size_t x = 0; x < count; ++x) {
            const unsigned cover = row.alphas[x];
            if (cover == 255) {
                grey[x] = row.greys[x];
                alpha[x] = 255;
            } else if (cover > 0) {
                grey[x] = row.greys[x] + Pixel::from_grey(grey[x], 255 - cover).grey;
                alpha[x] = cover + Pixel::from_grey(alpha[x], 255 - cover).grey;
            }
        }
    }
}

void Image::paint(const Image& frame, int left, int top, bool blend) {
    for (int y = 0; y < frame.size.height; ++y)
        paint(frame.row(y), left, top + y, blend);
}

void Image::erase(int left, int top, Size part) {
    const std::vector<uint8_t> zeros(part.width);
    for (int y = top; y < top + part.height; ++y)
        paint({zeros, zeros}, left, y, false);
}

} // namespace pmoled
