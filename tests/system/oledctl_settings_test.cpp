// SPDX-License-Identifier: GPL-2.0-only
// oledctl's commands that report and adjust, run by a member of the video group while another
// program is DRM master.
#include "oledctl_run.hpp"

#include <algorithm>
#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

using testing::ContainsRegex;

struct Oledctl : testing::Test {
    Board board;
    Kms kms{board.card()};
    Picture picture = Picture::random(128, 64, 4);

    void SetUp() override { kms.show(picture); }
    int contrast() { return board.sim()->contrast(); }
};

TEST_F(Oledctl, InfoAndStatsFollowALossAndARecovery) {
    EXPECT_THAT(output({"info", "--json"}),
                AllOf(has("panel", "\"ssd1306-128x64\""), has("width", "128"), has("lost", "false"),
                      has("fb", '"' + board.fb() + '"'),
                      has("backlight",
                          "\"/sys/class/backlight/" +
                              board.backlight().substr(board.backlight().rfind('/') + 1) + '"'),
                      has("contrast", std::to_string(contrast())), HasSubstr("scroll-engine")));

    board.unplug();
    kms.show(picture.inverted());
    EXPECT_TRUE(
        eventually([] { return output({"info"}).find("does not answer") != std::string::npos; }));
    EXPECT_THAT(output({"stats", "--json"}),
                AllOf(has("lost", "true"), has("losses", "1"), has("recoveries", "0")));

    board.plug();
    EXPECT_TRUE(shows(board, picture.inverted()));
    EXPECT_THAT(output({"stats"}),
                AllOf(ContainsRegex("state: +on\n"), ContainsRegex("recoveries: +1\n")));
}

TEST_F(Oledctl, ContrastReachesTheChipAndTheBacklight) {
    const int initial = contrast();
    const std::pair<const char*, int> steps[] = {
        {"50%", 128}, {"-10", 118}, {"+200", 255}, {"default", initial}};
    for (const auto& [argument, expected] : steps) {
        EXPECT_EQ(output({"contrast", argument}), "");
        EXPECT_EQ(contrast(), expected);
        EXPECT_EQ(read_number(board.backlight() + "/brightness"), expected);
    }
    write_file(board.backlight() + "/brightness", "33");
    EXPECT_EQ(output({"contrast"}), "33\n");
    EXPECT_THAT(message(2, {"contrast", "256"}),
                AllOf(HasSubstr("0 to 255"), HasSubstr("Try 'oledctl contrast --help'")));
    EXPECT_EQ(contrast(), 33);
}

TEST_F(Oledctl, ContrastFades) {
    std::vector<int> levels{contrast()};
    const int64_t start = now_ns();
    int64_t last_change = 0;
    board.observe([&](const BusEvent&, const sim::Simulator& chip) {
        if (chip.contrast() != levels.back()) {
            levels.push_back(chip.contrast());
            last_change = now_ns();
        }
    });
    output({"contrast", "10", "--fade", "1s"});
    EXPECT_EQ(contrast(), 10);
    board.observe({});
    EXPECT_GT(levels.size(), 3U);
    EXPECT_TRUE(std::is_sorted(levels.rbegin(), levels.rend()));
    EXPECT_GE(last_change - start, 1000000000);
}

TEST_F(Oledctl, ALaterContrastEndsAFade) {
    for (const std::string& later : Words{"oledctl contrast 255", "oledctl contrast 255 --fade 1s",
                                          "echo 255 >" + board.backlight() + "/brightness"}) {
        output({"contrast", "20"});
        Process fade(command({"contrast", "0", "--fade", "60s"}), video_user);
        ASSERT_TRUE(eventually([&] { return contrast() < 20; }));
        EXPECT_EQ(shell(later).status, 0);
        ASSERT_TRUE(eventually([&] { return !fade.running(); })) << later;
        EXPECT_EQ(fade.wait().status, 0);
        EXPECT_EQ(contrast(), 255) << later;
    }
}

TEST_F(Oledctl, StepsAndTogglesThatRunAtOnceAllCount) {
    output({"contrast", "100"});
    const Result result =
        shell("for i in 1 2 3 4; do oledctl contrast +10 & oledctl invert toggle & done; wait");
    EXPECT_EQ(result.err, "");
    EXPECT_EQ(contrast(), 140);
    EXPECT_TRUE(shows_now(board, picture));
}

TEST_F(Oledctl, ASnapshotOnAFullDiskLeavesTheOldFile) {
    const Result result = shell(R"(set -e
        mkdir /tmp/small; mount -t tmpfs -o size=64k small /tmp/small; cd /tmp/small
        umask 077; oledctl snapshot p.png; stat -c %a p.png
        oledctl snapshot /dev/stdout | cmp - p.png
        echo old >p.png; echo old >linked.png; ln linked.png other.png
        cat /dev/zero >filler || true
        for name in p.png linked.png new.png; do oledctl snapshot --scale 32 $name || echo $?; done
        cat p.png linked.png; rm filler; oledctl snapshot linked.png
        oledctl snapshot - | cmp - other.png; ls)",
                                {.limit = 6 * patience});
    EXPECT_EQ(result.out, "600\n1\n1\n1\nold\nold\nlinked.png\nother.png\np.png\n") << result;
    EXPECT_EQ(shell("umount /tmp/small && rmdir /tmp/small").status, 0);
}

