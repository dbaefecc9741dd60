// SPDX-License-Identifier: GPL-2.0-only
// oledctl setup on a running system. The guest has no dtoverlay command, so a script records what
// it is asked, and the test gives the virtual board its node in answer.
#include "oledctl_run.hpp"
#include "support/viewer.hpp"

namespace pmoled::vm::ctl {
namespace {

class OledctlSetup : public testing::Test {
protected:
    void SetUp() override {
        const Result result = shell(R"(set -e
            mkdir -p /boot/firmware/overlays && cd /boot/firmware
            touch config.txt overlays/pmoled-i2c.dtbo overlays/pmoled-spi.dtbo
            echo '#!/bin/sh
            if [ "$1" = -l ]; then cat /boot/loaded; else echo "$*" >>/boot/asked; fi
            ' >/usr/bin/dtoverlay
            chmod +x /usr/bin/dtoverlay && touch /boot/asked /boot/loaded)");
        ASSERT_EQ(result.status, 0) << result;
    }

    void TearDown() override {
        shell("rm -r /boot/firmware /boot/asked /boot/loaded /usr/bin/dtoverlay");
    }

    static bool asked_for(const std::string& words) {
        return eventually([&] { return read_file("/boot/asked").ends_with(words + "\n"); });
    }
};

TEST_F(OledctlSetup, LightsThePanelWithTheTestCardAfterUnloadingAWrongGuess) {
    shell("echo '4:  pmoled-i2c  panel=ssd1306-128x64 rotate=90' >/boot/loaded");
    Board board({.panel = "sh1106-128x64", .attach = false});
    Process setup(command({"setup", "SH1106-128X64"}));
    ASSERT_TRUE(
        asked_for("-r 4\n-d /boot/firmware/overlays pmoled-i2c panel=sh1106-128x64 run_time"));
    board.attach();
    const Result result = setup.wait();
    EXPECT_EQ(result.status, 0) << result;
    EXPECT_THAT(result.out, AllOf(HasSubstr("test card"), Not(HasSubstr("Reboot"))));
    EXPECT_TRUE(board.wait_for([](const sim::Simulator& panel) {
        const Picture glass = panel.glass();
        return viewer::row_lit(glass, 0) && viewer::row_lit(glass, 63) &&
               viewer::column_lit(glass, 0) && viewer::column_lit(glass, 127);
    }));
}

// With nothing wired, i2c-gpio takes 800 ms to fail each message.
TEST_F(OledctlSetup, SaysThatThePanelDoesNotAnswer) {
    for (const Duration timeout : {0ms, 800ms}) {
        shell(": >/boot/asked");
        Board board({.attach = false, .wait = false, .strict = false});
        board.sim()->set_health(sim::Health::Absent);
        board.unplug();
        board.jam(timeout);
        Process setup(command({"setup", "ssd1306-128x64"}));
        ASSERT_TRUE(asked_for("panel=ssd1306-128x64 run_time"));
        board.attach();
        const Result result = setup.wait();
        EXPECT_EQ(result.status, 3) << result;
        EXPECT_THAT(result.err, HasSubstr("does not answer"));
        EXPECT_THAT(result.out, Not(HasSubstr("test card")));
    }
}

TEST_F(OledctlSetup, SwitchesOnWhatTheBusNeedsAndLeavesARunningBusItsClock) {
    const Result tree = shell(R"(set -e
        echo '[ "$1" = -l ] || [ "$3" = dtparam ]' >>/usr/bin/dtoverlay
        mount -t tmpfs tree /sys/firmware/devicetree/base && cd /sys/firmware/devicetree/base
        mkdir -p aliases soc/i2c0mux/i2c@0 soc/i2c@1
        printf /soc/i2c0mux/i2c@0 >aliases/i2c0 && printf disabled >soc/i2c0mux/status
        printf /soc/i2c@1 >aliases/i2c1 && printf '\000\001\206\240' >soc/i2c@1/clock-frequency)");
    ASSERT_EQ(tree.status, 0) << tree;
    output({"setup", "ssd1306-128x64", "--bus", "i2c-0"}, {});
    EXPECT_THAT(run(command({"setup", "ssd1306-128x64", "--speed", "400k"})).err,
                HasSubstr("at 100000 Hz; the new speed takes a reboot"));
    EXPECT_EQ(read_file("/boot/asked"),
              "-d /boot/firmware/overlays dtparam i2c_vc=on\n"
              "-d /boot/firmware/overlays pmoled-i2c panel=ssd1306-128x64 bus=0 run_time\n"
              "-d /boot/firmware/overlays pmoled-i2c panel=ssd1306-128x64 run_time\n");
    EXPECT_EQ(shell("umount /sys/firmware/devicetree/base").status, 0);
}

TEST_F(OledctlSetup, AsksForARebootWhereDtoverlayFailsAndForSudoWithoutRoot) {
    EXPECT_THAT(message(5, {"setup", "ssd1306-128x64"}, plain_user), HasSubstr("sudo"));
    shell("printf '#!/bin/sh\\necho no configfs; exit 1' >/usr/bin/dtoverlay");
    EXPECT_THAT(output({"setup", "ssd1306-128x64"}, {}),
                AllOf(HasSubstr("no configfs"), HasSubstr("Reboot")));
    EXPECT_THAT(output({"setup", "--list"}), HasSubstr("1-003c"));
}

TEST_F(OledctlSetup, WhatIsSavedBeforeTheRebootFollowsANewLabelAndNoCommandUndoesAnother) {
    Board board;
    const std::string setup =
        "oledctl setup --no-start ssd1306-128x64 --bus i2c-" + std::to_string(board.bus_number());
    const Result result = shell("set -e; " + setup + "; oledctl contrast 7; oledctl save;" + setup +
                                    " --label left; oledctl contrast 8; oledctl save & " + setup +
                                    " --label left --console off & " + setup +
                                    " --address 0x3d; wait; oledctl contrast 9; oledctl restore",
                                {.limit = 6 * patience});
    EXPECT_EQ(result.status, 0) << result;
    EXPECT_EQ(board.sim()->contrast(), 8);
    EXPECT_EQ(shell("grep -r -e ^contrast -e ^console /etc/pmoled | sort").out,
              "/etc/pmoled/left.conf:console = off\n/etc/pmoled/left.conf:contrast = 8\n");
    EXPECT_THAT(output({"setup", "--list"}), AllOf(HasSubstr("left"), HasSubstr("-003d")));
    shell("rm -r /etc/pmoled /run/oledctl");
}

TEST_F(OledctlSetup, TheProbeOffersItInATerminalAndItAsksWhatTheScreenIsFor) {
    shell("printf '#!/bin/sh\\nexit 1' >/usr/bin/dtoverlay");
    Board board({.reset_line = false, .address = 0x3d, .node = false, .strict = false});
    Process probe({"python3", "-c", "import pty, sys; pty.spawn(sys.argv[1:])", "oledctl", "probe",
                   board.bus_device(), "--panel", "ssd1306-128x64"});
    for (const auto& [question, answer] : {std::pair{"Write to it?", "yes\n"},
                                           {"good/quit", "good\n"},
                                           {"Run it now?", "yes\n"},
                                           {"What is the screen to show?", "programs\n"}}) {
        ASSERT_TRUE(probe.wait_for_output(question, 3 * patience)) << probe.out();
        probe.send(answer);
    }
    EXPECT_TRUE(probe.wait_for_output("Reboot")) << probe.out();
    EXPECT_THAT(read_file("/boot/firmware/config.txt"), HasSubstr("address=0x3d"));
    EXPECT_THAT(shell("cat /etc/pmoled/*-003d.conf && rm /etc/pmoled/*-003d.conf").out,
                HasSubstr("console = off"));
}

} // namespace
} // namespace pmoled::vm::ctl
