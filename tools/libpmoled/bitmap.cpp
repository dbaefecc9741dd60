// SPDX-License-Identifier: MIT
#include "common/dithering.hpp"
#include "pmoled/pmoled.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <limits>

#include <endian.h>

namespace pmoled {
namespace {

/// The pixels, with those of `bits` lit or dark.
template <typename Word>
Word painted(Word pixels, Word bits, bool lit) {
    return (pixels | bits) ^ (bits & (lit ? 0 : std::numeric_limits<Word>::max()));
}

template <typename Word>
Word load_word(const uint8_t* bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

template <typename Word>
void store_word(uint8_t* bytes, Word word) {
    std::memcpy(bytes, &word, sizeof word);
}

/// Converts between a word as it is in memory, and one with its leftmost pixel in the top bit.
template <typename Word>
Word big_endian(Word word) {
    return sizeof word == 8 ? htobe64(word) : sizeof word == 4 ? htobe32(word) : word;
}

size_t pitch_of(Size size) {
    return (static_cast<size_t>(size.width) + 7) / 8;
}

/// The bits after a row's last pixel are always clear, so that pictures compare by their bytes.
void clear_padding(std::span<uint8_t> bytes, Size size) {
    if (size.width % 8 == 0)
        return;
    for (size_t end = pitch_of(size); end <= bytes.size(); end += pitch_of(size))
        bytes[end - 1] &= 0xff00 >> size.width % 8;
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

/// Cuts a box that is within a picture into upright strips of 1, 4 or 8 bytes, and calls
/// `visit(first byte in a row, mask)` for each. The mask is a word of the strip's width, and has
/// the box's pixels. A byte in the middle of which the box starts is a strip of its own.
void for_each_strip(const Box& box, auto visit) {
    const auto right = static_cast<size_t>(box.right), end = (right + 7) / 8;
    for (auto left = static_cast<size_t>(box.left); left < right;) {
        const size_t byte = left / 8, bytes_left = left % 8 ? 1 : end - byte;
        const auto take = [&]<typename Word>(Word all) {
            const size_t next = 8 * (byte + sizeof all);
            const Word from_left = all >> left % 8;
            visit(byte, static_cast<Word>(from_left & all << (next - std::min(next, right))));
            return next;
        };
        if (bytes_left >= 8)
            left = take(std::numeric_limits<uint64_t>::max());
        else if (bytes_left >= 4)
            left = take(std::numeric_limits<uint32_t>::max());
        else
            left = take(std::numeric_limits<uint8_t>::max());
    }
}

/// Replaces each word of a picture that has pixels of the box with `changed(word, those pixels)`.
void change_box(std::span<uint8_t> bytes, Size size, Box box, auto changed) {
    box = box.within(size);
    if (box.empty())
        return;
    for_each_strip(box, [&]<typename Word>(size_t byte, Word mask) {
        uint8_t* const strip = bytes.data() + byte;
        const size_t pitch = pitch_of(size), end = pitch * box.bottom;
        for (size_t row = pitch * box.top; row < end; row += pitch)
            store_word<Word>(strip + row, changed(load_word<Word>(strip + row), big_endian(mask)));
    });
}

void fill_box(std::span<uint8_t> bytes, Size size, const Box& box, bool lit) {
    change_box(bytes, size, box, [lit](auto word, auto bits) { return painted(word, bits, lit); });
}

/// Paints the pixels of one row from `left` to `right`, as far as they are within its width.
void fill_run(uint8_t* row, int width, int64_t left, int64_t right, bool lit) {
    if (right < 0 || left >= width)
        return;
    const size_t first = std::max<int64_t>(left, 0), last = std::min<int64_t>(right, width - 1);
    uint8_t bits = 0xff >> first % 8;
    for (size_t byte = first / 8; byte < last / 8; ++byte, bits = 0xff)
        row[byte] = painted(row[byte], bits, lit);
    row[last / 8] = painted<uint8_t>(row[last / 8], bits & 0xff80 >> last % 8, lit);
}

/// How far a disc reaches sideways, at that distance above or below its centre; -1 beyond it.
int64_t half_width(int64_t radius, int64_t distance) {
    if (distance > radius)
        return -1;
    return static_cast<int64_t>(std::sqrt(radius * (radius + 1) - distance * distance));
}

/// Calls `visit(its bytes, distance from the centre)` for each row that a circle crosses.
void for_circle_rows(std::span<uint8_t> bytes, Size size, int64_t centre, int radius, auto visit) {
    const int64_t last = bytes.empty() ? -1 : std::min<int64_t>(centre + radius, size.height - 1);
    for (int64_t row = std::max<int64_t>(centre - radius, 0); row <= last; ++row)
        visit(&bytes[row * pitch_of(size)], std::abs(row - centre));
}

std::string size_text(Size size) {
    return std::to_string(size.width) + "x" + std::to_string(size.height);
}

void check_size(Size size) {
    // The second limit keeps area() within a 32-bit size_t.
    if (size.width < 0 || size.height < 0 || int64_t{size.width} * size.height > INT32_MAX)
        throw std::invalid_argument("a picture cannot be " + size_text(size));
}

void check_length(std::span<const uint8_t> bytes, Size size, size_t needed) {
    if (bytes.size() < needed)
        throw std::invalid_argument("a picture of " + size_text(size) + " needs " +
                                    std::to_string(needed) + " bytes in that format, not " +
                                    std::to_string(bytes.size()));
}

} // namespace

Bitmap::Bitmap(Size size) : size_(size) {
    check_size(size);
    bytes_.resize(pitch() * size.height);
}

Bitmap Bitmap::from_rows(std::span<const uint8_t> bytes, Size size) {
    Bitmap bitmap(size);
    check_length(bytes, size, bitmap.bytes_.size());
    std::copy_n(bytes.begin(), bitmap.bytes_.size(), bitmap.bytes_.begin());
    clear_padding(bitmap.bytes_, size);
    return bitmap;
}

Bitmap Bitmap::from_pages(std::span<const uint8_t> bytes, Size size) {
    Bitmap bitmap(size);
    check_length(bytes, size, (static_cast<size_t>(size.height) + 7) / 8 * size.width);
    const size_t width = size.width, height = size.height, pitch = bitmap.pitch();
    for (size_t top = 0; top < height; top += 8) {
        for (size_t x = 0; x < width; x += 8) {
            uint64_t tile = 0;
            std::memcpy(&tile, &bytes[top / 8 * width + x], std::min<size_t>(8, width - x));
            tile = le64toh(tile);
            uint8_t* const column = &bitmap.bytes_[x / 8];
            const size_t end = pitch * std::min(top + 8, height);
            // The product gathers the lowest bit of each of the eight columns in its top byte.
            for (size_t row = pitch * top; row < end; row += pitch, tile >>= 1)
                column[row] = (tile & 0x0101010101010101) * 0x8040201008040201 >> 56;
        }
    }
    return bitmap;
}

Bitmap Bitmap::from_grey(std::span<const uint8_t> bytes, Size size, bool dither) {
    check_size(size);
    check_length(bytes, size, size.area());
    return dither ? diffuse_errors<floyd_steinberg>(bytes, size)
                  : compare_with_tile(bytes, size, middle_tile);
}

void Bitmap::set(int x, int y, bool lit) {
    if (contains(x, y))
        bytes_[index(x, y)] = painted(bytes_[index(x, y)], mask(x), lit);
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
    const int first = std::max(x0, 0), last = std::min(x1, (steep ? height() : width()) - 1);
    const uint64_t run = std::max<int64_t>(1, int64_t{x1} - x0), rise = std::abs(int64_t{y1} - y0);
    const uint64_t y_limit = steep ? width() : height();
    const int step = y1 < y0 ? -1 : 1;
    // This is Bresenham's algorithm, begun at the picture's edge.
    const uint64_t climbed = (int64_t{first} - x0) * rise + run / 2;
    int64_t y = y0 + step * static_cast<int64_t>(climbed / run);
    uint64_t remainder = climbed % run;
    uint8_t* const bytes = bytes_.data();
    const size_t row_bytes = pitch();
    for (int x = first; x <= last; ++x) {
        if (static_cast<uint64_t>(y) < y_limit) {
            const size_t column = steep ? y : x, row = steep ? x : y;
            uint8_t& byte = bytes[row * row_bytes + column / 8];
            byte = painted<uint8_t>(byte, 0x80 >> column % 8, lit);
        }
        if ((remainder += rise) >= run) {
            remainder -= run;
            y += step;
        }
    }
}

void Bitmap::circle(int x, int y, int radius, bool lit) {
    for_circle_rows(bytes_, size_, y, radius, [&](uint8_t* row, int64_t distance) {
        // A row reaches inwards to where the next one out ends, so the ring has no gaps.
        const int64_t outer = half_width(radius, distance);
        const int64_t inner = std::min(outer, half_width(radius, distance + 1) + 1);
        fill_run(row, width(), x - outer, x - inner, lit);
        fill_run(row, width(), x + inner, x + outer, lit);
    });
}

void Bitmap::fill_circle(int x, int y, int radius, bool lit) {
    for_circle_rows(bytes_, size_, y, radius, [&](uint8_t* row, int64_t distance) {
        const int64_t reach = half_width(radius, distance);
        fill_run(row, width(), x - reach, x + reach, lit);
    });
}

void Bitmap::stamp(const Bitmap& shape, int x, int y, bool lit) {
    if (&shape == this)
        return stamp(Bitmap(shape), x, y, lit);
    const Box box = box_at(x, y, shape.size()).within(size_);
    if (box.empty())
        return;
    for_each_strip(box, [&]<typename Word>(size_t byte, Word mask) {
        // A word of the strip has most of a word of the shape, and the start of the next byte.
        // Where either is outside the shape, another is read in its place, which the mask hides.
        const int64_t start = 8 * static_cast<int64_t>(byte) - x;
        const int shift = start & 7;
        const size_t from_pitch = shape.pitch(), to_pitch = pitch();
        const uint8_t* const word = &shape.bytes_[std::max<int64_t>(start >> 3, 0)];
        const uint8_t* const next =
            &shape.bytes_[std::min<size_t>((start >> 3) + sizeof mask, from_pitch - 1)];
        uint8_t* const strip = &bytes_[byte];
        const size_t end = to_pitch * box.bottom;
        size_t from = from_pitch * (box.top - y);
        for (size_t to = to_pitch * box.top; to < end; to += to_pitch, from += from_pitch) {
            const Word bits =
                (big_endian(load_word<Word>(word + from)) << shift | next[from] >> (8 - shift)) &
                mask;
            store_word(strip + to, painted(load_word<Word>(strip + to), big_endian(bits), lit));
        }
    });
}

void Bitmap::paste(const Bitmap& picture, int x, int y) {
    if (&picture == this)
        return paste(Bitmap(picture), x, y);
    fill(x, y, picture.size(), false);
    stamp(picture, x, y);
}

void Bitmap::invert() {
    const std::span<uint8_t> bytes = bytes_;
    size_t at = 0;
    for (; at + 8 <= bytes.size(); at += 8)
        store_word(&bytes[at], ~load_word<uint64_t>(&bytes[at]));
    for (uint8_t& byte : bytes.subspan(at))
        byte = ~byte;
    clear_padding(bytes, size_);
}

void Bitmap::invert(int x, int y, Size size) {
    change_box(bytes_, size_, box_at(x, y, size), std::bit_xor<>());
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
