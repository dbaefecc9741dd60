// SPDX-License-Identifier: GPL-2.0-only
// Services from before pmoled, which "oledctl setup" notices and "oledctl keep" keeps working.
// These go on from the third boot's other tests.
#include "old_services.hpp"

namespace pmoled::vm {
namespace {

/// A third panel, which the commands choose by default.
struct CaseBoard : Board {
    CaseBoard() : Board({.reset_line = false, .strict = false}) {
        allow_time(boot_time);
        install_old_programs();
        setenv("OLEDCTL_DEVICE", name().c_str(), 1);
        settle();
    }
};

bool has_drop_in(const std::string& service) {
    return exists("/etc/systemd/system/" + service + ".service.d/zz-pmoled.conf");
}

TEST_F(ThirdBoot, SetupOffersToKeepAServiceUntilPmoledIsUninstalled) {
    CaseBoard board;
    add_service("launcher", "ExecStart=sudo " + draws_and_stays(board, 1));
    // The guest has no dtoverlay. Binding the driver is what loading the overlay comes to.
    must_run("mkdir -p /boot/firmware/overlays; cd /boot/firmware;"
             "touch config.txt overlays/pmoled-i2c.dtbo overlays/pmoled-spi.dtbo;"
             "echo '#!/bin/sh\n[ $1 = -l ] || echo " +
             board.name() +
             " >/sys/bus/i2c/drivers_probe' >/usr/bin/dtoverlay; chmod +x /usr/bin/dtoverlay");
    const std::string setup = "oledctl setup ssd1306-128x64 --console off --bus i2c-" +
                              std::to_string(board.bus_number());
    board.unbind();
    must_run("systemctl start launcher");
    ASSERT_TRUE(shows(board, drawing(1), 2min)) << journal_of("launcher");

    EXPECT_THAT(must_run(setup + " --no-start"),
                AllOf(HasSubstr("i2c-client (process "),
                      HasSubstr("sudo oledctl keep -d " + board.name() + " launcher.service\n")));
    EXPECT_FALSE(has_drop_in("launcher"));

    must_run("systemd-run -u follower -p Requires=launcher.service sleep 9999");
    Process asking({"python3", "-Sc", "import pty, sys; pty.spawn(sys.argv[1:])", "sh", "-c",
                    setup + "; echo ended $?"});
    ASSERT_TRUE(asking.wait_for_output("Keep launcher.service working?", 2min)) << asking.out();
    asking.send("yes\n");
    ASSERT_TRUE(asking.wait_for_output("ended 0", 2min)) << asking.out();
    EXPECT_TRUE(shows(board, drawing(1), 2min)) << journal_of("launcher");
    EXPECT_FALSE(board.bound());

    must_run("systemctl is-active follower; oledctl setup --uninstall");
    settle();
    EXPECT_EQ(find_paths("/etc/systemd/system/*.service.d").size(), 0U);
    EXPECT_TRUE(shows_now(board, drawing(1)));
    must_run("systemctl stop launcher");
}

TEST_F(ThirdBoot, KeepLendsHoweverTheServiceIsStartedAndStopped) {
    CaseBoard board;
    must_run("oledctl contrast 60; oledctl save; oledctl contrast 70;"
             "oledctl status --once --shift=off --items host");
    const Picture status = board.glass();
    must_run("oledctl clear; mkdir -p /etc/default;"
             "echo 'OPTIONS=--shift=off --items host' >/etc/default/pmoled-status;"
             "systemctl start pmoled-status@$OLEDCTL_DEVICE");

    add_service("once", "Type=oneshot\nExecStart=" + draws(board, 1));
    must_run("oledctl keep --lend once");
    settle();
    EXPECT_EQ(shell("systemctl is-active once").out, "inactive\n");
    EXPECT_TRUE(shows_now(board, drawing(1))) << journal_of("once");

    add_service("daemon",
                "ExecStart=" + draws_and_stays(board, 2) + "\n[Unit]\nStartLimitIntervalSec=0");
    must_run("oledctl keep daemon");
    EXPECT_TRUE(shows(board, drawing(2), 2min)) << journal_of("daemon");
    // A vendor's command for settings kills the program, and starts it again by itself.
    must_run("systemctl kill daemon");
    EXPECT_TRUE(eventually([] { return shell("systemctl is-active daemon").status != 0; }));
    settle();
    must_run(draws(board, 3));
    // The loan is for both services, though neither is running.
    must_run("oledctl keep --undo once");
    EXPECT_TRUE(shows_now(board, drawing(3)));
    EXPECT_THAT(shell("oledctl list", {.user = video_user}).err,
                AllOf(HasSubstr("still lent for daemon.service,"),
                      HasSubstr("sudo oledctl keep --undo daemon.service")));
    must_run("for _ in 1 2 3 4; do systemctl stop daemon; systemctl start daemon; done");
    EXPECT_TRUE(shows(board, drawing(2), 2min)) << journal_of("daemon");

    const std::string advice =
        "systemctl stop daemon.service && sudo oledctl -d " + board.name() + " lend --end";
    const Result refused = shell("oledctl lend --end");
    EXPECT_EQ(refused.status, 6);
    EXPECT_THAT(refused.err, AllOf(HasSubstr("is lent to daemon.service"), HasSubstr(advice)));
    EXPECT_THAT(shell("oledctl list", {.user = video_user}).err, HasSubstr(advice));
    EXPECT_TRUE(shows_now(board, drawing(2)));
    must_run(advice);
    EXPECT_TRUE(shows(board, status, 2min));
    EXPECT_EQ(board.sim()->contrast(), 70);

    Process by_hand({"oledctl", "lend", "sh", "-c", "echo lent; cat"});
    ASSERT_TRUE(by_hand.wait_for_output("lent", 2min)) << by_hand.err();
    must_run("systemctl start daemon");
    EXPECT_TRUE(shows(board, drawing(2), 2min)) << journal_of("daemon");
    EXPECT_EQ(by_hand.wait().status, 0);
    EXPECT_TRUE(shows_now(board, drawing(2)));

    write_file("/sys/bus/i2c/drivers_probe", board.name());
    const Result doctor = shell("oledctl doctor");
    const std::string remedy = "sudo oledctl keep -d " + board.name() + " daemon.service";
    EXPECT_EQ(doctor.status, 3);
    EXPECT_THAT(doctor.out, AllOf(HasSubstr("has not been lent the panel"), HasSubstr(remedy)));
    must_run(remedy);
    EXPECT_TRUE(shows(board, drawing(2), 2min)) << journal_of("daemon");

    // A mount point cannot be removed.
    const std::string drop_in = " /etc/systemd/system/daemon.service.d/zz-pmoled.conf";
    const std::string ask = "systemctl show -p MainPID daemon", process = must_run(ask);
    must_run("mount --bind" + drop_in + drop_in);
    EXPECT_NE(shell("oledctl keep --undo daemon").status, 0);
    EXPECT_EQ(must_run("umount" + drop_in + "; " + ask), process);

    // The vendor's package is removed first, and its own command has left the program running.
    must_run("systemctl stop daemon; rm /usr/lib/systemd/system/daemon.service;"
             "systemctl daemon-reload");
    const Process stray({"sh", "-c", draws_and_stays(board, 3)});
    EXPECT_TRUE(shows(board, drawing(3), 2min));
    EXPECT_THAT(must_run("oledctl keep --undo daemon 2>&1"),
                HasSubstr("still has " + board.bus_device() + " open"));
    EXPECT_TRUE(shows(board, status, 2min)) << journal_of("daemon");
    EXPECT_EQ(board.sim()->contrast(), 70);
    EXPECT_FALSE(exists("/etc/systemd/system/daemon.service.d"));
    must_run("systemctl stop pmoled-status@$OLEDCTL_DEVICE; oledctl save --forget");
}

TEST_F(ThirdBoot, KeepRunRepeatsTheCommandAndFollowsAChangeToIt) {
    CaseBoard board;
    write_file("/opt/old/words", "#!/bin/sh\nprintf '[%s]' \"$@\" >/tmp/new\n"
                                 "echo $((LISTEN_PID - $$)) $((WATCHDOG_PID - $$)) >>/tmp/new\n"
                                 "mv /tmp/new /tmp/words; exec \"$@\"\n");
    write_file("/usr/lib/systemd/system/odd.socket", "[Socket]\nListenStream=/run/odd\n");
    const auto odd = [&](int number, const std::string& more = "") {
        add_service("odd", "User=user\nWatchdogSec=1h\nTimeoutSec=1h\nEnvironment='TWO=a b'\n"
                           "ExecStart=-/opt/old/words " +
                               draws_and_stays(board, number) +
                               R"( "100%% %N" $TWO ${TWO} $$ \; "" 'in \
    "quotes"' new\nline last\\
)" + more + "\n[Unit]\nRequires=odd.socket\nAfter=odd.socket");
    };
    odd(1);
    must_run("chmod +x /opt/old/words; chown user " + board.bus_device() + "; systemctl start odd");
    ASSERT_TRUE(eventually([] { return exists("/tmp/words"); }, 2min)) << journal_of("odd");
    const std::string words = must_run("cat /tmp/words; rm /tmp/words");
    EXPECT_THAT(words, AllOf(HasSubstr("[100% odd][a][b][a b][$][;][]"),
                             HasSubstr("[new\nline][last\\]0 0\n")));

    must_run("oledctl keep --run odd");
    EXPECT_TRUE(shows(board, drawing(1), 2min)) << journal_of("odd");
    EXPECT_TRUE(board.bound());
    EXPECT_EQ(must_run("cat /tmp/words"), words);

    odd(2);
    must_run("systemctl daemon-reload; systemctl restart odd");
    EXPECT_TRUE(shows(board, drawing(2), 2min)) << journal_of("odd");
    EXPECT_TRUE(board.bound());

    // With no driver, as after a kernel for which it did not build, the service runs as it used to.
    board.unbind();
    board.sim()->brown_out();
    must_run("systemctl restart odd");
    EXPECT_TRUE(shows(board, drawing(2), 2min)) << journal_of("odd");
    board.bind();

    odd(3, "ExecStop=true");
    must_run("systemctl daemon-reload; systemctl restart odd");
    EXPECT_TRUE(shows(board, drawing(3), 2min)) << journal_of("odd");
    EXPECT_FALSE(board.bound());
    must_run("systemctl stop odd odd.socket; oledctl keep --undo odd");
    EXPECT_TRUE(board.bound());
}

TEST_F(ThirdBoot, KeepRunServesRcLocalWithNoFalseAlarm) {
    CaseBoard board;
    write_file("/etc/rc.local", "#!/bin/sh\n(until [ -e /opt/old/go ]; do sleep 0.2; done; " +
                                    draws(board, 1) + ") &\n");
    must_run("chmod +x /etc/rc.local; oledctl keep --run rc-local; systemctl start rc-local;"
             "touch /opt/old/go");
    EXPECT_TRUE(shows(board, drawing(1), 2min)) << journal_of("rc-local");
    EXPECT_THAT(must_run("journalctl --sync; journalctl -u rc-local"),
                AllOf(HasSubstr("Started"), Not(HasSubstr("background"))));
    must_run("systemctl stop rc-local; rm -r /etc/rc.local /etc/systemd/system/rc-local.service.d");
}

TEST_F(ThirdBoot, KeepRefusesWhatItCannotDoAndChangesNothing) {
    const CaseBoard board;
    const auto refusal = [](const std::string& option, const std::string& service) {
        const Result result = shell("oledctl keep " + option + " " + service, {.limit = 2min});
        EXPECT_EQ(result.status, 2) << result;
        EXPECT_FALSE(has_drop_in(service));
        return result.err;
    };
    EXPECT_THAT(refusal("", "no-such"), HasSubstr("no service"));
    EXPECT_THAT(refusal("", "../simple"), HasSubstr("not the name"));
    add_service("first", "ExecStart=true\n[Unit]\nDefaultDependencies=no\nBefore=a\\x2db.service");
    add_service("a\\x2db",
                "ExecStart=true\n[Unit]\nDefaultDependencies=no\nBefore=systemd-udevd.service");
    EXPECT_THAT(refusal("", "first"), HasSubstr("earlier in the boot"));
    EXPECT_THAT(refusal("", "pmoled-status"), HasSubstr("uses oledctl"));

    must_run("cd /usr/lib/systemd/system; mkdir inexact0.service.d;"
             "printf '[Service]\\nExecStart=\\nExecStart=false' >inexact0.service.d/zzz.conf");
    int count = 0;
    for (const auto& [settings, reason] :
         {std::pair{"ExecStart=true", "a later drop-in"},
          {"ExecStart=true\nEnvironment=A=b 'PATH=/a b'", "PATH"},
          {"ExecStart=@/bin/sh other", "another name"},
          {"ExecStart=+true", "privileged"},
          {"ExecStart=true ; true\nType=oneshot", "more than one"},
          {"ExecStart=true\nExecStop=true", "ExecStop="},
          {"ExecStart=true\nRestrictAddressFamilies=AF_INET", "Families="}}) {
        const std::string service = "inexact" + std::to_string(count++);
        add_service(service, settings);
        EXPECT_THAT(refusal("--run", service), HasSubstr(reason));
    }
    EXPECT_TRUE(board.bound());
}

TEST_F(ThirdBoot, KeepLeavesDropInsForTheNextBoot) {
    allow_time(boot_time);
    install_old_programs();
    install_services_for_halt(*first, *second);
    must_run("oledctl keep -d " + first->name() + " early; oledctl keep -d " + first->name() +
             " farewell; oledctl keep --run -d " + second->name() + " emulated;" +
             "mkdir -p /out/disk; cd /; tar -c etc/systemd/system/*.service.d | tar -xC /out/disk");
    settle();
    EXPECT_FALSE(first->bound());
}

} // namespace
} // namespace pmoled::vm
