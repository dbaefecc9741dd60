// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled::sim {

// One bit a pixel, with the origin at the top left.
class Picture {
public:
    Picture() = default;
    Picture(int width, int height, bool lit = false);
    static Picture random(int width, int height, uint32_t seed);

    int width() const { return width_; }
    int height() const { return height_; }
    bool get(int x, int y) const { return pixels_[index(x, y)] != 0; }
    void set(int x, int y, bool lit = true) { pixels_[index(x, y)] = lit; }
    int lit_count() const;

    // Counter-clockwise, by a multiple of 90: at 90 the top left corner lands at the bottom left.
    Picture rotated(int degrees) const;
    Picture mirrored(bool x, bool y) const;
    // Moves right by dx and down by dy. What leaves one edge comes in at the other.
    Picture rolled(int dx, int dy) const;
    Picture inverted() const;

    bool operator==(const Picture&) const = default;

private:
    size_t index(int x, int y) const { return static_cast<size_t>(y) * width_ + x; }

    int width_ = 0;
    int height_ = 0;
    std::vector<uint8_t> pixels_;
};

// PBM, plain or binary, any number of images back to back. White is lit.
// These throw std::runtime_error with the cause.
std::vector<Picture> parse_pbm(std::string_view bytes);
std::vector<Picture> read_pbm_all(const std::string& path);
Picture read_pbm(const std::string& path); // the first image
std::string to_pbm(const Picture& picture);
void write_pbm(const std::string& path, const Picture& picture);
void write_pbm(const std::string& path, const std::vector<Picture>& pictures);

// A line a row, '#' for lit and '.' for dark.
std::string to_text(const Picture& picture);
// A line for two rows, in UTF-8 half blocks.
std::string to_half_blocks(const Picture& picture);
// Empty if equal. Else a count and a map: '+' is wrongly lit, '-' is wrongly dark.
std::string describe_difference(const Picture& actual, const Picture& expected);
std::ostream& operator<<(std::ostream& out, const Picture& picture);

} // namespace pmoled::sim
