// SPDX-License-Identifier: GPL-2.0-only
// A user at the keyboard, with a real getty and real programs, who sees only the glass.
#include "support/lettering.hpp"

#include <linux/tiocl.h>
#include <sys/ioctl.h>

namespace pmoled::vm {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string up_key = "\033[A", down_key = "\033[B";

int ask_the_console(char question) {
    return ioctl(File("/dev/tty1", O_RDWR | O_NOCTTY).fd(), TIOCLINUX, &question);
}

// This guest is booted with consoleblank=5.
TEST(ConsoleBlanking, DarkensOnlyTheConsolesOwnPicture) {
    Board board;
    Console console(board);
    console.print("login: ");
    const Picture prompt = Console::expected(128, 64);
    const auto wakes = [&] {
        ask_the_console(TIOCL_UNBLANKSCREEN);
        return board.glass() == prompt;
    };
    ASSERT_TRUE(eventually(wakes));
    {
        const Process status({"oledctl", "status", "--items", "host", "--shift=off"});
        ASSERT_TRUE(eventually([&] { return !wakes() && board.glass().lit_count() > 0; }));
        ASSERT_TRUE(eventually([] { return ask_the_console(TIOCL_BLANKEDSCREEN) > 0; }));
        EXPECT_FALSE(board.wait_until_lit(false, 1s));
        EXPECT_GT(board.glass().lit_count(), 0);
        EXPECT_THAT(run({"oledctl", "doctor"}).out, Not(HasSubstr("DRM master")));
    }
    EXPECT_TRUE(board.wait_until_lit(false));

    const Picture drawn = Picture::random(128, 64, 1);
    write_file(board.fb(), fbdev_bytes(board.fb(), drawn));
    EXPECT_TRUE(shows(board, drawn));
    EXPECT_TRUE(eventually(wakes));
    EXPECT_TRUE(board.wait_until_lit(false));
    EXPECT_TRUE(eventually(wakes));
}

struct Setting {
    std::string panel;
    std::string font;
};

std::ostream& operator<<(std::ostream& out, const Setting& setting) {
    return out << setting.panel << " in " << setting.font;
}

class AtTheKeyboard : public testing::TestWithParam<Setting> {
protected:
    // No package's scripts have run, so there are no accounts, and PAM has no common files.
    static void SetUpTestSuite() {
        const Result set_up = shell(R"(set -e
            mkdir -p /home/pi && chown 1000 /home/pi
            echo 'pi:x:1000:1000::/home/pi:/bin/sh' >>/etc/passwd
            echo "pi:$(busybox mkpasswd -m md5 raspberry):20000:0:99999:7:::" >>/etc/shadow
            rm /etc/pam.d/*
            printf '%s required pam_unix.so\n' auth account session >/etc/pam.d/login
            echo 'export LANG=C.UTF-8 PS1="pi$ "' >/etc/profile
            hostname oled)");
        ASSERT_EQ(set_up.status, 0) << set_up;
    }

    void TearDown() override {
        // This ends the session of a test that has failed.
        ioctl(File("/dev/tty1", O_RDWR | O_NOCTTY).fd(), TIOCVHANGUP);
        run({"oledctl", "console", "off"});
    }

    static void type(const std::string& keys) {
        const File terminal("/dev/tty1", O_RDWR | O_NOCTTY);
        for (const char key : keys)
            check(ioctl(terminal.fd(), TIOCSTI, &key), "type");
    }

    testing::AssertionResult see(const std::u32string& text,
                                 Lettering::Ground ground = Lettering::OnDark) {
        return font.appears(board, text, ground);
    }

    void keep_picture(const std::string& label) {
        board.wait_until_quiet();
        save_picture(board.glass(), label);
    }

    void log_in() {
        ASSERT_TRUE(see(U"oled login:"));
        type("pi\r");
        ASSERT_TRUE(see(U"Password:"));
        type("raspberry\r");
        ASSERT_TRUE(see(U"pi$"));
    }

    // In both programs the box is lit, and the chosen item is dark.
    void choose_in_a_menu(const std::string& program, const std::string& keys_to_cancel) {
        type("clear; " + program + " --menu Configure 20 70 9 1 System 2 Display 3 Interfaces " +
             "4 Speed 5 Language 6 Advanced 7 Update 8 About 2>choice; " +
             "clear; echo chose $(cat choice)\r");
        ASSERT_TRUE(see(U"System"));
        ASSERT_TRUE(see(U"Display", Lettering::OnLit));
        for (const char32_t* item :
             {U"Display", U"Interfaces", U"Speed", U"Language", U"Advanced", U"Update"}) {
            type(down_key);
            ASSERT_TRUE(see(item));
        }
        type(up_key);
        ASSERT_TRUE(see(U"Advanced"));
        ASSERT_TRUE(see(U"Update", Lettering::OnLit));
        keep_picture(program);
        type(keys_to_cancel);
        ASSERT_TRUE(see(U"Cancel"));
        type("\t\r");
        ASSERT_TRUE(see(U"chose 6"));
    }

    void edit_in_nano() {
        type("clear; printf 'line %s\\n' $(seq 15) >notes; nano notes; clear; tail -1 notes\r");
        ASSERT_TRUE(see(U"line 2"));
        for (int line = 0; line < 15; line++)
            type(down_key);
        ASSERT_TRUE(see(U"line 15"));
        type("typed at the end");
        ASSERT_TRUE(see(U"typed at the end"));
        keep_picture("nano");
        type("\030");
        ASSERT_TRUE(see(U"Save modified", Lettering::OnLit));
        type("y");
        ASSERT_TRUE(see(U"notes", Lettering::OnLit));
        type("\r");
        ASSERT_TRUE(see(U"pi$"));
        ASSERT_TRUE(see(U"typed at the end"));
    }

    void read_top() {
        type("clear; top -u pi\r");
        ASSERT_TRUE(see(U"COMMAND", Lettering::OnLit));
        ASSERT_TRUE(see(U" top "));
        keep_picture("top");
        type("q");
        ASSERT_TRUE(see(U"pi$"));
    }

    Board board{{.panel = GetParam().panel}};
    Lettering font{GetParam().font};
};

TEST_P(AtTheKeyboard, LogsInChoosesEditsAndReads) {
    const Result following = run({"oledctl", "console", "follow", "--font", GetParam().font});
    ASSERT_EQ(following.status, 0) << following;
    write_file("/dev/tty1", "\033c");
    Process getty({"setsid", "-w", "agetty", "--noissue", "tty1", "linux"});
    ASSERT_NO_FATAL_FAILURE(log_in());
    ASSERT_NO_FATAL_FAILURE(choose_in_a_menu("whiptail", "\t\t"));
    ASSERT_NO_FATAL_FAILURE(choose_in_a_menu("dialog", "\t"));
    ASSERT_NO_FATAL_FAILURE(edit_in_nano());
    ASSERT_NO_FATAL_FAILURE(read_top());
    type("exit\r");
    getty.wait();
}

INSTANTIATE_TEST_SUITE_P(, AtTheKeyboard,
                         testing::Values(Setting{"ssd1306-128x64", "5x8"},
                                         Setting{"ssd1306-128x32", "4x6"},
                                         Setting{"sh1107-128x128", "4x6"}),
                         [](const auto& test) { return test_name(test.param.panel); });

} // namespace
} // namespace pmoled::vm
