// SPDX-License-Identifier: GPL-2.0-only
#include "in_terminal.hpp"
#include "oledctl_run.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>

namespace pmoled::vm::ctl {
namespace {

class OledctlTune : public testing::Test {
protected:
    void TearDown() override { shell("rm -rf /boot/firmware /etc/pmoled /run/oledctl"); }

    /// What the driver itself makes of the test card.
    static Picture test_card(Board& board) {
        output({"testcard"});
        return board.glass();
    }

    /// Sends a line, and waits until it is on the panel.
    static bool apply(Process& tune, const std::string& line) {
        tune.send(line + "\r\n");
        return tune.wait_for_output(line + ": about");
    }

    static void expect_driver_has(Board& board, const sim::Registers& before) {
        ASSERT_TRUE(eventually([&] { return run(command({"testcard"})).status == 0; }));
        const sim::Registers now = board.sim()->registers();
        EXPECT_EQ(std::tuple(now.clock, now.vcomh, now.charge_pump, now.contrast, now.supply),
                  std::tuple(before.clock, before.vcomh, before.charge_pump, before.contrast,
                             before.supply));
        EXPECT_TRUE(board.lit());
    }

    /// Gives the board a line in config.txt.
    static void set_up(const Board& board, const std::string& parameters) {
        const Result result =
            shell("mkdir -p /boot/firmware/overlays && cd /boot/firmware && touch config.txt "
                  "overlays/pmoled-i2c.dtbo overlays/pmoled-spi.dtbo && oledctl setup --no-start " +
                  board.options().panel + " --bus i2c-" + std::to_string(board.bus_number()) + " " +
                  parameters);
        ASSERT_EQ(result.status, 0) << result;
    }
};

TEST_F(OledctlTune, EachLineReachesTheChipOnEveryBusAndTheDriverGetsItBack) {
    for (const Bus bus : {Bus::I2c, Bus::Spi4, Bus::Spi3}) {
        Board board({.panel = "ssd1315-128x64",
                     .bus = bus,
                     .rails = bus == Bus::Spi4 ? Rails::Pump : Rails::None,
                     .properties = {{"rotation", 90}, {"pmoled,vcomh", 0x20}},
                     .strict = false});
        output({"contrast", "99"});
        const Picture card = test_card(board);
        const sim::Registers before = board.sim()->registers();
        Process tune(command({"tune", "precharge=0x11"}));
        ASSERT_TRUE(tune.wait_for_output("test card is showing")) << tune.err();
        EXPECT_TRUE(shows_now(board, card));
        EXPECT_EQ(board.sim()->contrast(), 99);

        board.sim()->clear_violations();
        board.sim()->clear_events();
        tune.send("\xef\xbb\xbf# from a file\n\n");
        ASSERT_TRUE(apply(tune, "clock=0xf1 contrast=3")) << tune.err();
        ASSERT_TRUE(apply(tune, "mirror_x"));
        EXPECT_TRUE(board.sim()->events().empty()) << "it has stayed lit";
        ASSERT_TRUE(apply(tune, "pump=0x95"));
        const sim::Registers now = board.sim()->registers();
        EXPECT_EQ(std::tuple(now.clock, now.precharge, now.vcomh, now.charge_pump, now.contrast),
                  std::tuple(0xf1, 0x11, 0x20, 0x95, 3));
        EXPECT_TRUE(shows_now(board, card.mirrored(false, true)));
        EXPECT_THAT(tune.err(),
                    HasSubstr("pump=0x95: about " +
                              std::to_string(std::lround(board.sim()->frame_rate_hz())) + " "));
        EXPECT_EQ(board.violations(), "");

        const Result result = tune.wait();
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_EQ(result.out,
                  "mirror_x=on contrast=3 clock=0xf1 precharge=0x11 vcomh=0x20 pump=0x95\n");
        EXPECT_TRUE(board.bound());
        expect_driver_has(board, before);
    }
}

TEST_F(OledctlTune, ItWorksBehindEveryAdapterThatTheDriverServes) {
    for (const BoardOptions& options :
         {BoardOptions{.properties = {{"pmoled,max-message-bytes", 16}}, .strict = false},
          BoardOptions{.hidden_limit = 20, .strict = false},
          BoardOptions{.adapter = Adapter::SmbusByte, .strict = false},
          BoardOptions{.bus = Bus::Spi4, .declared_limit = 16, .strict = false}}) {
        Board board(options);
        const Picture card = test_card(board);
        board.take_events();
        Process tune(command({"tune"}));
        ASSERT_TRUE(apply(tune, "clock=0xf0")) << tune.err();
        EXPECT_TRUE(shows_now(board, card));
        for (const BusEvent& event : board.take_events())
            ASSERT_LE(event.bytes.size(), 16U);
        EXPECT_EQ(tune.wait().status, 0);
    }
}

TEST_F(OledctlTune, ThereIsNoResetAndNoPumpUnderAnExternalSupply) {
    Board board({.panel = "ssd1315-128x64", .rails = Rails::External, .strict = false});
    const Picture card = test_card(board);
    message(2, {"tune", "pump=0x95"});
    board.sim()->clear_events();
    Process tune(command({"tune"}));
    ASSERT_TRUE(apply(tune, "iref_mode=0x30")) << tune.err();
    EXPECT_TRUE(shows_now(board, card));
    EXPECT_FALSE(board.sim()->pump_on());
    const auto events = board.sim()->events();
    const auto supply_on = std::ranges::find(events, sim::EventKind::VccOn, &sim::Event::kind);
    ASSERT_TRUE(supply_on != events.end());
    EXPECT_EQ(std::ranges::count(supply_on, events.end(), sim::EventKind::ResetAsserted,
                                 &sim::Event::kind),
              0);
    EXPECT_EQ(tune.wait().status, 0);
}

TEST_F(OledctlTune, OffsetsAndLayoutPutOddGlassRight) {
    const Picture card = [] {
        Board usual({.panel = "sh1106-72x40"});
        return test_card(usual);
    }();
    sim::Module odd = sim::find_module("sh1106-72x40");
    odd.seg_offset = 26;
    odd.com_offset = 4;
    odd.com_layout = sim::ComLayout::Sequential;
    Board board({.panel = "sh1106-72x40", .glass = odd, .strict = false});
    Process tune(command({"tune"}));
    for (const char* line : {"col_offset=26", "com_offset=4", "com_layout=sequential"}) {
        EXPECT_NE(board.glass(), card);
        ASSERT_TRUE(apply(tune, line)) << tune.err();
    }
    EXPECT_TRUE(shows_now(board, card));
    EXPECT_EQ(tune.wait().out, "col_offset=26 com_offset=4 com_layout=sequential\n");
}

TEST_F(OledctlTune, TheDriverGetsThePanelBackHoweverItEnds) {
    // With no reset line, nothing but a command takes the reference back.
    sim::Module with_reference = sim::find_module("ssd1306-128x64");
    with_reference.controller = sim::Controller::SSD1315;
    Board board({.bus = Bus::Spi4, .reset_line = false, .glass = with_reference, .strict = false});
    output({"contrast", "77"});
    const sim::Registers before = board.sim()->registers();
    for (const int signal : {SIGINT, SIGHUP, SIGKILL, 0}) {
        Process tune(command({"tune"}));
        ASSERT_TRUE(apply(tune, "iref_mode=0x10")) << tune.err();
        ASSERT_NE(board.sim()->registers().supply, before.supply);
        tune.signal(SIGTSTP);
        ASSERT_TRUE(apply(tune, "vcomh=0")) << tune.err();
        if (signal)
            kill(-tune.pid(), signal);
        else
            tune.send("precharge=0\nclock=1\n");
        const Result result = tune.wait();
        EXPECT_EQ(result.status, signal ? 128 + signal : 2) << result;
        EXPECT_EQ(result.out, signal == SIGKILL ? "" : "contrast=77 vcomh=0x00 iref_mode=0x10\n");
        ASSERT_TRUE(eventually([] { return find_paths("/run/oledctl/lent-*").empty(); }));
        expect_driver_has(board, before);
    }
}

TEST_F(OledctlTune, ARefusalLeavesThePanelWithTheDriver) {
    Board board({.properties = {{"pmoled,refresh-ms", 0}}});
    board.sim()->clear_events();
    EXPECT_THAT(message(5, {"tune"}, video_user), HasSubstr("sudo"));
    EXPECT_THAT(message(2, {"tune", "clok=1"}), HasSubstr("clock"));
    message(2, {"tune", "width=64"});
    message(2, {"tune", "pump=0xff"});
    EXPECT_THAT(message(1, {"tune", "--keep"}), HasSubstr("config.txt"));
    const Kms drawing(board.card());
    message(6, {"tune"});
    EXPECT_TRUE(board.sim()->events().empty());
}

TEST_F(OledctlTune, KeysChangeTheSettingsAndItOffersToKeepThem) {
    Board board({.strict = false});
    set_up(board, "dim_ms=60000");
    InTerminal terminal("oledctl tune");
    ASSERT_TRUE(terminal.wait_for("about 88 frames")) << terminal.printed;
    // Up from the first row leads to the last ones: iref_mode, pump, vcomh, precharge and clock.
    terminal.type("+r\x1b[A\x1b[Ak\x1b[D\x1bOAk\x1b[5~\x1b[15~");
    ASSERT_TRUE(terminal.wait_for("about 93 frames")) << terminal.printed;
    EXPECT_EQ(board.sim()->registers().vcomh, 0x20);
    EXPECT_EQ(board.sim()->registers().clock, 0x90);
    terminal.type("\n");
    ASSERT_TRUE(terminal.wait_for("\nclock=0x90 vcomh=0x20\r\n")) << terminal.printed;
    ASSERT_TRUE(terminal.wait_for("Keep clock=0x90 vcomh=0x20, in"));
    EXPECT_TRUE(board.bound());
    EXPECT_TRUE(terminal.echoes());
    terminal.type("y\n");
    EXPECT_EQ(terminal.process.wait().status, 0);
    EXPECT_THAT(output({"setup", "--list"}),
                testing::ContainsRegex("dim_ms=60000 .*clock=0x90 vcomh=0x20"));
}

TEST_F(OledctlTune, KeepChangesOnlyWhatWasTunedAndASavedContrastFollows) {
    Board board(
        {.properties = {{"pmoled,clock", 0xf0}, {"pmoled,internal-iref"}}, .strict = false});
    set_up(board, "clock=0xf0 iref dim_ms=60000");
    const std::string before = read_file("/boot/firmware/config.txt");
    ASSERT_EQ(shell("oledctl contrast 50 && oledctl save").status, 0);
    const std::string lines = "clock=0x80\ncontrast=5 mirror_y\n";
    EXPECT_THAT(run(command({"tune"}), {.input = lines}).err,
                HasSubstr("tune --keep mirror_y=on contrast=5 clock=0x80"));
    EXPECT_EQ(run(command({"tune", "--keep"}), {.input = lines + "yes\n"}).status, 2);
    EXPECT_EQ(read_file("/boot/firmware/config.txt"), before);

    const Result kept = run(command({"tune", "--keep"}), {.input = lines});
    EXPECT_EQ(kept.status, 0) << kept;
    EXPECT_THAT(output({"setup", "--list"}),
                AllOf(testing::ContainsRegex(" iref dim_ms=60000 .*mirror_y contrast=5"),
                      Not(HasSubstr("clock"))));
    EXPECT_EQ(board.sim()->contrast(), 5);
    EXPECT_THAT(shell("cat /etc/pmoled/*.conf").out, HasSubstr("contrast = 5\n"));
}

TEST_F(OledctlTune, KeepLeavesWhatWaitsForABootAndAPassingContrastAlone) {
    Board board({.panel = "sh1106-128x64", .strict = false});
    set_up(board, "clock=0xf0 col_offset=0");
    ASSERT_EQ(shell("oledctl contrast 50 && oledctl save && oledctl contrast 9").status, 0);
    EXPECT_EQ(run(command({"tune", "--keep", "vcomh=0x10"})).status, 0);
    EXPECT_THAT(output({"setup", "--list"}),
                AllOf(testing::ContainsRegex("clock=0xf0 col_offset=0 .*vcomh=0x10"),
                      Not(HasSubstr("contrast"))));
    EXPECT_THAT(shell("cat /etc/pmoled/*.conf").out, HasSubstr("contrast = 50\n"));

    // These are the running values, but they are named.
    EXPECT_EQ(run(command({"tune", "--keep", "col_offset=2"}), {.input = "contrast=9\n"}).status,
              0);
    EXPECT_THAT(output({"setup", "--list"}),
                AllOf(testing::ContainsRegex("clock=0xf0 .*vcomh=0x10 contrast=9"),
                      Not(HasSubstr("col_offset"))));
    EXPECT_THAT(shell("cat /etc/pmoled/*.conf").out, HasSubstr("contrast = 9\n"));
}

TEST_F(OledctlTune, InfoShowsWhatTheChipWasSent) {
    Board board({.panel = "asi-o-04274", .properties = {{"pmoled,clock", 0xa1}}});
    const std::string hz = std::to_string(std::lround(board.sim()->frame_rate_hz()));
    EXPECT_THAT(output({"info"}),
                AllOf(HasSubstr("col_offset=28 com_offset=0 com_layout=alternate clock=0xa1 "
                                "precharge=0x1f vcomh=0x20 pump=0x95 iref_mode=0x30\n"),
                      HasSubstr("about " + hz + " Hz")));
    EXPECT_THAT(
        output({"info", "--json"}),
        AllOf(has("clock", "161"), has("com_layout", "\"alternate\""), has("frame_rate_hz", hz)));
}

} // namespace
} // namespace pmoled::vm::ctl
