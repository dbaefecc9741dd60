// SPDX-License-Identifier: GPL-2.0-only
// What a panel keeps when `oledctl setup` runs again, or beside another.
#include "pi_root.hpp"

#include <list>

namespace {

using testing::HasSubstr;

class SetupAgain : public PiRoot {
protected:
    // Runs setup in a terminal, where `keys` are typed, and returns what the terminal showed.
    std::string in_terminal(const std::string& words, const std::string& keys) {
        const auto result = pmoled::vm::run(terminal_command(words), {.input = keys});
        return result.out;
    }
    Words terminal_command(const std::string& words) const {
        return {"script", "-qec", "'" OLEDCTL "' setup --root '" + dir.string() + "' " + words,
                "/dev/null"};
    }
    std::string listed() {
        EXPECT_EQ(setup({"--list"}), 0) << err;
        return out.substr(0, out.find("  ("));
    }
    std::string saved(const std::string& name) const {
        const std::filesystem::path path = dir / "etc/pmoled" / name;
        return std::filesystem::exists(path) ? read_file(path) : "absent";
    }
};

TEST_F(SetupAgain, CommandsThatRunAtOnceAllTakeEffect) {
    for (int round = 0; round < 5; round++) {
        write("");
        ASSERT_EQ(setup({panel, "bus=spi"}), 0) << err;
        std::list<pmoled::vm::Process> running;
        for (Words words : {Words{panel},
                            {panel, "address=0x3d"},
                            {"--remove", "spi0.0"},
                            {panel, "bus=gpio3,sda=5,scl=6"}}) {
            words.insert(words.begin(), {OLEDCTL, "setup", "--root", dir});
            running.emplace_back(words);
        }
        for (auto& process : running)
            EXPECT_EQ(process.wait().status, 0) << process.err();
        listed();
        EXPECT_THAT(out, testing::AllOf(HasSubstr("1-003c"), HasSubstr("1-003d"),
                                        HasSubstr("3-003c"), testing::Not(HasSubstr("spi0.0"))));
    }
}

TEST_F(SetupAgain, AQuestionHoldsNobodyUpAndLosesNoEdit) {
    pmoled::vm::Process asking(terminal_command(panel));
    ASSERT_TRUE(asking.wait_for_output("quit]? "));
    EXPECT_EQ(text(), "");
    write("mine=1\n");
    ASSERT_EQ(setup({panel, "address=0x3d"}), 0) << err;
    asking.send("default\n");
    EXPECT_EQ(asking.wait().status, 0);
    EXPECT_THAT(text(), testing::AllOf(HasSubstr("mine=1\n"), HasSubstr(panel + ",address=0x3d\n"),
                                       HasSubstr(panel + "\n")));
}

TEST_F(SetupAgain, ATerminalKeepsEarlierParametersByDefaultAndAScriptDoesNot) {
    const std::string start = "1-003c  " + panel, again = panel + " --console off ";
    ASSERT_EQ(setup({panel, "--rotate", "180", "dim_ms=60000"}), 0) << err;
    in_terminal(again + "contrast=4", "quit\n");
    EXPECT_EQ(listed(), start + " dim_ms=60000 rotate=180");
    EXPECT_THAT(in_terminal(again + "contrast=4", "\n"), HasSubstr("dim_ms=60000 rotate=180"));
    EXPECT_EQ(listed(), start + " contrast=4 dim_ms=60000 rotate=180");
    in_terminal(again + "rotate=90", "yes\n");
    EXPECT_EQ(listed(), start + " rotate=90 contrast=4 dim_ms=60000");
    in_terminal(again + "rotate=0", "no\n");
    EXPECT_EQ(listed(), start + " rotate=0");
    ASSERT_EQ(setup({panel, "contrast=5"}), 0) << err;
    EXPECT_EQ(listed(), start + " contrast=5");
}

TEST_F(SetupAgain, ReplacingAPanelAtAnotherPlaceOffersItsParameters) {
    const std::string replace = panel + " --ask-less --replace ";
    ASSERT_EQ(setup({panel, "rotate=180,speed=400000"}), 0) << err;
    EXPECT_THAT(in_terminal(replace + "--address 0x3d", "\n"),
                testing::AllOf(HasSubstr("Keep that?"), testing::Not(HasSubstr("to show?"))));
    EXPECT_EQ(listed(), "1-003d  " + panel + " address=0x3d rotate=180 speed=400000");
    in_terminal(replace + "--bus spi", "\n");
    EXPECT_EQ(listed(), "spi0.0  " + panel + " rotate=180");
}

TEST_F(SetupAgain, AMisleadingLabelIsNotTakenKeptOrAdvised) {
    EXPECT_THAT(refusal({panel, "--label", "SSD1306-128X32"}), HasSubstr("another panel"));
    write("dtoverlay=pmoled-i2c,label=all,rotate=180\n");
    ASSERT_EQ(setup({panel, "address=0x3d"}), 0) << err;
    EXPECT_THAT(err, HasSubstr("--remove '1-003c'"));
    ASSERT_EQ(setup({"--remove", "1-003d"}), 0) << err;
    in_terminal(panel + " --ask-less", "\n");
    EXPECT_EQ(listed(), "1-003c  " + panel + " rotate=180");
}

TEST_F(SetupAgain, TheUsersLinesInTheBlockOutlastEveryEdit) {
    const std::string above = "# my note\ndtparam=spi=on\ndtoverlay=i2c3,pins_4_5\n",
                      below = "dtoverlay=w1-gpio\ndtparam=gpiopin=17\n\n[pi5]\nb=2\n";
    for (const Words& edit : {Words{"--undo"}, {"--remove", "all"}, {panel, "rotate=180"}}) {
        write("[pi4]\na=1\n# BEGIN pmoled\n[all]\ndtparam=i2c_arm=on\n" + above +
              "dtoverlay=pmoled-i2c # why\n" + below + "# END pmoled\nc=3\n");
        const std::string start = "[pi4]\na=1\n[all]\n" + above, end = "# why\n" + below + "c=3\n";
        ASSERT_EQ(setup(edit), 0) << err;
        EXPECT_THAT(text(), testing::AllOf(testing::StartsWith(start), testing::EndsWith(end)));
        ASSERT_EQ(setup({"--undo"}), 0) << err;
        EXPECT_EQ(text(), start + end);
    }
}

TEST_F(SetupAgain, UndoTakesOutEveryKindOfBusLineThatSetupWrote) {
    for (const char* settings : {"bus=gpio3,sda=5,scl=6", "bus=spi1.1,dc=22,reset=27", "bus=i2c-0",
                                 "channel=2,mux_chip=pca9545", "bus=spi"})
        ASSERT_EQ(setup({panel, settings}), 0) << err;
    ASSERT_EQ(setup({"--undo"}), 0) << err;
    EXPECT_EQ(text(), "");
}

TEST_F(SetupAgain, WhatContradictsTheNewSettingsIsNotKept) {
    ASSERT_EQ(setup({panel, "bus=spi,no_reset,3wire,iref,rotate=180"}), 0) << err;
    in_terminal("sh1106-128x64 --console off bus=spi,dc=22,reset=27", "\n");
    EXPECT_EQ(listed(), "spi0.0  sh1106-128x64 dc_pin=22 reset_pin=27 rotate=180");
}

TEST_F(SetupAgain, SavedSettingsAndStatusOptionsFollowTheLabel) {
    const std::string mine = "# mine\nversion = 1\nconsole = off\n";
    put("etc/pmoled/1-003c.conf", mine);
    put("etc/pmoled/right.conf", "stale");
    put("etc/default/pmoled-status@1-003c", "OPTIONS=--items host\n");
    ASSERT_EQ(setup({panel}), 0) << err;
    ASSERT_EQ(setup({panel, "--label", "left"}), 0) << err;
    EXPECT_EQ(saved("left.conf"), mine);
    EXPECT_EQ(saved("1-003c.conf"), "absent");
    EXPECT_EQ(saved("../default/pmoled-status@left"), "OPTIONS=--items host\n");
    ASSERT_EQ(setup({panel, "--label", "right"}), 0) << err;
    EXPECT_EQ(saved("right.conf"), mine);
    EXPECT_EQ(saved("right.conf.old"), "stale");
    ASSERT_EQ(setup({panel, "--replace", "address=0x3d"}), 0) << err;
    EXPECT_EQ(saved("1-003d.conf"), mine);
}

TEST_F(SetupAgain, TheConsoleChoiceChangesOnlyItsOwnLines) {
    put("etc/pmoled/1-003c.conf",
        "# top\r\nVersion=1\r\n\r\nDIM = 300 # five minutes\r\nconsole = on # why\r\n"
        "# font\r\nconsole-font = /a#b\r\nconsole-vt = 2 # second\r\n");
    ASSERT_EQ(setup({panel, "--console", "off"}), 0) << err;
    EXPECT_EQ(saved("1-003c.conf"), "# top\r\nVersion=1\r\n\r\nDIM = 300 # five minutes\r\n"
                                    "console = off  # why\r\n# font\r\n# second\r\n");
}

TEST_F(SetupAgain, ALabelThatMeansAnotherPanelIsRefused) {
    for (const char* label : {"all", "1-003d", "spi0.0", "sh1106-128x64"})
        EXPECT_THAT(refusal({panel, "--label", label}), HasSubstr("will not do"));
    write("dtoverlay=pmoled-i2c,label=1-003d\ndtoverlay=pmoled-spi,label=all\n");
    EXPECT_THAT(refusal({panel, "address=0x3d"}), HasSubstr("has the label '1-003d'"));
    EXPECT_THAT(refusal({"--remove", "all"}), HasSubstr("several"));
}

} // namespace
