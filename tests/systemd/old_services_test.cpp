// SPDX-License-Identifier: GPL-2.0-only
// Services from before pmoled, which "oledctl setup" notices and "oledctl keep" keeps working.
// These go on from the third boot's other tests.
#include "boot.hpp"
#include "support/i2c_trace.hpp"

namespace pmoled::vm {
namespace {

struct OldService {
    std::string name;
    std::string settings;
    bool needs_lend = false;
};

const OldService old_services[] = {
    {.name = "simple",
     .settings =
         "Environment=CALL=write\nExecStart=-/opt/old/draw \\\n  \"/opt/old/100%% %N\" $CALL"},
    {.name = "forking", .settings = "Type=forking\nExecStart=/opt/old/daemon"},
    {.name = "user", .settings = "User=user\nExecStart=/opt/old/draw \"/opt/old/100%% %N\" smbus"},
    {.name = "launcher", .settings = "ExecStart=/opt/old/launcher", .needs_lend = true},
};

Picture picture_of(const OldService& service) {
    return Picture::random(128, 64, &service - old_services);
}

/// Each service draws once, and then keeps the bus open.
void install_old_services(const Board& board) {
    must_run("mkdir -p /opt/old; chown user " + board.bus_device());
    write_file("/opt/old/draw", "#!/bin/sh\n(cat \"$1\"; exec sleep 9999) | i2c-client " +
                                    board.bus_device() + " open $2\n");
    write_file("/opt/old/daemon", "#!/bin/sh\n/opt/old/draw '/opt/old/100% forking' write &\n");
    write_file("/opt/old/launcher",
               "#!/bin/sh\nsudo /opt/old/draw '/opt/old/100% launcher' write\n");
    // The packages' scripts, which would have written these, have not run.
    // That file includes others, which only a package's scripts would have made.
    shell("rm -f /etc/pam.d/other");
    write_file("/etc/pam.d/sudo", "account required pam_permit.so\nauth required pam_permit.so\n"
                                  "session required pam_permit.so\n");
    for (const OldService& service : old_services) {
        write_file("/opt/old/100% " + service.name, start_up(picture_of(service)));
        write_file("/usr/lib/systemd/system/" + service.name + ".service",
                   "[Service]\n" + service.settings + "\n");
    }
    // The guest has no dtoverlay. Binding the driver is what loading the overlay comes to.
    must_run("mkdir -p /boot/firmware/overlays; cd /boot/firmware;"
             "touch config.txt overlays/pmoled-i2c.dtbo overlays/pmoled-spi.dtbo;"
             "echo '#!/bin/sh\n[ $1 = -l ] || echo " +
             board.name() +
             " >/sys/bus/i2c/drivers_probe' >/usr/bin/dtoverlay;"
             "chmod +x /opt/old/* /usr/bin/dtoverlay; systemctl daemon-reload");
}

std::string journal_of(const std::string& unit) {
    return shell("journalctl -n 30 -u " + unit + " -u 'pmoled-*'").out;
}

TEST_F(ThirdBoot, SetupKeepsEachKindOfOldServiceWorking) {
    Board board({.reset_line = false, .strict = false});
    install_old_services(board);
    const std::string setup = "oledctl setup ssd1306-128x64 --console off --bus i2c-" +
                              std::to_string(board.bus_number());
    for (const OldService& service : old_services) {
        allow_time(boot_time);
        const std::string unit = service.name + ".service";
        SCOPED_TRACE(unit);
        const Picture picture = picture_of(service);
        settle();
        board.unbind();
        board.sim()->brown_out();
        must_run("systemctl start " + unit);
        ASSERT_TRUE(shows(board, picture, 2min)) << journal_of(unit);

        EXPECT_THAT(must_run(setup + " --no-start"),
                    AllOf(HasSubstr("i2c-client (process "),
                          HasSubstr("sudo oledctl keep -d " + board.name() +
                                    (service.needs_lend ? " --lend " : " --run ") + unit + "\n")));
        EXPECT_FALSE(exists("/etc/systemd/system/" + unit + ".d"));

        Process asking({"python3", "-Sc", "import pty, sys; pty.spawn(sys.argv[1:])", "sh", "-c",
                        setup + "; echo ended $?"});
        ASSERT_TRUE(asking.wait_for_output("Keep " + unit + " working?", 2min)) << asking.out();
        asking.send("yes\n");
        ASSERT_TRUE(asking.wait_for_output("ended 0", 2min)) << asking.out();
        EXPECT_TRUE(shows(board, picture, 2min)) << journal_of(unit);
        EXPECT_EQ(board.bound(), !service.needs_lend);

        must_run("systemctl stop " + unit);
        settle();
        EXPECT_TRUE(board.bound());
        must_run("systemctl is-failed " + unit + " && exit 1; oledctl clear -d " + board.name());
        EXPECT_TRUE(shows(board, Picture(128, 64)));
    }

    // With no driver, as after a kernel for which it did not build, the service runs as it used to.
    board.unbind();
    must_run("systemctl start user");
    EXPECT_TRUE(shows(board, picture_of(old_services[2]), 2min)) << journal_of("user");
    must_run("systemctl stop user");
    board.bind();
}

TEST_F(ThirdBoot, ANamedServiceIsKeptAndLetGo) {
    allow_time(boot_time);
    Board board({.strict = false});
    install_old_services(board);
    setenv("OLEDCTL_DEVICE", board.name().c_str(), 1);
    const std::string contrast = "oledctl contrast 60; oledctl save; oledctl contrast 70";
    settle();
    must_run(contrast + "; oledctl status --once --shift=off --items host");
    const Picture status = board.glass();
    must_run("oledctl clear; echo 'OPTIONS=--shift=off --items host' >/etc/default/pmoled-status;"
             "systemctl start pmoled-status@" +
             board.name());

    EXPECT_THAT(must_run("oledctl keep simple"), HasSubstr("reset pin"));
    EXPECT_TRUE(shows(board, picture_of(old_services[0]), 2min)) << journal_of("simple");
    EXPECT_FALSE(board.bound());

    must_run("oledctl keep --undo simple");
    EXPECT_TRUE(shows(board, status, 2min)) << journal_of("simple");
    settle();
    EXPECT_EQ(board.sim()->contrast(), 70);
    EXPECT_FALSE(exists("/etc/systemd/system/simple.service.d"));
    EXPECT_EQ(shell("oledctl keep no-such").status, 2);
    EXPECT_EQ(shell("oledctl keep ../simple").status, 2);
    EXPECT_THAT(shell("oledctl keep --lend systemd-journald").err,
                HasSubstr("earlier in the boot"));

    // Under "oledctl run", the journal has the way out.
    must_run("oledctl keep --run launcher");
    EXPECT_TRUE(eventually(
        [] { return journal_of("launcher").find("--lend launcher.service") != std::string::npos; },
        2min));

    must_run("systemd-run -u follower -p Requires=launcher.service sleep 9999;"
             "oledctl keep --lend launcher; systemctl is-active follower");
    EXPECT_TRUE(shows(board, picture_of(old_services[3]), 2min)) << journal_of("launcher");
    must_run("oledctl setup --uninstall");
    settle();
    EXPECT_EQ(find_paths("/etc/systemd/system/*.service.d").size(), 0U);
    EXPECT_TRUE(shows_now(board, picture_of(old_services[3])));
    must_run("systemctl stop launcher");
}

} // namespace
} // namespace pmoled::vm
