// SPDX-License-Identifier: GPL-2.0-only
// "oledctl lend", with programs that drive the chip themselves, judged on the glass.
#include "oledctl_run.hpp"
#include "support/i2c_trace.hpp"

#include <csignal>
#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

const Picture old_picture = Picture::random(128, 64, 1);

Words lent_to(const Words& program, Words options = {}) {
    options.insert(options.begin(), {"oledctl", "lend"});
    options.push_back("--");
    options.insert(options.end(), program.begin(), program.end());
    return options;
}

/// The driver has the panel, and can draw on it.
void expect_taken_back(Board& board) {
    ASSERT_TRUE(eventually([] { return find_paths("/run/oledctl/lent-*").empty(); }));
    ASSERT_TRUE(board.bound());
    Kms kms(board.card());
    const Picture picture = Picture::random(kms.width(), kms.height(), 2);
    kms.show(picture);
    EXPECT_TRUE(shows(board, picture));
}

/// Starts a shell script under "lend", and waits until it prints a line.
struct Borrower : Process {
    explicit Borrower(const std::string& script) : Process(lent_to({"sh", "-c", script})) {
        EXPECT_TRUE(wait_for_output("\n")) << err();
    }
};

// luma.oled takes any object with RPi.GPIO's methods. This one uses the GPIO character device.
const std::string luma_on_spi = R"(
import fcntl, struct, sys
from luma.core.interface.serial import spi
from luma.oled.device import sh1106
from PIL import Image
class Pins:
    OUT, LOW, HIGH, lines = 0, 0, 1, {}
    def setup(self, pin, _):
        request = bytearray(592)
        request[0], request[288], request[560] = pin, 8, 1
        fcntl.ioctl(open(sys.argv[1]), 0xc250b407, request)
        self.lines[pin] = struct.unpack_from("i", request, 588)[0]
    def output(self, pin, level):
        fcntl.ioctl(self.lines[pin], 0xc010b40f, struct.pack("QQ", level, 1))
screen = sh1106(spi(port=int(sys.argv[2]), gpio=Pins(), gpio_DC=1, gpio_RST=0))
screen.persist = True
screen.display(Image.open("/tmp/lent.pbm"))
print("drawn", flush=True)
input()
)";

TEST(Lend, LumaOnSpiWithTheGpioCharacterDevice) {
    static_assert(VBUS_RESET == 0 && VBUS_DC == 1);
    Board board({.panel = "sh1106-128x64", .bus = Bus::Spi4, .strict = false});
    sim::write_pbm("/tmp/lent.pbm", old_picture);
    output({"contrast", "33"});
    Process luma(lent_to(
        {"python3", "-c", luma_on_spi, board.gpio_chip(), std::to_string(board.bus_number())}));
    ASSERT_TRUE(luma.wait_for_output("drawn", 4 * patience)) << luma.err();
    EXPECT_TRUE(shows_now(board, old_picture));

    luma.send("\n");
    const Result result = luma.wait();
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, AllOf(HasSubstr("picture"), HasSubstr("oledctl lend --start")));
    EXPECT_FALSE(exists(board.bus_device()));
    EXPECT_EQ(board.sim()->contrast(), 33);
    expect_taken_back(board);
}

TEST(Lend, AStaticProgramWithI2cRdwrThatIsNotRoot) {
    Board board({.strict = false});
    check(chown(board.bus_device().c_str(), 1000, 0), "chown");
    Process program(lent_to({"sh", "-c", "echo $(id -u) $USER; exec i2c-client-static $0 open rdwr",
                             board.bus_device()},
                            {"--user", "user"}));
    program.send(start_up(old_picture));
    EXPECT_TRUE(shows(board, old_picture)) << program.err();
    EXPECT_EQ(program.wait().out, "1000 user\n");
    expect_taken_back(board);
}

