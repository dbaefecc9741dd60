// SPDX-License-Identifier: GPL-2.0-only
// The panel repairs itself. tests/stress does the same at every byte, and measures how long it
// takes.
#include "support/test.hpp"
#include "watch.hpp"

namespace pmoled::vm {
namespace {

using testing::ContainsRegex;

const Property no_refresh{"pmoled,refresh-ms", 0};
const Property quick_refresh{"pmoled,refresh-ms", 100};

// A panel that shows noise, so that any byte out of place is seen.
struct Subject {
    explicit Subject(const BoardOptions& options) : board(options), kms(board.card()) { draw(); }

    void draw() {
        picture = Picture::random(kms.width(), kms.height(), ++seed);
        kms.show(picture);
    }

    uint64_t refreshes() const { return stats_of(kms.fd()).refreshes; }
    bool wait_for_refreshes(uint64_t more) const {
        return eventually([&, enough = refreshes() + more] { return refreshes() >= enough; });
    }

    Duration recovery(int64_t since) {
        if (const auto time = watch.recovery(picture, since))
            return *time;
        throw std::runtime_error(board.options().panel +
                                 " did not recover: " + watch.wrong(picture));
    }

    Board board;
    Kms kms;
    Watch watch{board};
    Picture picture;
    uint32_t seed = 0;
};

// The host's load can only lengthen a time, so one trial within the limit shows that the driver
// keeps it.
testing::AssertionResult within(Duration limit, const std::function<Duration()>& trial) {
    auto result = testing::AssertionFailure() << "it took, in ms:";
    for (int tries = 0; tries < 5; tries++) {
        const Duration time = trial();
        if (time <= limit)
            return testing::AssertionSuccess();
        result << ' ' << time.count();
    }
    return result;
}

// The guest mostly waits, so four boards take little longer than one.
void on_each(const std::vector<BoardOptions>& boards,
             const std::function<void(const BoardOptions&)>& test) {
    std::vector<std::jthread> threads;
    for (const BoardOptions& options : boards) {
        threads.emplace_back([&] {
            SCOPED_TRACE(options.panel);
            EXPECT_NO_THROW(test(options));
        });
    }
}

// Between them they have each bus, each way of addressing, and each kind of supply.
std::vector<BoardOptions> four_kinds(const std::vector<Property>& properties) {
    std::vector<BoardOptions> boards{
        {.panel = "ssd1306-128x64", .reset_line = false},
        {.panel = "ssd1309-128x64", .bus = Bus::Spi3, .rails = Rails::External},
        {.panel = "sh1106-128x64", .bus = Bus::Spi4, .rails = Rails::Pump},
        {.panel = "sh1107-64x128"}};
    for (BoardOptions& board : boards)
        board.properties = properties;
    return boards;
}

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

TEST(Refresh, HealsRegistersRamAndLossOfPower) {
    on_each(four_kinds({{"pmoled,refresh-ms", 200}}), [](BoardOptions options) {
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
            panel.board.sim()->brown_out(since);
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

// The strict board fails the test if RAM or a setting is touched while the engine runs.
TEST(Refresh, IsLegalDuringAScrollAndLetsItGoOn) {
    on_each(four_kinds({quick_refresh}), [](const BoardOptions& options) {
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

// Its pump command is legal only while the display is off, so a refresh has to leave it out.
TEST(Refresh, LeavesTheSh1106PumpToBlanking) {
    Subject panel({.panel = "sh1106-128x64", .properties = {quick_refresh}, .strict = false});
    for (uint32_t seed = 1; !needs_power_cycle(panel.board); seed++)
        panel.board.sim()->corrupt_registers(seed, sim::corrupt::power);
    ASSERT_TRUE(panel.wait_for_refreshes(2));
    EXPECT_FALSE(
        panel.board.sim()->violation_kinds().contains(sim::ViolationKind::ConverterWhileOn));
    panel.kms.blank(true);
    panel.kms.blank(false);
    EXPECT_TRUE(shows(panel.board, panel.picture));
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
