// SPDX-License-Identifier: GPL-2.0-only
// oledctl save and restore. tests/systemd has what udev and systemd make of them.
#include "oledctl_run.hpp"

#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

using testing::EndsWith;

struct OledctlSaved : testing::Test {
    void TearDown() override { shell("rm -rf /etc/pmoled /run/oledctl"); }
    void SetUp() override { TearDown(); }

    static void store(const Board& board, const std::string& text) {
        shell("mkdir -p /etc/pmoled && cat >" + file(board), {.input = text});
    }
    static std::string file(const Board& board) { return "/etc/pmoled/" + board.name() + ".conf"; }
};

TEST_F(OledctlSaved, EverySettingComesBack) {
    Board board;
    ASSERT_EQ(shell("set -e; oledctl contrast 7; oledctl invert on; oledctl conversion dither;"
                    "oledctl refresh 1.5s; oledctl burn-in --dim 90m --blank 1d --shift 1h "
                    "--shift-pixels 2")
                  .status,
              0);
    const std::string before = output({"info", "--json"});
    EXPECT_THAT(message(5, {"save"}, video_user), HasSubstr("sudo"));
    output({"save"}, root);
    EXPECT_THAT(
        read_file(file(board)),
        EndsWith("\nversion = 1\ncontrast = 7\ninvert = on\nconversion = dither\n"
                 "refresh = 1.5s\ndim = 1h30m\nblank = 24h\nshift = 1h\nshift-pixels = 2\n"));

    board.unbind();
    board.bind();
    ASSERT_TRUE(board.wait_until_lit());
    EXPECT_NE(board.sim()->contrast(), 7);
    output({"restore"});
    EXPECT_EQ(board.sim()->contrast(), 7);
    EXPECT_EQ(board.glass().get(64, 32), true);
    EXPECT_EQ(output({"info", "--json"}), before);

    output({"save", "--forget"}, root);
    EXPECT_FALSE(exists(file(board)));
    EXPECT_THAT(output({"restore"}), HasSubstr("Nothing is saved"));
}

TEST_F(OledctlSaved, OnlyWhatDiffersFromTheOverlayIsKept) {
    Board board({.properties = {{"label", "../front 100%"},
                                {"pmoled,contrast", 40},
                                {"pmoled,conversion", "luma"},
                                {"pmoled,idle-dim-ms", 600'000},
                                {"pmoled,idle-blank-ms", 900'000}}});
    output({"burn-in", "--dim", "off"});
    output({"power", "off"});
    EXPECT_THAT(run(command({"save"})).err, HasSubstr("will now be off after each boot"));
    EXPECT_THAT(read_file("/etc/pmoled/..%2Ffront 100%25.conf"),
                EndsWith("\nversion = 1\npower = off\ndim = off\n"));
}

TEST_F(OledctlSaved, AChoiceNeverToBlankIsKeptThoughOffIsTheDefault) {
    Board board;
    EXPECT_THAT(output({"burn-in"}), HasSubstr("the console alone is blanked, after 10m"));
    output({"burn-in", "--blank", "off"});
    output({"save"}, root);
    EXPECT_THAT(read_file(file(board)), EndsWith("\nversion = 1\nblank = off\n"));
    board.unbind();
    board.bind();
    output({"restore"});
    EXPECT_THAT(output({"burn-in"}), Not(HasSubstr("console")));
}

TEST_F(OledctlSaved, FilesFromAnyEditorAreRead) {
    Board board;
    int contrast = 10;
    for (const std::string start :
         {"\xef\xbb\xbfversion = 1\r\n\r\n", "version=1\r", "version =\xc2\xa0\"1\"\n",
          "# mine\n\tVersion = 1 # so far\n"}) {
        store(board, start + " CONTRAST\t= " + std::to_string(++contrast) + " ");
        output({"restore"});
        EXPECT_EQ(board.sim()->contrast(), contrast) << start;
    }
}

TEST_F(OledctlSaved, ADamagedFileIsReportedAndNotApplied) {
    Board board;
    const std::string start = "version = 1\npower = off\n";
    const std::pair<std::string, std::string> cases[] = {
        {"", "'version = 1' is missing"},
        {"power = off\n", "line 1: 'version = 1' must come first"},
        {"version = 2\npower = off\n", "line 1: this oledctl reads version 1, not '2'"},
        {start + "contrast = 256\n", "line 3: contrast must be a whole number from 0 to 255"},
        {start + "dim = 1ms\n", "line 3: dim must be off or a time from 100ms"},
        {start + "contr", "line 3: 'contr' is not 'key = value'"},
        {start + "brightness = 3\n", "line 3: there is no setting 'brightness'"},
        {start + "power = on\n", "line 3: power is given twice"},
        {start + "console-font = 6x12\n", "need 'console = on'"},
        {start + std::string(9, '\0'), "NUL bytes"},
    };
    for (const auto& [text, cause] : cases) {
        store(board, text);
        EXPECT_THAT(message(1, {"restore"}), AllOf(HasSubstr(file(board)), HasSubstr(cause)));
        EXPECT_TRUE(board.lit()) << text;
    }
    EXPECT_THAT(run(command({"save"})).err, HasSubstr(".conf.damaged"));
    EXPECT_THAT(read_file(file(board) + ".damaged"), HasSubstr("power = off"));
    output({"restore"});
}

TEST_F(OledctlSaved, CommentsAndEveryDamagedFileAreKept) {
    Board board;
    store(board,
          "# mine\nversion = 1\n\ncontrast = 9 # at night\n# invert = on\ndim = 5m # idle\n");
    output({"contrast", "7"});
    output({"invert", "on"});
    output({"save"}, root);
    EXPECT_EQ(read_file(file(board)), "# mine\nversion = 1\n\ncontrast = 7  # at night\n"
                                      "# invert = on\n# idle\ninvert = on\n");
    for (const char* damaged : {"first", "second"}) {
        store(board, damaged);
        output({"save"}, root);
    }
    EXPECT_EQ(shell("cat " + file(board) + ".damaged*").out, "firstsecond");
}

TEST_F(OledctlSaved, TheConsoleIsSavedOnlyOnceItIsChosen) {
    Board board;
    EXPECT_THAT(output({"save"}, root), Not(HasSubstr("console")));
    ASSERT_EQ(
        shell("cd /usr/share/consolefonts && oledctl console on -f spleen-6x12.psfu.gz").status, 0);
    output({"save"}, root);
    output({"console", "off"}, root);
    EXPECT_THAT(output({"restore"}, root), HasSubstr("21x5 characters"));
    write_file("/dev/tty1", "\033[?25l\033[H\033[2Jback again");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
    output({"console", "off"}, root);
    EXPECT_THAT(output({"save"}, root), EndsWith("\n  console = off\n"));
}

} // namespace
} // namespace pmoled::vm::ctl
