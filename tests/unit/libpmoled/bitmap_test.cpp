// SPDX-License-Identifier: GPL-2.0-only
#include <pmoled/pmoled.hpp>

#include <gtest/gtest.h>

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

TEST(Bitmap, FillsAndStampsAsIfPixelByPixel) {
    const Bitmap shape = Bitmap::from_rows(Bytes(6, 0xb7), {11, 3});
    for (int x = -12; x < 22; x++) {
        for (const bool lit : {true, false}) {
            const int y = x % 4;
            Bitmap filled({21, 4});
            if (!lit)
                filled.invert();
            Bitmap stamped = filled, box = filled, copy = filled;
            filled.fill(x, y, shape.size(), lit);
            stamped.stamp(shape, x, y, lit);
            for (int i = 0; i < 33; i++) {
                box.set(x + i % 11, y + i / 11, lit);
                if (shape.get(i % 11, i / 11))
                    copy.set(x + i % 11, y + i / 11, lit);
            }
            EXPECT_TRUE(filled == box && stamped == copy) << x << ' ' << lit;
        }
    }
}

} // namespace
} // namespace pmoled
