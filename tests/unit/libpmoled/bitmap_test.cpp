// SPDX-License-Identifier: GPL-2.0-only
#include <pmoled/pmoled.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace pmoled {
namespace {

using Bytes = std::vector<uint8_t>;

Bytes bytes_of(const Bitmap& bitmap) {
    return {bitmap.bytes().begin(), bitmap.bytes().end()};
}

int lit_count(const Bitmap& bitmap) {
    int count = 0;
    for (const uint8_t byte : bitmap.bytes())
        count += __builtin_popcount(byte);
    return count;
}

TEST(Bitmap, TakesRowsWithoutTheBitsAfterTheirLastPixel) {
    const Bitmap bitmap = Bitmap::from_rows(Bytes{0x80, 0xff, 0x01, 0x5f}, {10, 2});
    EXPECT_TRUE(bitmap.get(0, 0) && !bitmap.get(1, 0) && bitmap.get(7, 1) && bitmap.get(9, 1));
    EXPECT_EQ(bytes_of(bitmap), (Bytes{0x80, 0xc0, 0x01, 0x40}));
}

TEST(Bitmap, TakesPagesWithTheTopPixelInTheLowestBit) {
    // Three columns, and a second page of which only two rows count.
    EXPECT_EQ(bytes_of(Bitmap::from_pages(Bytes{0x01, 0x80, 0x00, 0x00, 0xfc, 0x02}, {3, 10})),
              (Bytes{0x80, 0, 0, 0, 0, 0, 0, 0x40, 0, 0x20}));
}

TEST(Bitmap, MakesDotsOfGreysUnlessToldNotTo) {
    EXPECT_NEAR(lit_count(Bitmap::from_grey(Bytes(4096, 64), {64, 64})), 1024, 40);
    EXPECT_EQ(lit_count(Bitmap::from_grey(Bytes(4096, 64), {64, 64}, false)), 0);
    EXPECT_EQ(bytes_of(Bitmap::from_grey(Bytes{0, 127, 128, 255}, {4, 1}, false)), Bytes{0x30});
}

TEST(Bitmap, RefusesTooFewBytesAndImpossibleSizes) {
    EXPECT_THROW(Bitmap::from_rows(Bytes(3), {10, 2}), std::invalid_argument);
    EXPECT_THROW(Bitmap::from_pages(Bytes(5), {3, 10}), std::invalid_argument);
    EXPECT_THROW(Bitmap::from_grey(Bytes(29), {3, 10}), std::invalid_argument);
    for (const Size size : {Size{-1, 8}, Size{8, -1}, Size{65536, 65536}})
        EXPECT_THROW(Bitmap{size}, std::invalid_argument);
    EXPECT_EQ(Bitmap::from_pages({}, {0, 0}), Bitmap());
}

TEST(Bitmap, OneThatWasMovedFromIsEmpty) {
    Bitmap first({9, 9}), third;
    Bitmap second = std::move(first);
    third = std::move(second);
    EXPECT_TRUE(first == Bitmap() && second == Bitmap()); // NOLINT(bugprone-use-after-move)
    EXPECT_EQ(third.size(), (Size{9, 9}));
}

TEST(Bitmap, DrawsLinesRectanglesAndCircles) {
    const auto drawn = [](auto draw) {
        Bitmap bitmap({5, 5});
        draw(bitmap);
        return bytes_of(bitmap);
    };
    const Bytes slope{0x80, 0x60, 0x18, 0, 0};
    EXPECT_EQ(drawn([](Bitmap& b) { b.line(0, 0, 4, 2); }), slope);
    EXPECT_EQ(drawn([](Bitmap& b) { b.line(4, 2, 0, 0); }), slope);
    EXPECT_EQ(drawn([](Bitmap& b) { b.line(1, INT32_MIN, 1, INT32_MAX); }), Bytes(5, 0x40));
    EXPECT_EQ(drawn([](Bitmap& b) { b.rectangle(1, 1, {4, 3}); }), (Bytes{0, 0x78, 0x48, 0x78, 0}));
    EXPECT_EQ(drawn([](Bitmap& b) { b.rectangle(1, 1, {0, 3}); }), Bytes(5));
    EXPECT_EQ(drawn([](Bitmap& b) { b.circle(2, 2, 2); }), (Bytes{0x70, 0x88, 0x88, 0x88, 0x70}));
    EXPECT_EQ(drawn([](Bitmap& b) { b.fill_circle(0, 0, 2); }), (Bytes{0xe0, 0xe0, 0xc0, 0, 0}));
    EXPECT_EQ(drawn([](Bitmap& b) { b.fill_circle(2, 2, INT32_MAX); }), Bytes(5, 0xf8));
    EXPECT_EQ(drawn([](Bitmap& b) { b.circle(2, 2, -1); }), Bytes(5));
}

TEST(Bitmap, InvertsAndClipsToAPart) {
    const Bitmap ground = Bitmap::from_rows(Bytes(12, 0xb5), {21, 4});
    for (int x = -12; x < 22; x++) {
        Bitmap inverted = ground, clipped = ground, expected = ground;
        inverted.invert(x, 1, {11, 2});
        clipped.clip(x, 1, {11, 2}, [](Bitmap& part) { part.invert(-9, -9, {99, 99}); });
        for (int i = 0; i < 22; i++)
            expected.set(x + i % 11, 1 + i / 11, !ground.get(x + i % 11, 1 + i / 11));
        EXPECT_TRUE(inverted == expected && clipped == expected) << x;
    }
    EXPECT_EQ(bytes_of(Bitmap::from_rows(Bytes{0xa0}, {3, 1}).enlarged(3)),
              (Bytes{0xe3, 0x80, 0xe3, 0x80, 0xe3, 0x80}));
    EXPECT_THROW(ground.enlarged(0), std::invalid_argument);
}

Bytes random_bytes(size_t count) {
    Bytes bytes(count);
    std::ranges::generate(bytes, std::minstd_rand(count));
    return bytes;
}

Bitmap pixel_by_pixel(Size size, auto is_lit) {
    Bitmap bitmap(size);
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            bitmap.set(x, y, is_lit(x, y));
    return bitmap;
}

TEST(Bitmap, FillsAndStampsAsIfPixelByPixel) {
    for (const auto& [ground_width, width] :
         {std::pair{21, 11}, {21, 150}, {128, 3}, {128, 64}, {107, 99}}) {
        const Bitmap ground = Bitmap::from_rows(random_bytes(99), {ground_width, 4});
        const Bitmap shape = Bitmap::from_rows(random_bytes(98), {width, 3});
        for (int x = -width - 1; x <= ground_width; x++) {
            const int y = x % 4;
            const bool lit = x % 3 != 0;
            Bitmap filled = ground, stamped = ground;
            filled.fill(x, y, shape.size(), lit);
            stamped.stamp(shape, x, y, lit);
            EXPECT_EQ(filled, pixel_by_pixel(ground.size(),
                                             [&, width = width](int i, int j) {
                                                 const bool inside =
                                                     i >= x && i < x + width && j >= y && j < y + 3;
                                                 return inside ? lit : ground.get(i, j);
                                             }))
                << width << ' ' << x;
            EXPECT_EQ(stamped, pixel_by_pixel(ground.size(),
                                              [&](int i, int j) {
                                                  return shape.get(i - x, j - y) ? lit
                                                                                 : ground.get(i, j);
                                              }))
                << width << ' ' << x;
        }
    }
}

TEST(Bitmap, TakesPagesAndInvertsAtAnySize) {
    const Bytes pages = random_bytes(1024);
    for (const Size size : {Size{128, 64}, {1, 1}, {13, 21}, {72, 9}, {0, 5}}) {
        const auto is_lit = [&](int x, int y) {
            return pages[y / 8 * size.width + x] >> y % 8 & 1;
        };
        Bitmap bitmap = Bitmap::from_pages(pages, size);
        EXPECT_EQ(bitmap, pixel_by_pixel(size, is_lit));
        bitmap.invert();
        EXPECT_EQ(bitmap, pixel_by_pixel(size, [&](int x, int y) { return !is_lit(x, y); }));
    }
}

TEST(Bitmap, ALineKeepsItsCourseWhereverItIsCut) {
    for (int rise = -40; rise <= 40; rise++) {
        Bitmap flat({19, 19}), steep({19, 19});
        flat.line(-7, 9, 33, 9 + rise);
        steep.line(9 + rise, 33, 9, -7);
        const auto on_line = [&](int x, int y) {
            return y == 9 + std::lround((x + 7) * rise / 40.0);
        };
        EXPECT_EQ(flat, pixel_by_pixel({19, 19}, on_line)) << rise;
        EXPECT_EQ(steep, pixel_by_pixel({19, 19}, [&](int x, int y) { return on_line(y, x); }))
            << rise;
    }
}

} // namespace
} // namespace pmoled
