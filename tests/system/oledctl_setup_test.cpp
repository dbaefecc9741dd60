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
        shell("umount /sys/firmware/devicetree/base");
    }

    /// Puts what a script makes in place of the guest's device tree.
    static void make_tree(const std::string& script) {
        const Result result = shell("set -e; tree=/sys/firmware/devicetree/base\n"
                                    "mount -t tmpfs tree $tree && cd $tree\n" +
                                    script);
        ASSERT_EQ(result.status, 0) << result;
    }

    /// What setup says, and then what it has asked of dtoverlay.
    static std::string outcome_of(const std::string& words) {
        return shell(": >/boot/asked; oledctl setup " + words + " && cat /boot/asked").out;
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
    make_tree(R"(echo '[ "$1" = -l ] || [ "$3" = dtparam ]' >>/usr/bin/dtoverlay
        mkdir -p aliases soc/i2c0mux/i2c@0 soc/i2c@1
        printf /soc/i2c0mux/i2c@0 >aliases/i2c0 && printf disabled >soc/i2c0mux/status
        printf /soc/i2c@1 >aliases/i2c1 && printf '\000\001\206\240' >soc/i2c@1/clock-frequency)");
    output({"setup", "ssd1306-128x64", "--bus", "i2c-0"}, {});
    EXPECT_THAT(run(command({"setup", "ssd1306-128x64", "--speed", "400k"})).err,
                HasSubstr("at 100000 Hz; the new speed takes a reboot"));
    EXPECT_EQ(read_file("/boot/asked"),
              "-d /boot/firmware/overlays dtparam i2c_vc=on\n"
              "-d /boot/firmware/overlays pmoled-i2c panel=ssd1306-128x64 bus=0 run_time\n"
              "-d /boot/firmware/overlays pmoled-i2c panel=ssd1306-128x64 run_time\n");
}

TEST_F(OledctlSetup, SwitchesTheBusOnByItselfSoThatUnloadingThePanelLeavesItOn) {
    make_tree(R"(mkdir -p aliases i2c_arm spi
        printf /i2c_arm >aliases/i2c1 && printf disabled >i2c_arm/status
        printf /spi >aliases/spi0 && printf disabled >spi/status
        echo "[ \$1 = -l ] || { [ \$3 = dtparam ] && printf okay >$tree/\${4%=on}/status; }" >>/usr/bin/dtoverlay)");
    for (const auto& [bus, asked] :
         {std::pair<std::string, std::string>{"i2c", "i2c_arm=on i2c_arm_baudrate=400000"},
          {"spi", "spi=on"}}) {
        const std::string setup = "ssd1306-128x64 --speed 400k --bus " + bus;
        write_file("/boot/loaded", "");
        EXPECT_THAT(outcome_of(setup), HasSubstr(" dtparam " + asked + "\n-d "));
        write_file("/boot/loaded", "1:  pmoled-" + bus + "  run_time=true\n");
        EXPECT_THAT(outcome_of(setup + " --rotate 180"),
                    AllOf(HasSubstr("\n-r 1\n"), Not(HasSubstr("overlays dtparam"))));
    }
}

TEST_F(OledctlSetup, UnloadsNoOverlayThatCameBeforeAnother) {
    for (const std::string later : {"pmoled-spi  run_time=true", "w1-gpio"}) {
        write_file("/boot/loaded",
                   "Overlays (in load order):\n0:  pmoled-i2c  run_time=true\n1:  " + later + "\n");
        EXPECT_THAT(outcome_of("ssd1306-128x64 --rotate 180"),
                    AllOf(HasSubstr("overlays loaded after it"), HasSubstr("Reboot")));
        EXPECT_EQ(read_file("/boot/asked"), "");
        EXPECT_THAT(outcome_of("--remove 1-003c"), testing::EndsWith("after the next reboot.\n"));
    }
}