TEST_F(Oledctl, ClosedStandardFilesAreAsDevNull) {
    EXPECT_EQ(shell("oledctl selftest <&-").status, shell("oledctl selftest </dev/null").status);
    EXPECT_EQ(shell("oledctl info >&-").status, 0);
    const Result result = shell("yes | oledctl selftest --report /tmp/closed >&- 2>&-;"
                                "cut -c1 /tmp/closed; rm /tmp/closed");
    EXPECT_EQ(result.out, "{\n") << result;
}

TEST_F(Oledctl, InvertAndPower) {
    output({"invert", "on"});
    EXPECT_TRUE(shows_now(board, picture.inverted()));
    EXPECT_EQ(output({"invert"}), "on\n");
    output({"invert", "toggle"});
    EXPECT_TRUE(shows_now(board, picture));

    output({"power", "off"});
    EXPECT_FALSE(board.lit());
    EXPECT_EQ(output({"power"}), "off\n");
    output({"power", "on"});
    EXPECT_TRUE(shows_now(board, picture));
}

TEST_F(Oledctl, ConversionDecidesWhatBlueBecomes) {
    Buffer blue(kms);
    for (int i = 0; i < 128 * 64; i++)
        blue.set(i % 128, i / 128, 0x0000ff);
    kms.set_crtc(blue);
    output({"conversion", "luma"});
    EXPECT_TRUE(shows(board, Picture(128, 64)));
    output({"conversion", "dither"});
    EXPECT_NEAR(board.glass().lit_count(), 128 * 64 * 29 / 256.0, 128);
    EXPECT_EQ(output({"conversion"}), "dither\n");
    output({"conversion", "brightest"});
    EXPECT_TRUE(shows(board, Picture(128, 64, true)));
}

TEST_F(Oledctl, RefreshRepairsTheGlass) {
    output({"refresh", "off"});
    EXPECT_EQ(output({"refresh"}), "off\n");
    board.sim()->corrupt_ram(1, 100);
    EXPECT_FALSE(board.wait_for_glass(picture, 200ms));
    output({"refresh", "0.2s"});
    EXPECT_TRUE(shows(board, picture));
    EXPECT_EQ(output({"refresh"}), "200ms\n");
}

TEST_F(Oledctl, BurnInDimsBlanksAndShifts) {
    const int full = contrast();
    // One bad value keeps the good ones from being set.
    EXPECT_THAT(message(2, {"burn-in", "--dim", "100ms", "--blank", "25h"}),
                HasSubstr("100ms to 24h"));
    output({"burn-in", "--blank", "1h30m", "--shift", "100ms", "--shift-pixels", "2"});
    EXPECT_TRUE(board.wait_for([&](const auto& chip) { return chip.glass() != picture; }));
    EXPECT_THAT(output({"burn-in"}),
                ContainsRegex("dim: +off\nblank: +1h30m\nshift: +100ms\nshift-pixels: +2\n"));
    output({"burn-in", "--dim", "100ms", "--shift", "off"});
    EXPECT_TRUE(board.wait_for([&](const auto& chip) { return chip.contrast() < full; }));
    output({"burn-in", "--blank", "200ms"});
    EXPECT_TRUE(board.wait_until_lit(false));
    EXPECT_THAT(output({"list"}), HasSubstr("blanked"));
    output({"burn-in", "off"});
    EXPECT_TRUE(shows(board, picture));
    EXPECT_EQ(contrast(), full);
}

TEST_F(Oledctl, ScrollsInEightDirections) {
    // Opposite directions pass through the same pictures, so it is the first step that tells.
    const std::tuple<std::string, int, int> directions[] = {
        {"left", -1, 0},     {"right", 1, 0},     {"up", 0, -1},        {"down", 0, 1},
        {"up-left", -1, -1}, {"up-right", 1, -1}, {"down-left", -1, 1}, {"down-right", 1, 1}};
    Picture dot(128, 64);
    dot.set(64, 32);
    kms.show(dot);
    for (const auto& [name, dx, dy] : directions) {
        SCOPED_TRACE(name);
        std::vector<std::pair<int, int>> path;
        board.observe([&](const BusEvent&, const sim::Simulator& chip) {
            if (!path.empty())
                return;
            const Picture glass = chip.glass();
            for (int y = 12; y < 52 && glass.lit_count() == 1; y++)
                for (int x = 44; x < 84; x++)
                    if (glass.get(x, y) && (x != 64 || y != 32))
                        path.emplace_back((x > 64) - (x < 64), (y > 32) - (y < 32));
        });
        EXPECT_THAT(output({"scroll", name, "--speed", "12.5", "--no-engine"}),
                    HasSubstr(name + " at 12.5 pixels/s, by the driver"));
        EXPECT_TRUE(board.wait_for([&](const auto&) { return !path.empty(); }));
        board.observe({});
        EXPECT_THAT(path, testing::ElementsAre(std::pair(dx, dy)));
        EXPECT_EQ(output({"scroll", "stop"}), "stopped\n");
        EXPECT_TRUE(shows_now(board, dot));
    }
}

