// SPDX-License-Identifier: GPL-2.0-only
// A scroll looks the same on every panel and in every rotation, whoever does the work.
#include "support/ioctl.hpp"
#include "support/reference.hpp"
#include "support/test.hpp"

namespace pmoled::vm {
namespace {

drm_pmoled_scroll request(int dx, int dy, uint32_t speed, const Rect& band = {}) {
    drm_pmoled_scroll scroll{};
    scroll.dx = dx;
    scroll.dy = dy;
    scroll.speed = speed;
    scroll.x = band.x;
    scroll.y = band.y;
    scroll.width = band.width;
    scroll.height = band.height;
    return scroll;
}

// A running scroll, and the times between which it began.
class Scrolling {
public:
    Scrolling(Board& board, int card, const drm_pmoled_scroll& wanted, int rotation = 0)
        : board_(board), rotation_(rotation), earliest_(now_ns()),
          scroll_(call(card, DRM_IOCTL_PMOLED_SET_SCROLL, wanted)), latest_(now_ns()) {}

    const drm_pmoled_scroll* operator->() const { return &scroll_; }

    // The glass comes to show the picture moved as far as the reported speed has taken it, and
    // by at least that many steps. A chip that is restarted falls behind by the time that takes.
    bool moves(const Picture& drawn, int least = 2, int lag = 2) {
        return eventually([&] {
            const int from = std::max(least, steps_since(latest_) - lag);
            const Picture seen = board_.glass().rotated(360 - rotation_);
            const int to = steps_since(earliest_) + 1;
            for (int steps = from; steps <= to; steps++)
                if (seen ==
                    reference::scrolled(drawn, scroll_, scroll_.dx * steps, scroll_.dy * steps))
                    return true;
            return false;
        });
    }

private:
    int steps_since(int64_t ns) const {
        return static_cast<int>((now_ns() - ns) / 1000 * scroll_.actual_speed / 1'000'000'000);
    }

    Board& board_;
    int rotation_;
    int64_t earliest_;
    drm_pmoled_scroll scroll_;
    int64_t latest_;
};

void stop(int card) {
    EXPECT_EQ(call(card, DRM_IOCTL_PMOLED_SET_SCROLL, drm_pmoled_scroll{}).scroller,
              DRM_PMOLED_SCROLLER_NONE);
}

class ScrollOn : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Panels, ScrollOn,
                         testing::Values("ssd1305-128x32", "ssd1306-128x64", "ssd1306-96x16",
                                         "ssd1309-128x64", "asi-o-04274", "sh1106-128x64",
                                         "sh1107-64x128", "sh1108-128x160", "ssd1316-96x32"),
                         [](const auto& info) { return test_name(info.param); });

TEST_P(ScrollOn, WrapsRoundTheGlassInEveryDirectionAndRotation) {
    static const int directions[8][2] = {{-1, 0}, {1, 1},  {0, -1}, {-1, 1},
                                         {1, 0},  {1, -1}, {0, 1},  {-1, -1}};
    int turn = static_cast<int>(GetParam().size());
    for (const int rotation : {0, 90, 180, 270}) {
        Board board({.panel = GetParam(), .properties = {{"rotation", rotation}}});
        Kms kms(board.card());
        const Picture picture = Picture::random(kms.width(), kms.height(), rotation);
        kms.show(picture);
        for (const Rect& band : {Rect{}, Rect{3, 5, kms.width() - 7, 9}}) {
            const auto [dx, dy] = directions[turn++ % 8];
            SCOPED_TRACE(testing::Message() << rotation << " degrees, " << dx << ", " << dy);
            Scrolling scroll(board, kms.fd(), request(dx, dy, 42000, band), rotation);
            EXPECT_EQ(board.sim()->scroll().active, scroll->scroller == DRM_PMOLED_SCROLLER_CHIP);
            EXPECT_TRUE(scroll.moves(picture));
        }
        stop(kms.fd());
        EXPECT_TRUE(shows_now(board, picture.rotated(rotation)));
    }
}

TEST(Scroll, TheChipDoesItWhereItGivesTheSameResult) {
    struct Case {
        drm_pmoled_scroll scroll;
        std::vector<std::string> by_chip;
    };
    const std::string a = "ssd1305-128x64", b = "ssd1306-128x64", c = "ssd1309-128x64",
                      d = "ssd1315-128x64";
    const std::vector<Case> cases = {
        {request(-1, 0, 42000), {b, c, d}}, // the SSD1305 would bring four hidden columns round
        {request(0, 1, 42000), {a, c, d}},  // the SSD1306 cannot move straight up or down
        {request(1, -1, 42000, {0, 16, 0, 24}), {c, d}}, // an SSD1306 may really be an SSD1315
        {request(1, 0, 42000, {20, 8, 88, 16}), {c, d}},
        {request(1, 0, 42000, {0, 4, 0, 16}), {}},
        {request(1, 0, 200000), {}},
    };
    for (const std::string& panel : {a, b, c, d}) {
        Board board({.panel = panel});
        Kms kms(board.card());
        const Picture picture = Picture::random(128, 64, 1);
        kms.show(picture);
        for (const Case& one : cases) {
            SCOPED_TRACE(panel + ", case " + std::to_string(&one - cases.data()));
            const bool by_chip = std::count(one.by_chip.begin(), one.by_chip.end(), panel);
            Scrolling scroll(board, kms.fd(), one.scroll);
            EXPECT_EQ(scroll->scroller,
                      by_chip ? DRM_PMOLED_SCROLLER_CHIP : DRM_PMOLED_SCROLLER_DRIVER);
            EXPECT_EQ(board.sim()->scroll().active, by_chip);
            EXPECT_NEAR(scroll->actual_speed, one.scroll.speed, by_chip ? 10500 : 0);
            EXPECT_TRUE(scroll.moves(picture));
        }
    }
}

TEST(Scroll, TheDriverTakesOverWhileFramesKeepComing) {
    Board board({.properties = {{"pmoled,refresh-ms", 0}}});
    Kms kms(board.card());
    Picture picture = Picture::random(128, 64, 1);
    kms.show(picture);
    Scrolling scroll(board, kms.fd(), request(-1, 0, 42000, {0, 0, 0, 16}));
    ASSERT_TRUE(board.sim()->scroll().active);
    // A frame costs less than the whole picture only once the chip has stopped scrolling.
    EXPECT_TRUE(eventually([&] {
        const uint64_t before = stats_of(kms.fd()).data_bytes;
        picture.set(5, 60, !picture.get(5, 60));
        kms.show(picture);
        return stats_of(kms.fd()).data_bytes - before < 512 && !board.sim()->scroll().active;
    }));
    EXPECT_TRUE(scroll.moves(picture));
    EXPECT_TRUE(eventually([&] { return board.sim()->scroll().active; })) << "after the last frame";
}

TEST(Scroll, KeepsItsSpeedAndTakesNewPictures) {
    for (const uint32_t flags : {0, DRM_PMOLED_SCROLL_NO_ENGINE}) {
        Board board({.panel = "ssd1309-128x64", .properties = {{"pmoled,refresh-ms", 0}}});
        Kms kms(board.card());
        Picture picture = Picture::random(128, 64, 1);
        kms.show(picture);
        drm_pmoled_scroll wanted = request(-1, -1, 42000);
        wanted.flags = flags;
        Scrolling scroll(board, kms.fd(), wanted);
        EXPECT_EQ(scroll->scroller, flags ? DRM_PMOLED_SCROLLER_DRIVER : DRM_PMOLED_SCROLLER_CHIP);
        EXPECT_TRUE(scroll.moves(picture, 25));

        if (!flags) {
            const uint64_t starts = board.sim()->scroll().starts;
            kms.show(picture);
            set(kms.fd(), DRM_PMOLED_SET_CONTRAST, &drm_pmoled_settings::contrast, 9);
            EXPECT_EQ(board.sim()->scroll().starts, starts) << "nothing new was drawn";
        }

        picture = Picture::random(128, 64, 2);
        const int64_t before = now_ns();
        kms.show(picture);
        EXPECT_TRUE(
            scroll.moves(picture, 25, 3 + static_cast<int>((now_ns() - before) / 20'000'000)));

        kms.blank(true);
        kms.blank(false);
        EXPECT_TRUE(
            scroll.moves(picture, 25, 3 + static_cast<int>((now_ns() - before) / 20'000'000)));
        stop(kms.fd());
        EXPECT_TRUE(shows_now(board, picture));
    }
}

} // namespace
} // namespace pmoled::vm
