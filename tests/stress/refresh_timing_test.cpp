// SPDX-License-Identifier: GPL-2.0-only
// The refresh against the clock. These run with the campaign, in whose guest waiting is free and
// the host's load changes nothing.
#include "support/test.hpp"
#include "watch.hpp"

#include <set>

namespace pmoled::vm {
namespace {

BoardOptions on_slow_i2c(const std::string& panel) {
    return {.panel = panel, .bus_hz = 100'000, .real_time = true};
}

TEST(RefreshTiming, AFrameWaitsForOneMessageAtMost) {
    for (const char* name : {"ssd1306-128x64", "sh1106-128x64"}) {
        BoardOptions options = on_slow_i2c(name);
        options.properties = {{"pmoled,refresh-ms", 200}};
        Board board(options);
        Kms kms(board.card());
        Picture picture = Picture::random(128, 64, 1);
        Buffer buffer(kms);
        buffer.draw(picture);
        kms.set_crtc(buffer);

        int longest_wait = 0;
        for (int frame = 0; frame < 150; frame++) {
            std::this_thread::sleep_for(Duration(frame % 17));
            picture.set(frame % 128, 9, !picture.get(frame % 128, 9));
            buffer.draw(picture);
            board.take_events();
            const auto asked = static_cast<uint64_t>(now_ns());
            kms.dirty(buffer);
            ASSERT_TRUE(shows_now(board, picture));

            // The frame is one byte, and the refresh sends a page at a time.
            int waited = 0;
            for (const BusEvent& event : board.take_events()) {
                const bool data = event.length > 1 && event.bytes[0] == 0x40;
                if (data && event.length == 2)
                    break;
                waited += data && event.ns > asked ? 1 : 0;
            }
            longest_wait = std::max(longest_wait, waited);
        }
        EXPECT_EQ(longest_wait, 1) << name;
    }
}

TEST(RefreshTiming, AFullBusDoesNotHoldItUpAndNoNoiseIsLit) {
    BoardOptions options = on_slow_i2c("ssd1306-128x32");
    options.strict = false;
    Board board(options);
    Kms kms(board.card());
    const int64_t since = now_ns();
    board.sim()->brown_out(since);
    Picture picture;
    for (uint32_t frame = 0; !board.lit() && now_ns() - since < 10'000'000'000; frame++)
        kms.show(picture = Picture::random(128, 32, frame));
    EXPECT_TRUE(shows_now(board, picture));
    EXPECT_FALSE(board.sim()->noise_was_visible());
}

TEST(RefreshTiming, AScrollRunsForMinutesWithNoJumpAndOutlivesALossOfPower) {
    for (const int percent_off : {-20, 20}) {
        BoardOptions options = on_slow_i2c("ssd1306-128x64");
        options.strict = false;
        Board board(options);
        board.sim()->set_oscillator_error(percent_off);
        Kms kms(board.card());
        kms.show(Picture::random(128, 64, 1));
        allow_time(1h);
        ASSERT_EQ(set_scroll(kms.fd(), true).scroller, DRM_PMOLED_SCROLLER_CHIP);
        std::this_thread::sleep_for(3min);
        EXPECT_TRUE(board.sim()->scroll().active);
        EXPECT_EQ(board.sim()->scroll().starts, 1U);
        EXPECT_EQ(board.sim()->counters().scroll_jumps, 0U);
        EXPECT_EQ(board.violations(), "");

        board.sim()->brown_out(now_ns());
        EXPECT_TRUE(board.wait_for([](auto& chip) { return chip.lit() && chip.scroll().active; },
                                   after_absence));
        EXPECT_FALSE(board.sim()->noise_was_visible());
    }
}

// Nothing tells the driver of these faults, and the usual refresh leaves them alone.
TEST(RefreshTiming, WhatWouldBlinkIsRepairedOnceInTenMinutes) {
    const BoardOptions sh{.panel = "sh1106-128x64", .bus = Bus::Spi4, .strict = false};
    Board healthy({.panel = sh.panel, .bus = sh.bus}), unpowered(sh), pump_off(sh);
    Board scrolling({.bus = Bus::Spi4, .strict = false});
    const Picture picture = Picture::random(128, 64, 1);
    for (Board* board : {&healthy, &unpowered, &pump_off, &scrolling}) {
        Kms kms(board->card());
        kms.show(picture);
        hold_picture(kms.fd());
    }
    ASSERT_EQ(set_scroll(File(scrolling.card()).fd(), true).scroller, DRM_PMOLED_SCROLLER_CHIP);

    unpowered.sim()->brown_out(now_ns());
    for (uint32_t seed = 1; !needs_power_cycle(pump_off); seed++)
        pump_off.sim()->corrupt_registers(seed, sim::corrupt::power);
    scrolling.sim()->corrupt_ram(1, 500);
    std::set<uint64_t> seconds_with_a_blink;
    healthy.observe([&, blinks = healthy.sim()->counters().blinks](
                        const BusEvent& event, const sim::Simulator& chip) mutable {
        if (std::exchange(blinks, chip.counters().blinks) != chip.counters().blinks)
            seconds_with_a_blink.insert(event.ns / 1'000'000'000);
    });
    allow_time(1h);
    std::this_thread::sleep_for(10min);

    for (Board* board : {&healthy, &unpowered, &pump_off})
        EXPECT_TRUE(shows_now(*board, picture));
    healthy.observe({});
    ASSERT_FALSE(seconds_with_a_blink.empty());
    EXPECT_LE(*seconds_with_a_blink.rbegin() - *seconds_with_a_blink.begin(), 1U);

    EXPECT_EQ(scrolling.sim()->scroll().starts, 2U);
    const Picture glass = scrolling.glass();
    int steps = 0;
    while (steps < 128 && glass != picture.rolled(-steps, 0))
        steps++;
    EXPECT_LT(steps, 128) << "the picture is damaged";
}

TEST(RefreshTiming, TheScrollAreaOfShortGlassIsRepairedInTenMinutes) {
    Board board({.panel = "ssd1306-128x32", .strict = false});
    const auto area = [&] { return board.sim()->registers().area_rows; };
    const auto healthy = area();
    for (uint32_t seed = 1; area() == healthy; seed++)
        board.sim()->corrupt_registers(seed, sim::corrupt::all);
    allow_time(1h);
    std::this_thread::sleep_for(10min);
    EXPECT_EQ(area(), healthy);
}

TEST(RefreshTiming, AnIdleConsoleAloneGoesDarkAfterTenMinutes) {
    allow_time(1h);
    const auto lit_after = [](const std::vector<Property>& properties, bool under_a_picture) {
        Board board({.properties = properties});
        Console console(board);
        console.print("login: ");
        EXPECT_TRUE(shows(board, Console::expected(128, 64)));
        if (under_a_picture)
            write_file(board.fb(), fbdev_bytes(board.fb(), Picture::random(128, 64, 1)));
        std::this_thread::sleep_for(595s);
        EXPECT_TRUE(board.lit());
        std::this_thread::sleep_for(10s);
        const bool lit = board.lit();
        console.print("root");
        EXPECT_TRUE(board.wait_until_lit());
        return lit;
    };
    EXPECT_FALSE(lit_after({}, false));
    EXPECT_TRUE(lit_after({}, true));
    EXPECT_TRUE(lit_after({{"pmoled,idle-blank-ms", 0}}, false));
}

} // namespace
} // namespace pmoled::vm