TEST_F(OledctlSetup, AsksForARebootIfTheRunningBusIsNotAsItsLineSays) {
    make_tree(R"(echo false >>/usr/bin/dtoverlay
        mkdir -p aliases i2c@0 i2c@1/mux@70 spi@1
        printf /i2c@0 >aliases/i2c_gpio && printf /i2c@1 >aliases/i2c1 && printf /spi@1 >aliases/spi1
        gpio() { printf "\000\000\000\007\000\000\000\00$1\000\000\000\006"; }
        { gpio 5 && gpio 6; } >i2c@0/gpios && gpio 1 >spi@1/cs-gpios
        printf nxp,pca9548 >i2c@1/mux@70/compatible)");
    for (const auto& [running, changed] : {std::pair{"sda=5,scl=6", "sda=6,scl=5"},
                                           {"channel=1", "channel=1,mux_chip=pca9542"},
                                           {"bus=spi1.0", "bus=spi1.1"}}) {
        const std::string setup = "--replace ssd1306-128x64 ";
        EXPECT_THAT(outcome_of(setup + running), HasSubstr(" run_time\n"));
        EXPECT_THAT(outcome_of(setup + changed),
                    AllOf(HasSubstr("running with other settings"), HasSubstr("Reboot")));
        EXPECT_EQ(read_file("/boot/asked"), "");
        EXPECT_THAT(shell("oledctl doctor").out,
                    HasSubstr("is running with other settings than /boot/firmware/config.txt:"));
    }
}

TEST_F(OledctlSetup, RemovesAPanelByTheNameThatTheKernelGaveIt) {
    const Board board;
    // The virtual bus keeps its nodes beside its devices, and not in the guest's tree.
    const std::string bus = shell("cd /sys/firmware && mount -t tmpfs tree devicetree &&"
                                  "ln -s /sys/devices/platform devicetree/base && cd -P " +
                                  board.sysfs() + "/of_node/.. && echo -n ${PWD#*/platform}")
                                .out;
    write_file("/boot/firmware/config.txt",
               "dtoverlay=pmoled-i2c\ndtoverlay=pmoled-i2c,i2c_path=" + bus + "\n");
    output({"setup", "--remove", board.name()}, root);
    EXPECT_EQ(read_file("/boot/firmware/config.txt"),
              "dtoverlay=pmoled-i2c\n#dtoverlay=pmoled-i2c,i2c_path=" + bus + "\n");
    EXPECT_EQ(shell("umount /sys/firmware/devicetree").status, 0);
}

TEST_F(OledctlSetup, ARootThatIsOverlaidInRamTakesOnlyWhatOutlastsABoot) {
    const Board board({.strict = false});
    // The mounts are those that overlayroot makes, but for the folders that the programs need.
    const auto overlaid = [](const std::string& line, const std::string& name = "overlayroot") {
        return run({"unshare", "-m", "sh", "-ec", R"(mount -t tmpfs ram /tmp && cd /tmp
            mkdir lower upper work root
            mount -t overlay -o lowerdir=lower,upperdir=/tmp/upper,workdir=work $0 root
            for top in /*; do
                [ ! -L $top ] || cp -P $top root
                [ -L $top ] || [ ! -d $top ] || { mkdir root$top && mount -o rbind $top root$top; }
            done
            chroot root )" + line,
                    name});
    };
    const auto says_so = AllOf(HasSubstr("overlaid in RAM"), HasSubstr("overlayroot-chroot"));
    for (const char* line :
         {"oledctl save", "oledctl setup ssd1306-128x64 --console off",
          "oledctl setup ssd1306-128x64 --status", "oledctl setup --uninstall"}) {
        const Result result = overlaid(line);
        EXPECT_EQ(result.status, 1) << result;
        EXPECT_THAT(result.err, says_so);
        EXPECT_EQ(result.out, "");
    }
    EXPECT_THAT(overlaid("oledctl setup ssd1306-128x64 --no-start").err, says_so);
    EXPECT_THAT(read_file("/boot/firmware/config.txt"), HasSubstr("pmoled-i2c"));
    EXPECT_THAT(overlaid("oledctl doctor").out, says_so);

    // A chroot that some build has made of an overlay is no such root.
    EXPECT_EQ(overlaid("sh -c 'oledctl contrast 50 && oledctl save'", "overlay").status, 0);

    // The saved contrast would overrule a tuned one, but nothing else.
    const std::string before =
        "dtoverlay=pmoled-i2c,bus=" + std::to_string(board.bus_number()) + "\n";
    write_file("/boot/firmware/config.txt", before);
    EXPECT_THAT(overlaid("oledctl tune --keep contrast=5 </dev/null").err, says_so);
    EXPECT_EQ(read_file("/boot/firmware/config.txt"), before);
    EXPECT_EQ(overlaid("oledctl tune --keep vcomh=0x10 </dev/null").status, 0);
    EXPECT_THAT(read_file("/boot/firmware/config.txt"), HasSubstr("vcomh=0x10"));
    shell("rm -r /etc/pmoled");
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
