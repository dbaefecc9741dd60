// SPDX-License-Identifier: GPL-2.0-only
// /dev/fbN: writes of any shape, its three depths, and what ends a held picture.
#include "support/fbdev_map.hpp"
#include "support/ioctl.hpp"
#include "support/test.hpp"

#include <linux/fb.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

constexpr int depths[] = {1, 16, 32};

BoardOptions of_depth(int depth, const std::string& panel = "ssd1306-128x64") {
    return {.panel = panel, .properties = {{"pmoled,fbdev-depth", depth}}};
}

void write_at(const Board& board, size_t offset, const std::string& bytes) {
    const ssize_t size = pwrite(File(board.fb()).fd(), bytes.data(), bytes.size(), off_t(offset));
    ASSERT_EQ(size, ssize_t(bytes.size()));
}

TEST(Fbdev, DdWorksWithItsOwnBlockSize) {
    Board board;
    const Picture picture = Picture::random(128, 64, 1);
    write_file("/tmp/frame", fbdev_bytes(board.fb(), picture));
    ASSERT_EQ(run({"dd", "if=/tmp/frame", "of=" + board.fb()}).status, 0);
    EXPECT_TRUE(shows(board, picture));
}

TEST(Fbdev, EachWriteShowsWhereverItStartsAndEnds) {
    constexpr int width = 72, height = 40, last = width * height;
    // In pixels: a row, its right end, its middle, across two rows, and the two corners.
    constexpr std::pair<int, int> runs[] = {
        {3 * width, width}, {6 * width - 16, 16}, {8 * width + 24, 8}, {11 * width - 8, 24}, {0, 8},
        {last - 8, 8}};
    for (const int depth : depths) {
        Board board(of_depth(depth, "ssd1306-72x40"));
        Picture expected(width, height);
        for (const auto& [first, count] : runs) {
            write_at(board, first * depth / 8, std::string(count * depth / 8, '\xff'));
            for (int pixel = first; pixel < first + count; pixel++)
                expected.set(pixel % width, pixel / width);
            ASSERT_TRUE(shows(board, expected)) << depth << " bits, from pixel " << first;
        }
    }
}

TEST(Fbdev, AWritePastTheEndShowsWhatFits) {
    for (const size_t bytes : {128 * 64 / 8, 65536}) {
        Board board(of_depth(1));
        const std::string lit(bytes, '\xff');
        EXPECT_GE(pwrite(File(board.fb()).fd(), lit.data(), bytes, 16), 1024 - 16);
        Picture expected(128, 64, true);
        for (int x = 0; x < 128; x++)
            expected.set(x, 0, false);
        EXPECT_TRUE(shows(board, expected));
    }
}

TEST(Fbdev, PartOfAPixelIsEnough) {
    Board board;
    write_at(board, 4 * 127 + 1, "\xff");
    Picture expected(128, 64);
    expected.set(127, 0);
    EXPECT_TRUE(shows(board, expected));
}

TEST(Fbdev, AWriteShowsThoughTheCardIsStillOpenElsewhere) {
    Board board;
    const File watcher(board.card());
    drmDropMaster(watcher.fd());
    const Picture picture = Picture::random(128, 64, 1);
    Kms(board.card()).show(picture.inverted());
    write_file(board.fb(), fbdev_bytes(board.fb(), picture));
    EXPECT_TRUE(shows(board, picture));
}

TEST(Fbdev, MappingsOfTwoPanelsKeepApartAndRestWhenLeftAlone) {
    Board first, second({.bus = Bus::Spi4});
    const size_t size = fbdev_bytes(first.fb(), first.glass()).size();
    FbdevMap first_map(first.fb(), size), second_map(second.fb(), size);
    for (uint32_t seed = 0; seed < 3; seed++) {
        const Picture picture = Picture::random(128, 64, seed);
        const std::string inverse = fbdev_bytes(second.fb(), picture.inverted());
        first_map.store(fbdev_bytes(first.fb(), picture));
        second_map.store(inverse);
        ASSERT_TRUE(shows(first, picture));
        ASSERT_TRUE(shows(second, picture.inverted()));
    }

    const File card(first.card());
    EXPECT_TRUE(eventually([&] {
        const auto before = stats_of(card.fd()).frames;
        std::this_thread::sleep_for(200ms);
        return stats_of(card.fd()).frames == before;
    }));
}

