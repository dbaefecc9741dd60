// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl_run.hpp"
#include "support/ioctl.hpp"
#include "support/lettering.hpp"

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

/// Glyphs and character table.
std::string font_now() {
    std::string glyphs(512 * 128, '\0');
    console_font_op get{
        KD_FONT_OP_GET, 0, 32, 32, 512, reinterpret_cast<unsigned char*>(glyphs.data())};
    std::vector<unipair> pairs(4096);
    unimapdesc table{4096, pairs.data()};
    const File tty("/dev/tty1");
    check(ioctl(tty.fd(), KDFONTOP, &get), "KDFONTOP");
    check(ioctl(tty.fd(), GIO_UNIMAP, &table), "GIO_UNIMAP");
    return glyphs.append(reinterpret_cast<const char*>(pairs.data()),
                         table.entry_ct * sizeof(unipair));
}

/// Prints on the console, and expects to see it in X11's font of that size.
void expect_console_on(Board& board, int width, int height) {
    const Lettering font(std::to_string(width) + "x" + std::to_string(height));
    write_file("/dev/tty1", "\033[?25l\033[H\033[2JHéllo, panel");
    EXPECT_TRUE(shows(board, font.page(128, 64, {U"Héllo, panel"})));
}

TEST(OledctlConsole, GoesToThePanelAndBack) {
    Board board;
    const int home = Console::framebuffer();
    const std::string font = font_now();
    EXPECT_EQ(output({"console"}), "off\n");
    EXPECT_THAT(message(5, {"console", "on"}, video_user), HasSubstr("sudo"));
    EXPECT_THAT(message(1, {"console", "on", "--font", "/etc/group"}), HasSubstr("not a PSF"));
    EXPECT_EQ(Console::framebuffer(), home);

    output({"testcard"});
    EXPECT_THAT(output({"console", "on"}, root), HasSubstr("25x8 characters"));
    expect_console_on(board, 5, 8);
    EXPECT_EQ(output({"console"}), "on\n");
    EXPECT_THAT(output({"console", "on", "--font", "6x12"}, root), HasSubstr("21x5 characters"));
    expect_console_on(board, 6, 12);

    output({"console", "off"}, root);
    EXPECT_EQ(Console::framebuffer(), home);
    EXPECT_TRUE(font_now() == font);
    write_file("/dev/tty1", "elsewhere");
    EXPECT_TRUE(shows(board, Picture(128, 64)));
}

TEST(OledctlConsole, CommandsThatRunAtOnceLoseNeitherItsScreenNorItsFont) {
    Board board;
    const int home = Console::framebuffer();
    const std::string font = font_now();
    shell("for word in on off on off on on; do oledctl console $word & done; wait");
    output({"console", "off"}, root);
    EXPECT_EQ(Console::framebuffer(), home);
    EXPECT_TRUE(font_now() == font);
}

TEST(OledctlConsole, SwitchingToAMonitorsTerminalLeavesItsFontAlone) {
    Board board;
    ASSERT_EQ(shell("zcat /usr/share/consolefonts/spleen-6x12.psfu.gz >/tmp/font && chvt 2 &&"
                    "setfont -C /dev/tty2 /tmp/font && chvt 1")
                  .status,
              0);
    const std::string size = shell("stty size </dev/tty2").out;
    output({"console", "on"}, root);
    write_file("/dev/tty1", "\033[?25h");
    shell("chvt 2");
    board.wait_until_quiet();
    EXPECT_EQ(shell("stty size </dev/tty2").out, size);
    shell("chvt 1; deallocvt 2");
    output({"console", "off"}, root);
}

TEST(OledctlConsole, ItsTextIsWipedUnderAHeldPicture) {
    Board board;
    output({"console", "on"}, root);
    write_file("/dev/tty1", "secret\n");
    output({"text", "Hello"});
    const Picture hello = board.glass();
    output({"console", "off"}, root);
    EXPECT_TRUE(shows_now(board, hello));
    EXPECT_EQ(read_file(board.fb()).find_first_not_of('\0'), std::string::npos);
    output({"clear", "--release"});
    EXPECT_TRUE(shows_now(board, Picture(128, 64)));
}

