// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl_run.hpp"
#include "support/reference.hpp"

#include <csignal>
#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

Result automatic() {
    return run(command({"selftest", "--auto", "--json"}), {.user = video_user});
}

using reference::painted;

TEST(OledctlSelftest, PassesAGoodChipAndFindsStuckBits) {
    Board board({.panel = "sh1106-128x64"});
    Kms kms(board.card());
    const Picture picture = Picture::random(128, 64, 1);
    kms.show(picture);
    const Result good = automatic();
    EXPECT_EQ(good.status, 0) << good;
    EXPECT_THAT(good.out, AllOf(finds("acknowledge", "passed"), finds("status", "passed"),
                                finds("ram", "passed"), finds("missing_line", "not checked"),
                                testing::ContainsRegex("\"bytes_per_second\": [1-9]")));
    EXPECT_TRUE(shows_now(board, picture));

    board.sim()->stick_bit(3, 40, 5, true);
    board.sim()->stick_bit(7, 131, 0, false);
    const Result bad = automatic();
    EXPECT_EQ(bad.status, 3);
    EXPECT_THAT(bad.out, AllOf(finds("ram", "failed"), has("bad_bits", "2"),
                               has("first_bad_column", "40"), has("first_bad_row", "29")));
}

TEST(OledctlSelftest, FindsADeadChip) {
    Board board({.strict = false});
    board.sim()->set_health(sim::Health::Inert);
    const Result inert = automatic();
    EXPECT_EQ(inert.status, 3);
    EXPECT_THAT(inert.out, finds("status", "failed"));

    // Guided: there is no point in questions about a chip that does not answer.
    board.sim()->set_health(sim::Health::Working);
    board.unplug();
    const Result absent = run(command({"selftest", "--json"}));
    EXPECT_EQ(absent.status, 3);
    EXPECT_THAT(absent.out, AllOf(finds("acknowledge", "failed"), Not(HasSubstr("passed")),
                                  has("bytes_per_second", "null")));
    EXPECT_THAT(absent.err, Not(HasSubstr("?")));
}

TEST(OledctlSelftest, WhatCannotBeSeenIsNotChecked) {
    {
        Board spi({.panel = "sh1106-128x64", .bus = Bus::Spi4});
        spi.sim()->stick_bit(3, 40, 5, true);
        const Result result = run(command({"selftest", "--auto"}));
        EXPECT_EQ(result.status, 1);
        EXPECT_THAT(result.out,
                    AllOf(testing::ContainsRegex("ram: +not checked .SPI is write-only"),
                          testing::ContainsRegex("result: +not checked"), HasSubstr("bytes/s"),
                          Not(HasSubstr("passed"))));
    }
    for (const sim::Reads reads : {sim::Reads::AllOnes, sim::Reads::Nak}) {
        Board mute({.panel = "sh1106-128x64", .reads = reads, .strict = false});
        mute.sim()->set_health(sim::Health::Inert);
        const Result dead = automatic();
        EXPECT_EQ(dead.status, 1);
        EXPECT_THAT(dead.out, AllOf(testing::StartsWith("{\n  \"result\": \"not checked\""),
                                    finds("acknowledge", "passed"), finds("status", "not checked"),
                                    finds("ram", "not checked")));
    }
}

/// Says yes to every question, and calls `upset` while that one waits for its answer.
Result say_yes_despite(int question, const std::function<void()>& upset) {
    Process test(command({"selftest", "--json"}));
    size_t heard = 0;
    for (int number = 1; !next_question(test, heard).empty(); number++) {
        if (number == question)
            upset();
        test.send("yes\n");
    }
    return test.wait();
}

TEST(OledctlSelftest, AFailedTransferFailsTheUnitWhateverTheAnswers) {
    for (const auto& [question, cut_one] : {std::pair{3, false}, {3, true}, {10, false}}) {
        Board board({.strict = false});
        const Result result = say_yes_despite(question, [&, cut_one = cut_one] {
            if (cut_one)
                board.fail_after(40);
            else
                board.unplug();
        });
        EXPECT_EQ(result.status, 3) << question << ": " << result;
        EXPECT_THAT(result.out, AllOf(testing::StartsWith("{\n  \"result\": \"failed\""),
                                      testing::ContainsRegex("\"errors\": [1-9]")));
    }
}

