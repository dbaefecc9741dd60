// SPDX-License-Identifier: GPL-2.0-only
// Bitmap's loops against plain ones, and the driver's conversions against that of XRGB8888.
#include "../perf.hpp"
#include "job.hpp"

extern "C" {
#include "core/pixels/convert.h"
}

#include <algorithm>
#include <pmoled/pmoled.hpp>
#include <random>

namespace pmoled::bench {
namespace {

using Bytes = std::vector<uint8_t>;

constexpr Size small_size{128, 64}, large_size{160, 160};

// The least of several rounds, as an interrupt may fall into any one.
double cost_of(const std::function<void()>& work) {
    constexpr int rounds = 5, calls = 50;
    int64_t least = INT64_MAX;
    for (int round = 0; round < rounds; round++) {
        const int64_t began = own_instructions();
        for (int i = 0; i < calls; i++)
            work();
        least = std::min(least, own_instructions() - began);
    }
    return double(least) / calls;
}

Bytes noise(size_t count) {
    Bytes bytes(count);
    std::ranges::generate(bytes, std::minstd_rand(count));
    return bytes;
}

std::string name_of(Size size) {
    return std::to_string(size.width) + 'x' + std::to_string(size.height);
}

// Both ways must give the same picture.
Figure against_plain(Size size, const std::function<const Bitmap&()>& ours,
                     const std::function<const Bytes&()>& plain) {
    target(std::ranges::equal(ours().bytes(), plain()), "Bitmap gives the plain loop's picture");
    return {name_of(size), cost_of(ours), cost_of(plain), 2};
}

Figure from_pages(Size size) {
    const Bytes pages = noise(size.area() / 8);
    Bitmap bitmap;
    Bytes rows;
    return against_plain(
        size, [&]() -> auto& { return bitmap = Bitmap::from_pages(pages, size); },
        [&]() -> auto& {
            rows = Bytes(pages.size());
            for (int page = 0; page < size.height / 8; page++)
                for (int x = 0; x < size.width; x += 8) {
                    uint64_t tile = 0; // a byte for each row
                    for (int i = 0; i < 8; i++)
                        tile |= (pages[page * size.width + x + i] * 0x8040201008040201U &
                                 0x8080808080808080U) >>
                                i;
                    for (int y = 0; y < 8; y++)
                        rows[((page * 8 + y) * size.width + x) / 8] = tile >> (56 - 8 * y);
                }
            return rows;
        });
}

Figure from_grey(Size size) {
    const Bytes grey = noise(size.area());
    Bitmap bitmap;
    Bytes rows;
    return against_plain(
        size, [&]() -> auto& { return bitmap = Bitmap::from_grey(grey, size, false); },
        [&]() -> auto& {
            rows = Bytes(grey.size() / 8);
            const uint8_t* pixel = grey.data();
            for (uint8_t& byte : rows) {
                unsigned bits = 0;
                for (int i = 0; i < 8; i++)
                    bits = bits << 1 | *pixel++ >> 7;
                byte = bits;
            }
            return rows;
        });
}

Figure invert(Size size) {
    Bytes rows = noise(size.area() / 8);
    Bitmap bitmap = Bitmap::from_rows(rows, size);
    return against_plain(
        size, [&]() -> auto& { return bitmap.invert(), bitmap; },
        [&]() -> auto& {
            for (uint8_t& byte : rows)
                byte = ~byte;
            return rows;
        });
}

// A shape of the target's size, which hangs over its right and bottom edges.
Figure stamp(Size size) {
    constexpr int right = 3, down = 5;
    const int pitch = size.width / 8;
    const Bytes shape_rows = noise(size.area() / 8);
    const Bitmap shape = Bitmap::from_rows(shape_rows, size);
    Bitmap bitmap(size);
    Bytes rows(shape_rows.size());
    return against_plain(
        size, [&]() -> auto& { return bitmap.stamp(shape, right, down), bitmap; },
        [&]() -> auto& {
            const uint8_t* from = shape_rows.data();
            uint8_t* to = &rows[size_t{down} * pitch];
            for (int y = down; y < size.height; y++)
                for (unsigned x = 0, bits = 0; x < unsigned(pitch); x++)
                    *to++ |= (bits = bits << 8 | *from++) >> right;
            return rows;
        });
}

double conversion_cost(Size size, pmoled_format format, int bits, pmoled_conversion conversion) {
    const pmoled_orientation upright{
        size.width, size.height, size.width, size.height, unsigned(size.area() / 8),
        false,      false,       false};
    const Bytes pixels = noise(size.area() * bits / 8);
    const pmoled_source source{pixels.data(), size_t(size.width) * bits / 8, format, 0, 0};
    Bytes frame(upright.frame_bytes);
    return cost_of([&] {
        pmoled_convert(frame.data(), &upright, &source, {0, 0, size.width, size.height},
                       conversion);
    });
}

// The peer is XRGB8888 at the small size, for as many pixels.
auto conversion(pmoled_format format, int bits, pmoled_conversion rule = PMOLED_BRIGHTEST) {
    return [=](Size size) -> Figure {
        const double plain = conversion_cost(small_size, PMOLED_XRGB8888, 32, PMOLED_BRIGHTEST);
        return {name_of(size), conversion_cost(size, format, bits, rule),
                plain * double(size.area()) / double(small_size.area()), 1.5};
    };
}

} // namespace

std::vector<JobResult> measure_loops() {
    std::vector<JobResult> results;
    const auto add = [&](const char* what, bool in_driver, const std::function<Figure(Size)>& run) {
        const char* through = in_driver ? "driver" : "Bitmap";
        if (is_chosen(what, through))
            results.push_back({what, through, in_driver ? "XRGB8888" : "plain loop",
                               run(small_size), run(large_size)});
    };
    add("from_pages", false, from_pages);
    add("from_grey, no dither", false, from_grey);
    add("invert", false, invert);
    add("stamp, clipped", false, stamp);
    add("Converting XRGB8888", true, conversion(PMOLED_XRGB8888, 32));
    add("Converting R1", true, conversion(PMOLED_R1, 1));
    add("Converting R8", true, conversion(PMOLED_R8, 8));
    add("Converting RGB565", true, conversion(PMOLED_RGB565, 16));
    add("XRGB8888 by luma", true, conversion(PMOLED_XRGB8888, 32, PMOLED_LUMA));
    add("XRGB8888 by dither", true, conversion(PMOLED_XRGB8888, 32, PMOLED_DITHER));
    add("RGB565 by dither", true, conversion(PMOLED_RGB565, 16, PMOLED_DITHER));
    return results;
}

} // namespace pmoled::bench
