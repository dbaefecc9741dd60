// SPDX-License-Identifier: GPL-2.0-only
// The self-test on a production line: modules that are exchanged, batches, and what is required.
#include "in_terminal.hpp"
#include "line_operator.hpp"
#include "oledctl_run.hpp"
#include "support/ioctl.hpp"

#include <pmoled/pmoled.hpp>

#include <csignal>
#include <future>
#include <random>

#include <sys/time.h>
#include <sys/wait.h>

namespace pmoled::vm::ctl {
namespace {

using testing::ContainsRegex;

bool is_lost(const Board& board) {
    return info_of(File(board.card(), O_ACCMODE).fd()).state & DRM_PMOLED_STATE_LOST;
}

// With the pull-ups gone with the module, each transfer of i2c-gpio takes 800 ms to fail.
TEST(TestLine, AModuleThatWasJustPluggedInPasses) {
    for (const auto& [reset_line, timeout] : {std::pair{true, 0ms}, {false, 0ms}, {true, 800ms}}) {
        Board board({.reset_line = reset_line, .strict = false});
        board.unplug();
        board.jam(timeout);
        output({"invert", "on"});
        ASSERT_TRUE(eventually([&] { return is_lost(board); }));
        EXPECT_EQ(run(command({"selftest", "--auto"})).status, 3);
        board.jam(0ms);
        board.plug();
        EXPECT_THAT(output({"selftest", "--auto", "--json"}), has("errors", "0"));
        EXPECT_TRUE(board.lit());
    }
}

TEST(TestLine, AModuleThatWasExchangedUnnoticedIsStartedFirst) {
    for (const Bus bus : {Bus::I2c, Bus::Spi4}) {
        Board board({.bus = bus, .properties = {{"pmoled,refresh-ms", 0}}, .strict = false});
        board.sim()->brown_out(now_ns());
        Process test(command({"selftest"}));
        size_t heard = 0;
        ASSERT_THAT(next_question(test, heard), HasSubstr("light up"));
        EXPECT_TRUE(shows_now(board, Picture(128, 64, true)));
    }
}

TEST(TestLine, AProgramThatKeepsTestingDoesNotKeepAStuckBusBusy) {
    Board board({.strict = false});
    board.jam(800ms);
    Panel panel = Panel::open();
    for (int round = 0; round < 12; round++)
        EXPECT_EQ(panel.selftest().ack, SelfTest::Result::Failed);
    const auto timeouts = std::ranges::count_if(
        board.take_events(), [](const BusEvent& event) { return event.flags & VBUS_STUCK; });
    // Two earn the rest, four end it, and a slow guest may see it run out once.
    EXPECT_THAT(timeouts, AllOf(testing::Ge(5), testing::Le(7)));
    board.jam(0ms);
}

// After starting the chip the driver's test pauses for as long as that took, here over half a
// second. The picture is sent again within that time.
TEST(TestLine, ATransferThatFailsBetweenTheDriversStepsFailsTheUnit) {
    Board board({.properties = {{"pmoled,refresh-ms", 0}}, .bus_hz = 20'000, .strict = false});
    Kms kms(board.card());
    board.sim()->brown_out(now_ns());
    board.set_real_time(true);
    Process test(command({"selftest", "--require", "no_display", "--json"}));
    ASSERT_TRUE(board.wait_until_lit());
    board.set_real_time(false);
    board.fail_after(1);
    kms.show(Picture::random(128, 64, 1));
    test.send("yes\n");
    const Result result = test.wait();
    EXPECT_EQ(result.status, 3) << result;
    EXPECT_THAT(result.out, Not(has("errors", "0")));
}

TEST(TestLine, AJobInTheBackgroundStopsBeforeItLightsAnything) {
    Board board({.strict = false});
    for (const std::string name : {"selftest", "tune"}) {
        board.sim()->clear_events();
        InTerminal terminal("sh -mc 'oledctl " + name +
                            " & wait; echo stopped; read key; fg; echo ended'");
        ASSERT_TRUE(terminal.wait_for("stopped")) << terminal.printed;
        EXPECT_TRUE(board.sim()->events().empty());
        terminal.type("\n");
        ASSERT_TRUE(terminal.wait_for(name == "tune" ? "frames" : "quit]? ")) << terminal.printed;
        terminal.type("q\n");
        ASSERT_TRUE(terminal.wait_for("ended")) << terminal.printed;
    }
}

TEST(TestLine, ADarkUnitGetsNoMoreQuestions) {
    Board board;
    const Result result = run(command({"selftest", "--json"}), {.input = "no\n"});
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.out, has("cause", "\"no_display\""));
    EXPECT_THAT(result.err, Not(HasSubstr("missing line")));
}

TEST(TestLine, TheLibrarysTestEndsUnderAPeriodicSignal) {
    Board board({.panel = "sh1106-128x64"});
    const pid_t child = check(fork(), "fork");
    if (child == 0) {
        struct sigaction action = {};
        action.sa_handler = [](int) {};
        sigaction(SIGALRM, &action, nullptr);
        Panel panel = Panel::open();
        const itimerval period{{0, 10'000}, {0, 10'000}};
        setitimer(ITIMER_REAL, &period, nullptr);
        _exit(panel.selftest().ram == SelfTest::Result::Passed ? 0 : 1);
    }
    int status = -1;
    if (!eventually([&] { return waitpid(child, &status, WNOHANG) == child; })) {
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
    }
    EXPECT_EQ(status, 0);
}

TEST(TestLine, TheDimPatternIsAShareOfThePanelsOwnContrast) {
    Board board({.panel = "oel9m0083"});
    Process test(command({"selftest"}));
    size_t heard = 0;
    for (int question = 1; question < 10; question++) {
        ASSERT_NE(next_question(test, heard), "");
        test.send("yes\n");
    }
    ASSERT_THAT(next_question(test, heard), HasSubstr("dimly"));
    EXPECT_EQ(board.sim()->contrast(), 5);
}

// All wait at once, as the wait is long.
TEST(TestLine, APanelThatNobodyAttendsGoesDarkUntilAKey) {
    Board piped, typed, tuned({.strict = false});
    const Picture lit(128, 64, true);
    Process script(command({"-d", piped.name(), "selftest"}));
    InTerminal person("oledctl -d " + typed.name() + " selftest");
    InTerminal tuner("oledctl -d " + tuned.name() + " tune");
    size_t heard = 0;
    ASSERT_THAT(next_question(script, heard), HasSubstr("light up"));
    ASSERT_TRUE(piped.wait_until_lit(false, 30s + patience));
    script.send("\n");
    EXPECT_TRUE(shows(piped, lit));

    ASSERT_TRUE(person.wait_for("Press a key", 30s + patience)) << person.printed;
    EXPECT_FALSE(typed.lit());
    person.type("n");
    ASSERT_TRUE(person.wait_for("quit]? "));
    EXPECT_TRUE(shows_now(typed, lit));
    person.type("y\n");
    EXPECT_TRUE(person.wait_for("missing line")) << person.printed;

    ASSERT_TRUE(tuner.wait_for("Press a key", 30s + patience)) << tuner.printed;
    EXPECT_FALSE(tuned.lit());
    tuner.type("\n");
    ASSERT_TRUE(tuner.wait_for("frames a second"));
    EXPECT_TRUE(tuned.lit());
    tuner.type("\n");
    EXPECT_EQ(tuner.process.wait().status, 0);
}

TEST(TestLine, RequiredChecksMustPassAndAreEnough) {
    {
        Board mute({.panel = "sh1106-128x64", .reads = sim::Reads::Nak});
        EXPECT_THAT(output({"selftest", "--require", "acknowledge"}),
                    ContainsRegex("result: +passed"));
        const Result unread = run(command({"selftest", "--require", "acknowledge,ram", "--json"}));
        EXPECT_EQ(unread.status, 3);
        EXPECT_THAT(unread.out, has("cause", "\"ram\""));

        const Words by_eye = command({"selftest", "--require", "no-display, wrong_display"});
        EXPECT_EQ(run(by_eye, {.input = "y\ny\n"}).status, 0);
        EXPECT_EQ(run(by_eye, {.input = "y\nskip\n"}).status, 1);
        EXPECT_THAT(message(2, {"selftest", "--require", "rom"}), HasSubstr("ram"));
        message(2, {"selftest", "--require", ""});
        message(2, {"selftest", "--require", "identity"});
        message(2, {"selftest", "--auto", "--require", "pixel_short"});
    }
    Board spi({.bus = Bus::Spi4});
    EXPECT_THAT(message(2, {"selftest", "--status-byte", "6"}), HasSubstr("write-only"));
}

TEST(TestLine, AWrongChipFailsByItsStatusByte) {
    Board board({.glass = sim::find_module("ssd1315-128x64"), .strict = false});
    EXPECT_THAT(output({"selftest", "--auto"}), ContainsRegex("status byte: +0x00"));
    output({"selftest", "--auto", "--status-byte", "0x40"});
    const Result wrong = run(command({"selftest", "--auto", "--status-byte", "6"}));
    EXPECT_EQ(wrong.status, 3);
    EXPECT_THAT(wrong.out, ContainsRegex("identity: +failed .the status byte is 0x00, not 0x06"));
}

TEST(TestLine, DigitsCanBeReadOnAnyGlassAndYesDoesNotPass) {
    for (const auto& [panel, rotation] : {std::pair{"ssd1306-96x16", 0},
                                          {"ssd1306-96x16", 90},
                                          {"ssd1306-64x32", 270},
                                          {"sh1108-128x160", 0}}) {
        Board board({.panel = panel, .bus = Bus::Spi4, .properties = {{"rotation", rotation}}});
        Process test(command({"selftest", "--auto", "--digits"}), video_user);
        size_t heard = 0;
        ASSERT_THAT(next_question(test, heard), HasSubstr("Which four digits"));
        test.send("12\n");
        ASSERT_THAT(next_question(test, heard), HasSubstr("not the digits"));
        const Picture upright = board.glass().rotated(360 - rotation);
        save_picture(upright, "digits");
        test.send(line_operator::read_digits(upright) + "\r\n");
        EXPECT_EQ(test.wait().status, 0) << panel << " at " << rotation;
    }
    Board board({.bus = Bus::Spi4});
    EXPECT_EQ(shell("yes | oledctl selftest --digits").status, 3);
}

TEST(TestLine, HoldsAPatternByName) {
    Board board({.strict = false});
    Kms kms(board.card());
    const Picture picture = Picture::random(128, 64, 1);
    kms.show(picture);
    for (const int percent : {10, 20, 30, 50, 100}) {
        board.sim()->brown_out(now_ns());
        Process hold(command({"selftest", "--pattern", std::to_string(percent) + "%", "--contrast",
                              "9", "--time", "1h"}));
        ASSERT_TRUE(hold.wait_for_output("Showing"));
        EXPECT_NEAR(board.glass().lit_count() * 100.0 / (128 * 64), percent, 0.1);
        EXPECT_EQ(board.sim()->contrast(), 9);
        if (percent == 50) {
            EXPECT_TRUE(shows_now(board, line_operator::good_patterns().at("checkerboard")));
        }
    }
    output({"selftest", "--pattern", "frame", "--time", "10ms"});
    EXPECT_TRUE(shows(board, picture));
    EXPECT_THAT(message(2, {"selftest", "--pattern", "stripes"}), HasSubstr("checkerboard"));
    message(2, {"selftest", "--pattern", "101%"});
    message(2, {"selftest", "--pattern", "lit", "--batch"});
    board.unplug();
    message(3, {"selftest", "--pattern", "lit"});
}

TEST(TestLine, TheReportCarriesReadingsAndTheCosmeticCheck) {
    Board board;
    Process test(command({"selftest", "--auto", "--json", "--cosmetic", "--measure", "lit",
                          "--measure", "off", "--reading", "lux=a=\"1\""}));
    size_t heard = 0;
    ASSERT_THAT(next_question(test, heard), HasSubstr("cracks"));
    EXPECT_FALSE(board.lit());
    test.send("no\n");
    ASSERT_THAT(next_question(test, heard), HasSubstr("meter"));
    EXPECT_TRUE(shows_now(board, Picture(128, 64, true)));
    test.send("21.5 mA\n");
    ASSERT_THAT(next_question(test, heard), HasSubstr("pattern: off"));
    EXPECT_FALSE(board.sim()->pump_on());
    test.send("3 µA\n");
    const Result result = test.wait();
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.out, AllOf(finds("cosmetic", "failed"), has("lit", "\"21.5 mA\""),
                                  has("off", "\"3 µA\""), has("lux", R"("a=\"1\"")")));
    message(2, {"selftest", "--reading", "lux"});
    message(2, {"selftest", "--reading", "lit=1", "--measure", "lit"});
}

TEST(TestLine, ABatchEndsWithItsYieldHoweverItEnds) {
    Board board({.rails = Rails::Pump});
    const Words batch = command({"selftest", "--batch", "--require", "no_display,missing_line"});
    // A scanner's empty lines, an answer too many, a unit that is tested again, and a skip.
    const Result mixed =
        run(batch, {.input = "A1\r\n\ny\ny\ny\nA2\nn\nA3\ny\nn\nA2\ny\ny\nA4\ny\ns\n"});
    EXPECT_EQ(mixed.status, 3);
    EXPECT_EQ(mixed.out, "A1: passed\n"
                         "A2: failed (no display: pattern: all lit)\n"
                         "A3: failed (missing line: pattern: all lit)\n"
                         "A2: passed\n"
                         "A4: incomplete\n"
                         "units:           4\n"
                         "passed:          2\n"
                         "failed:          1\n"
                         "  missing line:  1\n"
                         "undecided:       1\n"
                         "retests:         1\n"
                         "yield:           50%\n");
    for (const std::string quit : {"quit", "QUIT", "Q"})
        EXPECT_EQ(run(batch, {.input = "Q1\ny\ny\n" + quit + "\nA2\nn\n"}).status, 0) << quit;
    EXPECT_EQ(shell("yes | oledctl selftest --batch").status, 1);
    EXPECT_THAT(run(batch, {.input = std::string(300, '7')}).err, HasSubstr("longer than"));

    Process test(command({"selftest", "--batch", "--auto", "--json"}));
    size_t heard = 0;
    ASSERT_THAT(next_question(test, heard), HasSubstr("serial number"));
    test.send("B1\n");
    ASSERT_THAT(next_question(test, heard), HasSubstr("serial number"));
    EXPECT_FALSE(board.sim()->rail_on(sim::Rail::Vdd)) << "while the unit is exchanged";
    test.signal(SIGINT);
    const Result stopped = test.wait();
    EXPECT_EQ(stopped.status, 128 + SIGINT);
    EXPECT_THAT(stopped.out, HasSubstr("\n{\"units\":1,\"passed\":1,"));
    EXPECT_TRUE(board.wait_until_lit());
}

/// What can be the matter with a unit. Those before Absent leave it a good one.
enum class Flaw {
    None,
    CorruptRam,
    CorruptRegisters,
    BrownedOut,
    WarmStart,
    OscillatorError,
    Absent,
    Inert,
    StuckLit,
    StuckDark,
    WrongChip,
    MirroredGlass,
    OtherLayout,
    NoReference,
    CutTransfer,
    BrownsOutInTest,
    LooseDcLine,
    // Only a station on I2C can tell these, and so only it gets them.
    HoldsClockLow,
    RefusesReads,
    ReadsAllOnes,
    OtherStatusByte,
    Count
};

sim::Simulator make_unit(const BoardOptions& station, Flaw flaw, std::mt19937& random) {
    const bool is_sh1106 = station.panel == "sh1106-128x64";
    sim::Module module = sim::find_module(flaw != Flaw::WrongChip ? station.panel
                                          : is_sh1106             ? "ssd1306-128x64"
                                                                  : "sh1106-128x64");
    module.mirror_y = flaw == Flaw::MirroredGlass;
    module.needs_internal_iref = flaw == Flaw::NoReference;
    if (flaw == Flaw::OtherLayout)
        module.com_layout = sim::ComLayout::Sequential;
    sim::Board board{.reset_line = station.reset_line, .seed = uint32_t(random())};
    if (flaw == Flaw::RefusesReads || flaw == Flaw::ReadsAllOnes)
        board.reads = flaw == Flaw::RefusesReads ? sim::Reads::Nak : sim::Reads::AllOnes;
    if (flaw == Flaw::OtherStatusByte)
        board.status_id = 3;

    sim::Simulator unit(module, board);
    const uint32_t seed = random();
    if (flaw == Flaw::CorruptRam)
        unit.corrupt_ram(seed, 100);
    else if (flaw == Flaw::CorruptRegisters)
        unit.corrupt_registers(seed);
    else if (flaw == Flaw::BrownedOut)
        unit.brown_out();
    else if (flaw == Flaw::WarmStart)
        unit.warm_start(sim::warm::all, seed);
    else if (flaw == Flaw::OscillatorError)
        unit.set_oscillator_error(seed % 2 ? 10 : -10);
    else if (flaw == Flaw::Inert)
        unit.set_health(sim::Health::Inert);
    else if (flaw == Flaw::StuckLit || flaw == Flaw::StuckDark)
        unit.stick_bit(int(seed % 8), module.seg_offset + int(seed / 8 % 128), int(seed / 1024 % 8),
                       flaw == Flaw::StuckLit);
    return unit;
}

void plug_in(Board& board, Flaw flaw, std::mt19937& random) {
    board.clear_faults();
    board.jam(flaw == Flaw::HoldsClockLow ? 25ms : 0ms);
    board.plug();
    sim::Simulator unit = make_unit(board.options(), flaw, random);
    {
        const Board::Handle socket = board.sim();
        unit.set_reset(socket->in_reset());
        *socket = unit;
    }
    if (flaw == Flaw::Absent)
        board.unplug();
}

/// Each flaw at least once, and then good units and flawed ones by chance.
std::vector<Flaw> mix_of_units(const Board& board, size_t units, std::mt19937& random) {
    const auto kinds = size_t(board.options().bus == Bus::I2c ? Flaw::Count : Flaw::HoldsClockLow);
    const bool has_internal_reference = board.options().panel.starts_with("ssd");
    std::vector<Flaw> mix;
    for (size_t i = 0; i < units; i++) {
        const auto flaw = Flaw(i < kinds ? i : random() % 3 ? random() % kinds : 0);
        const bool possible = (flaw != Flaw::NoReference || has_internal_reference) &&
                              (flaw != Flaw::LooseDcLine || board.options().bus == Bus::Spi4);
        mix.push_back(possible ? flaw : Flaw::Inert);
        std::swap(mix.back(), mix[random() % mix.size()]);
    }
    return mix;
}

void work_at_station(Board& board, Process& test, uint32_t seed) {
    std::mt19937 random(seed);
    const std::vector<Flaw> mix = mix_of_units(board, 50, random);
    size_t heard = 0;
    std::string question = next_question(test, heard);
    for (size_t number = 0; number < mix.size(); number++) {
        ASSERT_THAT(question, HasSubstr("serial number"));
        plug_in(board, mix[number], random);
        test.send("U" + std::to_string(number) + "\n");
        while (!(question = next_question(test, heard)).empty() &&
               question.find("SERIAL") == question.npos) {
            const bool is_half_way = question.find("alternate rows") != question.npos;
            if (is_half_way && mix[number] == Flaw::CutTransfer)
                board.fail_after(40);
            if (is_half_way && mix[number] == Flaw::LooseDcLine)
                board.fail_signals(1U << VBUS_DC, 1'000'000);
            const Board::Handle unit = board.sim();
            if (is_half_way && mix[number] == Flaw::BrownsOutInTest)
                unit->brown_out(now_ns());
            test.send(line_operator::answer(question, unit->glass()) + "\n");
        }
    }

    const Result result = test.wait();
    EXPECT_EQ(result.status, 3);
    const std::vector<std::string> lines = lines_of(result.out);
    ASSERT_GT(lines.size(), mix.size()) << result.out;
    int good = 0;
    for (size_t number = 0; number < mix.size(); number++) {
        const bool is_good = mix[number] < Flaw::Absent;
        good += is_good;
        EXPECT_THAT(lines[number], testing::StartsWith("U" + std::to_string(number) +
                                                       (is_good ? ": passed" : ": failed")))
            << board.name() << ", flaw " << int(mix[number]);
    }
    EXPECT_THAT(result.out, ContainsRegex("yield: +" + std::to_string(2 * good) + "%"));
    std::cout << board.options().panel << " at " << board.name() << ":\n"
              << result.out.substr(result.out.find("units:"));
}

TEST(TestLine, OfTwoHundredUnitsNoBadOnePassesAndNoGoodOneFails) {
    allow_time(15min);
    Board stations[] = {Board({.panel = "sh1106-128x64", .reset_line = false, .strict = false}),
                        Board({.strict = false}),
                        Board({.bus = Bus::Spi4, .reset_line = false, .strict = false}),
                        Board({.panel = "sh1106-128x64", .bus = Bus::Spi3, .strict = false})};
    const Words more_options[] = {{"--status-byte", "0x08"}, {"--status-byte", "0x06"}, {}, {}};
    std::optional<Process> tests[std::size(stations)];
    std::vector<std::future<void>> operators;
    for (uint32_t i = 0; i < std::size(stations); i++) {
        Words words = command({"-d", stations[i].name(), "selftest", "--batch", "--digits"});
        words.insert(words.end(), more_options[i].begin(), more_options[i].end());
        tests[i].emplace(words, video_user);
        operators.push_back(std::async(std::launch::async, work_at_station, std::ref(stations[i]),
                                       std::ref(*tests[i]), i + 1));
    }
    for (std::future<void>& done : operators)
        done.get();
}

} // namespace
} // namespace pmoled::vm::ctl