TEST(Lend, AContainerWithOnlyTheNodeBetweenStartAndEnd) {
    Board board({.strict = false});
    for (int again = 0; again < 2; again++)
        output({"lend", "--start"}, root);
    const std::string script =
        "mount -t tmpfs box /run; cd /run; mkdir dev; cp -a $0 dev; "
        "cp /usr/bin/i2c-client-static .; exec chroot . /i2c-client-static $0 open write";
    const Result result =
        run({"unshare", "-m", "-p", "-f", "sh", "-ec", script, board.bus_device()},
            {.input = start_up(old_picture)});
    EXPECT_EQ(result.status, 0) << result;
    // A command in the middle of such a loan does not end it.
    output({"lend", "true"}, root);
    EXPECT_TRUE(shows_now(board, old_picture));

    EXPECT_THAT(message(6, {"text", "hello"}), HasSubstr("is lent"));
    EXPECT_THAT(output({"list", "--json"}), AllOf(has("state", "\"lent\""), has("card", "null")));
    EXPECT_THAT(output({"doctor"}), HasSubstr("lent until further notice"));
    output({"lend", "--end"}, root);
    expect_taken_back(board);
    EXPECT_EQ(output({"lend", "--end"}, root), "No panel is lent.\n");
}

TEST(Lend, AProgramThatNeverStartsTheChipIsLitAndUprightAsUnderRun) {
    for (const int rotation : {0, 180}) {
        Board board(
            {.reset_line = rotation != 0, .properties = {{"rotation", rotation}}, .strict = false});
        for (const char* way : {"run", "lend"}) {
            SCOPED_TRACE(way);
            Process program(command({way, "i2c-client", board.bus_device(), "open", "write"}));
            program.send(commands("af"));
            program.send(pages(old_picture));
            EXPECT_TRUE(shows(board, old_picture.rotated(rotation)));
            EXPECT_EQ(program.wait().status, 0);
            // Nothing of this may be left for the borrower.
            for (const Words& words : {Words{"testcard"}, {"invert", "on"}, {"scroll", "up"}})
                output(words, root);
        }
    }
}

TEST(Lend, ABoardWithSwitchedSuppliesCanBeRemovedDuringALoan) {
    Board board({.rails = Rails::Pump, .strict = false});
    output({"lend", "--start"}, root);
    EXPECT_TRUE(board.sim()->rail_on(sim::Rail::Vdd));
    board.detach();
    EXPECT_FALSE(board.sim()->rail_on(sim::Rail::Vdd));
    // This ends the process that has the old card. The kernel must not complain then, either.
    shell("rm /run/oledctl/lent-*");
    EXPECT_TRUE(eventually([] { return shell("ls -l /proc/*/fd/0 | grep dri/card").out.empty(); }));
}

TEST(Lend, AChipSelectThatWasLeftAnInputIsPutBack) {
    Board board({.bus = Bus::Spi4, .properties = {{"vbus,gpio-chip-select"}}});
    output({"lend", "sh", "-c", "echo 1 | tee /sys/module/*vbus/parameters/chip_select_is_input"},
           root);
    expect_taken_back(board);
}

TEST(Lend, AFileInThePlaceOfTheFramebufferIsRemovedOrNamed) {
    Board board;
    const std::string fb = board.fb();
    output({"console", "on"}, root);
    EXPECT_THAT(run(lent_to({"sh", "-c", "echo >" + fb})).err, HasSubstr("wrote to " + fb));
    EXPECT_EQ(shell("test -c " + fb).status, 0);
    write_file("/dev/tty1", "\033[?25l\033[H\033[2JBack again");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
    output({"console", "off"}, root);

    board.unbind();
    shell("echo >" + fb);
    board.bind();
    const std::string report = run(command({"doctor"})).out;
    ASSERT_THAT(report, HasSubstr("First problem (probe): " + board.name() + ": " + fb));
    EXPECT_EQ(shell("sudo() { \"$@\"; };" + lines_of(report).back() + " && test -c " + fb).status,
              0);
    expect_taken_back(board);
}

TEST(Lend, AModuleThatWasUnloadedIsNamed) {
    Board board;
    output({"lend", "--start"}, root);
    ASSERT_EQ(shell("rmmod pmoled_i2c").status, 0);
    EXPECT_THAT(message(1, {"lend", "--end"}), HasSubstr("sudo modprobe pmoled-i2c && "));
    ASSERT_EQ(shell("modprobe pmoled-i2c").status, 0);
    output({"lend", "--end"}, root);
    expect_taken_back(board);
}

