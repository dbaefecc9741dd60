// SPDX-License-Identifier: GPL-2.0-only
// libpmoled, as another C++ program uses it. oledctl's tests cover it too.
#include "support/test.hpp"

#include <pmoled/pmoled.hpp>

#include <cmath>

namespace pmoled::vm {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// As u8g2 and Adafruit_SSD1306 hold a picture.
Bitmap through_pages(const Picture& picture) {
    std::vector<uint8_t> pages(size_t(picture.height() + 7) / 8 * picture.width());
    for (int y = 0; y < picture.height(); y++)
        for (int x = 0; x < picture.width(); x++)
            pages[y / 8 * picture.width() + x] |= picture.get(x, y) << y % 8;
    return Bitmap::from_pages(pages, {picture.width(), picture.height()});
}

TEST(Library, TheExampleBuiltAgainstTheInstalledFilesDraws) {
    const std::string hello = "/usr/share/doc/pmoled/examples/hello";
    EXPECT_THAT(run({hello}).err, HasSubstr("no panel found"));

    Board board({.panel = "sh1106-128x64", .bus = Bus::Spi4, .properties = {{"rotation", 90}}});
    EXPECT_THAT(run({hello}, {.user = plain_user}).err, HasSubstr("Join the video group"));
    const Result result = run({hello}, {.user = video_user});
    EXPECT_EQ(result.status, 0) << result;
    Picture expected(64, 128);
    for (int y = 0; y < 128; y++)
        for (int x = 0; x < 64; x++)
            expected.set(x, y,
                         x % 63 == 0 || y % 127 == 0 || (x >= 4 && x < 36 && y >= 4 && y < 12));
    EXPECT_TRUE(shows(board, expected.rotated(90)));
}

TEST(Library, ShowsPagesAndGreysAndCentresOtherSizes) {
    Board board({.panel = "ssd1306-72x40", .properties = {{"label", "front"}}});
    Panel panel = Panel::open();
    EXPECT_EQ(panel.name() + " " + panel.model(), "front ssd1306-72x40");
    const Picture picture = Picture::random(72, 40, 1);
    panel.show(through_pages(picture));
    EXPECT_TRUE(shows_now(board, picture));
    EXPECT_TRUE(panel.snapshot() == through_pages(picture));

    // Too wide, and not tall enough.
    const Picture wide = Picture::random(128, 32, 2);
    Picture expected(72, 40);
    for (int y = 0; y < 32; y++)
        for (int x = 0; x < 72; x++)
            expected.set(x, y + 4, wide.get(x + 28, y));
    panel.show(through_pages(wide));
    EXPECT_TRUE(shows_now(board, expected));

    panel.show(Bitmap::from_grey(std::vector<uint8_t>(panel.size().area(), 64), panel.size()));
    EXPECT_NEAR(board.glass().lit_count(), 720, 40);
    panel.clear();
    EXPECT_TRUE(shows_now(board, Picture(72, 40)));
}

TEST(Library, AdjustsScrollsAndTestsThePanel) {
    Board board({.panel = "sh1106-128x64"});
    Panel panel = Panel::open(board.name());
    const Picture picture = Picture::random(128, 64, 3);
    panel.show(through_pages(picture));

    EXPECT_EQ(panel.contrast(), panel.default_contrast());
    panel.set_contrast(40);
    EXPECT_EQ(board.sim()->contrast(), 40);
    panel.set_invert(true);
    EXPECT_TRUE(panel.invert() && shows(board, picture.inverted()));
    panel.set_invert(false);
    panel.set_power(false);
    EXPECT_TRUE(!panel.power() && board.wait_until_lit(false));
    panel.set_power(true);

    const Scroll scroll = panel.scroll(Direction::UpRight, {.speed = 2.5});
    EXPECT_TRUE(scroll.speed == 2.5 && !scroll.hardware);
    EXPECT_TRUE(eventually([&] {
        const Picture glass = board.glass();
        for (int steps = 1; steps < 32; steps++)
            if (glass == picture.rolled(steps, -steps))
                return true;
        return false;
    }));
    panel.stop_scroll();

    EXPECT_THROW(panel.set_contrast(256), std::invalid_argument);
    for (const ScrollOptions& wrong : std::vector<ScrollOptions>{
             {.speed = 0}, {.speed = NAN}, {.rows = {60, 5}}, {.columns = {-1, 4}}})
        EXPECT_THROW(panel.scroll(Direction::Left, wrong), std::invalid_argument);
    EXPECT_EQ(panel.contrast(), 40);

    EXPECT_EQ(panel.selftest().ram, SelfTest::Result::Passed);
    EXPECT_TRUE(shows(board, picture));

    board.unplug();
    panel.show(through_pages(picture.inverted()));
    EXPECT_TRUE(eventually([&] { return !panel.connected(); }));
    board.plug();
    EXPECT_TRUE(shows(board, picture.inverted()));
    EXPECT_TRUE(eventually([&] { return panel.statistics().recoveries == 1; }));
}

TEST(Library, ALoanEndsAnOpenPanelAndANewOneCarriesOn) {
    Board board;
    Panel panel = Panel::open();
    ASSERT_EQ(run({"oledctl", "lend", "--start"}).status, 0);
    EXPECT_THROW(panel.clear(), NoPanelError);
    EXPECT_THROW(Panel::open(), BusyError);
    ASSERT_EQ(run({"oledctl", "lend", "--end"}).status, 0);
    EXPECT_THROW(panel.clear(), NoPanelError);

    panel = Panel::open();
    const Picture picture = Picture::random(128, 64, 5);
    panel.show(through_pages(picture));
    EXPECT_TRUE(shows_now(board, picture));
}

TEST(Library, SharesThePanelAndNamesWhatIsWrong) {
    EXPECT_THROW(Panel::open(), NoPanelError);
    Board board, other({.panel = "sh1106-128x64"});
    EXPECT_THAT([] { Panel::open(); }, ThrowsMessage<NoPanelError>(HasSubstr("several")));

    // A Panel that has not drawn is in nobody's way.
    Panel panel = Panel::open("ssd1306-128x64");
    const Picture picture = Picture::random(128, 64, 4);
    {
        Kms program(board.card());
        program.show(picture.inverted());
        EXPECT_THROW(panel.clear(), BusyError);
        const Result refused =
            run({"oledctl", "-d", board.name(), "snapshot"}, {.user = video_user});
        EXPECT_EQ(refused.status, 5);
        EXPECT_THAT(refused.err, HasSubstr("is another user's"));
    }
    panel.show(through_pages(picture));
    EXPECT_EQ(run({"oledctl", "-d", board.name(), "clear"}).status, 6);
    panel.close();
    EXPECT_THROW(panel.clear(), std::logic_error);
    EXPECT_TRUE(shows(board, picture));

    panel = Panel::open(board.card());
    panel.show(through_pages(picture.inverted()));
    panel.release();
    EXPECT_TRUE(shows(board, Picture(128, 64)));

    panel = Panel::open(board.fb());
    board.unbind();
    EXPECT_THROW(panel.contrast(), NoPanelError);
}

} // namespace
} // namespace pmoled::vm
