// SPDX-License-Identifier: GPL-2.0-only
#include "sim/picture.hpp"

#include <algorithm>
#include <array>
#include <ostream>
#include <random>
#include <stdexcept>

namespace pmoled::sim {
namespace {

template <typename Pixel>
Picture generate(int width, int height, Pixel pixel) {
    Picture picture(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            picture.set(x, y, pixel(x, y));
    return picture;
}

template <typename Glyph>
std::string draw(const Picture& picture, int rows_a_line, Glyph glyph) {
    std::string text;
    for (int y = 0; y < picture.height(); y += rows_a_line) {
        for (int x = 0; x < picture.width(); ++x)
            text += glyph(x, y);
        text += '\n';
    }
    return text;
}

std::string size_of(const Picture& picture) {
    return std::to_string(picture.width()) + "x" + std::to_string(picture.height());
}

} // namespace

Picture::Picture(int width, int height, bool lit) : width_(width), height_(height) {
    if (width < 0 || height < 0)
        throw std::invalid_argument("a picture cannot have a negative size");
    pixels_.assign(static_cast<size_t>(width) * height, lit);
}

Picture Picture::random(int width, int height, uint32_t seed) {
    std::mt19937 random(seed);
    return generate(width, height, [&](int, int) { return (random() & 1) != 0; });
}

int Picture::lit_count() const {
    return static_cast<int>(std::count(pixels_.begin(), pixels_.end(), 1));
}

Picture Picture::rotated(int degrees) const {
    switch ((degrees % 360 + 360) % 360) {
    case 0:
        return *this;
    case 90:
        return generate(height_, width_, [&](int x, int y) { return get(width_ - 1 - y, x); });
    case 180:
        return mirrored(true, true);
    case 270:
        return generate(height_, width_, [&](int x, int y) { return get(y, height_ - 1 - x); });
    default:
        throw std::invalid_argument("a rotation must be a multiple of 90 degrees");
    }
}

Picture Picture::mirrored(bool in_x, bool in_y) const {
    return generate(width_, height_, [&](int x, int y) {
        return get(in_x ? width_ - 1 - x : x, in_y ? height_ - 1 - y : y);
    });
}

Picture Picture::rolled(int dx, int dy) const {
    return generate(width_, height_, [&](int x, int y) {
        return get((x - dx % width_ + width_) % width_, (y - dy % height_ + height_) % height_);
    });
}

Picture Picture::inverted() const {
    return generate(width_, height_, [&](int x, int y) { return !get(x, y); });
}

std::string to_text(const Picture& picture) {
    return draw(picture, 1, [&](int x, int y) { return picture.get(x, y) ? '#' : '.'; });
}

std::string to_half_blocks(const Picture& picture) {
    static constexpr std::array blocks{" ", "\u2580", "\u2584", "\u2588"};
    return draw(picture, 2, [&](int x, int y) {
        const bool lower = y + 1 < picture.height() && picture.get(x, y + 1);
        return blocks[picture.get(x, y) + 2 * lower];
    });
}

std::string describe_difference(const Picture& actual, const Picture& expected) {
    if (actual == expected)
        return {};
    if (size_of(actual) != size_of(expected))
        return "the picture is " + size_of(actual) + ", not " + size_of(expected);
    int wrong = 0;
    const std::string map = draw(actual, 1, [&](int x, int y) {
        wrong += actual.get(x, y) != expected.get(x, y);
        return ".+-#"[actual.get(x, y) + 2 * expected.get(x, y)];
    });
    return std::to_string(wrong) + " pixels differ (+ wrongly lit, - wrongly dark):\n" + map;
}

std::ostream& operator<<(std::ostream& out, const Picture& picture) {
    return out << size_of(picture) << '\n' << to_text(picture);
}

} // namespace pmoled::sim
