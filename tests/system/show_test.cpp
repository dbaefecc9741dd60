// SPDX-License-Identifier: GPL-2.0-only
// oledctl show, snapshot and play, judged on the glass.
#include "drawing.hpp"
#include "support/image_files.hpp"

#include <csignal>
#include <unistd.h>

namespace pmoled::vm::drawn {
namespace {

files::Drawing drawing(const Picture& picture, int scale = 1) {
    return {picture.width() * scale, picture.height() * scale,
            [=](int x, int y) { return picture.get(x / scale, y / scale) ? 255 : 0; }};
}

TEST(Show, EachFormatStaysWithTheConsoleElsewhere) {
    Board board;
    write_file("/tmp/picture.png", files::png(drawing(first, 2)));
    ASSERT_TRUE(succeeds({"show", "/tmp/picture.png"}));
    EXPECT_TRUE(shows_now(board, first));

    const files::JpegOptions sideways{.app1 = {std::string("Exif\0\0", 6) + files::exif(6)}};
    ASSERT_TRUE(succeeds({"show", "--dither=none", "-"},
                         files::jpeg(drawing(second.rotated(90)), sideways)));
    EXPECT_TRUE(shows_now(board, second));

    ASSERT_TRUE(succeeds({"show", "--invert", "-"}, files::gif(128, 64, {{drawing(third)}})));
    EXPECT_TRUE(shows_now(board, third.inverted()));

    // Whoever closes the card last makes the kernel put back its own picture, unless one is held.
    close(check(open(board.card().c_str(), O_RDWR), "open the card"));
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, third.inverted()));
    write_file(board.fb(), fbdev_bytes(board.fb(), first));
    EXPECT_TRUE(shows(board, first)) << "drawing takes over from a held picture";
}

TEST(Show, WebpAndWhatComesOutBlank) {
    Board board;
    ASSERT_TRUE(succeeds({"show", "-"}, files::webp(drawing(first, 3))));
    EXPECT_TRUE(shows_now(board, first));

    const Result result = oledctl({"show", "--dither=none", "-"}, "P2 1 1 255 76");
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("warning: standard input: it comes out blank"));
    EXPECT_TRUE(shows_now(board, dark));
}

TEST(Show, FitsAndDithersOnATurnedPanel) {
    Board board({.panel = "sh1106-128x64", .bus = Bus::Spi4, .properties = {{"rotation", 90}}});
    const Picture tall = Picture::random(64, 128, 4);
    ASSERT_TRUE(succeeds({"show", "-"}, to_pbm(tall)));
    EXPECT_TRUE(shows_now(board, tall.rotated(90)));

    ASSERT_TRUE(succeeds({"show", "--dither", "ordered", "-"}, "P2 1 1 255 128"));
    const auto square = [](int x, int y) { return y >= 32 && y < 96 && (x + y) % 2 == 0; };
    EXPECT_TRUE(shows_now(board, painted(64, 128, square).rotated(90)));

    ASSERT_TRUE(succeeds({"show", "--fit", "cover", "-"}, "P2 1 1 255 64"));
    EXPECT_NEAR(board.glass().lit_count(), 128 * 64 * 0.25, 100);
}

TEST(Show, StaysOverABlinkingCursorUntilTheConsolePrints) {
    Board board;
    Console console(board);
    console.print("console");
    console.show_cursor(true);
    const auto blinks = [&] {
        const Picture before = board.glass();
        return eventually([&] { return board.glass() != before; }) && board.wait_for_glass(before);
    };
    board.wait_until_quiet(50ms);
    ASSERT_TRUE(blinks());

    ASSERT_TRUE(succeeds({"show", "-"}, to_pbm(first)));
    // The cursor blinks every 200 ms.
    EXPECT_FALSE(eventually([&] { return board.glass() != first; }, 1s));

    console.show_cursor(false);
    console.print(" again");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));

    ASSERT_TRUE(succeeds({"clear"}));
    EXPECT_TRUE(shows_now(board, dark));
    ASSERT_TRUE(succeeds({"clear", "--release"}));
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

TEST(Show, ARefusalNamesItsCauseAndChangesNothing) {
    Board board;
    ASSERT_TRUE(succeeds({"show", "-"}, to_pbm(first)));
    const std::string gif = files::gif(128, 64, {{drawing(second)}, {drawing(third)}});
    const struct {
        Words words;
        std::string input;
        int status;
        const char* cause;
    } cases[] = {
        {{"show", "-"}, files::png(drawing(second)).substr(0, 300), 1, "truncated"},
        {{"show", "-"}, "P5 20000 20000 255\n", 1, "the limit is 250 megapixels"},
        {{"show", "/no/such.png"}, "", 1, "/no/such.png: No such file"},
        {{"show", "--fit", "tight", "-"}, "", 2, "contain"},
        {{"play"}, gif.substr(0, 1000), 1, "truncated"},
        {{"show", "-"}, "<svg/>", 1, "rsvg-convert"},
        {{"text", "--encoding", "klingon"}, "T", 2, "unknown encoding"},
        {{"text", "--speed", "9", "T"}, "", 2, "needs --marquee"},
        {{"text", "-- Menu --"}, "", 2, "put -- before"},
        {{"play", "--raw", "gray"}, "short", 1, "truncated"},
        {{"text", "--font", "/no/such.ttf", "T"}, "", 1, "No such file"},
    };
    for (const auto& refused : cases) {
        const Result result = oledctl(refused.words, refused.input);
        EXPECT_EQ(result.status, refused.status) << result;
        EXPECT_THAT(result.err, HasSubstr(refused.cause));
        EXPECT_TRUE(shows_now(board, first)) << result;
    }
    EXPECT_EQ(run({"oledctl", "clear"}, {.user = plain_user}).status, 5);
    EXPECT_TRUE(shows_now(board, first));
}

