// SPDX-License-Identifier: GPL-2.0-only
// Dimming and blanking when idle, and the slow shift.
#include "support/ioctl.hpp"
#include "support/reference.hpp"
#include "support/test.hpp"

namespace pmoled::vm {
namespace {

using Settings = drm_pmoled_settings;

TEST(BurnIn, IsOffByDefault) {
    Board board;
    const auto settings = call(File(board.card()).fd(), DRM_IOCTL_PMOLED_GET_SETTINGS, Settings{});
    EXPECT_EQ(std::tuple(settings.idle_dim_ms, settings.idle_blank_ms, settings.shift_period_ms),
              std::tuple(0, 0, 0));
}

TEST(BurnIn, DimsThenBlanksAndOnlyNewContentWakes) {
    Board board({.rails = Rails::Pump,
                 .properties = {{"pmoled,contrast", 200}, {"pmoled,idle-dim-ms", 200}}});
    Kms kms(board.card());
    const Picture first = Picture::random(128, 64, 1);
    const Picture second = Picture::random(128, 64, 2);
    kms.show(first);
    ASSERT_TRUE(board.wait_for([](const auto& chip) { return chip.contrast() == 50; }));
    EXPECT_TRUE(shows_now(board, first));
    EXPECT_EQ(read_number(board.backlight() + "/brightness"), 200);

    const int64_t start = now_ns();
    set(kms.fd(), DRM_PMOLED_SET_IDLE_BLANK, &Settings::idle_blank_ms, 500);
    EXPECT_TRUE(eventually([&] {
        kms.show(first);
        return !board.sim()->rail_on(sim::Rail::Vdd);
    }));
    EXPECT_GE(now_ns() - start, 500'000'000);
    kms.show(first);
    EXPECT_FALSE(board.lit());
    EXPECT_EQ(info_of(kms.fd()).state, DRM_PMOLED_STATE_IDLE_DIM | DRM_PMOLED_STATE_IDLE_BLANK);

    // It goes back to sleep by itself, so the moment of waking is what counts.
    std::atomic<bool> woke = false;
    board.observe([&](const BusEvent&, const sim::Simulator& chip) {
        if (chip.lit() && chip.contrast() == 200 && chip.glass() == second)
            woke = true;
    });
    kms.show(second);
    board.sim();
    board.observe({});
    EXPECT_TRUE(woke);
}

TEST(BurnIn, TheConsolesCursorDoesNotKeepThePanelAwake) {
    Board board({.properties = {{"pmoled,idle-blank-ms", 700}}});
    Console console(board);
    console.print("login: ");
    console.show_cursor(true);
    ASSERT_TRUE(board.wait_until_lit(false));

    const File card(board.card());
    drmDropMaster(card.fd());
    const uint64_t frames = stats_of(card.fd()).frames;
    board.sim()->clear_events();
    // In the time of five blinks, the cursor is at most taken away.
    EXPECT_FALSE(eventually([&] { return stats_of(card.fd()).frames > frames + 2; }, 1s));
    const auto switched_on = [](const sim::Simulator& chip) {
        return std::any_of(chip.events().begin(), chip.events().end(), [](const auto& event) {
            return event.kind == sim::EventKind::DisplayOn;
        });
    };
    EXPECT_FALSE(switched_on(*board.sim()));

    console.print("root");
    EXPECT_TRUE(board.wait_for(switched_on));
}

TEST(BurnIn, TheShiftMovesThePictureAndDropsWhatLeavesTheGlass) {
    Board board({.properties = {{"pmoled,shift-period-ms", 100}, {"pmoled,shift-pixels", 2}}});
    Kms kms(board.card());
    const Picture picture = Picture::random(128, 64, 1);
    std::vector<Picture> places;
    for (int dy = -2; dy <= 2; dy++)
        for (int dx = -2; dx <= 2; dx++)
            places.push_back(reference::shifted(picture, dx, dy));

    kms.show(picture);
    std::set<ptrdiff_t> columns, rows;
    EXPECT_TRUE(eventually([&] {
        const auto place = std::find(places.begin(), places.end(), board.glass());
        if (place != places.end()) {
            columns.insert((place - places.begin()) % 5);
            rows.insert((place - places.begin()) / 5);
        }
        return columns.size() == 5 && rows.size() >= 3;
    }));

    set(kms.fd(), DRM_PMOLED_SET_SHIFT_PERIOD, &Settings::shift_period_ms, 0);
    EXPECT_TRUE(shows_now(board, picture));
}

} // namespace
} // namespace pmoled::vm
