// SPDX-License-Identifier: GPL-2.0-only
// The order of power, by the kernel's time stamps on the rails and the bus; and contrast.
#include "support/test.hpp"

#include <linux/fb.h>
#include <pmoled_drm.h>
#include <sys/ioctl.h>

namespace pmoled::vm {
namespace {

using sim::EventKind;
using sim::Rail;

constexpr int64_t settling_ns = 100'000'000;

// What the chip has been through since the last one of these was taken.
class History {
public:
    explicit History(Board& board) {
        const auto chip = board.sim();
        events_ = chip->events();
        chip->clear_events();
    }

    int count(EventKind kind) const {
        return int(std::count_if(events_.begin(), events_.end(),
                                 [&](const sim::Event& event) { return event.kind == kind; }));
    }

    // Both happened once, in this order, and at least that far apart.
    testing::AssertionResult has(EventKind first, EventKind second, int64_t gap_ns = 0) const {
        if (count(first) == 1 && count(second) == 1 && find(first) < find(second) &&
            *find(second)->when - *find(first)->when >= gap_ns)
            return testing::AssertionSuccess();
        return testing::AssertionFailure() << testing::PrintToString(events_);
    }

private:
    const sim::Event* find(EventKind kind) const {
        return &*std::find_if(events_.begin(), events_.end(),
                              [&](const sim::Event& event) { return event.kind == kind; });
    }

    std::vector<sim::Event> events_;
};

void expect_power_up(Board& board, const History& history) {
    const bool pump = board.options().rails == Rails::Pump;
    const EventKind rail_on = pump ? EventKind::VbatOn : EventKind::VccOn;
    EXPECT_TRUE(history.has(EventKind::VddOn, EventKind::ResetReleased));
    EXPECT_TRUE(history.has(EventKind::ResetReleased, EventKind::RamFullyWritten));
    EXPECT_TRUE(history.has(EventKind::RamFullyWritten, rail_on));
    EXPECT_TRUE(history.has(rail_on, EventKind::DisplayOn, settling_ns));
    EXPECT_EQ(board.sim()->pump_on(), pump);
}

void expect_power_down(Board& board, const History& history) {
    const bool pump = board.options().rails == Rails::Pump;
    const EventKind rail_off = pump ? EventKind::VbatOff : EventKind::VccOff;
    EXPECT_TRUE(history.has(EventKind::DisplayOff, rail_off));
    EXPECT_TRUE(history.has(rail_off, EventKind::VddOff, settling_ns));
    if (pump) {
        EXPECT_TRUE(history.has(EventKind::DisplayOff, EventKind::PumpOff));
        EXPECT_TRUE(history.has(EventKind::PumpOff, EventKind::VddOff, settling_ns));
    }
}

bool unpowered(const sim::Simulator& chip) {
    return !chip.rail_on(Rail::Vdd);
}

struct Supply {
    std::string panel;
    Rails rails;
    Bus bus;

