// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace pmoled {

struct Size {
    int width = 0;
    int height = 0;

    size_t area() const { return static_cast<size_t>(width) * static_cast<size_t>(height); }
    bool operator==(const Size&) const = default;
};

// A one-bit picture, packed as DRM_FORMAT_R1: the leftmost pixel in the top bit, 1 for lit.
class Bitmap {
public:
    explicit Bitmap(Size size = {}) : size_(size), bytes_(pitch() * size.height) {}

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }
    std::span<uint8_t> bytes() { return bytes_; }
    const uint8_t* row(int y) const { return bytes_.data() + index(0, y); }

    // Outside the picture all is dark and drawing does nothing, so callers need not clip.
    bool get(int x, int y) const { return contains(x, y) && (bytes_[index(x, y)] & mask(x)); }
    void set(int x, int y, bool lit = true);
    void fill(int x, int y, Size size, bool lit = true);
    // Sets to `lit` the pixels that are lit in `shape`, with its top left corner at x, y.
    void stamp(const Bitmap& shape, int x, int y, bool lit = true);
    void invert();
    Bitmap enlarged(int factor) const;

    bool operator==(const Bitmap&) const = default;

private:
    bool contains(int x, int y) const { return x >= 0 && y >= 0 && x < width() && y < height(); }
    size_t pitch() const { return (static_cast<size_t>(size_.width) + 7) / 8; }
    size_t index(int x, int y) const { return pitch() * y + x / 8; }
    static uint8_t mask(int x) { return 0x80 >> (x % 8); }

    Size size_;
    std::vector<uint8_t> bytes_;
};

// For a UTF-8 terminal: a line for every two rows, a block where a pixel is lit.
std::string to_half_blocks(const Bitmap& bitmap);
// The bytes of a PNG file, white for lit.
std::string to_png(const Bitmap& bitmap);

} // namespace pmoled
