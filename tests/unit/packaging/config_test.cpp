// SPDX-License-Identifier: GPL-2.0-only
// What `make install` writes in config.txt, and how it edits the file.
#include "scratch.hpp"

namespace {

using namespace std::string_literals;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class ConfigTxt : public Scratch {
protected:
    static constexpr const char* script = TOP "/packaging/config-txt.sh";

    std::string path() const { return dir / "config.txt"; }
    std::string backup() const { return path() + ".pmoled-backup"; }
    std::string text() const { return read_file(path()); }
    void write(const std::string& text) const { std::ofstream(path(), std::ios::binary) << text; }
    int set(const std::string& lines = "dtoverlay=a") {
        return run({script, "set", path(), lines});
    }
    int remove() { return run({script, "remove", path()}); }
};

TEST_F(ConfigTxt, AddsItsBlockUnderAllAfterABackupAndSaysSo) {
    write("[pi4]\narm_boost=1\n");
    ASSERT_EQ(set("dtparam=spi=on\ndtoverlay=a"), 0) << err;
    EXPECT_EQ(text(), "[pi4]\narm_boost=1\n"
                      "# BEGIN pmoled: make install rewrites these lines\n"
                      "[all]\ndtparam=spi=on\ndtoverlay=a\n# END pmoled\n");
    EXPECT_EQ(read_file(backup()), "[pi4]\narm_boost=1\n");
    EXPECT_THAT(out, HasSubstr("+ dtoverlay=a\n"));
    EXPECT_THAT(out, HasSubstr(backup()));
}

TEST_F(ConfigTxt, ASecondRunChangesNothingAndRemovingRestoresEveryByte) {
    for (const char* original :
         {"", "\n", "a=1", "a=1\n", "a=1\n\n\n", "a=1\r\nb=2\r\n", "a=1\r\nb=2", "a=1\r\nb=2\n",
          "\xef\xbb\xbf# caf\xe9 \\n %s $(x) `y` *\n\t a=1 \n", "[none]\n# dtoverlay=a"}) {
        SCOPED_TRACE(original);
        write(original);
        ASSERT_EQ(set(), 0) << err;
        const std::string once = text();
        const auto written = std::filesystem::last_write_time(path());
        EXPECT_THAT(once, StartsWith(original));

        ASSERT_EQ(set(), 0) << err;
        EXPECT_EQ(text(), once);
        EXPECT_TRUE(std::filesystem::last_write_time(path()) == written);
        EXPECT_EQ(read_file(backup()), original);

        ASSERT_EQ(set("dtoverlay=b"), 0) << err;
        ASSERT_EQ(remove(), 0) << err;
        EXPECT_EQ(text(), original);
        EXPECT_FALSE(std::filesystem::exists(backup()));
        ASSERT_EQ(remove(), 0) << err;
        EXPECT_EQ(text(), original);
    }
}

TEST_F(ConfigTxt, ACrlfFileWithNoLastNewlineGetsWholeCrlfLines) {
    write("a=1\r\nb=2");
    ASSERT_EQ(set("x\ny"), 0) << err;
    EXPECT_THAT(out, Not(HasSubstr("b=2")));
    EXPECT_THAT(text(), StartsWith("a=1\r\nb=2\r\n# BEGIN pmoled"));
    EXPECT_THAT(text(), EndsWith("\r\n[all]\r\nx\r\ny\r\n# END pmoled\r\n"));
}

TEST_F(ConfigTxt, ReplacesItsBlockWhereItStands) {
    write("a=1\n");
    ASSERT_EQ(set(), 0);
    write(text() + "b=2");
    ASSERT_EQ(set("dtoverlay=b"), 0);
    EXPECT_THAT(text(), EndsWith("[all]\ndtoverlay=b\n# END pmoled\nb=2"));
    EXPECT_THAT(out, HasSubstr("- dtoverlay=a\n  + dtoverlay=b\n"));
    ASSERT_EQ(remove(), 0);
    EXPECT_EQ(text(), "a=1\nb=2");
}

TEST_F(ConfigTxt, LinesAddedAfterTheBlockStayUnderAll) {
    write("[pi4]\na=1");
    ASSERT_EQ(set(), 0);
    write(text() + "b=2\n");
    ASSERT_EQ(remove(), 0);
    EXPECT_EQ(text(), "[pi4]\na=1\n[all]\nb=2\n");
}

TEST_F(ConfigTxt, RefusesAFileThatItCouldDamage) {
    for (const std::string& original :
         {"# BEGIN pmoled\na=1\n"s, "a=1\n# END pmoled\n"s, "# END pmoled\n# BEGIN pmoled\n"s,
          "# BEGIN pmoled\n# END pmoled\n# BEGIN pmoled\n# END pmoled\n"s, "\xff\xfex\0\n\0"s}) {
        write(original);
        EXPECT_EQ(set(), 1);
        EXPECT_THAT(err, HasSubstr(path()));
        EXPECT_EQ(remove(), 1);
        EXPECT_EQ(text(), original);
    }
}

TEST_F(ConfigTxt, FollowsALinkAndKeepsTheMode) {
    namespace fs = std::filesystem;
    std::ofstream(dir / "real") << "a=1\n";
    fs::permissions(dir / "real", fs::perms::owner_all);
    fs::create_symlink("real", path());
    ASSERT_EQ(set(), 0) << err;
    EXPECT_TRUE(fs::is_symlink(path()));
    EXPECT_THAT(read_file(dir / "real"), HasSubstr("dtoverlay=a"));
    EXPECT_EQ(fs::status(path()).permissions(), fs::perms::owner_all);
}

TEST_F(ConfigTxt, WarnsOfTheStockOverlay) {
    write("dtoverlay=ssd1306,inverted\r\n#dtoverlay=sh1106-spi\r\n");
    ASSERT_EQ(set(), 0);
    EXPECT_THAT(err, HasSubstr("'dtoverlay=ssd1306,inverted'"));
    EXPECT_THAT(err, Not(HasSubstr("sh1106")));
}

class OverlayLines : public Scratch {
protected:
    int lines(const std::string& panel, const std::string& bus, const std::string& parameters) {
        return run({TOP "/packaging/overlay-lines.sh", panel, bus, parameters});
    }
};

TEST_F(OverlayLines, SwitchTheBusOn) {
    ASSERT_EQ(lines("oel9m0083", "", ""), 0) << err;
    EXPECT_EQ(out, "dtparam=i2c_arm=on\ndtoverlay=pmoled-i2c,panel=oel9m0083\n");
    ASSERT_EQ(lines("oel9m0083", "i2c", "bus=0 address=0x3d, mirror_x"), 0) << err;
    EXPECT_EQ(out, "dtparam=i2c_vc=on\n"
                   "dtoverlay=pmoled-i2c,panel=oel9m0083,bus=0,address=0x3d,mirror_x\n");
    ASSERT_EQ(lines("oel9m0083", "spi3", "cs=1"), 0) << err;
    EXPECT_EQ(out, "dtparam=spi=on\ndtoverlay=pmoled-spi,panel=oel9m0083,3wire,cs=1\n");
    ASSERT_EQ(lines("oel9m0083", "spi", "bus=1"), 0) << err;
    EXPECT_EQ(out, "dtoverlay=pmoled-spi,panel=oel9m0083,bus=1\n");
}

TEST_F(OverlayLines, ContinueBeforeTheFirmwaresLimit) {
    const std::string first = "dtoverlay=pmoled-i2c,panel=ssd1306-128x64,com_layout=sequential-"
                              "swapped,label=abcdefghijklmnopqrs";
    ASSERT_EQ(first.size(), 97U);
    const std::string given = first.substr(first.find("com_layout"));
    ASSERT_EQ(lines("ssd1306-128x64", "i2c", given + ",iref,vcomh=0x20"), 0) << err;
    EXPECT_THAT(out, EndsWith(first + "\ndtparam=iref,vcomh=0x20\n"));
    ASSERT_EQ(lines("ssd1306-128x64", "i2c", given + "t"), 0) << err;
    EXPECT_THAT(out, EndsWith("swapped\ndtparam=label=abcdefghijklmnopqrst\n"));
}

TEST_F(OverlayLines, NameWhatIsWrong) {
    for (const char* panel : {"ssd1306", "", ".*", "*", "sh1106-128x64\nsh1107-128x128"}) {
        EXPECT_EQ(lines(panel, "", ""), 1) << panel;
        EXPECT_THAT(err, HasSubstr("tw-ol069s1"));
    }
    EXPECT_EQ(lines("oel9m0083", "usb", ""), 1);
    EXPECT_THAT(err, HasSubstr("'usb'"));
    for (const std::string word :
         {"rotate=45", "rotate", "rotate=", "address=60x", "address=0x3e", "cs=1", "contrast=256",
          "contrast=010", "dim_ms=99", "speed=400k", "speed=a[$(id)]", "label", "label=../x",
          "iref=maybe", "panel=oel9m0083", "*", "width=18446744073709551617"}) {
        EXPECT_EQ(lines("oel9m0083", "i2c", word), 1) << word;
        EXPECT_THAT(err, HasSubstr("'" + word.substr(0, word.find('='))));
        EXPECT_EQ(out, "");
    }
}

} // namespace