TEST(Lend, ALoanThatCannotBeginLeavesTheConsoleWhereItWas) {
    Board board;
    output({"console", "on"}, root);
    for (const std::string& obstacle :
         {"mount --bind /dev/full " + board.sysfs() + "/driver/unbind",
          "ln -s /sys/record /run/oledctl/lent-" + board.name()}) {
        const Result result =
            run({"unshare", "-m", "sh", "-c", obstacle + " && exec oledctl lend --start"});
        EXPECT_THAT(result.err, HasSubstr("oledctl: ")) << obstacle;
        write_file("/dev/tty1", "\033[?25l\033[H\033[2JTwenty-five in each line.");
        EXPECT_TRUE(shows(board, Console::expected(128, 64)));
        EXPECT_EQ(shell("stty -F /dev/tty1 size; ls /run/oledctl | grep lent-").out, "8 25\n");
    }
    output({"console", "off"}, root);
}

TEST(Lend, SettingsThatAreRestoredDuringALoanComeAfterIt) {
    Board board;
    EXPECT_EQ(shell("oledctl contrast 9 && oledctl save && oledctl contrast default &&"
                    "sed -i /^console/d /etc/pmoled/* && oledctl console on &&"
                    "oledctl lend oledctl restore && rm -r /etc/pmoled",
                    {.limit = 4 * patience})
                  .status,
              0);
    EXPECT_EQ(board.sim()->contrast(), 9);
    // The file says nothing of the console, which comes back as it was.
    EXPECT_EQ(shell("stty -F /dev/tty1 size").out, "8 25\n");
    output({"console", "off"}, root);
}

TEST(Lend, SwitchedSuppliesAreOnAndTheChipIsOutOfReset) {
    for (const Rails rails : {Rails::Pump, Rails::External}) {
        Board board({.rails = rails, .strict = false});
        output({"power", "off"});
        const std::string trace = start_up(old_picture, rails == Rails::Pump ? "e3" : "8d 10");
        const Words program{"i2c-client", board.bus_device(), "open", "write"};
        const auto switched_off = [](const auto& chip) { return !chip.rail_on(sim::Rail::Vdd); };
        {
            Process borrower(lent_to(program));
            borrower.send(trace);
            EXPECT_TRUE(shows(board, old_picture)) << borrower.err();
            EXPECT_EQ(borrower.wait().status, 0);
            EXPECT_TRUE(board.wait_for(switched_off));
        }
        output({"lend", "--start"}, root);
        run(program, {.input = trace});
        EXPECT_TRUE(shows_now(board, old_picture));
        output({"lend", "--end"}, root);
        EXPECT_TRUE(board.wait_for(switched_off));
        output({"power", "on"}, root);
        expect_taken_back(board);
    }
}

TEST(Lend, WhatAProgramLeavesOnSpiIsPutBack) {
    Board board({.bus = Bus::Spi4});
    const Result result = run(lent_to(
        {"sh", "-ec",
         "python3 -Sc 'import fcntl, sys; fcntl.ioctl(open(sys.argv[1]), 0x40016b01, b\"\\1\")' $0;"
         "cd /sys/class/gpio; [ -e export ] || exit 0;"
         "echo $(($(cat $(dirname $(grep -l vbus-0 gpiochip*/label))/base) + 1)) >export",
         board.bus_device()}));
    EXPECT_EQ(result.status, 0) << result;
    expect_taken_back(board);
    EXPECT_EQ(board.take_events().back().spi_mode, 0);
}

TEST(Lend, ThePanelComesBackHoweverTheCommandEnds) {
    Board board;
    EXPECT_EQ(run(lent_to({"sh", "-c", "exit 42"})).status, 42);
    EXPECT_TRUE(board.bound());
    EXPECT_EQ(run(lent_to({"sh", "-c", "kill -USR1 $$"})).status, 128 + SIGUSR1);
    EXPECT_EQ(run(lent_to({"no-such-program"})).status, 127);
    EXPECT_TRUE(board.bound());

    Borrower trapping("trap 'exit 7' TERM; echo ready; while :; do sleep 0.1; done");
    EXPECT_THAT(message(6, {"lend", "true"}), HasSubstr("is lent to: sh -c 'trap"));
    EXPECT_THAT(message(6, {"lend", "--end"}), HasSubstr("is lent to"));
    check(kill(trapping.pid(), SIGTERM), "kill");
    EXPECT_EQ(trapping.wait().status, 7);
    EXPECT_TRUE(board.bound());

    Borrower killed("echo ready; exec sleep 600");
    check(kill(killed.pid(), SIGKILL), "kill");
    expect_taken_back(board);

    Borrower forking("sleep 600 & echo $!");
    EXPECT_TRUE(eventually([&] { return !forking.running(); }));
    EXPECT_THAT(output({"list"}), HasSubstr("lent"));
    check(kill(std::stoi(forking.out()), SIGTERM), "kill");
    expect_taken_back(board);
}

