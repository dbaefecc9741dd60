// SPDX-License-Identifier: GPL-2.0-only
// A boot with the services that the third has kept, and a real power-off: see through-halt.
#include "old_services.hpp"

namespace pmoled::vm {
namespace {

TEST(FourthBoot, KeptServicesDrawFromBootToHalt) {
    allow_time(2 * boot_time);
    // Where udev is slow, the kept services start before it loads the driver. Here it never does.
    must_run("rmmod pmoled_i2c; mkdir -p /etc/udev/rules.d;"
             "ln -s /dev/null /etc/udev/rules.d/80-drivers.rules");
    const BoardOptions options{.reset_line = false, .wait = false, .strict = false};
    Board lent(options), emulated(options), released(options);
    install_old_programs();
    install_services_for_halt(lent, emulated);
    // This one has the drop-in that 0.2.0 wrote, which sets the contrast to 78.
    add_service("released", "ExecStart=false\n[Unit]\nAfter=early.service");
    // This one has 0.2.0's drop-in for a loan, of a panel that the machine no longer has.
    add_service("fan", "ExecStart=touch /opt/old/fan-runs");
    must_run("mkdir /etc/systemd/system/fan.service.d");
    write_file("/etc/systemd/system/fan.service.d/zz-pmoled.conf",
               "[Unit]\nAfter=pmoled-lend@9-003c.service\nWants=pmoled-lend@9-003c.service\n");
    must_run("touch /opt/old/fourth-boot; cd /etc/systemd/system;"
             "mkdir -p multi-user.target.wants released.service.d;"
             "for name in early farewell emulated released fan; do"
             "  ln -s /usr/lib/systemd/system/$name.service multi-user.target.wants; done;"
             "sed 's/1-003c/" +
             released.name() + "/; s/-y 1/-y " + std::to_string(released.bus_number()) +
             "/' /vm/zz-pmoled.conf >released.service.d/zz-pmoled.conf");

    Boot::start_systemd();
    EXPECT_TRUE(shows(lent, drawing(1), 2min)) << journal_of("early");
    EXPECT_TRUE(lent.lit() && !lent.bound());
    EXPECT_TRUE(shows(emulated, drawing(3), 2min)) << journal_of("emulated");
    EXPECT_TRUE(released.wait_for([](const auto& chip) { return chip.contrast() == 78; }, 2min))
        << journal_of("released");
    EXPECT_TRUE(eventually([] { return exists("/opt/old/fan-runs"); })) << journal_of("fan");
    EXPECT_TRUE(emulated.bound() && released.bound());
    EXPECT_THAT(must_run("journalctl --no-pager | tee /out/journal.txt"),
                Not(HasSubstr("ordering cycle")));
    // The second boot saved this, and the panel gets it when the loan ends.
    EXPECT_THAT(read_file("/run/oledctl/lent-" + lent.name()), HasSubstr("contrast = 90"));

    shell("systemctl poweroff");
    ASSERT_TRUE(eventually([] { return exists("/run/halted"); }, boot_time));
    EXPECT_TRUE(shows_now(emulated, drawing(4)));
    lent.shut_down();
    EXPECT_TRUE(shows_now(lent, drawing(2)));
    // Some vendors draw from a script that systemd runs even now.
    must_run(draws(lent, 5));
    EXPECT_TRUE(shows_now(lent, drawing(5)));
}

} // namespace
} // namespace pmoled::vm