TEST_F(Oledctl, ScrollsABandOnTheChip) {
    EXPECT_THAT(output({"scroll", "left", "--rows", "48-63"}), HasSubstr("by the chip"));
    EXPECT_TRUE(board.wait_for([&](const auto& chip) { return chip.glass() != picture; }));
    const Picture glass = board.glass();
    for (int i = 0; i < 128 * 48; i++)
        ASSERT_EQ(glass.get(i % 128, i / 128), picture.get(i % 128, i / 128));

    EXPECT_THAT(message(2, {"scroll", "up", "--columns", "8-128"}), HasSubstr("within 0-127"));
    EXPECT_THAT(output({"scroll", "--json"}),
                AllOf(has("direction", "\"left\""), has("scroller", "\"chip\""),
                      has("speed", "25.0"), has("y", "48"), has("height", "16")));
    EXPECT_THAT(output({"scroll", "up", "--columns", "8-15"}),
                HasSubstr("columns 8-15, rows 0-63"));
}

TEST(OledctlPanels, ChoosesOneOfSeveral) {
    Board left({.properties = {{"label", "left \"eye\""}}});
    Board right({.panel = "sh1106-128x64", .bus = Bus::Spi4});
    EXPECT_THAT(output({"list"}), AllOf(HasSubstr(left.card()), HasSubstr(right.fb())));
    EXPECT_THAT(output({"list", "--json"}), AllOf(has("name", R"("left \"eye\"")"),
                                                  has("label", "null"), has("bus", "\"spi\"")));
    EXPECT_THAT(message(2, {"contrast", "1"}),
                AllOf(HasSubstr("several panels"), HasSubstr(right.name())));
    EXPECT_THAT(message(4, {"info", "-d", "nose"}), HasSubstr("Choose one with -d"));
    EXPECT_THAT(message(4, {"info", "-d", "/dev/dri/card0"}), HasSubstr("is not a pmoled panel"));

    const std::string link = "/tmp/link-to-panel";
    check(symlink(right.card().c_str(), link.c_str()), link);
    const std::pair<std::string, Board*> names[] = {{"left \"eye\"", &left},
                                                    {left.name(), &left},
                                                    {left.fb(), &left},
                                                    {"sh1106-128x64", &right},
                                                    {link, &right}};
    int level = 0;
    for (const auto& [name, board] : names) {
        output({"-d", name, "contrast", std::to_string(++level)});
        EXPECT_EQ(board->sim()->contrast(), level) << name;
    }
    unlink(link.c_str());
    EXPECT_EQ(shell("OLEDCTL_DEVICE=" + right.name() + " oledctl contrast").out, "5\n");
}

TEST(OledctlPanels, LeavesDrmMasterToOthers) {
    Board board;
    const int initial = board.sim()->contrast();
    Process fade(command({"contrast", "0", "--fade", "1m"}));
    ASSERT_TRUE(board.wait_for([&](const auto& chip) { return chip.contrast() < initial; }));
    {
        Kms kms(board.card());
        EXPECT_TRUE(drmIsMaster(kms.fd()));
        EXPECT_THAT(message(6, {"console", "on"}),
                    AllOf(HasSubstr("DRM master"), HasSubstr("fuser")));
    }
    board.unbind();
    const Result result = fade.wait();
    EXPECT_EQ(result.status, 4);
    EXPECT_THAT(result.err, HasSubstr("has been removed"));
}

TEST(OledctlPanels, ErrorsSayWhatToDoNext) {
    EXPECT_THAT(message(4, {"info"}),
                AllOf(HasSubstr("no panel found"), HasSubstr("oledctl probe")));
    EXPECT_EQ(output({"list", "--json"}), "[]\n");
    EXPECT_THAT(message(2, {"blink"}), HasSubstr("unknown command 'blink'\nTry 'oledctl --help'"));
    EXPECT_THAT(output({"--version"}), ContainsRegex("^oledctl [0-9]+\\.[0-9]+"));

    Board board;
    EXPECT_THAT(message(5, {"info"}, plain_user), HasSubstr("Join the video group"));
    const Result full = shell("oledctl info >/dev/full");
    EXPECT_EQ(full.status, 1);
    EXPECT_THAT(full.err, HasSubstr("No space left"));
}

} // namespace
} // namespace pmoled::vm::ctl