TEST(OledctlSelftest, TheReportHasWholeLinesOnlyAndAFailureKeepsItsStatus) {
    Board board({.panel = "sh1106-128x64"});
    const std::string path = "/tmp/small/report", test = "oledctl selftest --auto --report " + path;
    ASSERT_EQ(shell("mkdir /tmp/small && mount -t tmpfs -o size=4k tmpfs /tmp/small").status, 0);
    const std::string old = std::string(4000, 'x') + "\n{\"cut";
    write_file(path, old);
    const Result full = shell(test);
    EXPECT_EQ(full.status, 1);
    EXPECT_THAT(full.err, HasSubstr("No space left"));
    EXPECT_EQ(read_file(path), old);

    EXPECT_EQ(shell("mount -o remount,size=8k /tmp/small && " + test).status, 0);
    const std::string grown = read_file(path);
    EXPECT_THAT(grown, testing::StartsWith(old + "\n{\"result\":\"passed\""));
    EXPECT_THAT(grown, testing::EndsWith("}\n"));

    board.sim()->stick_bit(3, 40, 5, true);
    EXPECT_EQ(shell("ulimit -f 1; " + test + " >/dev/null").status, 3);
    EXPECT_EQ(read_file(path), grown);
    EXPECT_EQ(shell("oledctl selftest --auto --report /dev/full").status, 3);
    EXPECT_EQ(shell("oledctl selftest --auto >/dev/full").status, 3);
    EXPECT_EQ(shell("umount /tmp/small && rmdir /tmp/small").status, 0);
}

TEST(OledctlSelftest, AFailureIsRecordedThoughTheTestIsCutShort) {
    Board board;
    const std::string path = "/tmp/cut-short.jsonl";
    for (const int signal : {0, SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGALRM, SIGRTMIN}) {
        write_file(path, "");
        Process test(command({"selftest", "--report", path}));
        size_t heard = 0;
        ASSERT_THAT(next_question(test, heard), HasSubstr("no display"));
        test.send("yes\n");
        ASSERT_THAT(next_question(test, heard), HasSubstr("missing line"));
        test.send("no\n");
        ASSERT_THAT(next_question(test, heard), HasSubstr("pixel short"));
        if (signal) {
            test.signal(signal);
        } else {
            output({"lend", "--", "true"}, root);
            test.send("yes\n");
        }
        EXPECT_EQ(test.wait().status, signal ? 128 + signal : 3);
        EXPECT_THAT(read_file(path), AllOf(testing::StartsWith("{\"result\":\"failed\""),
                                           finds("missing_line", "failed")));
    }
    unlink(path.c_str());

    const Result lent = say_yes_despite(10, [] { output({"lend", "--", "true"}, root); });
    EXPECT_EQ(lent.status, 4);
    EXPECT_THAT(lent.out, has("result", "\"incomplete\""));
}

