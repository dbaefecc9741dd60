// SPDX-License-Identifier: GPL-2.0-only
// How "oledctl run" starts, signals and outlives a program, and what it says of one that it cannot
// serve.
#include "under_run.hpp"

namespace pmoled::vm::ctl {
namespace {

TEST(Run, SignalsArgumentsAndStatusPassThrough) {
    Board board;
    EXPECT_EQ(succeed(under_run({}, {"printf", "[%s]", "", "-d", "--", "a !#:+ b", "--help"})).out,
              "[][-d][--][a !#:+ b][--help]");
    EXPECT_EQ(run(under_run({}, {"sh", "-c", "exit 42"})).status, 42);
    EXPECT_EQ(run(under_run({}, {"sh", "-c", "kill -USR1 $$"})).status, 128 + SIGUSR1);

    Process trapping(
        under_run({}, {"sh", "-c", "trap 'exit 7' TERM; echo ready; while :; do sleep 0.1; done"}));
    ASSERT_TRUE(trapping.wait_for_output("ready"));
    check(kill(trapping.pid(), SIGTERM), "kill");
    EXPECT_EQ(trapping.wait().status, 7);

    Process killed(under_run({}, {"sh", "-c", "echo $$; exec sleep 600"}));
    ASSERT_TRUE(killed.wait_for_output("\n"));
    check(kill(killed.pid(), SIGKILL), "kill");
    EXPECT_TRUE(eventually([&] { return kill(std::stoi(killed.out()), 0) != 0; }));
}

TEST(Run, TheProgramGetsEachSignalOnceHoweverItIsSent) {
    Board board;
    Process program(under_run({}, {"sh", "-c",
                                   "trap 'echo got' USR1; trap 'echo mark' USR2; echo ready;"
                                   "while :; do sleep 0.05; done # my-script"}));
    ASSERT_TRUE(program.wait_for_output("ready"));
    const auto signal_matches = [](const std::string& file, const std::string& text) {
        std::vector<pid_t> matches;
        for (const std::string& path : find_paths("/proc/[0-9]*/" + file))
            if (read_whole_file(path).value_or("").find(text) != std::string::npos)
                matches.push_back(std::stoi(path.substr(6)));
        for (const pid_t pid : matches)
            kill(pid, SIGUSR1);
    };
    const std::function<void()> ways[] = {[&] { kill(-program.pid(), SIGUSR1); },
                                          [&] { kill(program.pid(), SIGUSR1); },
                                          [&] { signal_matches("cmdline", "my-script"); },
                                          [&] { signal_matches("comm", "oledctl"); },
                                          [&] { signal_matches("cmdline", "oledctl"); },
                                          [&] {
                                              // As "killall /usr/bin/oledctl" does.
                                              for (const std::string& file :
                                                   find_paths("/proc/[0-9]*/exe"))
                                                  if (real_path(file) == "/usr/bin/oledctl")
                                                      kill(std::stoi(file.substr(6)), SIGUSR1);
                                          }};
    std::string expected = "ready\n";
    for (const auto& send : ways) {
        send();
        EXPECT_TRUE(program.wait_for_output(expected += "got\n"));
        // This follows any second one.
        kill(program.pid(), SIGUSR2);
        ASSERT_TRUE(program.wait_for_output(expected += "mark\n")) << program.out();
    }
}

TEST(Run, APipeEndsWithTheProgramThoughItLeavesAnotherBehind) {
    Board board;
    const Result result = shell("oledctl run sh -c 'sleep 600 >/dev/null 2>&1 3>&- & echo $!' "
                                "2>&1 3>&1 | cat");
    EXPECT_THAT(result.out, AllOf(HasSubstr("gone into the background"),
                                  HasSubstr("\n  sudo oledctl lend -- sh -c 'sleep 600 ")));
    check(kill(std::stoi(result.out), SIGKILL), "kill");
    EXPECT_TRUE(eventually([] { return run(command({"clear"})).status == 0; }));
}

TEST(Run, AProgramThatGoesIntoTheBackgroundIsServed) {
    Board board;
    write_file("/tmp/background.i2c", start_up(noise(1)));
    Process starter(under_run({}, {"sh", "-c",
                                   "(until [ -e /tmp/background.go ]; do sleep 0.1; done; "
                                   "i2c-client $0 open write </tmp/background.i2c) &",
                                   board.bus_device()}));
    EXPECT_TRUE(eventually([&] { return !starter.running(); }));
    write_file("/tmp/background.go", "");
    EXPECT_TRUE(shows(board, noise(1)));
    unlink("/tmp/background.go");
}

TEST(Run, SaysWhatItCannotServe) {
    Board board;
    const auto says = [](int status, const Words& options, const Words& program) {
        const Result result = run(under_run(options, program), {.user = pi_user});
        EXPECT_EQ(result.status, status) << result;
        return result.err;
    };
    EXPECT_THAT(says(2, {"--as", "ssd1306"}, {"true"}), HasSubstr("ssd1306-128x32"));
    EXPECT_THAT(says(2, {"--address", "0x80"}, {"true"}), HasSubstr("--address"));
    EXPECT_THAT(says(127, {}, {"no-such-program"}),
                HasSubstr("oledctl: warning: cannot run no-such-program"));
    EXPECT_THAT(
        says(0, {}, {"/busybox", "echo", "it's"}),
        AllOf(HasSubstr("statically linked"),
              HasSubstr("\n  sudo oledctl lend --user user -- /busybox echo 'it'\\''s'\n")));
    EXPECT_THAT(says(0, {}, {"true"}), AllOf(HasSubstr("--address"), HasSubstr("oledctl lend")));
    EXPECT_THAT(says(1, {}, {"cat", "/dev/spidev7.0"}),
                AllOf(HasSubstr("the panel is on I2C"), Not(HasSubstr("oledctl lend"))));
    EXPECT_THAT(says(0, {}, {"i2cdetect", "-y", std::to_string(board.bus_number())}),
                HasSubstr("join the group i2c"));
    const Kms other(board.card());
    EXPECT_THAT(says(6, {}, {"true"}), HasSubstr("another program"));
}

TEST(Run, AServiceStartsWhileTheBootSplashHasThePanel) {
    Board board;
    std::optional<Kms> splash(std::in_place, board.card());
    Process service(under_run({"--unit", "old.service"}, c_program(board.bus_device())));
    service.send(start_up(noise(1)) + "\n");
    ASSERT_TRUE(service.wait_for_output("the program is not told")) << service.err();
    splash.reset();
    EXPECT_TRUE(shows(board, noise(1)));
    EXPECT_EQ(service.wait().status, 0);
}

TEST(Run, AProgramForSpiIsGivenTheLineThatLends) {
    Board board({.bus = Bus::Spi4});
    const std::string claim_dc_pin =
        "import fcntl, sys; request = bytearray(592); request[0] = request[560] = 1\n"
        "fcntl.ioctl(open(sys.argv[1]), 0xc250b407, request)"; // GPIO_V2_GET_LINE_IOCTL
    for (const auto& [program, cause] :
         {std::pair{Words{"sh", "-c", "test -e /dev/spidev0.0 2>/dev/null"}, "wants SPI"},
          {{"cat", "/dev/spidev0.0"}, "wants SPI"},
          {{"python3", "-c", claim_dc_pin, board.gpio_chip()}, "D/C or reset pin"}})
        EXPECT_THAT(run(under_run({}, program)).err,
                    AllOf(HasSubstr(cause), HasSubstr("\n  sudo oledctl lend -- " + program[0]),
                          Not(HasSubstr("--address"))));
}

TEST(Run, AProgramThatPassesByTheLibraryIsNamedWhileItRuns) {
    Board board;
    Process program(
        under_run({}, {"sh", "-c", "i2c-client-static $0 open rdwr; exit", board.bus_device()}));
    EXPECT_TRUE(program.wait_for_output("sudo oledctl lend -- sh -c"));
    EXPECT_THAT(program.wait().err, AllOf(HasSubstr("behind the driver"), Not(HasSubstr("--bus"))));
}

TEST(Run, AProgramThatStaysDarkIsGivenTheLineThatLends) {
    Board board;
    // To oledctl, this is like a program whose module has called sudo for a moment.
    Process program(under_run({"--unit", "old.service"}, {"cat"}));
    EXPECT_TRUE(program.wait_for_output("--lend old.service", 2min)) << program.err();
}

TEST(Run, AnotherUserIsRefusedWithOneMessage) {
    Board board;
    const std::string program = "import os, sys; os.setuid(1000)\n"
                                "for _ in range(3): os.system('cat ' + sys.argv[1])";
    const std::string err = run(under_run({}, {"python3", "-Sc", program, board.bus_device()})).err;
    EXPECT_THAT(err, AllOf(HasSubstr("refused a program of user 1000"), HasSubstr("oledctl lend")));
    EXPECT_EQ(err.find("refused"), err.rfind("refused"));
}

} // namespace
} // namespace pmoled::vm::ctl