// What ssd1307fb and fbtft tell a program, which may also ask for it again.
TEST(Fbdev, EachDepthDescribesItselfAsOtherDriversDo) {
    for (const int depth : depths) {
        const Board board(of_depth(depth, "ssd1306-72x40"));
        const int fb_bytes = 72 * 40 * depth / 8;
        const File fb(board.fb());
        const auto fixed = call(fb.fd(), FBIOGET_FSCREENINFO, fb_fix_screeninfo{});
        const auto mode = call(fb.fd(), FBIOGET_VSCREENINFO, fb_var_screeninfo{});
        EXPECT_EQ(std::tuple(mode.xres, mode.yres, mode.bits_per_pixel, fixed.line_length,
                             fixed.smem_len),
                  std::tuple(72, 40, depth, fb_bytes / 40, fb_bytes));
        EXPECT_EQ(fixed.visual, depth == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR);
        EXPECT_EQ(mode.green.length, depth == 32 ? 8 : depth == 16 ? 6 : 1);

        auto again = mode;
        again.activate = FB_ACTIVATE_FORCE;
        EXPECT_EQ(error_of(fb.fd(), FBIOPUT_VSCREENINFO, again), 0) << depth;
    }
}

TEST(Fbdev, AtOneBitTheLeftmostPixelIsTheLowestBit) {
    Board board(of_depth(1));
    FbdevMap(board.fb(), 1024).store("\x01\x0c", 16);
    Picture expected(128, 64);
    for (const int x : {0, 10, 11})
        expected.set(x, 1);
    EXPECT_TRUE(shows(board, expected));

    // KMS keeps its own order.
    Kms kms(board.card());
    Buffer buffer(kms, {.format = DRM_FORMAT_R1});
    const Picture picture = Picture::random(128, 64, 1);
    buffer.draw(picture);
    kms.set_crtc(buffer);
    EXPECT_TRUE(shows_now(board, picture));
}

// At one bit, these rows are nine bytes long, and so start at any place in a word.
TEST(FbdevConsole, ScrollsAtEachDepth) {
    for (const int depth : {1, 16}) {
        Board board(of_depth(depth, "ssd1306-72x40"));
        Console console(board);
        for (int line = 1; line <= 7; line++)
            console.print("\nFrom " + std::to_string(line * line * line));
        const Picture expected = Console::expected(72, 40);
        ASSERT_GT(expected.lit_count(), 200);
        EXPECT_TRUE(shows(board, expected)) << depth << " bits";
    }
}

void hold_and_exit(const Board& board, const Picture& picture) {
    Kms kms(board.card());
    kms.show(picture);
    hold_picture(kms.fd());
}

TEST(Fbdev, TheSmallestDrawingEndsAHold) {
    Board board;
    const Picture held = Picture::random(128, 64, 1);
    Picture expected(128, 64);
    // The same place each time, as a cursor would be.
    for (const bool lit : {true, false}) {
        hold_and_exit(board, held);
        ASSERT_TRUE(shows_now(board, held));
        write_at(board, 20, std::string(4, lit ? '\xff' : '\0'));
        expected.set(5, 0, lit);
        ASSERT_TRUE(shows(board, expected));
    }

    hold_and_exit(board, held);
    FbdevMap(board.fb(), 4).store("\xff");
    expected.set(0, 0);
    EXPECT_TRUE(shows(board, expected));
}

TEST(FbdevConsole, OneLetterEndsAHoldButTheCursorDoesNot) {
    Board board;
    Console console(board);
    const Picture held = Picture::random(128, 64, 1);
    console.show_cursor(true);
    hold_and_exit(board, held);
    std::this_thread::sleep_for(700ms); // three blinks
    console.show_cursor(false);
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, held));

    console.print("x");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

} // namespace
} // namespace pmoled::vm