TEST(OledctlSelftest, ShowsEachPatternAndKeepsAReport) {
    Board board;
    const Picture lit(128, 64, true);
    const std::pair<const char*, Picture> steps[] = {
        {"no display", lit},
        {"missing line", lit},
        {"all dark", Picture(128, 64)},
        {"alternate rows", painted(128, 64, [](int, int y) { return y % 2 == 0; })},
        {"alternate columns", painted(128, 64, [](int x, int) { return x % 2 == 0; })},
        {"checkerboard", painted(128, 64, [](int x, int y) { return (x + y) % 2 == 0; })},
        {"other checkerboard", painted(128, 64, [](int x, int y) { return (x + y) % 2 == 1; })},
        {"darker pixel", lit},
        {"wrong display",
         painted(128, 64, [](int x, int y) { return x % 127 == 0 || y % 63 == 0 || x + y < 12; })},
        {"non uniform", lit},
    };
    const std::string path = "/tmp/selftest.jsonl";
    const int contrast = board.sim()->contrast();
    Process test(command({"selftest", "--report", path, "--serial", "A\"1"}), video_user);
    size_t heard = 0;
    for (const auto& [name, picture] : steps) {
        ASSERT_THAT(next_question(test, heard), HasSubstr(name));
        EXPECT_TRUE(shows_now(board, picture)) << name;
        EXPECT_EQ(board.sim()->contrast() < contrast, name == std::string("non uniform"));
        test.send(name == std::string("alternate rows") ? "n\n" : "Yes\r\n");
    }
    const Result failed = test.wait();
    EXPECT_EQ(failed.status, 3);
    EXPECT_THAT(failed.out, HasSubstr("failed (pattern: alternate rows)"));
    EXPECT_THAT(read_file(path),
                AllOf(finds("pixel_short", "failed"), finds("non_uniform", "passed"),
                      HasSubstr(R"("serial":"A\"1")")));

    EXPECT_EQ(shell("yes | oledctl selftest --report " + path, {.user = video_user}).status, 0);
    EXPECT_THAT(
        read_file(path),
        testing::MatchesRegex("\\{\"result\":\"failed\"[^\n]*\n\\{\"result\":\"passed\"[^\n]*\n"));
    unlink(path.c_str());

    const Result cut = run(command({"selftest", "--json"}), {.input = "y\nmaybe\ns\ny\n"});
    EXPECT_EQ(cut.status, 1);
    EXPECT_THAT(cut.out,
                AllOf(has("result", "\"incomplete\""), finds("no_display", "passed"),
                      finds("missing_line", "not checked"), finds("pixel_short", "not checked")));
    EXPECT_THAT(message(1, {"selftest", "--report", "/no/such/place"}),
                HasSubstr("cannot write the report"));
}

TEST(OledctlSelftest, SwitchesAPanelOnForItsPatternsAndOffAgain) {
    Board board;
    output({"power", "off"});
    for (const int signal : {0, SIGINT, SIGTERM, SIGKILL}) {
        Process test(command({"selftest"}));
        size_t heard = 0;
        ASSERT_THAT(next_question(test, heard), HasSubstr("no display"));
        EXPECT_TRUE(shows_now(board, Picture(128, 64, true)));
        test.signal(signal);
        EXPECT_EQ(test.wait().status, signal ? 128 + signal : 1);
        ASSERT_TRUE(board.wait_until_lit(false)) << signal;
        EXPECT_EQ(output({"power"}), "off\n");
    }
}

TEST(OledctlSelftest, RestoresPictureAndSettingsWhenKilled) {
    Board board({.panel = "sh1106-128x64"});
    Kms kms(board.card());
    const Picture picture = Picture::random(128, 64, 2);
    kms.show(picture);
    output({"invert", "on"});
    output({"contrast", "7"});
    const auto expect_restored = [&](Process& test, int signal) {
        test.signal(signal);
        EXPECT_EQ(test.wait().status, 128 + signal);
        EXPECT_TRUE(shows(board, picture.inverted()));
        EXPECT_TRUE(board.wait_for([](const auto& chip) { return chip.contrast() == 7; }));
    };

    for (const int signal : {SIGINT, SIGKILL}) {
        Process test(command({"selftest"}));
        size_t heard = 0;
        ASSERT_THAT(next_question(test, heard), HasSubstr("no display"));
        EXPECT_TRUE(shows_now(board, Picture(128, 64, true)));
        if (signal == SIGINT) {
            const Result second = run(command({"selftest"}), {.user = video_user});
            EXPECT_EQ(second.status, 6);
            EXPECT_THAT(second.err, HasSubstr("Another program is testing"));
        }
        expect_restored(test, signal);
    }

    // In the middle of the RAM test, whose reads wait for the simulator.
    auto held = board.sim();
    Process test(command({"selftest", "--auto"}));
    bool killed = false;
    board.observe([&](const BusEvent&, const sim::Simulator& chip) {
        if (!killed && chip.lit() && chip.glass() != picture.inverted())
            killed = kill(test.pid(), SIGKILL) == 0;
    });
    held.lock.unlock();
    EXPECT_EQ(test.wait().status, 128 + SIGKILL);
    board.observe({});
    EXPECT_TRUE(shows(board, picture.inverted()));
}

} // namespace
} // namespace pmoled::vm::ctl
