// SPDX-License-Identifier: GPL-2.0-only
// One machine over three boots of real systemd, udev and logind. Each suite is a boot, and goes
// on from the disk that the one before left; its tests run in order.
#include "boot.hpp"
#include "support/lettering.hpp"

namespace pmoled::vm {
namespace {

bool gets_contrast(Board& board, int contrast) {
    return board.wait_for([&](const auto& chip) { return chip.contrast() == contrast; }, 2min);
}

/// Has the guest's display appear, as vc4's does when a monitor is plugged in.
void plug_monitor_in() {
    must_run("modprobe bochs");
    settle();
}

/// The monitor comes after the two panels, and so is the third framebuffer.
void expect_console_on_monitor() {
    EXPECT_EQ(Console::framebuffer(), 2);
    write_file("/dev/tty1", "\033[?25l\033[H\033[2J");
    const std::string empty = read_file("/dev/fb2");
    write_file("/dev/tty1", "login:");
    EXPECT_TRUE(read_file("/dev/fb2") != empty);
    EXPECT_EQ(must_run("stty -F /dev/tty1 size"), "30 80\n");
}

/// With a monitor, and with the driver loaded before udev runs, as from an initramfs.
struct FirstBoot : Boot {
    static void SetUpTestSuite() {
        wire_up(true);
        start_systemd();
    }
};

TEST_F(FirstBoot, NoPanelMakesASeatOrJoinsTheMonitors) {
    Board plugged_in_later({.bus = Bus::Spi4});
    settle();
    EXPECT_EQ(must_run("loginctl list-seats --no-legend | xargs"), "seat0\n");
    EXPECT_THAT(must_run("loginctl seat-status --full seat0"),
                AllOf(HasSubstr("drm:card0"), Not(HasSubstr("drm:card1")),
                      Not(HasSubstr("drm:card3")), Not(HasSubstr("graphics:fb1"))));
    EXPECT_EQ(must_run("loginctl show-seat seat0 -p CanGraphical"), "CanGraphical=yes\n");
}

TEST_F(FirstBoot, DoctorFindsAllWell) {
    const Result result = shell("oledctl doctor", {.user = video_user});
    EXPECT_EQ(result.status, 0) << result;
}

TEST_F(FirstBoot, OneOfTwoPanelsHasAStatusServiceUntilPmoledIsUninstalled) {
    const std::string options = "--shift=off --items host", unit = "pmoled-status@" + first->name();
    must_run("oledctl status --once " + options);
    const Picture status = first->glass();
    EXPECT_GT(status.lit_count(), 50);
    must_run("oledctl clear; mkdir -p /etc/default; echo 'OPTIONS=" + options + "' >/etc/default/" +
             unit + "; systemctl enable --now " + unit);
    EXPECT_TRUE(shows(*first, status, 2min)) << shell("journalctl -u " + unit);

    must_run("oledctl setup --uninstall");
    EXPECT_TRUE(shows(*first, Picture(128, 64)));
    EXPECT_EQ(shell("systemctl is-enabled " + unit).out, "disabled\n");
}

TEST_F(FirstBoot, ADamagedFileIsReportedAndThePanelLights) {
    must_run("mkdir /etc/pmoled; printf 'version = 1\\npower = off\\ncontr' >'/etc/pmoled/back "
             "door.conf'");
    second->unbind();
    second->bind();
    EXPECT_TRUE(eventually(
        [] {
            return shell("journalctl -u 'pmoled-restore@*' | grep 'back door.conf, line 3'")
                       .status == 0;
        },
        2min));
    EXPECT_TRUE(second->wait_until_lit());
}

TEST_F(FirstBoot, SavedSettingsReturnAtEachBind) {
    must_run(
        "export OLEDCTL_DEVICE='back door'; oledctl contrast 7; oledctl invert on; oledctl save");
    for (int round = 0; round < 2; round++) {
        must_run("oledctl -d 'back door' contrast 99");
        second->unbind();
        second->bind();
        EXPECT_TRUE(gets_contrast(*second, 7));
        EXPECT_TRUE(shows(*second, Picture(128, 64).inverted()));
        settle();
    }
}

TEST_F(FirstBoot, ASavedConsoleFollowOutlivesTheUnitThatRestoresIt) {
    // systemd must not take a part of the font's name for a variable.
    must_run("cp /usr/share/fonts/X11/misc/4x6.pcf.gz '/root/${font}.gz' &&"
             "oledctl console follow --font '/root/${font}.gz' && oledctl save");
    first->unbind();
    first->bind();
    settle();
    write_file("/dev/tty1", "\033c\033[20;50HFollowed again");
    EXPECT_TRUE(Lettering("4x6").appears(*first, U"Followed again"));
    const std::string units = "systemctl list-units --no-legend 'pmoled-console-*' | wc -l";
    EXPECT_EQ(must_run(units), "1\n");
    must_run("oledctl console off");
    EXPECT_TRUE(eventually([&] { return must_run(units) == "0\n"; }));
}

TEST_F(FirstBoot, TheConsoleIsSavedAndAChangeOfContrastIsNot) {
    must_run("oledctl console on; oledctl save; oledctl contrast 200");
    EXPECT_EQ(first->sim()->contrast(), 200);
}

/// As on a Raspberry Pi 4: udev loads the driver, the device tree has vc4 and v3d, and at first
/// there is no monitor.
struct SecondBoot : Boot {
    static void SetUpTestSuite() {
        wire_up(false);
        start_systemd();
    }
};

TEST_F(SecondBoot, TheOverlaysContrastHoldsUnlessAnotherWasSaved) {
    ASSERT_TRUE(exists("/usr/lib/systemd/systemd-backlight"));
    EXPECT_TRUE(gets_contrast(*second, 7));
    EXPECT_TRUE(first->wait_until_lit());
    EXPECT_EQ(first->sim()->contrast(), overlay_contrast);
    EXPECT_EQ(must_run("systemctl list-units --all --no-legend 'systemd-backlight@*'"), "");
}

TEST_F(SecondBoot, TheConsoleIsOnThePanelInItsSmallFont) {
    EXPECT_EQ(must_run("stty -F /dev/tty1 size"), "8 25\n");
    write_file("/dev/tty1", "\033[?25l\033[H\033[2JTwenty-five in each line.");
    EXPECT_TRUE(shows(*first, Console::expected(128, 64)));
    EXPECT_EQ(must_run("loginctl list-seats --no-legend | xargs"), "seat0\n");
}

TEST_F(SecondBoot, ALaterMonitorGetsTheFirstCardButNotAConsoleThatWasAskedFor) {
    plug_monitor_in();
    EXPECT_EQ(must_run("basename $(realpath /sys/class/drm/card0/device/driver)"), "bochs-drm\n");
    EXPECT_EQ(first->card() + " " + second->card(), "/dev/dri/card2 /dev/dri/card3");
    EXPECT_EQ(first->fb() + " " + second->fb(), "/dev/fb0 /dev/fb1");
    const Board added_later({.bus = Bus::Spi4});
    EXPECT_EQ(added_later.card(), "/dev/dri/card4");
    settle();

    write_file("/dev/tty1", "\033[H\033[2JStill on the panel.");
    EXPECT_EQ(Console::framebuffer(), 0);
    EXPECT_TRUE(shows(*first, Console::expected(128, 64)));
}

TEST_F(SecondBoot, ALaterMonitorGetsAConsoleThatTheKernelPutOnThePanel) {
    must_run("rmmod bochs; oledctl save --forget; rm -r /run/oledctl");
    // The terminal has the kernel's font again once it has been on no framebuffer.
    first->unbind();
    second->unbind();
    first->bind();
    second->bind();
    settle();
    write_file("/dev/tty1", "\033[?25l\033[H\033[2JNo monitor");
    ASSERT_EQ(must_run("stty -F /dev/tty1 size"), "8 16\n");
    ASSERT_TRUE(shows(*first, Console::expected(128, 64)));

    plug_monitor_in();
    expect_console_on_monitor();
    EXPECT_TRUE(shows(*first, Picture(128, 64)));
    EXPECT_EQ(first->fb(), "/dev/fb0");
}

TEST_F(SecondBoot, TheConsoleCanBeSavedAsOff) {
    EXPECT_THAT(must_run("oledctl console off; oledctl contrast 90; oledctl save"),
                HasSubstr("contrast = 90\n  console = off\n"));
}

TEST_F(ThirdBoot, UdevRestoresWhereThereIsNoSystemd) {
    const Process udev({"/usr/lib/systemd/systemd-udevd"});
    ASSERT_TRUE(eventually([] { return shell("udevadm control --ping").status == 0; }, 2min));
    {
        Board board({.properties = {{"label", "back door"}}});
        EXPECT_TRUE(gets_contrast(board, 7));
    }
    must_run("udevadm settle");
}

TEST_F(ThirdBoot, ConsoleOutputLeavesThePictureAlone) {
    allow_time(2 * boot_time);
    wire_up(false);
    start_systemd();
    EXPECT_TRUE(gets_contrast(*first, 90));
    must_run("oledctl text 'Still here'");
    const Picture text = first->glass();
    EXPECT_NE(text, Picture(128, 64));
    write_file("/dev/tty1", "A line of console output\n");
    EXPECT_TRUE(first->wait_until_quiet(500ms));
    EXPECT_TRUE(shows_now(*first, text));
    EXPECT_TRUE(shows_now(*second, Picture(128, 64).inverted()));
}

TEST_F(ThirdBoot, ALaterMonitorGetsAConsoleThatWasOnNoScreen) {
    EXPECT_EQ(first->card(), "/dev/dri/card0");
    const Picture held = first->glass();
    plug_monitor_in();
    expect_console_on_monitor();
    EXPECT_TRUE(shows_now(*first, held));
}

TEST_F(ThirdBoot, TheStatusScreenRunsAsAService) {
    const std::string options =
        "-d " + first->name() + " --shift=off --items host --items \"Lines=uname | wc -l\"";
    must_run("oledctl status --once " + options);
    const Picture status = first->glass();
    EXPECT_GT(status.lit_count(), 100);
    must_run("oledctl clear; mkdir -p /etc/default; echo 'OPTIONS=" + options +
             "' >/etc/default/pmoled-status; systemctl enable --now pmoled-status");
    EXPECT_TRUE(shows(*first, status, 2min)) << shell("journalctl -u pmoled-status");

    first->unbind();
    ASSERT_TRUE(first->wait_until_lit(false));
    first->bind();
    EXPECT_TRUE(shows(*first, status, 2min)) << shell("journalctl -u pmoled-status");

    must_run("systemctl stop pmoled-status");
    EXPECT_TRUE(shows(*first, Picture(128, 64)));
    EXPECT_EQ(must_run("systemctl show -p Result pmoled-status"), "Result=success\n");
}

TEST_F(ThirdBoot, AnOldServiceWorksWithRunBeforeItsCommand) {
    must_run("systemctl set-environment OLEDCTL_DEVICE=" + first->name() +
             " BUS=" + std::to_string(first->bus_number()) + "; systemctl start old-program");
    Picture box(128, 64);
    for (int y = 5; y <= 20; y++)
        for (int x = 10; x <= 40; x++)
            box.set(x, y, true);
    EXPECT_TRUE(shows(*first, box, 4min)) << shell("journalctl -u old-program");

    // luma.oled switches the panel off as the program ends, which shows that it got the signal.
    must_run("systemctl stop old-program");
    EXPECT_TRUE(eventually([] { return first->glass().lit_count() == 0; }));
    EXPECT_EQ(must_run("systemctl show -p Result old-program"), "Result=success\n");
}

} // namespace
} // namespace pmoled::vm
