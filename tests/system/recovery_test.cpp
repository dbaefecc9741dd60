// SPDX-License-Identifier: GPL-2.0-only
// The panel repairs itself. tests/stress does the same at every byte, and measures how long it
// takes.
#include "upset_panel.hpp"

#include <csignal>

namespace pmoled::vm {
namespace {

using testing::ContainsRegex;

TEST(Recovery, FailedTransferIsMadeGoodWithinASecond) {
    on_each(four_kinds({no_refresh}), [](const BoardOptions& options) {
        Subject panel(options);
        KernelLog log;
        for (const uint32_t offset : {0, 1, 2, 139, 700}) {
            EXPECT_TRUE(within(after_error,
                               [&] {
                                   panel.board.fail_after(offset);
                                   panel.draw();
                                   return panel.recovery(panel.watch.struck());
                               }))
                << "at byte " << offset;
        }
        EXPECT_GE(stats_of(panel.kms.fd()).errors, 5U);
        EXPECT_EQ(log.count("panel lost"), 0);
    });
}

// Its error is also that of a loose wire, which may have let a part of the message through.
TEST(Recovery, ACh341sRefusalStartsThePanelAgainAndIsNoError) {
    const auto reset_edges = [](Board& board) {
        return std::ranges::count_if(board.take_events(), [](const BusEvent& event) {
            return event.type == VBUS_EVENT_SIGNAL && event.target == VBUS_RESET;
        });
    };
    Board other({.behind_usb = true}), board({.hidden_limit = 26, .behind_usb = true});
    EXPECT_GT(reset_edges(board), reset_edges(other));

    Kms kms(board.card());
    const Picture picture = Picture::random(128, 64, 1);
    kms.show(picture);
    EXPECT_TRUE(shows(board, picture));
    EXPECT_EQ(stats_of(kms.fd()).errors, 0U);
}

TEST(Recovery, APassingRefusalIsNoLimitOnMessages) {
    Subject panel({.properties = {no_refresh}});
    for (const int error : {EINVAL, EOPNOTSUPP}) {
        // Before the first byte of a long message, and within it.
        for (const uint32_t offset : {0, 50, 140}) {
            panel.board.fail_after(offset, error);
            panel.draw();
            panel.recovery(panel.watch.struck());
            panel.board.sim()->clear_counters();
            panel.draw();
            EXPECT_TRUE(shows(panel.board, panel.picture));
            EXPECT_EQ(panel.board.sim()->counters().longest_message, 140U);
        }
    }
}

TEST(Recovery, ASignalToTheProgramThatDrawsIsNoBusError) {
    struct sigaction ignore {
    }, before{};
    ignore.sa_handler = [](int) {};
    check(sigaction(SIGUSR1, &ignore, &before), "sigaction");
    for (const bool behind_usb : {true, false}) {
        Subject panel({.properties = {no_refresh},
                       .behind_usb = behind_usb,
                       .heeds_signals = true,
                       .real_time = true});
        const std::jthread signaller([drawer = pthread_self()](const std::stop_token& stop) {
            for (; !stop.stop_requested(); std::this_thread::sleep_for(5ms))
                pthread_kill(drawer, SIGUSR1);
        });
        for (int frame = 0; frame < 5; frame++) {
            panel.draw();
            EXPECT_TRUE(shows(panel.board, panel.picture));
        }
        EXPECT_EQ(stats_of(panel.kms.fd()).errors, 0U) << behind_usb;
    }
    sigaction(SIGUSR1, &before, nullptr);
}

TEST(Recovery, FailedTransferAtProbe) {
    on_each(four_kinds({no_refresh}), [](BoardOptions options) {
        options.attach = false;
        Board board(options);
        board.fail_after(25);
        board.attach();
        EXPECT_FALSE(board.fault_pending());
        const Picture white(board.glass().width(), board.glass().height(), true);
        write_file(board.fb(), fbdev_bytes(board.fb(), white));
        EXPECT_TRUE(shows(board, white));
    });
}

// The SSD1309's scroll set-up, with its seven arguments, is the longest command there is.
TEST(Recovery, HalfReceivedCommandSwallowsNothing) {
    Subject panel({.panel = "ssd1309-128x64", .reset_line = false, .properties = {no_refresh}});
    int half_commands = 0;
    panel.board.observe([&](const BusEvent& event, const sim::Simulator& chip) {
        half_commands += (event.flags & VBUS_CUT) && chip.mid_command();
    });
    for (uint32_t offset = 0;; offset++) {
        SCOPED_TRACE(offset);
        panel.board.fail_after(offset);
        ASSERT_EQ(set_scroll(panel.kms.fd(), true).scroller, DRM_PMOLED_SCROLLER_CHIP);
        if (panel.board.fault_pending())
            break;
        ASSERT_TRUE(panel.board.wait_for([](auto& chip) { return chip.scroll().active; }));
        set_scroll(panel.kms.fd(), false);
        ASSERT_TRUE(eventually([&] { return panel.watch.wrong(panel.picture).empty(); }))
            << panel.watch.wrong(panel.picture);
    }
    panel.board.observe({});
    EXPECT_GE(half_commands, 7);
}

std::string oledctl(const Board& board, const std::string& command) {
    return run({"oledctl", "-d", board.name(), command, "--json"}).out;
}

// Each attempt to start a lost panel releases its reset line once.
std::vector<int64_t> attempts(const std::vector<BusEvent>& events) {
    std::vector<int64_t> times;
    for (const BusEvent& event : events)
        if (event.type == VBUS_EVENT_SIGNAL && event.target == VBUS_RESET && event.value == 1)
            times.push_back(int64_t(event.ns));
    return times;
}

TEST(Recovery, UnpluggedPanelIsReportedAndComesBack) {
    Subject panel({.rails = Rails::Pump, .properties = {no_refresh}});
    KernelLog log;
    panel.board.unplug();
    panel.draw();
    ASSERT_TRUE(log.wait_for("panel lost"));
    panel.board.take_events();
    const int64_t start = now_ns();

    // Each of these throws if it fails, and none may cause an attempt of its own.
    {
        Buffer other(panel.kms);
        for (int frame = 0; frame < 20; frame++) {
            other.set(frame, 0, 0xffffff);
            panel.kms.flip(other);
            panel.kms.dirty(other);
        }
    }
    Buffer last(panel.kms);
    last.draw(panel.picture = panel.picture.inverted());
    panel.kms.set_crtc(last);
    EXPECT_THAT(oledctl(panel.board, "info"), ContainsRegex("\"lost\": ?true"));
    EXPECT_THAT(oledctl(panel.board, "stats"), ContainsRegex("\"losses\": ?1"));

    std::vector<int64_t> times;
    ASSERT_TRUE(eventually([&] {
        for (const int64_t time : attempts(panel.board.take_events()))
            times.push_back(time);
        return times.size() >= 5;
    }));
    EXPECT_GE(times[4] - times[3], 600'000'000);
    EXPECT_LE(int64_t(times.size()), 3 + (now_ns() - start) / 600'000'000);
    EXPECT_EQ(log.count("panel lost"), 1);
    EXPECT_EQ(log.count("panel is back"), 0);

    // Just after an attempt, when the wait for the next is longest.
    const auto plug = [&] {
        const int64_t since = now_ns();
        panel.board.plug();
        return panel.recovery(since);
    };
    const Duration first = plug();
    EXPECT_TRUE(log.wait_for("panel is back"));
    EXPECT_EQ(log.count("panel is back"), 1);
    EXPECT_THAT(oledctl(panel.board, "info"), ContainsRegex("\"lost\": ?false"));
    EXPECT_THAT(oledctl(panel.board, "stats"), ContainsRegex("\"recoveries\": ?1"));

    EXPECT_TRUE(first <= after_absence || within(after_absence, [&] {
                    panel.board.unplug();
                    last.draw(panel.picture = panel.picture.inverted());
                    panel.kms.dirty(last);
                    panel.board.wait_until_quiet(600ms);
                    return plug();
                }));
}

TEST(Recovery, PanelAbsentAtBootComesUp) {
    EXPECT_TRUE(within(after_absence, [] {
        Board board(
            {.reset_line = false, .properties = {no_refresh}, .attach = false, .wait = false});
        KernelLog log;
        board.unplug();
        board.attach();
        EXPECT_TRUE(log.wait_for("panel lost"));
        const Picture picture = Picture::random(128, 64, 1);
        Kms kms(board.card());
        kms.show(picture);

        const int64_t since = now_ns();
        board.plug();
        EXPECT_TRUE(shows(board, picture));
        EXPECT_TRUE(log.wait_for("panel is back"));
        return Duration((int64_t(board.take_events().back().ns) - since) / 1'000'000);
    }));
}

TEST(Recovery, WarmRebootWithoutAResetLine) {
    using namespace sim::warm;
    const auto test = [](BoardOptions options, const std::vector<unsigned>& states) {
        options.reset_line = options.attach = false;
        options.properties = {no_refresh};
        for (const unsigned state : states) {
            SCOPED_TRACE(state);
            Board board(options);
            board.sim()->warm_start(state, state);
            board.attach();
            Kms kms(board.card());
            const Picture picture = Picture::random(kms.width(), kms.height(), state);
            kms.show(picture);
            EXPECT_TRUE(shows_now(board, picture));
            EXPECT_FALSE(board.sim()->scroll().active);
        }
    };
    on_each({{.panel = "ssd1309-128x64"}, {.panel = "ssd1306-128x32", .bus = Bus::Spi4}},
            [&](const BoardOptions& options) {
                test(options, {lit | scrolling, lit | locked, windowed, mid_command, all});
            });
    on_each({{.panel = "ssd1305-128x32"},
             {.panel = "ssd1315-128x64", .bus = Bus::Spi3},
             {.panel = "sh1106-128x64"},
             {.panel = "sh1108-128x160", .bus = Bus::Spi4}},
            [&](const BoardOptions& options) { test(options, {all}); });
}

} // namespace
} // namespace pmoled::vm
