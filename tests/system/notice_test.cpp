// SPDX-License-Identifier: GPL-2.0-only
// Programs that share a panel: notices over it, and drawing into a part of it.
#include "support/ioctl.hpp"
#include "support/reference.hpp"
#include "support/test.hpp"
#include "system/oledctl_run.hpp"

#include <pmoled/pmoled.hpp>

#include <csignal>

namespace pmoled::vm {
namespace {

Picture laid_over(const Picture& ground, const Picture& top, int left, int upper) {
    return reference::painted(ground.width(), ground.height(), [&](int x, int y) {
        const bool inside =
            x >= left && x < left + top.width() && y >= upper && y < upper + top.height();
        return inside ? top.get(x - left, y - upper) : ground.get(x, y);
    });
}

class Notice : public testing::Test {
protected:
    Notice() {
        write_file("/tmp/notice.pbm", to_pbm(bell));
        write_file("/tmp/icon.pbm", to_pbm(icon));
    }

    Board board;
    const Picture old = Picture::random(128, 64, 1), newest = Picture::random(128, 64, 2);
    const Picture bell = Picture::random(128, 64, 3), icon = Picture::random(13, 11, 4);
};

TEST_F(Notice, LiesOverARunningProgramUntilOledctlIsKilled) {
    Kms program(board.card());
    program.show(old);
    Process notice({"oledctl", "show", "--for", "1h", "/tmp/notice.pbm"}, video_user);
    ASSERT_TRUE(shows(board, bell)) << notice.err();
    program.show(newest);
    EXPECT_TRUE(shows_now(board, bell));

    // Its own user may read it, and nobody else; nor does it give away what is under it.
    EXPECT_EQ(ctl::output({"snapshot"}), to_half_blocks(bell));
    ctl::message(5, {"snapshot"}, {1001, {video_group}});

    // A later notice comes first, and then this one is back.
    ctl::output({"text", "--for", "300ms", "Doorbell"});
    EXPECT_TRUE(shows(board, bell));
    notice.signal(SIGKILL);
    EXPECT_TRUE(shows(board, newest));
}

TEST_F(Notice, EndsInTimeWhileOledctlIsStopped) {
    ctl::output({"show", "/tmp/icon.pbm"});
    const Picture held = board.glass();
    Process notice({"oledctl", "text", "--for", "3s", "--invert", "Doorbell"}, video_user);
    ASSERT_TRUE(eventually([&] { return board.glass().lit_count() > 8000; })) << notice.err();
    notice.signal(SIGSTOP);
    EXPECT_TRUE(shows(board, held));
    notice.signal(SIGCONT);
    EXPECT_EQ(notice.wait().status, 0);
    EXPECT_TRUE(shows_now(board, held));
}

TEST_F(Notice, OfAPartLeavesTheRestAliveAndUnread) {
    Kms program(board.card());
    program.show(old);
    Process notice({"oledctl", "show", "--for=1h", "--area=13x11+115+3", "/tmp/icon.pbm"},
                   video_user);
    ASSERT_TRUE(shows(board, laid_over(old, icon, 115, 3))) << notice.err();
    program.show(newest);
    EXPECT_TRUE(shows(board, laid_over(newest, icon, 115, 3)));
    ctl::message(5, {"snapshot"}, video_user);
}

TEST_F(Notice, FromCppOutlivesItsProgramAndStandsStillOverAScroll) {
    Board turned({.panel = "ssd1309-128x64", .properties = {{"rotation", 180}}});
    Panel panel = Panel::open(turned.name());
    Bitmap block({9, 5});
    block.invert();
    Panel::open(turned.name()).notice_at(block, -2, 60, 1h);
    const Picture corner = laid_over(Picture(128, 64), Picture(7, 4, true), 0, 60);
    EXPECT_TRUE(shows_now(turned, corner.rotated(180)));
    EXPECT_THROW(panel.notice_at(block, 128, 0, 1s), std::invalid_argument);
    EXPECT_THROW(panel.notice(block, 25h), std::invalid_argument);

    EXPECT_FALSE(panel.scroll(Direction::Left, {.speed = 42}).hardware);
    EXPECT_TRUE(shows_now(turned, corner.rotated(180)));
    panel.end_notice();
    EXPECT_TRUE(turned.sim()->scroll().active);
    EXPECT_EQ(turned.glass().lit_count(), 0);
}

using Area = Notice;

TEST_F(Area, IsDrawnIntoThePictureAsItWasDrawn) {
    ctl::output({"show", "/tmp/notice.pbm"});
    ctl::output({"invert", "on"});
    ctl::output({"show", "--area", "13x11+5+50", "/tmp/icon.pbm"});
    ctl::output({"text", "--area", "30x10+19+50", "--invert", " "});
    const Picture all = laid_over(laid_over(bell, icon, 5, 50), Picture(30, 10, true), 19, 50);
    EXPECT_TRUE(shows_now(board, all.inverted()));

    for (const char* area : {"13x11", "0x1+0+0", "13x11+116+0", "1x1+0+64", "1x1+-1+0"})
        ctl::message(2, {"text", "--area", area, "x"});
    ctl::message(2, {"text", "--for", "25h", "x"});
    EXPECT_THAT(ctl::message(5, {"text", "--area", "9x9+0+0", "x"}, {1001, {video_group}}),
                testing::HasSubstr("is another user's"));
    EXPECT_TRUE(shows(board, all.inverted()));
}

} // namespace
} // namespace pmoled::vm