/// Takes the guest's other display away for a while.
class WithoutDisplay {
public:
    WithoutDisplay() {
        const std::string device = shell("realpath /sys/class/graphics/fb0/device").out;
        name_ = device.substr(device.rfind('/') + 1);
        driver_ = shell("realpath /sys/class/graphics/fb0/device/driver | tr -d '\n'").out;
        unplug();
    }
    ~WithoutDisplay() { plug_in(); }

    void plug_in() const {
        shell("echo '" + name_.substr(0, name_.size() - 1) + "' >" + driver_ + "/bind");
    }
    void unplug() const { write_file(driver_ + "/unbind", name_); }

private:
    std::string name_, driver_;
};

TEST(OledctlConsole, WorksWhenThePanelIsTheOnlyFramebuffer) {
    {
        const WithoutDisplay alone;
        Board board;
        ASSERT_EQ(find_paths("/dev/fb*"), Words{board.fb()});
        // First the console is on the panel by the kernel's choice, and then it is nowhere.
        for (int round = 0; round < 2; round++) {
            output({"console", "on"}, root);
            expect_console_on(board, 5, 8);
            output({"console", "off"}, root);
            write_file("/dev/tty1", "nowhere");
            EXPECT_EQ(output({"console"}), "off\n");
            EXPECT_TRUE(shows(board, Picture(128, 64)));
        }
    }
    EXPECT_TRUE(eventually([] { return exists("/dev/fb0") && Console::framebuffer() == 0; }));
}

TEST(OledctlConsole, IsFollowedAtItsFullSizeWithNoMonitor) {
    {
        const WithoutDisplay alone;
        Board board;
        output({"console", "on"}, root);
        EXPECT_THAT(output({"console", "follow"}, root), HasSubstr("25x8 of its 80x"));
        write_file("/dev/tty1", "\033c\033[24;60HЖук in a corner");
        EXPECT_TRUE(Lettering("5x8").appears(board, U"Жук in a corner"));
        output({"console", "on"}, root);
        EXPECT_EQ(output({"console"}), "on\n");
        expect_console_on(board, 5, 8);
        output({"console", "off"}, root);
    }
    EXPECT_TRUE(eventually([] { return exists("/dev/fb0") && Console::framebuffer() == 0; }));
}

// tests/systemd has the usual cases, under udev.
TEST(OledctlConsole, GoesToALaterMonitorUnlessTheUserHasPlacedIt) {
    {
        const WithoutDisplay monitor;
        Board board({.properties = {{"label", "rescue"}}});
        shell("rm -rf /run/oledctl; mkdir -p /etc/pmoled");
        monitor.plug_in();
        ASSERT_TRUE(exists("/dev/fb1"));
        write_file("/dev/tty1", "\033[?25l\033[H\033[2JOn the panel");
        const Picture text = Console::expected(128, 64);
        EXPECT_THAT(message(5, {"console", "--to-monitor"}, video_user), HasSubstr("sudo"));
        EXPECT_THAT(message(2, {"console", "on", "--to-monitor"}), HasSubstr("--to-monitor"));

        EXPECT_EQ(shell("echo quiet fbcon=font:VGA8x8,map:0 >/tmp/cmdline &&"
                        "mount --bind /tmp/cmdline /proc/cmdline && oledctl console --to-monitor &&"
                        "umount /proc/cmdline")
                      .status,
                  0);
        write_file("/etc/pmoled/rescue.conf", "version = 1\nconsole = on\n");
        output({"console", "--to-monitor"}, root);
        EXPECT_EQ(Console::framebuffer(), 0);
        EXPECT_TRUE(shows(board, text));

        write_file("/etc/pmoled/rescue.conf", "version = 1\nconso");
        output({"console", "--to-monitor"}, root);
        EXPECT_EQ(Console::framebuffer(), 1);
        EXPECT_TRUE(shows(board, Picture(128, 64)));
        shell("rm -r /etc/pmoled");

        // The kernel remembers each terminal's number for the displays of later tests.
        for (uint32_t terminal = 1; terminal <= MAX_NR_CONSOLES; terminal++)
            call(File("/dev/fb0").fd(), FBIOPUT_CON2FBMAP, fb_con2fbmap{terminal, 0});
        monitor.unplug();
    }
    EXPECT_TRUE(eventually([] { return exists("/dev/fb0") && Console::framebuffer() == 0; }));
}

} // namespace
} // namespace pmoled::vm::ctl
