// SPDX-License-Identifier: GPL-2.0-only
// The ways in: page flips, fbdev, the console, and libdrm's own test program.
#include "support/fbdev_map.hpp"
#include "support/reference.hpp"
#include "support/test.hpp"

#include <cstring>
#include <future>
#include <sys/mman.h>

namespace pmoled::vm {
namespace {

// A frame takes 92 ms here, so a call that returned early would find it half sent.
TEST(Flip, CompletesOnceTheFrameIsOnTheWire) {
    Board board({.bus_hz = 100'000, .real_time = true});
    Kms kms(board.card());
    Buffer front(kms), back(kms);
    kms.set_crtc(front);
    uint32_t seed = 0;
    const auto expect_done = [&](const char* call, Buffer& buffer, const auto& present) {
        const Picture picture = Picture::random(128, 64, ++seed);
        buffer.draw(picture);
        const int64_t start = now_ns();
        present();
        EXPECT_TRUE(shows_now(board, picture)) << call;
        EXPECT_GT(now_ns() - start, 90'000'000) << call;
    };
    expect_done("flip", back, [&] { kms.flip(back); });
    expect_done("DIRTYFB", back, [&] { kms.dirty(back); });
    expect_done("commit", front, [&] { kms.commit(front); });
    expect_done("non-blocking commit", back, [&] {
        kms.commit(back, {}, 0, 0, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
        kms.wait_for_flip();
    });
}

// The smallest panel, so that even an emulated CPU could flip faster than the mode if it were let.
TEST(Flip, IsPacedAtTheModesRate) {
    Board board({.panel = "ssd1306-96x16", .bus = Bus::Spi4});
    Kms kms(board.card());
    const drmModeModeInfo& mode = kms.mode();
    EXPECT_EQ(mode.vrefresh, 100U);
    EXPECT_NEAR(mode.clock * 1000.0 / (mode.htotal * mode.vtotal), 100, 0.5);

    Buffer buffers[] = {Buffer(kms, {.format = DRM_FORMAT_R1}),
                        Buffer(kms, {.format = DRM_FORMAT_R1})};
    kms.set_crtc(buffers[0]);
    const int64_t period_ns = int64_t{mode.htotal} * mode.vtotal * 1'000'000 / mode.clock;
    constexpr int flips = 40;
    const int64_t start = now_ns();
    for (int i = 1; i <= flips; i++)
        kms.flip(buffers[i % 2]);
    EXPECT_GE(now_ns() - start, (flips - 1) * period_ns);

    // Nor slower. A busy machine delays many flips, but not all of them.
    EXPECT_TRUE(eventually([&] {
        const int64_t first = kms.flip(buffers[1]);
        return kms.flip(buffers[0]) - first < period_ns * 3 / 2;
    }));
}

bool has_console(const Board& board) {
    return board.fb() == "/dev/fb" + std::to_string(Console::framebuffer());
}

TEST(Fbdev, AWriteStaysAfterTheProgramExits) {
    Board board({.panel = "sh1106-128x64", .properties = {{"rotation", 90}}});
    ASSERT_FALSE(has_console(board));
    const Picture picture = Picture::random(64, 128, 1);
    ASSERT_EQ(shell("cat >" + board.fb(), {fbdev_bytes(board.fb(), picture), video_user}).status,
              0);
    EXPECT_TRUE(shows(board, picture.rotated(90)));
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, picture.rotated(90)));
}

TEST(Fbdev, AMappingShowsAndStays) {
    Board board({.bus = Bus::Spi4});
    ASSERT_FALSE(has_console(board));
    const Picture first = Picture::random(128, 64, 2), last = Picture::random(128, 64, 3);
    const std::string first_bytes = fbdev_bytes(board.fb(), first);
    const std::string last_bytes = fbdev_bytes(board.fb(), last);
    {
        FbdevMap mapping(board.fb(), first_bytes.size());
        mapping.store(first_bytes);
        EXPECT_TRUE(shows(board, first));
        // As a program that draws and exits at once.
        mapping.store(last_bytes);
    }
    EXPECT_TRUE(shows(board, last));
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, last));
}

TEST(Fbdev, ComesBackAfterAKmsProgram) {
    Board board;
    const Picture picture = Picture::random(128, 64, 4);
    write_file(board.fb(), fbdev_bytes(board.fb(), picture));
    ASSERT_TRUE(shows(board, picture));
    {
        Kms kms(board.card());
        kms.show(picture.inverted());
        EXPECT_TRUE(shows_now(board, picture.inverted()));
    }
    EXPECT_TRUE(shows(board, picture));
}

TEST(Fbdev, SeveralPanelsWorkAtOnce) {
    Board boards[] = {
        Board({.real_time = true}),
        Board({.panel = "sh1106-128x64", .address = 0x3d, .real_time = true}),
        Board({.panel = "sh1107-128x128", .bus = Bus::Spi4, .real_time = true}),
        Board({.panel = "asi-o-04274", .bus = Bus::Spi3, .real_time = true}),
    };
    const auto draw = [&](int index) {
        Board& board = boards[index];
        const Picture glass = board.glass();
        for (int round = 0; round < 4; round++) {
            const Picture picture =
                Picture::random(glass.width(), glass.height(), 9 * index + round);
            write_file(board.fb(), fbdev_bytes(board.fb(), picture));
            EXPECT_TRUE(shows(board, picture)) << board.options().panel;
        }
        write_file(board.backlight() + "/brightness", std::to_string(10 + index));
    };
    std::vector<std::future<void>> runs;
    for (int index = 0; index < 4; index++)
        runs.push_back(std::async(std::launch::async, draw, index));
    for (auto& run : runs)
        run.get();
    for (int index = 0; index < 4; index++)
        EXPECT_TRUE(
            boards[index].wait_for([&](auto& chip) { return chip.contrast() == 10 + index; }));
}

TEST(Fbcon, TextOfEveryColourAppears) {
    Board board;
    Console console(board);
    console.print("Hello\n\033[31mred \033[32mgreen \033[34mblue\033[m");
    const Picture expected = Console::expected(128, 64);
    EXPECT_TRUE(shows(board, expected));

    // The H of the kernel's 8x8 font, in case the console itself were empty.
    const Picture glass = board.glass();
    std::string rows;
    for (const int y : {0, 3, 7})
        for (int x = 0; x < 8; x++)
            rows += glass.get(x, y) ? '#' : '.';
    EXPECT_EQ(rows, "##...##."
                    "#######."
                    "........");
}

TEST(Fbcon, ScrollsOnATurnedPanel) {
    Board board({.panel = "sh1107-64x128", .bus = Bus::Spi4, .properties = {{"rotation", 270}}});
    Console console(board);
    for (int line = 1; line <= 12; line++) {
        console.print("\nline " + std::to_string(line * line));
        const Picture expected = Console::expected(128, 64);
        ASSERT_GT(expected.lit_count(), 0);
        ASSERT_TRUE(shows(board, expected.rotated(270))) << "line " << line;
    }
}

// A terminal keeps its font when it moves, as it does by itself when its monitor goes.
TEST(Fbcon, AFontThatIsLargerThanThePanelGivesWayToOneThatFits) {
    Board board({.panel = "ssd1306-96x16"});
    Console console(board, "TER16x32");
    ASSERT_TRUE(eventually([&] { return read_file("/dev/vcsa1").starts_with("\2\14"); }))
        << "2 lines of 12 columns";
    console.print("Two\r\nlines");
    const Picture text = Console::expected(96, 16);
    EXPECT_NE(text, Picture(96, 16));
    EXPECT_TRUE(shows(board, text));
}

TEST(Fbcon, TheCursorBlinks) {
    Board board;
    Console console(board);
    console.show_cursor(true);
    for (const bool shown : {true, false, true})
        EXPECT_TRUE(
            board.wait_for([&](auto& chip) { return (chip.glass().lit_count() > 0) == shown; }));
}

// What another program has on show, read from its buffer.
Picture scanned_out(const Kms& kms) {
    drm_mode_crtc crtc{};
    crtc.crtc_id = kms.crtc();
    check(drmIoctl(kms.fd(), DRM_IOCTL_MODE_GETCRTC, &crtc), "GETCRTC");
    drm_mode_fb_cmd fb{};
    fb.fb_id = crtc.fb_id;
    check(drmIoctl(kms.fd(), DRM_IOCTL_MODE_GETFB, &fb), "GETFB");
    drm_mode_map_dumb map{};
    map.handle = fb.handle;
    check(drmIoctl(kms.fd(), DRM_IOCTL_MODE_MAP_DUMB, &map), "MAP_DUMB");
    const size_t size = size_t{fb.pitch} * fb.height;
    void* memory = mmap(nullptr, size, PROT_READ, MAP_SHARED, kms.fd(), off_t(map.offset));
    check(memory == MAP_FAILED ? -1 : 0, "mmap");

    const uint32_t format = fb.bpp == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888;
    Picture picture(kms.width(), kms.height());
    for (int y = 0; y < picture.height(); y++) {
        for (int x = 0; x < picture.width(); x++) {
            uint32_t pixel = 0;
            const size_t at = size_t{fb.pitch} * y + size_t{fb.bpp} / 8 * x;
            std::memcpy(&pixel, static_cast<const char*>(memory) + at, fb.bpp / 8);
            picture.set(x, y, reference::colour_of(bits_per_pixel(format), pixel).bright());
        }
    }
    munmap(memory, size);
    return picture;
}

TEST(Modetest, ItsColourBarsAppear) {
    for (const std::string format : {"XR24", "RG16"}) {
        Board board;
        const Kms kms(board.card());
        drmDropMaster(kms.fd());
        Process modetest({"modetest", "-M", "pmoled", "-s",
                          std::to_string(kms.connector()) + ":128x64@" + format});
        // The top two thirds are seven bright bars, and most of the rest is dark.
        ASSERT_TRUE(board.wait_for([](auto& chip) { return chip.glass().get(127, 0); }))
            << modetest.out() << modetest.err();
        const Picture expected = scanned_out(kms);
        EXPECT_THAT(expected.lit_count(), testing::AllOf(testing::Gt(5400), testing::Lt(7500)));
        EXPECT_TRUE(shows(board, expected)) << format;
        EXPECT_EQ(modetest.wait().status, 0);
    }
}

} // namespace
} // namespace pmoled::vm