TEST(Snapshot, WorksWhileAnotherProgramIsMasterButDrawingDoesNot) {
    Board board({.panel = "ssd1306-72x40", .properties = {{"rotation", 270}}});
    const Picture picture = Picture::random(40, 72, 5);
    Kms kms(board.card());
    // A picture is for the user who drew it.
    check(seteuid(video_user.uid), "seteuid");
    kms.show(picture);
    check(seteuid(0), "seteuid");

    const Result refused = oledctl({"text", "T"});
    EXPECT_EQ(refused.status, 6);
    EXPECT_THAT(refused.err, HasSubstr("another program is DRM master"));
    ASSERT_TRUE(shows_now(board, picture.rotated(270)));

    EXPECT_EQ(oledctl({"snapshot"}).out, to_half_blocks(picture));
    ASSERT_TRUE(succeeds({"snapshot", "--scale", "3", "/tmp/snapshot.png"}));
    const std::string file = read_file("/tmp/snapshot.png");
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    ASSERT_TRUE(png_image_begin_read_from_memory(&image, file.data(), file.size()));
    image.format = PNG_FORMAT_GRAY;
    std::vector<uint8_t> greys(PNG_IMAGE_SIZE(image));
    ASSERT_TRUE(png_image_finish_read(&image, nullptr, greys.data(), 0, nullptr));
    EXPECT_TRUE(
        same_picture(painted(image.width, image.height,
                             [&](int x, int y) { return greys[y * image.width + x]; }),
                     painted(120, 216, [&](int x, int y) { return picture.get(x / 3, y / 3); })));
}

TEST(Play, AGifKeepsItsDelaysAndLoops) {
    Board board;
    // Frames this long are never left out, however busy the machine is.
    const Picture corner(16, 8, true);
    const Picture both =
        painted(128, 64, [](int x, int y) { return (x < 16 && y < 8) || first.get(x, y); });
    const std::string gif =
        files::gif(128, 64, {{drawing(first), 0, 0, 100}, {drawing(corner), 0, 0, 100}}, 1);
    Arrivals arrivals(board, {first, both});
    ASSERT_TRUE(succeeds({"play"}, gif));
    EXPECT_EQ(arrivals.order(), "0101");
    EXPECT_GE(arrivals.span(), 3s);
    EXPECT_TRUE(shows_now(board, both));
}

TEST(Play, AnimatedPngAndWebpAndAGifThatIsCutShort) {
    Board board;
    const std::vector<files::Frame> frames{{drawing(first)}, {drawing(second)}};
    ASSERT_TRUE(succeeds({"play"}, files::apng(128, 64, frames)));
    EXPECT_TRUE(shows_now(board, second));

    const std::string gif = files::gif(128, 64, frames);
    const Result result = oledctl({"play"}, gif.substr(0, gif.size() - 100));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("truncated"));
    EXPECT_TRUE(shows_now(board, first));

    ASSERT_TRUE(succeeds({"play"}, files::animated_webp(128, 64, frames)));
    EXPECT_TRUE(shows_now(board, second));
}

TEST(Play, AnEndlessGifLeavesAFrameAfterCtrlC) {
    Board board;
    Arrivals arrivals(board, {first, second});
    Process player({"oledctl", "play", "--fps", "1000"}, video_user);
    player.send(files::gif(128, 64, {{drawing(first)}, {drawing(second)}}, 0));
    ASSERT_TRUE(eventually([&] { return arrivals.order().size() > 4; }));
    player.signal(SIGINT);
    EXPECT_EQ(player.wait().status, 128 + SIGINT);
    board.wait_until_quiet();
    EXPECT_TRUE(board.glass() == first || board.glass() == second) << board.glass();
}

TEST(Play, FramesShowAsTheyArriveAndTheLastSurvivesAKill) {
    Board board;
    Process player({"oledctl", "play"}, video_user);
    for (const Picture& frame : {first, second, third}) {
        player.send(to_pbm(frame));
        ASSERT_TRUE(shows(board, frame));
    }
    player.signal(SIGKILL);
    player.wait();
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, third));
}

TEST(Play, RawFrames) {
    Board board;
    // A PBM's pixels are ffmpeg's monow.
    const auto monob = [](const Picture& picture) {
        const std::string pbm = to_pbm(picture.inverted());
        return pbm.substr(pbm.size() - 1024);
    };
    Arrivals arrivals(board, {first, second, third});
    ASSERT_TRUE(succeeds({"play", "--raw", "monob"}, monob(first) + monob(second) + monob(third)));
    EXPECT_EQ(arrivals.order(), "012");

    // The bus takes 23 ms for one of these, so most are left out; but never the last.
    board.set_real_time(true);
    std::string film;
    for (int i = 0; i < 20; ++i)
        film += monob(first) + monob(second);
    ASSERT_TRUE(succeeds({"play", "--raw", "monob", "--fps", "1000"}, film + monob(third)));
    EXPECT_LT(arrivals.order().size(), 40U);
    EXPECT_TRUE(shows_now(board, third));

    ASSERT_TRUE(succeeds({"play", "--raw", "gray", "--size", "2x1"}, std::string("\xff\0", 2)));
    EXPECT_TRUE(shows_now(board, painted(128, 64, [](int x, int) { return x < 64; })));
}

} // namespace
} // namespace pmoled::vm::drawn
