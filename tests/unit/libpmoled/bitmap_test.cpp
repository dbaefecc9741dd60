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
