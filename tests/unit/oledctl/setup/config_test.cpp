// SPDX-License-Identifier: GPL-2.0-only
// How `oledctl setup` edits config.txt and the files that it includes.
#include "pi_root.hpp"

#include <sys/stat.h>
#include <unistd.h>

namespace {

using namespace std::string_literals;
namespace fs = std::filesystem;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

const std::string lines = "dtparam=i2c_arm=on\ndtoverlay=pmoled-i2c,panel=ssd1306-128x64\n";

class ConfigTxt : public PiRoot {
protected:
    std::string backup() const { return boot() + ".pmoled-backup"; }
};

TEST_F(ConfigTxt, AddsItsBlockUnderAllAfterABackupAndSaysSo) {
    write("[pi4]\narm_boost=1\n");
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_EQ(text(), "[pi4]\narm_boost=1\n# BEGIN pmoled: oledctl setup rewrites these lines\n"
                      "[all]\n" +
                          lines + "# END pmoled\n");
    EXPECT_EQ(read_file(backup()), "[pi4]\narm_boost=1\n");
    EXPECT_THAT(
        out, AllOf(HasSubstr("+ dtparam=i2c_arm=on\n"), HasSubstr(backup()), HasSubstr("Reboot")));
    EXPECT_EQ(text("overlays/pmoled-spi.dtbo"), "SPI");
}

TEST_F(ConfigTxt, ADryRunChangesNothing) {
    ASSERT_EQ(setup({panel, "--dry-run", "--console", "off"}), 0) << err;
    EXPECT_THAT(out, HasSubstr("+ dtparam=i2c_arm=on\n"));
    EXPECT_EQ(text(), "");
    EXPECT_FALSE(fs::exists(boot("overlays")) || fs::exists(backup()) || fs::exists(dir / "etc"));
}

TEST_F(ConfigTxt, ASecondRunChangesNothingAndUndoingRestoresEveryByte) {
    for (const char* original :
         {"", "\n", "a=1", "a=1\n\n\n", "a=1\r\nb=2\r\n", "a=1\r\nb=2", "a=1\r\nb=2\n",
          "a=1\rb=2\r", "a=1\nb=2\r", "a=1\r\nb=2\r", "\r",
          "\xef\xbb\xbf# caf\xe9 \\n %s $(x) `y` *\n\t a=1 \n", "[none]\n# dtoverlay=a",
          "\xef\xbb\xbf dtoverlay=ssd1306\r\ndtparam=inverted"}) {
        SCOPED_TRACE(original);
        write(original);
        ASSERT_EQ(setup({panel}), 0) << err;
        const auto written = fs::last_write_time(boot());
        ASSERT_EQ(setup({panel}), 0) << err;
        EXPECT_THAT(out, HasSubstr("already has"));
        EXPECT_TRUE(fs::last_write_time(boot()) == written);
        EXPECT_EQ(read_file(backup()), original);

        ASSERT_EQ(setup({panel, "--bus", "spi"}), 0) << err;
        ASSERT_EQ(setup({"--undo"}), 0) << err;
        EXPECT_EQ(text(), original);
        EXPECT_FALSE(fs::exists(backup()));
    }
}

TEST_F(ConfigTxt, ACrlfFileWithNoLastNewlineGetsWholeCrlfLines) {
    write("a=1\r\nb=2");
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_THAT(out, Not(HasSubstr("b=2")));
    EXPECT_THAT(text(), StartsWith("a=1\r\nb=2\r\n# BEGIN pmoled"));
    EXPECT_THAT(text(),
                EndsWith("=on\r\ndtoverlay=pmoled-i2c,panel=" + panel + "\r\n# END pmoled\r\n"));
}

TEST_F(ConfigTxt, TheFirstReleasesBlockIsReadKeptAndRemoved) {
    const std::string released =
        "a=1\n# BEGIN pmoled: make install rewrites these lines (and added the newline before "
        "them)\n[all]\ndtparam=spi=on\ndtoverlay=pmoled-spi,panel=sh1106-128x64,3wire,com_layout="
        "sequential,label=abcdefghijklmnopqrstu\ndtparam=rotate=180\n# END pmoled\n";
    write(released);
    ASSERT_EQ(setup({"--list"}), 0) << err;
    EXPECT_THAT(out, AllOf(StartsWith("spi0.0  sh1106-128x64 3wire"), HasSubstr(" rotate=180  (")));
    ASSERT_EQ(setup({panel}), 0) << err;
    ASSERT_EQ(setup({"--remove", "1-003c"}), 0) << err;
    EXPECT_EQ(text(), released);
    ASSERT_EQ(setup({"--undo"}), 0) << err;
    EXPECT_EQ(text(), "a=1");
}

TEST_F(ConfigTxt, LinesAddedAfterTheBlockStayThereAndUnderAll) {
    write("[pi4]\na=1");
    ASSERT_EQ(setup({panel}), 0);
    write(text() + "b=2");
    ASSERT_EQ(setup({"oel9m0083"}), 0);
    EXPECT_THAT(text(), EndsWith("panel=oel9m0083\n# END pmoled\nb=2"));
    EXPECT_THAT(out, HasSubstr("panel=ssd1306-128x64\n  + dtoverlay="));
    ASSERT_EQ(setup({"--undo"}), 0);
    EXPECT_EQ(text(), "[pi4]\na=1\n[all]\nb=2");
}

TEST_F(ConfigTxt, RefusesAFileThatItCouldDamage) {
    for (const std::string& original :
         {"# BEGIN pmoled\na=1\n"s, "a=1\n# END pmoled\n"s, "# END pmoled\n# BEGIN pmoled\n"s,
          "# BEGIN pmoled\n# END pmoled\n# BEGIN pmoled\n# END pmoled\n"s, "\xff\xfex\0\n\0"s}) {
        write(original);
        EXPECT_THAT(refusal({panel}, 1), HasSubstr(boot()));
        refusal({"--undo"}, 1);
    }
}

TEST_F(ConfigTxt, FollowsALinkAndKeepsTheMode) {
    fs::rename(boot(), boot("real"));
    fs::permissions(boot("real"), fs::perms::owner_all);
    fs::create_symlink("real", boot());
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_TRUE(fs::is_symlink(boot()));
    EXPECT_THAT(text("real"), HasSubstr(lines));
    EXPECT_EQ(fs::status(boot()).permissions(), fs::perms::owner_all);
}

TEST_F(ConfigTxt, TheFileAndItsBackupKeepTheOwner) {
    if (chown(boot().c_str(), 1234, 567) != 0)
        GTEST_SKIP() << "only root can give a file away";
    fs::permissions(boot(), fs::perms::owner_all);
    ASSERT_EQ(setup({panel}), 0) << err;
    run({"stat", "-c", "%u:%g %a", boot(), backup()});
    EXPECT_EQ(out, "1234:567 700\n1234:567 700\n");
}

TEST_F(ConfigTxt, RefusesWhatIsNoPlainFile) {
    write("include more.txt\n");
    fs::create_directory(boot("overlays"));
    for (const char* name : {"more.txt", "overlays/pmoled-spi.dtbo"}) {
        ASSERT_EQ(mkfifo(boot(name).c_str(), 0644), 0);
        EXPECT_THAT(refusal({panel}, 1), HasSubstr(name + " is not a plain file"s));
        EXPECT_TRUE(fs::is_fifo(boot(name)));
        fs::remove(boot(name));
    }
    ASSERT_EQ(setup({"--copy-overlays"}), 0) << err;
    fs::create_directory(backup());
    EXPECT_THAT(refusal({panel}, 1), HasSubstr("not a plain file"));
}

TEST_F(ConfigTxt, NothingOutsideTheRootIsTouched) {
    const std::string outside = dir.string() + "-outside";
    fs::create_directory(outside);
    std::ofstream(outside + "/file") << "theirs";
    const std::string upwards = "../../../" + fs::path(outside).filename().string();
    for (const std::string& line :
         {"include " + upwards + "/file", "overlay_prefix=" + upwards + "/"}) {
        write(line + "\n");
        EXPECT_THAT(refusal({panel}, 1), HasSubstr("leads out of"));
    }
    write("include usercfg.txt\n");
    for (const auto& [link, target] : {std::pair{"boot/firmware/usercfg.txt", "/file"},
                                       {"boot/firmware/overlays", ""},
                                       {"etc", ""}}) {
        fs::create_symlink(outside + target, dir / link);
        EXPECT_THAT(refusal({panel, "--console", "off"}, 1), HasSubstr("leads out of")) << link;
        fs::remove(dir / link);
    }
    EXPECT_EQ(read_file(outside + "/file"), "theirs");
    EXPECT_EQ(fs::remove_all(outside), 2U);
}

TEST_F(ConfigTxt, TheBackupOfAnEmptiedFileIsKept) {
    write("a=1\n");
    ASSERT_EQ(setup({panel}), 0) << err;
    for (const std::string& word : {panel, "--uninstall"s}) {
        write("");
        ASSERT_EQ(setup({word}), 0) << err;
        EXPECT_THAT(err, HasSubstr("its lines are in " + backup()));
        EXPECT_EQ(read_file(backup()), "a=1\n");
    }
}

TEST_F(ConfigTxt, RefusesMoreThanItsLimit) {
    fs::resize_file(boot(), 100'000'000);
    EXPECT_EQ(setup({panel}), 1);
    EXPECT_THAT(err, HasSubstr("at most 1 MiB"));

    put("boot/firmware/half.txt", std::string(600'000, '#'));
    write("include half.txt\ninclude half.txt\n");
    EXPECT_THAT(refusal({"--list"}, 1), HasSubstr("at most 1 MiB"));
}

TEST_F(ConfigTxt, WhatWouldTakeLongIsRefusedAndFiltersDoNotPileUp) {
    const auto repeated = [](const std::string& line, int count) {
        std::string text;
        while (count--)
            text += line + "\n";
        return text;
    };
    for (const std::string& text : {repeated("[gpio4=1]", 5001), repeated("dtoverlay=ssd1306", 201),
                                    repeated("include none.txt", 201)}) {
        write(text);
        EXPECT_THAT(refusal({panel}, 1), HasSubstr("5000 lines"));
    }
    for (const std::string& filters :
         {repeated("[gpio4=1]", 4000), "[pi" + std::string(100'000, '4') + "]\n"}) {
        write(filters + repeated("dtoverlay=ssd1306", 190));
        ASSERT_EQ(setup({"--list"}), 0) << err;
        EXPECT_LT(out.size(), 190U * 500);
        EXPECT_EQ(block_after({panel}), lines);
    }
}

TEST_F(ConfigTxt, TheStubOfAnUnmountedBootPartitionIsNotEdited) {
    fs::remove(boot());
    put("boot/config.txt", "The file you are looking for has moved to /boot/firmware/config.txt\n");
    for (const std::string& word : {panel, "--uninstall"s}) {
        EXPECT_EQ(setup({word}), 1);
        EXPECT_THAT(err, HasSubstr("not mounted"));
    }
}

TEST_F(ConfigTxt, UninstallingUndoesAllOrKeepsAll) {
    const std::string original = "os_prefix=new/\n[pi4]\ninclude four.txt\n";
    write(original);
    put_tree("model", "Raspberry Pi 4 Model B Rev 1.4");
    put("boot/firmware/four.txt", "dtoverlay=ssd1306\n");
    put("boot/firmware/new/overlays/README", "");
    put("boot/firmware/old/overlays/pmoled-spi.dtbo", "SPI");
    put("boot/firmware/config.txt.pmoled-newAbCdEf", "");
    ASSERT_EQ(setup({panel}), 0) << err;
    put_tree("model", "Raspberry Pi 3 Model B Rev 1.2");
    const auto ours = [&] {
        run({"find", boot(""), "-name", "*pmoled*"});
        return out;
    };

    const std::string all = ours(), four = text("four.txt");
    put("boot/firmware/four.txt", four + "# BEGIN pmoled\n");
    EXPECT_THAT(refusal({"--uninstall"}, 1), HasSubstr("four.txt"));
    put("boot/firmware/four.txt", four);
    ASSERT_EQ(setup({"--uninstall", "--dry-run"}), 0) << err;
    EXPECT_EQ(ours(), all);

    ASSERT_EQ(setup({"--uninstall"}), 0) << err;
    EXPECT_EQ(ours(), "");
    EXPECT_EQ(text(), original);
    EXPECT_EQ(text("four.txt"), "dtoverlay=ssd1306\n");
}

TEST_F(ConfigTxt, ALineForTheSamePlaceGivesWayAndNoOther) {
    put_tree("model", "Raspberry Pi 4 Model B Rev 1.4");
    const std::string others = "dtoverlay=ssd1306,address=0x3d\n#dtoverlay=ssd1306\n"
                               "dtoverlay=sh1106-spi\n[pi3]\ndtoverlay=ssd1306\n";
    for (const std::string same :
         {"dtoverlay=pmoled-i2c,panel=sh1106-128x64,rotate=180", "dtoverlay=pmoled-i2c",
          "dtoverlay=ssd1306:inverted", "dtoverlay=pmoled-i2c,bus=1,address=60 # mine"}) {
        write("[pi4]\n" + same + "\ndtparam=height=32\ndtparam=audio=on\n" + others);
        EXPECT_EQ(block_after({panel}), lines);
        EXPECT_THAT(text(), StartsWith("[pi4]\n# replaced by pmoled: " + same +
                                       "\n# replaced by pmoled: dtparam=height=32\n"
                                       "dtparam=audio=on\n" +
                                       others));
        EXPECT_THAT(err, HasSubstr(boot() + ":2 is for the same panel"));
    }
}

TEST_F(ConfigTxt, FollowsIncludesAndPrefersTheUsersOwnFile) {
    const std::string generated = "gpu_mem=32\ninclude volumio.txt\ninclude userconfig.txt\n";
    write(generated);
    put("boot/firmware/volumio.txt", "include config.txt\n");
    put("boot/firmware/userconfig.txt", "dtoverlay=ssd1306,inverted\n");
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_EQ(text(), generated);
    EXPECT_THAT(text("userconfig.txt"), AllOf(StartsWith("# replaced by"), HasSubstr(lines)));
    EXPECT_THAT(err, HasSubstr("userconfig.txt:1"));

    ASSERT_EQ(setup({panel, "--file", "/boot/firmware/volumio.txt"}), 0) << err;
    EXPECT_THAT(text("volumio.txt"), HasSubstr(lines));
    EXPECT_THAT(text("userconfig.txt"), Not(HasSubstr("BEGIN")));
    ASSERT_EQ(setup({"--undo"}), 0) << err;
    EXPECT_EQ(text("userconfig.txt"), "dtoverlay=ssd1306,inverted\n");
    EXPECT_EQ(text("volumio.txt"), "include config.txt\n");
}

TEST_F(ConfigTxt, EditsOnlyAFileThatIsReadAtEveryBoot) {
    write("include extra.txt\n[pi4]\ninclude four.txt\n");
    for (const char* file : {"four.txt", "other.txt", "/etc/extra.txt"})
        EXPECT_THAT(refusal({panel, "--file", file}), HasSubstr("config.txt extra.txt\n"));
    ASSERT_EQ(setup({panel, "--file", "extra.txt"}), 0) << err;
    EXPECT_THAT(text("extra.txt"), HasSubstr(lines));
}

TEST_F(ConfigTxt, OverlaysGoWhereTheFirmwareLooks) {
    const struct {
        const char* config;
        const char* readme;
        const char* prefix;
    } cases[] = {
        {"os_prefix=current/\n", "elsewhere/README", "overlays/"},
        {"os_prefix=a/\n[tryboot]\nos_prefix=a/\n", "a/overlays/README", "a/overlays/"},
        {"os_prefix=test-\n", "test-overlays/README", "test-overlays/"},
        {"overlay_prefix=dt/\n", "elsewhere/README", "dt/"},
        {"os_prefix=b/\noverlay_prefix=ov-\n", "b/ov-README", "b/ov-"},
    };
    for (const auto& [config, readme, prefix] : cases) {
        write(config);
        put("boot/firmware/"s + readme, "");
        ASSERT_EQ(setup({"--copy-overlays", "--dry-run"}), 0) << err;
        EXPECT_EQ(out, boot(prefix) + "pmoled-i2c.dtbo\n" + boot(prefix) + "pmoled-spi.dtbo\n");
        ASSERT_EQ(setup({panel}), 0) << err;
        EXPECT_EQ(text(prefix + "pmoled-i2c.dtbo"s), "I2C");
    }
}

TEST_F(ConfigTxt, OverlaysFollowUbuntuIntoItsNextKernel) {
    write("[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\nkernel=vmlinuz\n");
    put("boot/firmware/current/overlays/README", "");
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_EQ(text("current/overlays/pmoled-i2c.dtbo"), "I2C");
    EXPECT_FALSE(fs::exists(boot("new")));

    put("boot/firmware/new/overlays/README", "");
    ASSERT_EQ(setup({"--copy-overlays"}), 0) << err;
    EXPECT_EQ(text("new/overlays/pmoled-i2c.dtbo"), "I2C");
    EXPECT_THAT(out, Not(HasSubstr("current")));
}

TEST_F(ConfigTxt, AddsListsAndRemovesSeveralPanels) {
    write("dtoverlay=pmoled-spi,label=mine\n");
    ASSERT_EQ(setup({panel, "--bus", "gpio3", "--sda", "5", "--scl", "6", "--label", "a"}), 0)
        << err;
    ASSERT_EQ(setup({panel, "--bus", "3", "--address", "3d"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("--remove 'a'"));
    EXPECT_THAT(refusal({panel, "--label", "mine"}), HasSubstr("spi0.0 has the label"));
    ASSERT_EQ(setup({"--list"}), 0);
    EXPECT_THAT(out,
                AllOf(StartsWith("spi0.0  " + panel + " label=mine  (" + boot() + ":1)\n3-003c"),
                      HasSubstr("\n3-003d")));

    EXPECT_THAT(refusal({"--remove", panel}), HasSubstr("several"));
    EXPECT_THAT(refusal({"--remove", "mina"}), HasSubstr("Did you mean: mine"));
    EXPECT_EQ(block_after({"--remove", "a"}),
              "dtoverlay=i2c-gpio,bus=3,i2c_gpio_sda=5,i2c_gpio_scl=6\n"
              "dtoverlay=pmoled-i2c,panel=ssd1306-128x64,address=0x3d,i2c_path=/i2c@3\n");
    EXPECT_EQ(block_after({panel, "--replace"}), lines);
    ASSERT_EQ(setup({"--remove", "all"}), 0) << err;
    EXPECT_EQ(text(), "#dtoverlay=pmoled-spi,label=mine\n");
    refusal({"--remove", "all"}, 4);
}

TEST_F(ConfigTxt, SavesTheConsoleChoiceOnlyIfOneIsMade) {
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_FALSE(fs::exists(dir / "etc"));
    EXPECT_THAT(refusal({panel, "--bus", "gpio", "--console", "on"}), HasSubstr("--label"));
    ASSERT_EQ(setup({panel, "--console", "off"}), 0) << err;
    EXPECT_THAT(read_file(dir / "etc/pmoled/1-003c.conf"), HasSubstr("console = off"));
}

TEST_F(ConfigTxt, EnablesTheStatusScreenWithSystemctl) {
    if (run({"sh", "-c", "command -v systemctl"}) != 0)
        GTEST_SKIP() << "systemctl is not installed";
    EXPECT_EQ(setup({panel, "--status"}), 1);
    EXPECT_THAT(err, HasSubstr("pmoled-status.service"));
    put("usr/local/lib/systemd/system/pmoled-status.service", "[Install]\nWantedBy=a.target\n");
    ASSERT_EQ(setup({panel, "--status"}), 0) << err;
    EXPECT_TRUE(fs::is_symlink(dir / "etc/systemd/system/a.target.wants/pmoled-status.service"));
}

TEST_F(ConfigTxt, EachPanelThatAskedHasAStatusScreen) {
    if (run({"sh", "-c", "command -v systemctl"}) != 0)
        GTEST_SKIP() << "systemctl is not installed";
    for (const std::string unit : {"pmoled-status.service", "pmoled-status@.service"})
        put("usr/local/lib/systemd/system/" + unit,
            read_file(TOP "/tools/oledctl/status/" + unit + ".in"));
    const auto enabled_after = [&](const Words& words) {
        EXPECT_EQ(setup(words), 0) << err;
        run({"env", "LC_ALL=C", "ls", dir / "etc/systemd/system/multi-user.target.wants"});
        return out;
    };
    put("etc/default/pmoled-status", "# -d x\nOPTIONS=--items 'Load=cut -d. -f1 /proc/loadavg'\n");
    const std::string first = "pmoled-status@1-003c.service\n";
    EXPECT_EQ(enabled_after({panel, "--status"}), "pmoled-status.service\n");
    EXPECT_EQ(enabled_after({panel, "bus=spi"}), first);
    EXPECT_EQ(enabled_after({panel, "bus=spi", "--status"}),
              first + "pmoled-status@spi0.0.service\n");
    EXPECT_EQ(enabled_after({panel, "bus=spi,label=side"}), first + "pmoled-status@side.service\n");
    EXPECT_EQ(enabled_after({"--remove", "side"}), first);
    EXPECT_EQ(enabled_after({panel, "--status"}), first);
    EXPECT_EQ(enabled_after({"--uninstall"}), "");

    put("etc/default/pmoled-status", "OPTIONS=-d 1-003c\n");
    enabled_after({panel, "--status"});
    EXPECT_EQ(enabled_after({panel, "address=0x3d", "--status"}),
              "pmoled-status.service\npmoled-status@1-003d.service\n");
    EXPECT_EQ(enabled_after({"--uninstall"}), "");
}

} // namespace
