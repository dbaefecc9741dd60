// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl_run.hpp"
#include "support/fbdev_map.hpp"

#include <atomic>
#include <csignal>
#include <linux/gpio.h>
#include <sys/ioctl.h>

namespace pmoled::vm {
namespace {

using namespace ctl;

/// A screen whose picture does not change by itself.
Words steady_status(Words more = {}) {
    const Words items{"status", "--shift=off", "--items", "host,address,Fan=echo 40%"};
    more.insert(more.begin(), items.begin(), items.end());
    return more;
}

/// What that screen looks like now. Leaves the panel dark.
Picture steady_picture(Board& board) {
    output(steady_status({"--once"}));
    const Picture picture = board.glass();
    EXPECT_GT(picture.lit_count(), 100);
    output({"clear"});
    return picture;
}

/// Whether the panel has only this picture for three of the status screen's updates.
bool keeps(Board& board, const Picture& picture) {
    return !eventually([&] { return board.glass() != picture; }, 3s);
}

TEST(Status, DrawsOnPanelsOfEveryShape) {
    const BoardOptions boards[] = {{},
                                   {.panel = "tw-ol069s1"},
                                   {.panel = "sh1108-160x160", .bus = Bus::Spi4},
                                   {.panel = "ssd1306-128x32", .properties = {{"rotation", 90}}}};
    for (const BoardOptions& options : boards) {
        Board board(options);
        Process status(command({"status"}), video_user);
        EXPECT_TRUE(eventually([&] { return board.glass().lit_count() > 150; })) << status.err();
        board.wait_until_quiet();
        save_picture(board.glass(), options.panel);
        // Figures that have stopped would mislead.
        status.signal(SIGTERM);
        const Result result = status.wait();
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_EQ(result.err, "");
        EXPECT_TRUE(eventually([&] { return board.glass().lit_count() == 0; }));
    }
    EXPECT_THAT(message(2, {"status", "--items", "cpu,ram"}), HasSubstr("not 'ram'"));
}

TEST(Status, AHungCommandDoesNotStopTheScreen) {
    Board board;
    Process status(command({"status", "-i", "A=sleep 987", "-i", "B=cat /proc/uptime",
                            "--command-interval=1s"}),
                   video_user);
    for (int change = 0; change < 4; change++) {
        const Picture before = board.glass();
        ASSERT_TRUE(eventually([&] { return board.glass() != before; })) << status.err();
        board.wait_until_quiet();
    }
    status.signal(SIGINT);
    EXPECT_EQ(status.wait().status, 0);
    EXPECT_TRUE(eventually([] { return shell("ps | grep 'sleep 98[7]'").status == 1; }));
}

TEST(Status, GivesWayToAKmsProgramForAsLongAsItRuns) {
    Board board;
    const Picture ours = steady_picture(board), theirs = Picture::random(128, 64, 1);
    std::optional<Kms> program(std::in_place, board.card());
    program->show(theirs);
    Process status(command(steady_status({"--return-after=100ms"})), video_user);
    EXPECT_TRUE(keeps(board, theirs));
    program.reset();
    ASSERT_TRUE(shows(board, ours)) << status.err();

    program.emplace(board.card());
    program->show(theirs);
    EXPECT_TRUE(keeps(board, theirs));
    program.reset();
    EXPECT_TRUE(shows(board, ours));
    board.unbind();
    EXPECT_EQ(status.wait().status, 4);
}

TEST(Status, AKmsProgramGetsTheCardAtAnyInstant) {
    Board board;
    const std::string card = board.card();
    const Picture theirs = Picture::random(128, 64, 1), dark(128, 64);
    // Opens the card as fast as it can, and must be its master each time, until the status screen
    // has drawn three pictures. Its shift makes each differ from the last.
    const auto open_until_it_has_drawn = [&] {
        Picture last = board.glass();
        const auto deadline = std::chrono::steady_clock::now() + patience;
        for (int drawn = 0; drawn < 3;) {
            ASSERT_TRUE(drmIsMaster(File(card).fd()));
            ASSERT_TRUE(std::chrono::steady_clock::now() < deadline);
            const Picture now = board.glass();
            drawn += now != last && now != dark;
            last = now;
        }
    };
    for (int start = 0; start < 2; start++) {
        Process status(command({"status", "--items=host", "--shift=100ms", "--return-after=100ms"}),
                       video_user);
        for (int round = 0; round < 2; round++) {
            ASSERT_NO_FATAL_FAILURE(open_until_it_has_drawn()) << status.err();
            for (int program = 0; program < 3; program++) {
                Kms kms(card);
                kms.show(theirs);
                ASSERT_TRUE(shows_now(board, theirs));
            }
        }
    }
}

TEST(Status, LeavesAMessageUpAndThenComesBack) {
    Board board;
    output({"text", "Hello"});
    const Picture hello = board.glass(), ours = steady_picture(board);
    {
        Process status(command(steady_status({"--return-after=1h"})), video_user);
        ASSERT_TRUE(shows(board, ours)) << status.err();
        output({"text", "Hello"});
        EXPECT_TRUE(keeps(board, hello));
        status.signal(SIGUSR1);
        EXPECT_TRUE(shows(board, ours));
        output({"clear"});
    }
    Process status(command(steady_status({"--return-after=1s"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    output({"text", "Hello"});
    EXPECT_TRUE(shows(board, ours));
}

TEST(Status, GivesWayToPythonAndToAnotherStatusScreen) {
    Board board;
    const Picture ours = steady_picture(board);
    Process status(command(steady_status({"--return-after=100ms"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    Process python({"python3", "-c",
                    "import sys, pmoled, PIL.Image\n"
                    "panel = pmoled.Panel()\n"
                    "panel.show(PIL.Image.new('1', panel.size, 1))\n"
                    "sys.stdin.read()"},
                   video_user);
    ASSERT_TRUE(shows(board, Picture(128, 64, true), 2 * patience)) << python.err();
    EXPECT_TRUE(keeps(board, Picture(128, 64, true)));
    EXPECT_EQ(python.wait().status, 0);
    ASSERT_TRUE(shows(board, ours));

    Process second(command({"status", "--awake=100ms"}), video_user);
    ASSERT_TRUE(shows(board, Picture(128, 64))) << second.err();
    second.signal(SIGTERM);
    EXPECT_TRUE(shows(board, ours));
}

TEST(Status, GivesWayToFbdev) {
    Board board;
    const Picture ours = steady_picture(board);
    Process status(command(steady_status({"--return-after=1h"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    // Also over a picture that was left while the status screen had the card open.
    for (const int seed : {1, 2}) {
        const Picture written = Picture::random(128, 64, seed);
        write_file(board.fb(), fbdev_bytes(board.fb(), written));
        EXPECT_TRUE(shows(board, written)) << seed;
        output({"text", "Hello"});
    }

    const Picture mapped = Picture::random(128, 64, 3);
    const std::string bytes = fbdev_bytes(board.fb(), mapped);
    FbdevMap mapping(board.fb(), bytes.size());
    status.signal(SIGUSR1);
    EXPECT_TRUE(shows(board, ours));
    mapping.store(bytes);
    EXPECT_TRUE(shows(board, mapped));
}

TEST(Status, CoversTheConsoleUntilItEnds) {
    Board board;
    const Picture ours = steady_picture(board);
    Console console(board);
    console.show_cursor(true);
    Process status(command(steady_status({"--return-after=1h"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    console.print("A kernel message\r\nand another\r\n");
    EXPECT_TRUE(keeps(board, ours));
    console.show_cursor(false);
    status.signal(SIGTERM);
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

TEST(Status, ASignalAButtonOrANewAddressWakesIt) {
    std::atomic<bool> woke = false;
    Board board;
    const Picture dark(128, 64);
    ASSERT_EQ(shell("modprobe dummy && ip link set dummy0 up").status, 0);
    const std::string chip = board.gpio_chip();
    const std::string button = "/sys/bus/gpio/devices/" + chip.substr(5) + "/../button";
    // On a busy machine it may be asleep again before this thread gets to look.
    board.observe([&](const BusEvent&, const sim::Simulator& panel) {
        woke = woke || panel.glass().lit_count() != 0;
    });
    const auto wakes_and_sleeps = [&] {
        const bool both = eventually([&] { return board.glass() == dark && woke; });
        woke = false;
        return both;
    };
    Process status(command({"status", "--awake=2s", "--button", chip + ":2"}));
    ASSERT_TRUE(eventually([&] {
        gpio_v2_line_info line{};
        line.offset = 2;
        check(ioctl(File(chip).fd(), GPIO_V2_GET_LINEINFO_IOCTL, &line), "read the line's state");
        return (line.flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP) != 0;
    })) << status.err();
    ASSERT_TRUE(eventually([&] {
        if (board.glass() == dark && !woke)
            status.signal(SIGUSR1);
        return woke.load();
    }));
    ASSERT_TRUE(wakes_and_sleeps());

    write_file(button, "1");
    EXPECT_TRUE(wakes_and_sleeps());
    write_file(button, "0");
    EXPECT_TRUE(keeps(board, dark));
    status.signal(SIGUSR1);
    EXPECT_TRUE(wakes_and_sleeps());
    EXPECT_EQ(shell("ip address add 192.0.2.7/24 dev dummy0").status, 0);
    EXPECT_TRUE(wakes_and_sleeps());
    EXPECT_EQ(shell("rmmod dummy").status, 0);
}

} // namespace
} // namespace pmoled::vm
