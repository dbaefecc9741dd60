// SPDX-License-Identifier: GPL-2.0-only
// Each test breaks a link, and expects doctor to name it. Where the guest can run the command
// that doctor gives, that must mend it.
#include "oledctl_run.hpp"

#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>

namespace pmoled::vm::ctl {
namespace {

/// The end of doctor's output, from the name of the first broken link on.
std::string first_problem(const User& user = root) {
    const Result result = run(command({"doctor"}), {.user = user});
    const std::string mark = "\nFirst problem ";
    const size_t at = result.out.find(mark);
    EXPECT_EQ(result.status, at == result.out.npos ? 0 : 3) << result;
    return at == result.out.npos ? "" : result.out.substr(at + mark.size());
}

/// The command is on the problem's last line.
void run_command_of(const std::string& problem) {
    const std::string line = problem.substr(problem.rfind("\n  ") + 1);
    const Result result = shell("sudo() { \"$@\"; }\n" + line);
    EXPECT_EQ(result.status, 0) << line << result;
}

void expect_mended_by(const std::string& problem) {
    run_command_of(problem);
    EXPECT_TRUE(eventually([] { return first_problem().empty(); })) << problem << first_problem();
}

auto names(const std::string& link, const std::string& cause) {
    return AllOf(testing::StartsWith("(" + link + ")"), HasSubstr(cause));
}

void make_file(const std::string& path, const std::string& text = "") {
    ASSERT_EQ(shell("mkdir -p $(dirname " + path + ") && cat >" + path, {.input = text}).status, 0);
}

void make_overlay_files() {
    make_file("/boot/firmware/overlays/pmoled-i2c.dtbo");
    make_file("/boot/firmware/overlays/pmoled-spi.dtbo");
}

/// Removes these files when the test ends.
struct Scratch {
    std::string paths;
    ~Scratch() { shell("rm -rf " + paths); }
};

void blank(const Board& board) {
    check(ioctl(File(board.fb()).fd(), FBIOBLANK, FB_BLANK_POWERDOWN), "blank");
}

TEST(OledctlDoctor, FindsAllWellAndChangesNothing) {
    Board i2c({.properties = {{"label", "front \"door\""}}});
    Board spi({.panel = "sh1106-128x64", .bus = Bus::Spi4});
    output({"-d", i2c.name(), "testcard"});
    const Picture card = i2c.glass();
    EXPECT_THAT(output({"doctor"}, root),
                AllOf(HasSubstr(i2c.name() + ": it answers"), HasSubstr("SPI cannot answer"),
                      HasSubstr("all of its picture is black"), HasSubstr("No problem found")));
    const Result json = shell("oledctl doctor --json | python3 -c 'import json, sys; "
                              "d = json.load(sys.stdin); print(d[\"ok\"], d[\"first_problem\"], "
                              "*sorted({c[\"check\"] for c in d[\"checks\"]}))'");
    EXPECT_EQ(json.out, "True None bus console kernel master module node overlay permissions "
                        "power probe saved\n");
    EXPECT_THAT(output({"doctor", "-d", spi.name()}), Not(HasSubstr(i2c.name() + ": it")));
    EXPECT_EQ(run(command({"doctor", "-d", "back"})).status, 3);
    EXPECT_TRUE(shows_now(i2c, card));
}

TEST(OledctlDoctor, ReadsConfigTxtAsTheFirmwareDoes) {
    const Scratch scratch{"/boot"};
    Board board({.reset_line = false});
    const std::string bus = std::to_string(board.bus_number());
    ASSERT_EQ(bus, "0");
    const std::string line = "dtoverlay=pmoled-i2c,panel=ssd1306-128x64,bus=" + bus;
    const std::string config = "/boot/firmware/config.txt";
    make_file(config, line + "\n");
    EXPECT_THAT(first_problem(), names("overlay", "no /boot/firmware/overlays/pmoled-i2c.dtbo"));
    make_overlay_files();
    make_file("/boot/firmware/extra.txt", "\ndtoverlay=ssd1306,bus=" + bus + "\n");

    const std::pair<std::string, std::string> cases[] = {
        {"dtoverlay=pmold-i2c\n", "config.txt:1: there is no overlay 'pmold-i2c'"},
        {"dtoverlay = pmoled-i2c\n", "config.txt:1: the firmware skips"},
        {line + "\r\ndtparam=rotat=180\r\n", "config.txt:2: there is no parameter 'rotat'"},
        {"dtoverlay=pmoled-i2c,panel=ssd1306-128x46\n", "there is no panel 'ssd1306-128x46'"},
        {line + ",address=0x78\n", "0x3c (a board marked 0x78)"},
        {line + ",dim_ms=60000,blank_ms=600000,shift_ms=120000,rotate=180\n", "drops 'e=180'"},
        {line + "\n" + line + "\n", "config.txt:2: a second pmoled-i2c"},
        {"dtoverlay=pmoled-spi,dc_pin=25\n", "GPIO 25"},
        {"include extra.txt\n" + line + "\n", "extra.txt:2: the stock overlay ssd1306"},
        {"[none]\n" + line + "\n", "config.txt:2: the line is under [none]"},
    };
    for (const auto& [text, cause] : cases) {
        make_file(config, text);
        EXPECT_THAT(first_problem(video_user), names("overlay", cause)) << text;
    }
    make_file(config, "dtparam=i2c_vc=on\n" + line + ",address=0x3d\n");
    EXPECT_THAT(first_problem(), names("node", "sudo reboot"));
    make_file(config, "dtparam=i2c_vc=on\ndtoverlay=gpio-led\n[none]\n" + line + "\n[all]\n" +
                          line + " # " + std::string(90, 'x') +
                          "\ndtparam=audio=on,spi=on,i2c_arm=on\n");
    EXPECT_EQ(first_problem(), "");

    board.detach();
    make_file(config, "#" + line + "\n");
    EXPECT_THAT(first_problem(), names("overlay", "config.txt:1 is commented out"));
    make_file("/boot/config.txt", line + "\n");
    EXPECT_THAT(first_problem(), names("overlay", "the line is in /boot/config.txt"));
}

TEST(OledctlDoctor, NamesTheSettingsThatAwaitAReboot) {
    const Scratch scratch{"/boot"};
    const Board board({.reset_line = false, .properties = {{"rotation", 90}}});
    make_overlay_files();
    const auto problem_with = [&](const std::string& parameters) {
        make_file("/boot/firmware/config.txt",
                  "dtoverlay=pmoled-i2c,bus=" + std::to_string(board.bus_number()) + parameters);
        return first_problem();
    };
    EXPECT_EQ(problem_with(",rotate=90,speed=400000,mirror_x=off"), "");
    EXPECT_THAT(problem_with(",rotate=180"),
                AllOf(names("node", "yet: rotate\n"), HasSubstr("sudo reboot")));
    EXPECT_THAT(problem_with(",label=a,reset_pin=4,speed=100000"),
                names("node", "yet: rotate, label, reset_pin, speed\n"));
    problem_with(",address=0x3d");
    EXPECT_THAT(shell("oledctl doctor").out, HasSubstr("no line for " + board.name()));
}

TEST(OledctlDoctor, NamesArmbiansPackageOfHeaders) {
    const Scratch scratch{"/var/lib/dkms /var/lib/dpkg/info/linux-* /lib/modules/9* /usr/bin/apt "
                          "/usr/bin/dpkg-query /etc/armbian-release"};
    const Board board;
    const std::string running = shell("echo -n $(uname -r)").out;
    const std::string flavour =
        running.substr(std::min(running.rfind('-'), running.size() - 1) + 1);
    if (flavour.empty())
        GTEST_SKIP() << "this kernel has no flavour";
    const std::string next = "99.1.0-" + flavour;
    for (const std::string& path :
         Words{"/lib/modules/" + next + "/kernel/x", "/var/lib/dkms/pmoled/1.0/source/dkms.conf",
               "/var/lib/dpkg/info/linux-image-" + flavour + ".md5sums", "/etc/armbian-release"})
        make_file(path);
    EXPECT_THAT(first_problem(), names("next-kernel", "\n  sudo dkms autoinstall"))
        << "with no apt";
    make_file("/usr/bin/apt");
    shell("printf '#!/bin/sh\\necho =25.8.1' >/usr/bin/dpkg-query && chmod +x /usr/bin/dpkg-query");
    EXPECT_THAT(first_problem(), HasSubstr("apt install linux-headers-" + flavour + "=25.8.1 && "));
    make_file("/var/lib/dpkg/info/linux-image-" + next + ".md5sums");
    EXPECT_THAT(first_problem(), HasSubstr("apt install linux-headers-" + next + " && "));
}

TEST(OledctlDoctor, LooksAheadToTheNextKernel) {
    utsname system{};
    uname(&system);
    const std::string next = "9" + std::string(system.release);
    const std::string modules = "/lib/modules/" + next;
    const Scratch scratch{"/var/lib/dkms /lib/modules/9* /usr/bin/apt"};
    make_file("/usr/bin/apt");
    Board board;
    make_file(modules + "-other/kernel/x");
    make_file(modules + "/modules.dep");
    EXPECT_EQ(first_problem(), "") << "another flavour, and what a removed kernel leaves";

    make_file(modules + "/kernel/x");
    EXPECT_THAT(first_problem(), names("next-kernel", "DKMS does not have their source"));
    make_file("/var/lib/dkms/pmoled/1.0/source/dkms.conf");
    EXPECT_THAT(first_problem(), names("next-kernel", "apt install linux-headers-" + next));
    make_file(modules + "/build/Makefile");
    EXPECT_THAT(first_problem(), names("next-kernel", "\n  sudo dkms autoinstall -k " + next));
    make_file("/var/lib/dkms/pmoled/1.0/build/make.log", "DKMS make.log for kernel " + next);
    EXPECT_THAT(first_problem(), names("next-kernel", "the build failed"));
    make_file(modules + "/modules.dep", "updates/dkms/pmoled.ko.xz:\n");
    EXPECT_EQ(first_problem(), "");
}

TEST(OledctlDoctor, AReleaseCandidateHasTheFlavourOfItsReleases) {
    const std::string running = shell("echo -n $(uname -r)").out;
    const size_t hyphen = std::min(running.rfind('-'), running.size());
    const std::string next = "99.13.0-rc3" + running.substr(hyphen);
    const Scratch scratch{"/lib/modules/" + next};
    const Board board;
    make_file(scratch.paths + "/kernel/x");
    EXPECT_THAT(first_problem(), names("next-kernel", "Linux " + next));
}

TEST(OledctlDoctor, FindsAModuleThatIsNotLoaded) {
    const Scratch scratch{"/etc/modprobe.d/mine.conf"};
    ASSERT_EQ(shell("rmmod pmoled_i2c").status, 0);
    Board board({.wait = false});
    make_file(scratch.paths, "blacklist pmoled_i2c\n");
    EXPECT_THAT(first_problem(plain_user), names("module", "blacklisted in " + scratch.paths));
    make_file(scratch.paths, "# blacklist pmoled_i2c\n");
    const std::string problem = first_problem();
    EXPECT_THAT(problem, names("module", "pmoled-i2c is not loaded"));
    expect_mended_by(problem);
    EXPECT_TRUE(board.wait_until_lit());
}

// The guest has no Secure Boot, so a script answers as mokutil would.
TEST(OledctlDoctor, NamesTheKeyThatDkmsUsesOnThisSystem) {
    const Scratch scratch{"/etc/dkms /etc/os-release /usr/bin/mokutil"};
    make_file("/usr/bin/mokutil", "#!/bin/sh\n[ $1 = --sb-state ] && echo SecureBoot enabled ||"
                                  "echo $2 is not enrolled\n");
    ASSERT_EQ(shell("chmod +x /usr/bin/mokutil; rm -f /etc/os-release;"
                    "rmmod pmoled_i2c pmoled_spi pmoled")
                  .status,
              0);
    const std::string ubuntus = "/var/lib/shim-signed/mok/MOK.der";
    for (const auto& [system, key] : {std::pair{"ID=ubuntu\nID_LIKE=debian", ubuntus},
                                      {"ID=linuxmint\nID_LIKE=\"ubuntu debian\"", ubuntus},
                                      {"ID=debian", "/var/lib/dkms/mok.pub"}}) {
        make_file("/etc/os-release", system);
        EXPECT_THAT(first_problem(), names("module", "\n  sudo mokutil --import " + key + "\n"));
    }
    make_file("/etc/dkms/framework.conf",
              "mok_certificate=\"/root/my.der\"\n# mok_certificate=a\n");
    EXPECT_THAT(first_problem(), HasSubstr("--import /root/my.der\n"));
    ASSERT_EQ(shell("modprobe pmoled-i2c && modprobe pmoled-spi").status, 0);
    EXPECT_THAT(first_problem(), Not(HasSubstr("mokutil")));
}

TEST(OledctlDoctor, ItsCommandFirstInstallsAProgramThatIsMissing) {
    const Scratch scratch{"/boot /usr/bin/apt /usr/bin/nano"};
    make_file("/boot/firmware/config.txt", "dtoverlay=pmold-i2c\n");
    make_file("/usr/bin/apt");
    EXPECT_THAT(first_problem(), HasSubstr("\n  sudo apt install nano && sudo nano +1 "));
    make_file("/usr/bin/nano");
    EXPECT_THAT(first_problem(), HasSubstr("\n  sudo nano +1 "));
}

TEST(OledctlDoctor, ComparesTheLoadedModuleWithTheInstalledOne) {
    const Scratch scratch{"/boot /tmp/kept.ko"};
    Board board;
    const std::string module = "$(find /lib/modules/ -name pmoled-i2c.ko)";
    const std::string source = read_file("/sys/module/pmoled_i2c/srcversion").substr(0, 8);
    ASSERT_EQ(shell("cp " + module + " /tmp/kept.ko && sed -i s/srcversion=" + source +
                    "/srcversion=ANOTHER1/ " + module)
                  .status,
              0);
    make_file("/boot/initrd.img-$(uname -r)");
    EXPECT_THAT(first_problem(video_user),
                AllOf(names("module", "the loaded pmoled_i2c is"), HasSubstr("(source ANOTHER1"),
                      HasSubstr("\n  sudo reboot")));

    // With the clock a day ahead, the file was there before this boot.
    const auto move_clock = [](const char* seconds) {
        EXPECT_EQ(shell("date -s @$(($(date +%s) + " + std::string(seconds) + "))").status, 0);
    };
    move_clock("86400");
    EXPECT_THAT(first_problem(), names("module", "\n  sudo update-initramfs -u -k "));
    move_clock("-86400");
    ASSERT_EQ(shell("cp /tmp/kept.ko " + module).status, 0);
    EXPECT_EQ(first_problem(), "");
}

TEST(OledctlDoctor, FindsAChipWithNoNodeAndOneDescribedForAnotherDriver) {
    EXPECT_THAT(message(4, {"text", "hello"}), HasSubstr("oledctl doctor"));
    EXPECT_THAT(first_problem(), names("node", "told of no panel\n"));
    Board board({.reset_line = false, .address = 0x3d, .node = false});
    EXPECT_THAT(first_problem(), names("node", "a chip answers at 0x3d"));
    write_file("/sys/bus/i2c/devices/i2c-" + std::to_string(board.bus_number()) + "/new_device",
               "ssd1306fb 0x3d");
    EXPECT_THAT(first_problem(), names("rival", "described as 'ssd1306fb'"));
}

TEST(OledctlDoctor, ReadsTheBoardsDeviceTree) {
    const std::string tree = "/sys/firmware/devicetree/base";
    const Scratch scratch{"/boot"};
    ASSERT_EQ(shell("mount -t tmpfs tree " + tree).status, 0);
    make_file(tree + "/soc/i2c@1/display@3c/compatible",
              std::string("pmoled,sh1106-128x64") + '\0');
    EXPECT_THAT(first_problem(), names("node", "display@3c, but the kernel made no device of it"));
    make_file(tree + "/soc/i2c@1/status", std::string("disabled") + '\0');
    EXPECT_THAT(first_problem(), names("node", "its bus is disabled"));
    make_file(tree + "/model", std::string("Raspberry Pi 5 Model B Rev 1.0") + '\0');
    make_file("/boot/firmware/config.txt", "[pi4]\ndtoverlay=pmoled-i2c\n");
    EXPECT_THAT(first_problem(), names("overlay", "under [pi4], which Raspberry Pi 5"));
    EXPECT_EQ(shell("umount " + tree).status, 0);
}

TEST(OledctlDoctor, QuotesTheProbesError) {
    Board board({.properties = {{"rotation", 45}}, .wait = false});
    EXPECT_THAT(first_problem(), names("probe", "rotation"));
    EXPECT_THAT(first_problem(plain_user), names("probe", "\n  sudo oledctl doctor"));
}

TEST(OledctlDoctor, HandsBackAPanelThatIsUnbound) {
    Board board({.bus = Bus::Spi4});
    board.unbind();
    const std::string problem = first_problem();
    EXPECT_THAT(problem, names("probe", "has logged no error"));
    expect_mended_by(problem);
    EXPECT_TRUE(board.wait_until_lit());
}

TEST(OledctlDoctor, FindsTheRightAddress) {
    for (const auto& [described, real, cause] :
         {std::tuple{0x78, 0x3c, "a board marked 0x78 is at 0x3c"},
          std::tuple{0x3c, 0x3d, "but a chip does at 0x3d"}}) {
        Board board({.reset_line = false,
                     .address = uint8_t(real),
                     .properties = {{"reg", described}, {"rotation", 180}},
                     .wait = false});
        ASSERT_TRUE(eventually([] { return shell("oledctl list | grep lost").status == 0; }));
        EXPECT_THAT(first_problem(), names("bus", cause));
        if (described != 0x3c)
            continue;
        const Scratch scratch{"/boot"};
        make_overlay_files();
        make_file("/boot/firmware/config.txt",
                  "dtparam=i2c_vc=on\ndtoverlay=pmoled-i2c,rotate=180,bus=" +
                      std::to_string(board.bus_number()) + "\n");
        run_command_of(first_problem());
        EXPECT_THAT(shell("grep ^dtoverlay /boot/firmware/config.txt").out,
                    AllOf(HasSubstr("address=0x3d"), HasSubstr("rotate=180"),
                          Not(HasSubstr("\ndtoverlay"))));
    }
}

TEST(OledctlDoctor, FindsALooseWireAndDrawingWarnsOfIt) {
    Board board({.properties = {{"pmoled,refresh-ms", 0}}});
    EXPECT_EQ(run(command({"text", "one"})).err, "");
    board.unplug();
    EXPECT_THAT(first_problem(), names("bus", "Check VCC and GND"));
    const Result result = run(command({"text", "two"}));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, AllOf(HasSubstr("does not answer"), HasSubstr("oledctl doctor")));
}

TEST(OledctlDoctor, DoesNotSayThatAPanelAnswersWhenItCannotCallIt) {
    Board board({.properties = {{"pmoled,refresh-ms", 0}}});
    board.wait_until_quiet();
    board.unplug();
    const auto unchecked = AllOf(testing::ContainsRegex("not checked +bus +[^\n]*cannot be called"),
                                 Not(HasSubstr("it answers")));
    EXPECT_THAT(output({"doctor"}, video_user), unchecked);
    EXPECT_THAT(shell("rm " + board.bus_device() + " && oledctl doctor").out, unchecked);
}

TEST(OledctlDoctor, FindsWhoMayDrawAndWhoDoes) {
    Board board;
    EXPECT_THAT(first_problem(plain_user), names("permissions", "sudo usermod -aG video user"));
    EXPECT_THAT(shell("SUDO_USER=user oledctl doctor").out, HasSubstr("user is not in the group"));

    Kms kms(board.card());
    kms.show(Picture(128, 64));
    EXPECT_THAT(first_problem(), names("master", "(process " + std::to_string(getpid()) + ")"));
    EXPECT_THAT(output({"doctor"}, video_user),
                AllOf(HasSubstr("another user's program is DRM master"),
                      HasSubstr("only root may see whether another user's picture")));
    kms.show(Picture::random(128, 64, 1));
    EXPECT_THAT(output({"doctor"}, root), HasSubstr("system-tests (process"));
}

TEST(OledctlDoctor, SaysThatTheConsoleIsOnThePanel) {
    const Scratch scratch{"/run/oledctl"};
    shell("rm -rf " + scratch.paths);
    Board board;
    const Console console(board);
    EXPECT_THAT(output({"doctor"}), HasSubstr("sudo oledctl console off && sudo oledctl save"));
}

TEST(OledctlDoctor, FindsWhyAPanelIsOffAndLeavesItSo) {
    Board board;
    const auto expect_dark_because = [&](const std::string& cause) {
        ASSERT_TRUE(board.wait_until_lit(false));
        const std::string problem = first_problem(video_user);
        EXPECT_THAT(problem, names("power", cause));
        EXPECT_TRUE(board.wait_until_quiet());
        EXPECT_FALSE(board.lit()) << cause;
        expect_mended_by(problem);
        EXPECT_TRUE(board.wait_until_lit()) << cause;
    };
    blank(board);
    expect_dark_because("has blanked it");

    output({"power", "off"});
    const Result drawing = run(command({"testcard"}));
    EXPECT_EQ(drawing.status, 0);
    EXPECT_THAT(drawing.err, HasSubstr("oledctl power on"));
    expect_dark_because("switched off");

    output({"burn-in", "--blank", "100ms"});
    expect_dark_because("nothing new was drawn for 100ms");
}

TEST(OledctlDoctor, ReportsDamagedSettings) {
    const Scratch scratch{"/etc/pmoled"};
    Board board;
    make_file("/etc/pmoled/" + board.name() + ".conf", "version = 1\ncontrast = bright\n");
    const std::string problem = first_problem(video_user);
    EXPECT_THAT(problem, names("saved", "line 2"));
    expect_mended_by(problem);
}

TEST(OledctlPanels, NamingOneLeavesAnotherBlanked) {
    Board wanted({.properties = {{"label", "wanted"}}});
    Board other({.panel = "sh1106-128x64", .bus = Bus::Spi4});
    blank(other);
    ASSERT_TRUE(other.wait_until_lit(false));
    for (const std::string& name : Words{"wanted", wanted.name(), "ssd1306-128x64", wanted.fb()})
        output({"-d", name, "contrast", "9"});
    message(4, {"-d", "none", "contrast"});
    message(2, {"contrast"});
    EXPECT_THAT(output({"list"}), HasSubstr(other.fb() + "  off\n"));
    EXPECT_TRUE(other.wait_until_quiet());
    EXPECT_FALSE(other.lit());
    EXPECT_EQ(wanted.sim()->contrast(), 9);
}

} // namespace
} // namespace pmoled::vm::ctl
