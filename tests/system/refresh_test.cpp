// SPDX-License-Identifier: GPL-2.0-only
// The periodic refresh heals what gave no error, and cannot be noticed. What needs a steady clock
// is in tests/stress/refresh_timing_test.cpp.
#include "upset_panel.hpp"

namespace pmoled::vm {
namespace {

TEST(Refresh, AFullOneHealsRegistersRamAndLossOfPower) {
    on_each(four_kinds({{"pmoled,refresh-ms", 200}, full_refresh}), [](BoardOptions options) {
        // A fault that falls within a refresh can make legal traffic look illegal.
        options.strict = false;
        Subject panel(options);
        const auto heals = [&](const std::function<void(sim::Simulator&)>& fault) {
            fault(*panel.board.sim());
            if (needs_power_cycle(panel.board)) {
                panel.kms.blank(true);
                panel.kms.blank(false);
            }
            panel.recovery(now_ns());
        };
        for (unsigned group = 1; group < sim::corrupt::all; group <<= 1)
            heals([&](auto& chip) { chip.corrupt_registers(group, group); });
        heals([](auto& chip) { chip.corrupt_ram(1, 500); });
        heals([](auto& chip) { chip.brown_out(now_ns()); });
        panel.draw();
        EXPECT_TRUE(shows(panel.board, panel.picture));
    });
}

// The fault comes just after start-up, so it waits for nearly the whole of the first period.
TEST(Refresh, ByDefaultHealsWithinTenSecondsOnHalfAPercentOfTheBus) {
    auto boards = four_kinds({});
    boards[3].panel = "sh1106-128x64";
    on_each(boards, [](const BoardOptions& options) {
        EXPECT_TRUE(within(after_silent_fault, [&] {
            const int64_t bound = now_ns();
            Subject panel(options);
            const int64_t since = now_ns();
            if (options.panel.starts_with("ssd"))
                panel.board.sim()->brown_out(since);
            else
                panel.board.sim()->corrupt_ram(1, 1000);
            panel.board.sim()->clear_counters();
            const Duration time = panel.recovery(since);

            // No sooner than this, and no more clocks than 0.5% of that time at 400 kHz.
            EXPECT_GE(since - bound + std::chrono::nanoseconds(time).count(), 6'000'000'000);
            const uint64_t clocks = panel.board.sim()->counters().i2c_clocks;
            EXPECT_LT(clocks, 0.005 * 400'000 * 6);
            if (options.bus == Bus::I2c)
                std::printf("A refresh of %s: %ju clocks\n", options.panel.c_str(),
                            uintmax_t{clocks});
            return time;
        }));
    });
}

TEST(Refresh, IsInvisibleOnAHealthyPanel) {
    auto boards = four_kinds({quick_refresh});
    boards[1].panel = "asi-o-04274"; // glass smaller than the RAM
    on_each(boards, [](const BoardOptions& options) {
        Subject panel(options);
        // So that the start line has moved, and contrast and inversion are not as after a reset.
        const bool sideways = options.panel == "sh1107-64x128";
        panel.picture = panel.picture.rolled(sideways ? -8 : 0, sideways ? 0 : -8);
        panel.kms.show(panel.picture);
        drm_pmoled_settings settings{};
        settings.mask = DRM_PMOLED_SET_CONTRAST | DRM_PMOLED_SET_INVERT;
        settings.contrast = 33;
        settings.invert = 1;
        call(panel.kms.fd(), DRM_IOCTL_PMOLED_SET_SETTINGS, settings);

        const Picture expected = panel.picture.inverted();
        const double rate = panel.board.sim()->frame_rate_hz();
        int messages = 0, blemishes = 0;
        panel.board.observe([&](const BusEvent&, const sim::Simulator& chip) {
            messages++;
            blemishes +=
                chip.glass() != expected || chip.contrast() != 33 || chip.frame_rate_hz() != rate;
        });
        EXPECT_TRUE(panel.wait_for_refreshes(2));
        panel.board.observe({});
        EXPECT_GT(messages, 3);
        EXPECT_EQ(blemishes, 0);
    });
}

// The strict board fails the test if RAM or a setting is touched while the chip scrolls.
TEST(Refresh, AFullOneIsLegalDuringAScrollAndLetsItGoOn) {
    on_each(four_kinds({quick_refresh, full_refresh}), [](const BoardOptions& options) {
        Subject panel(options);
        const bool by_chip = set_scroll(panel.kms.fd(), true).scroller == DRM_PMOLED_SCROLLER_CHIP;
        EXPECT_EQ(by_chip, options.panel.starts_with("ssd"));
        panel.board.sim()->corrupt_ram(1, 500);
        EXPECT_TRUE(panel.wait_for_refreshes(3));
        EXPECT_EQ(panel.board.wait_for([](auto& chip) { return chip.scroll().active; },
                                       by_chip ? patience : 0ms),
                  by_chip);

        // Moved, and whole.
        std::vector<Picture> moved;
        for (int steps = 1; steps < panel.kms.width(); steps++)
            moved.push_back(panel.picture.rolled(-steps, 0));
        EXPECT_TRUE(panel.board.wait_for([&](auto& chip) {
            return std::find(moved.begin(), moved.end(), chip.glass()) != moved.end();
        }));
        set_scroll(panel.kms.fd(), false);
        EXPECT_TRUE(shows(panel.board, panel.picture));
    });
}

TEST(Refresh, IsSilentWhileBlankedAndWhenTurnedOff) {
    // The witness shows that the time for several refreshes has passed.
    Subject witness({.properties = {quick_refresh}}), never({.properties = {no_refresh}});
    Subject blanked({.reset_line = false, .properties = {quick_refresh}});
    blanked.kms.blank(true);
    blanked.board.take_events();
    never.board.take_events();
    ASSERT_TRUE(witness.wait_for_refreshes(4));
    EXPECT_EQ(blanked.board.take_events().size(), 0U);
    EXPECT_EQ(never.board.take_events().size(), 0U);

    blanked.kms.blank(false);
    EXPECT_TRUE(blanked.wait_for_refreshes(1));
}

// Its pump command is legal only while the display is off, so the usual refresh leaves it out.
TEST(Refresh, LeavesTheSh1106PumpToBlanking) {
    Subject panel(
        {.panel = "sh1106-128x64", .properties = {quick_refresh, full_refresh}, .strict = false});
    for (uint32_t seed = 1; !needs_power_cycle(panel.board); seed++)
        panel.board.sim()->corrupt_registers(seed, sim::corrupt::power);
    ASSERT_TRUE(panel.wait_for_refreshes(2));
    EXPECT_FALSE(
        panel.board.sim()->violation_kinds().contains(sim::ViolationKind::ConverterWhileOn));
    panel.kms.blank(true);
    panel.kms.blank(false);
    EXPECT_TRUE(shows(panel.board, panel.picture));
}

TEST(Refresh, AnShChipBlinksOnlyAtAFullOne) {
    on_each({{.panel = "sh1106-128x64", .properties = {quick_refresh}},
             {.panel = "sh1107-128x128", .bus = Bus::Spi4, .properties = {quick_refresh}},
             {.panel = "sh1108-128x160", .properties = {quick_refresh}},
             {.panel = "sh1106-128x64", .properties = {quick_refresh, full_refresh}}},
            [](const BoardOptions& options) {
                Subject panel(options);
                panel.board.sim()->clear_counters();
                panel.board.sim()->corrupt_ram(1, 500);
                EXPECT_TRUE(panel.wait_for_refreshes(3));
                EXPECT_TRUE(shows_now(panel.board, panel.picture));
                EXPECT_EQ(panel.board.sim()->counters().blinks != 0,
                          options.properties.size() == 2);
            });
}

TEST(Refresh, ABoardThatRefusesReadsIsNotFailing) {
    on_each({{.panel = "sh1106-128x64", .reads = sim::Reads::Nak},
             {.panel = "sh1107-64x128", .reads = sim::Reads::AllOnes}},
            [](BoardOptions options) {
                options.properties = {{"pmoled,refresh-ms", 1000}};
                Subject panel(options);
                panel.board.sim()->clear_counters();
                EXPECT_TRUE(panel.wait_for_refreshes(5));
                EXPECT_TRUE(shows_now(panel.board, panel.picture));
                EXPECT_EQ(stats_of(panel.kms.fd()).errors, 0U);
                EXPECT_EQ(panel.board.sim()->counters().blinks, 0U);
                EXPECT_LE(panel.board.sim()->counters().i2c_reads, 2U) << "it gives up asking";
            });
}

TEST(Refresh, CatchesUpWhenAHardwareScrollGetsANewPicture) {
    Subject panel({.bus = Bus::Spi4, .properties = {quick_refresh}, .strict = false});
    ASSERT_EQ(set_scroll(panel.kms.fd(), true).scroller, DRM_PMOLED_SCROLLER_CHIP);
    panel.board.wait_until_quiet(300ms);
    panel.board.sim()->brown_out(now_ns());
    panel.draw();
    EXPECT_TRUE(
        panel.board.wait_for([](auto& chip) { return chip.lit() && chip.scroll().active; }));
    EXPECT_FALSE(panel.board.sim()->noise_was_visible());
}

} // namespace
} // namespace pmoled::vm
