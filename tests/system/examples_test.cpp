// SPDX-License-Identifier: GPL-2.0-only
// The examples, as they are installed, judged on the glass.
#include "drawing.hpp"

namespace pmoled::vm::drawn {
namespace {

const std::string examples = "/usr/share/doc/pmoled/examples/";

TEST(Examples, Kms) {
    Board board({.panel = "ssd1306-64x32"});
    Process example({examples + "kms", board.card()}, video_user);
    ASSERT_TRUE(example.wait_for_output("Press Enter")) << example.err();
    EXPECT_TRUE(shows_now(
        board, painted(64, 32, [](int x, int y) { return x >= 4 && x < 60 && y >= 8 && y < 24; })));
    EXPECT_EQ(example.wait().status, 0);
    EXPECT_TRUE(shows(board, Picture(64, 32)));
}

TEST(Examples, NowPlaying) {
    Board board({.bus = Bus::Spi4});
    // The title is 132 pixels, and has 110.
    const std::string title = "L" + std::string(20, ' ') + "T";
    write_file("/tmp/cover.pbm", to_pbm(part(first, {0, 0, 16, 16})));
    const Result result =
        run({examples + "now_playing", title, "2", "/tmp/cover.pbm"}, {.user = video_user});
    ASSERT_EQ(result.status, 0) << result;
    const Picture end = board.glass();
    EXPECT_TRUE(same_picture(part(end, {0, 0, 16, 16}), part(first, {0, 0, 16, 16})));
    // After two seconds the title has moved 50 pixels, and its start comes round at 159.
    const Picture t = lettered({U"T"}).rolled(126 - 50, 3), l = lettered({U"L"}).rolled(109, 3);
    EXPECT_TRUE(same_picture(part(end, {18, 0, 110, 16}), painted(110, 16, [&](int x, int y) {
                                 return t.get(x, y) || l.get(x, y);
                             })));
    EXPECT_EQ(part(end, {0, 56, 128, 8}).lit_count(), 128 * 8) << "the progress bar is full";
    EXPECT_EQ(part(end, {0, 53, 128, 1}).lit_count(), 16 * 6) << "the foot of the meter";

    ASSERT_EQ(run({examples + "now_playing", "Jóga 東京", "0.1"}).status, 0);
    const Picture page = board.glass();
    save_picture(page, "page");
    ASSERT_TRUE(succeeds({"text", "Jóga 東京"}));
    EXPECT_TRUE(same_picture(trimmed(part(page, {18, 0, 110, 16})), trimmed(board.glass())));
}

TEST(Examples, Fbdev) {
    Board board;
    const Result result = run({examples + "fbdev.py", board.fb()}, {.user = video_user});
    ASSERT_EQ(result.status, 0) << result;
    EXPECT_TRUE(shows(board, painted(128, 64, [](int x, int y) {
                          return x % 127 == 0 || y % 63 == 0 || y == x / 2 || y == 63 - x / 2;
                      })));
}

} // namespace
} // namespace pmoled::vm::drawn