    friend std::ostream& operator<<(std::ostream& out, const Supply& it) {
        return out << test_name(it.panel) << (it.rails == Rails::Pump ? "_pump" : "_external");
    }
};

class Order : public testing::TestWithParam<Supply> {};

TEST_P(Order, HoldsForStartBlankUnbindAndShutdown) {
    Board board({.panel = GetParam().panel, .bus = GetParam().bus, .rails = GetParam().rails});
    const auto up = [&](const char* step) {
        SCOPED_TRACE(step);
        EXPECT_TRUE(board.wait_until_lit());
        expect_power_up(board, History(board));
    };
    // With no waiting: the power may be cut as soon as each of these calls returns.
    const auto down = [&](const char* step) {
        SCOPED_TRACE(step);
        expect_power_down(board, History(board));
    };

    up("start");
    {
        Kms kms(board.card());
        const Picture picture = Picture::random(kms.width(), kms.height(), 1);
        kms.show(picture);
        kms.blank(true);
        EXPECT_TRUE(board.wait_for(unpowered));
        down("blank");
        kms.blank(false);
        up("unblank");
        EXPECT_TRUE(shows(board, picture));

        board.unbind();
        down("unbind");
    }
    board.bind();
    up("bind");
    board.shut_down();
    down("shutdown");
}

INSTANTIATE_TEST_SUITE_P(Power, Order,
                         testing::Values(Supply{"ssd1306-128x64", Rails::Pump, Bus::I2c},
                                         Supply{"ssd1306-128x64", Rails::External, Bus::Spi4},
                                         Supply{"ssd1315-128x64", Rails::Pump, Bus::Spi3},
                                         Supply{"ssd1315-128x64", Rails::External, Bus::I2c},
                                         Supply{"ssd1312-128x64", Rails::Pump, Bus::I2c},
                                         Supply{"ssd1316-96x32", Rails::Pump, Bus::Spi4},
                                         Supply{"sh1106-128x64", Rails::Pump, Bus::Spi4},
                                         Supply{"sh1106-128x64", Rails::External, Bus::I2c},
                                         Supply{"ssd1305-128x32", Rails::External, Bus::Spi4},
                                         Supply{"ssd1309-128x64", Rails::External, Bus::I2c},
                                         Supply{"sh1107-64x128", Rails::External, Bus::Spi3},
                                         Supply{"sh1108-128x160", Rails::External, Bus::I2c}),
                         testing::PrintToStringParamName());

TEST(Power, SuspendKeepsTheOrderThePictureAndTheContrast) {
    if (!exists("/sys/power/pm_test"))
        GTEST_SKIP() << "this kernel cannot test suspend";
    Board i2c({.rails = Rails::Pump});
    Board spi({.panel = "sh1106-128x64", .bus = Bus::Spi4, .rails = Rails::External});
    Board blanked({.rails = Rails::Pump});
    const Picture picture = Picture::random(128, 64, 2);
    Kms kms(i2c.card());
    kms.show(picture);
    write_file(spi.fb(), fbdev_bytes(spi.fb(), picture));
    Kms dark(blanked.card());
    dark.show(picture);
    dark.blank(true);
    ASSERT_TRUE(blanked.wait_for(unpowered));
    blanked.take_events();
    for (Board* board : {&i2c, &spi}) {
        write_file(board->backlight() + "/brightness", "42");
        ASSERT_TRUE(shows(*board, picture));
        board->sim()->clear_events();
    }

    suspend_and_resume();

    for (Board* board : {&i2c, &spi}) {
        EXPECT_TRUE(shows(*board, picture));
        EXPECT_EQ(board->sim()->contrast(), 42);
        const History history(*board);
        expect_power_down(*board, history);
        expect_power_up(*board, history);
        EXPECT_TRUE(history.has(EventKind::VddOff, EventKind::VddOn, 900'000'000));
    }
    EXPECT_EQ(blanked.take_events().size(), 0U);
}

// With no rails and no reset line, nothing but the driver's order keeps old RAM off the glass.
TEST(Power, TheGlassIsDarkThroughoutStartUp) {
    for (const char* panel : {"ssd1306-128x32", "sh1108-128x160"}) {
        Board board({.panel = panel, .reset_line = false, .attach = false});
        int most_lit = 0;
        bool switched_off = false, off_before_data = true;
        board.observe([&](const BusEvent& event, const sim::Simulator& chip) {
            most_lit = std::max(most_lit, chip.glass().lit_count());
            if (event.bytes.empty())
                return;
            if (event.bytes[0] == 0x40)
                off_before_data &= switched_off;
            else
                switched_off |= std::count(event.bytes.begin(), event.bytes.end(), 0xae) > 0;
        });
        board.attach();
        board.observe({});
        EXPECT_EQ(most_lit, 0) << panel;
        EXPECT_TRUE(switched_off && off_before_data) << panel;
        EXPECT_FALSE(board.sim()->noise_was_visible()) << panel;
    }
}

// The guest has a regulator that is called "vbat", as many boards do.
TEST(Power, ARailThatTheDeviceTreeDoesNotNameIsLeftAlone) {
    Board board({.reset_line = false});
    board.detach();
    const auto events = board.take_events();
    ASSERT_FALSE(events.empty());
    for (const BusEvent& event : events)
        ASSERT_NE(event.type, VBUS_EVENT_SIGNAL) << "signal " << event.target;
}

TEST(Power, NothingIsSentAfterShutdown) {
    for (const Bus bus : {Bus::I2c, Bus::Spi4}) {
        Board board({.bus = bus, .rails = Rails::Pump, .properties = {{"pmoled,refresh-ms", 100}}});
        const std::string fb = board.fb(), backlight = board.backlight();
        const std::string frame = fbdev_bytes(fb, Picture(128, 64, true));
        std::optional<Kms> kms(board.card());
        kms->show(Picture::random(128, 64, 3));
        drm_pmoled_scroll scroll{};
        scroll.dy = 1;
        scroll.flags = DRM_PMOLED_SCROLL_NO_ENGINE;
        scroll.speed = 50'000;
        ASSERT_EQ(drmIoctl(kms->fd(), DRM_IOCTL_PMOLED_SET_SCROLL, &scroll), 0);

        board.shut_down();
        EXPECT_TRUE(unpowered(*board.sim()));
        board.take_events();

        // Programs still run while the kernel shuts its devices down. Their calls may fail.
        for (const auto& attempt : std::vector<std::function<void()>>{
                 [&] { kms->show(Picture::random(128, 64, 4)); },
                 [&] {
                     Buffer buffer(*kms);
                     kms->commit(buffer);
                 },
                 [&] { write_file(backlight + "/brightness", "9"); },
                 [&] { kms.reset(); },
                 [&] { write_file(fb, frame); },
             }) {
            try {
                attempt();
            } catch (const std::system_error&) {
            }
        }
        board.wait_until_quiet(300ms, 2s); // three periods of the refresh
        board.detach();
        EXPECT_EQ(board.take_events().size(), 0U);
    }
}

TEST(Power, FbdevBlankingFollowsTheOrder) {
    Board board({.rails = Rails::Pump});
    const Picture picture = Picture::random(128, 64, 5);
    write_file(board.fb(), fbdev_bytes(board.fb(), picture));
    ASSERT_TRUE(shows(board, picture));
    board.sim()->clear_events();

    const File fb(board.fb());
    ASSERT_EQ(ioctl(fb.fd(), FBIOBLANK, FB_BLANK_POWERDOWN), 0);
    EXPECT_TRUE(board.wait_for(unpowered));
    expect_power_down(board, History(board));
    ASSERT_EQ(ioctl(fb.fd(), FBIOBLANK, FB_BLANK_UNBLANK), 0);
    EXPECT_TRUE(shows(board, picture));
    expect_power_up(board, History(board));
}

bool reaches_contrast(Board& board, int contrast) {
    return board.wait_for([&](auto& chip) { return chip.lit() && chip.contrast() == contrast; });
}

TEST(Backlight, IsTheContrast) {
    Board board;
    EXPECT_EQ(read_number(board.backlight() + "/max_brightness"), 255);
    EXPECT_EQ(read_number(board.backlight() + "/brightness"), board.sim()->contrast());
    for (const int level : {255, 1, 100, 0}) {
        write_file(board.backlight() + "/brightness", std::to_string(level));
        EXPECT_TRUE(reaches_contrast(board, level)) << level;
        EXPECT_EQ(read_number(board.backlight() + "/actual_brightness"), level);
    }
}

TEST(Backlight, LowestIsLegalForTheChip) {
    Board board({.panel = "ssd1315-128x64"});
    write_file(board.backlight() + "/brightness", "0");
    EXPECT_TRUE(reaches_contrast(board, 1));
}

TEST(Backlight, SurvivesBlanking) {
    Board board({.rails = Rails::Pump});
    Kms kms(board.card());
    kms.show(Picture(128, 64, true));
    write_file(board.backlight() + "/brightness", "17");
    for (const int level : {17, 200}) {
        kms.blank(true);
        ASSERT_TRUE(board.wait_for(unpowered));
        if (level != 17)
            write_file(board.backlight() + "/brightness", std::to_string(level));
        EXPECT_TRUE(unpowered(*board.sim()));
        kms.blank(false);
        ASSERT_TRUE(board.wait_until_lit());
        EXPECT_EQ(board.sim()->contrast(), level);
    }
}

TEST(Backlight, AnotherDisplaysBlankingDoesNotWaitForOurBus) {
    // Its status is read every second, and that read waits 20 s for a simulator that is held.
    Board board({.panel = "sh1106-128x64"});
    const auto stops_answers = board.sim();
    std::this_thread::sleep_for(1500ms);
    const std::string blank = " >/sys/class/graphics/fb0/blank;";
    EXPECT_EQ(shell("echo 0" + blank + "echo 4" + blank + "echo 0" + blank, {.limit = 15s}).status,
              0);
}

// The kernel tells every backlight when any framebuffer is blanked.
TEST(Backlight, IgnoresAnotherDisplaysBlanking) {
    Board board, other;
    const int contrast = board.sim()->contrast();
    const File fb(other.fb());
    ASSERT_EQ(ioctl(fb.fd(), FBIOBLANK, FB_BLANK_UNBLANK), 0);
    ASSERT_EQ(ioctl(fb.fd(), FBIOBLANK, FB_BLANK_POWERDOWN), 0);
    ASSERT_TRUE(other.wait_until_lit(false));
    board.wait_until_quiet();
    EXPECT_TRUE(board.lit());
    EXPECT_EQ(board.sim()->contrast(), contrast);
}

} // namespace
} // namespace pmoled::vm