TEST(Lend, ListAndDoctorSayHowToEndALoanWhoseOledctlWasKilled) {
    Board board({.bus = Bus::Spi4});
    output({"contrast", "44"});
    const std::string advice = "sudo oledctl -d " + board.name() + " lend --end";
    for (const Words& mend : {Words{"-d", board.name(), "lend", "--end"}, {"lend", "true"}}) {
        Borrower borrower("echo ready; exec sleep 600");
        check(kill(-borrower.pid(), SIGKILL), "kill");
        const auto both = AllOf(HasSubstr("oledctl was killed"), HasSubstr(advice));
        EXPECT_TRUE(eventually([&] {
            return testing::Value(run(command({"list"}), {.user = plain_user}).err, both);
        }));
        const Result doctor = run(command({"doctor"}));
        EXPECT_EQ(doctor.status, 3);
        EXPECT_THAT(doctor.out, both);
        output(mend, root);
        EXPECT_EQ(board.sim()->contrast(), 44);
    }
    expect_taken_back(board);
}

TEST(Lend, TheCommandLineIsNeverMoreThanPsShows) {
    Board board;
    const auto listed = [] { return run(command({"list"}), {.user = plain_user}).err; };
    Borrower borrower("echo ready; read line # S3CRET");
    EXPECT_THAT(listed(), HasSubstr("S3CRET"));
    ASSERT_EQ(shell("mount -o remount,hidepid=2 /proc").status, 0);
    EXPECT_THAT(listed(), AllOf(HasSubstr("is lent to"), Not(HasSubstr("S3CRET"))));
    ASSERT_EQ(shell("mount -o remount,hidepid=0 /proc").status, 0);
    borrower.wait();
    expect_taken_back(board);
    EXPECT_EQ(shell("grep -r S3CRET /run/oledctl").out, "");
}

TEST(Lend, CommandsThatRunAtOnceTakeTurns) {
    Board board;
    output({"contrast", "44"});
    for (const char* option : {"--start", "--end"}) {
        Process first(command({"lend", option})), second(command({"lend", option}));
        Process save(command({"save"}));
        EXPECT_EQ(first.wait().status, 0) << first.err();
        EXPECT_EQ(second.wait().status, 0) << second.err();
        if (save.wait().status == 0)
            EXPECT_THAT(save.out(), HasSubstr("contrast = 44"));
        else
            EXPECT_THAT(save.err(), HasSubstr("is lent"));
    }
    EXPECT_EQ(board.sim()->contrast(), 44);
    shell("rm -r /etc/pmoled");
    expect_taken_back(board);
}

TEST(Lend, TheConsoleAndTheStatusScreenComeBack) {
    Board board;
    const int home = Console::framebuffer();
    const std::string usual_size = shell("stty -F /dev/tty1 size").out;
    output({"console", "on"}, root);
    EXPECT_EQ(output({"lend", "stty", "-F", "/dev/tty1", "size"}, root), usual_size);
    write_file("/dev/tty1", "\033[?25l\033[H\033[2JTwenty-five in each line.");
    EXPECT_EQ(shell("stty -F /dev/tty1 size").out, "8 25\n");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
    output({"console", "off"}, root);
    EXPECT_EQ(Console::framebuffer(), home);

    output({"status", "--once", "--shift=off", "--items", "host"}, root);
    const Picture screen = board.glass();
    output({"clear"}, root);
    Process status(command({"status", "--shift=off", "--items", "host"}));
    ASSERT_TRUE(shows(board, screen));
    const auto children_in_state = [&](const std::string& state) {
        const std::string parent = std::to_string(status.pid());
        return shell("grep -s ') " + state + ' ' + parent + " ' /proc/[0-9]*/stat").out;
    };
    EXPECT_NE(children_in_state("."), "");
    output({"lend", "--start"}, root);
    EXPECT_FALSE(board.lit());
    EXPECT_TRUE(eventually([&] { return children_in_state("[^Z]").empty(); }));
    output({"lend", "--end"}, root);
    EXPECT_TRUE(shows(board, screen)) << status.err();
    // Each of these may begin just as the status screen opens the panel again.
    EXPECT_EQ(shell("for _ in 1 2 3 4 5 6; do oledctl lend --force true || exit; done",
                    {.limit = 4 * patience})
                  .status,
              0);
    EXPECT_TRUE(shows(board, screen)) << status.err();
    // A loan every minute must not fill the table of processes with dead ones.
    EXPECT_EQ(children_in_state("Z"), "");
}

TEST(Lend, ARefusalChangesNothing) {
    Board board;
    Kms kms(board.card());
    kms.show(old_picture);
    EXPECT_THAT(message(5, {"lend", "true"}, video_user), HasSubstr("sudo"));
    EXPECT_THAT(message(6, {"lend", "true"}), HasSubstr("another program"));
    EXPECT_THAT(message(2, {"lend", "--user", "nobody here", "true"}), HasSubstr("no user"));
    EXPECT_THAT(message(2, {"lend"}), HasSubstr("--start"));
    EXPECT_THAT(message(4, {"lend", "--end", "-d", "typo"}), HasSubstr("typo"));
    EXPECT_TRUE(shows_now(board, old_picture));
    EXPECT_EQ(find_paths("/run/oledctl/lent-*").size(), 0U);
}

TEST(Lend, ForceLendsWhileAProgramDrawsAndWithNoDriver) {
    Board board({.bus = Bus::Spi4});
    const Words force{"lend", "-d", board.name(), "--start", "--force"};
    {
        const Kms splash(board.card());
        output(force, root);
        EXPECT_TRUE(exists(board.bus_device()));
        output({"lend", "--end"}, root);
    }
    expect_taken_back(board);
    board.unbind();
    output(force, root);
    EXPECT_TRUE(exists(board.bus_device()));
}

TEST(Lend, APanelThatIsLentStillCountsAsOneOfSeveral) {
    const Board first, second;
    output({"lend", "-d", first.name(), "--start"}, root);
    EXPECT_THAT(message(2, {"lend", "--start"}), HasSubstr("several panels"));
    EXPECT_TRUE(second.bound());
    output({"lend", "--end"}, root);
}

TEST(Lend, ASignalWhileTheLoanBeginsReachesTheProgram) {
    Board board;
    // The guest has no udev. This one keeps oledctl waiting, once.
    shell("mkdir /tmp/slow; cd /tmp/slow; mkfifo gate; echo 'cat /tmp/slow/gate; rm $0' >udevadm;"
          "sed -i '1i#!/bin/sh' udevadm; chmod +x udevadm");
    Process lend({"sh", "-c", "PATH=/tmp/slow:$PATH exec oledctl lend sleep 600"});
    {
        const File gate("/tmp/slow/gate", O_WRONLY);
        for (const char* name : {"oledctl", "panel-server"})
            EXPECT_EQ(run({"killall", name}).status, 0);
    }
    EXPECT_EQ(lend.wait().status, 128 + SIGTERM);
    shell("rm -r /tmp/slow");
    expect_taken_back(board);
}

TEST(Lend, DoctorNamesAProcessThatHasTheBusOpen) {
    Board board;
    Process served(command({"run", "i2c-client", board.bus_device(), "open", "write"}));
    served.send(start_up(old_picture));
    ASSERT_TRUE(shows(board, old_picture));
    EXPECT_THAT(output({"doctor"}, root), Not(HasSubstr("behind the driver")));

    Process behind({"i2c-client", board.bus_device(), "open", "rdwr"});
    behind.send("\n");
    ASSERT_TRUE(behind.wait_for_output("\n"));
    EXPECT_THAT(output({"doctor"}, root),
                HasSubstr("i2c-client (process " + std::to_string(behind.pid()) + ") has " +
                          board.bus_device() + " open"));
}

} // namespace
} // namespace pmoled::vm::ctl
