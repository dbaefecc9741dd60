// SPDX-License-Identifier: GPL-2.0-only
// What the console's text looks like, and that it keeps out of other programs' way.
#include "oledctl_run.hpp"
#include "support/ioctl.hpp"
#include "support/lettering.hpp"

#include <linux/vt.h>
#include <sys/ioctl.h>

namespace pmoled::vm::ctl {
namespace {

const std::string clean_screen = "\033c\033[?25l";

void print_on_tty1(const std::string& text) {
    write_file("/dev/tty1", text);
}

/// Runs "oledctl console" with these words, and takes the console off the panel at the end.
struct ConsoleCommand {
    explicit ConsoleCommand(Words words) {
        words.insert(words.begin(), "console");
        said = output(words, root);
    }
    ConsoleCommand(const ConsoleCommand&) = delete;
    ConsoleCommand& operator=(const ConsoleCommand&) = delete;
    ~ConsoleCommand() {
        output({"console", "off"}, root);
        print_on_tty1("\033c");
    }

    std::string said;
};

/// Every text colour, plain and bold, on every background: 16 columns and 8 rows of "A".
std::string all_colors() {
    std::string text = clean_screen + "\033[?7l";
    for (int background = 0; background < 8; background++) {
        text += "\033[" + std::to_string(background + 1) + "H";
        for (int color = 0; color < 16; color++)
            text += "\033[0;" + std::string(color < 8 ? "3" : "1;3") + std::to_string(color % 8) +
                    ";4" + std::to_string(background) + "mA";
    }
    return text + "\033[m";
}

/// How that should look, given the same letters lit on dark in cells of that size.
Picture with_all_colors(Picture picture, int cell_width, int cell_height) {
    constexpr int green = 2, brown = 3, cyan = 6, white = 7;
    for (int y = 0; y < 8 * cell_height; y++) {
        const int background = y / cell_height;
        const bool lit =
            background == green || background == brown || background == cyan || background == white;
        for (int x = 0; x < 16 * cell_width; x++)
            picture.set(x, y, lit != (picture.get(x, y) && x / cell_width != background));
    }
    return picture;
}

TEST(ConsoleColors, EveryPairIsLegibleAtEachDepthUnderEachConversion) {
    for (const int depth : {32, 16}) {
        Board board({.properties = {{"pmoled,fbdev-depth", depth}}});
        Console console(board);
        for (const char* conversion : {"brightest", "luma", "dither"}) {
            SCOPED_TRACE(std::to_string(depth) + " " + conversion);
            output({"conversion", conversion});
            console.print(clean_screen + "\033[2mdim \033[0;4munderlined\n\033[0;3mitalic");
            EXPECT_TRUE(shows(board, Console::expected(128, 64)));
            console.print(all_colors());
            EXPECT_TRUE(shows(board, with_all_colors(Console::expected(128, 64), 8, 8)));
        }
    }
}

TEST(ConsoleColors, ThePaletteHasNoSayAndErasedCellsMatchTheirText) {
    Board board;
    Console console(board);
    console.print("\033]P0ffffff\033]P7000000\033[2Jwords");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
    console.print("\033]R\033[30;47m\033[2J\033[Hwords");
    EXPECT_TRUE(shows(board, Console::expected(128, 64).inverted()));
}

TEST(ConsoleColors, AMenusChosenButtonStandsOut) {
    Board board;
    const ConsoleCommand console({"on"});
    print_on_tty1(clean_screen + "\033[30;47m Save? \033[37;41m<Yes>\033[30;47m <No>");
    const Lettering font("5x8");
    EXPECT_TRUE(font.appears(board, U" Save? ", Lettering::OnLit));
    EXPECT_TRUE(font.appears(board, U"<Yes>", Lettering::OnDark));
    EXPECT_TRUE(font.appears(board, U" <No>", Lettering::OnLit));
    print_on_tty1(all_colors());
    const std::vector<std::u32string> letters(8, std::u32string(16, 'A'));
    EXPECT_TRUE(shows(board, with_all_colors(font.page(128, 64, letters), 5, 8)));
}

TEST(ConsoleFonts, HaveOtherAlphabetsAndSigns) {
    Board board;
    const std::tuple<std::string, std::string, std::string> cases[] = {
        {"4x6", "4x6", "32x10"},
        {"5x8", "5x8", "25x8"},
        {"6x12", "6x12", "21x5"},
        {"/usr/share/fonts/X11/misc/6x10.pcf.gz", "6x10", "21x6"}};
    for (const auto& [option, font, size] : cases) {
        const ConsoleCommand console({"on", "--font", option});
        EXPECT_THAT(console.said, HasSubstr(size + " characters"));
        print_on_tty1(clean_screen + "21°C é ñ ß ł č ő\nПривет Ελλάδα\n┌─┬┐ └─┤ → ← …");
        EXPECT_TRUE(
            shows(board, Lettering(font).page(
                             128, 64, {U"21°C é ñ ß ł č ő", U"Привет Ελλάδα", U"┌─┬┐ └─┤ → ← …"})))
            << option;
    }
}

TEST(ConsoleFonts, AtOneBitAPixelBlankCellsAreBlankInFontsOf512Glyphs) {
    Board board({.properties = {{"pmoled,fbdev-depth", 1}}});
    for (const char* font : {"5x8", "/usr/share/consolefonts/spleen-5x8.psfu.gz"}) {
        const ConsoleCommand console({"on", "--font", font});
        print_on_tty1(clean_screen + "text");
        ASSERT_TRUE(eventually([&] { return board.glass().lit_count() > 0; }));
        print_on_tty1("\033[2J");
        EXPECT_TRUE(shows(board, Picture(128, 64))) << font;
    }
}

TEST(ConsoleColors, OldTextIsLegibleAfterAMoveToOrFromOneBitAPixel) {
    Board board({.properties = {{"pmoled,fbdev-depth", 1}}});
    const Lettering font("5x8");
    print_on_tty1(clean_screen + "old \033[30;47mchosen\033[m");
    const ConsoleCommand console({"on"});
    print_on_tty1(" new ●");
    ASSERT_TRUE(font.appears(board, U"chosen", Lettering::OnLit));
    EXPECT_TRUE(font.appears(board, U"old "));
    EXPECT_TRUE(font.appears(board, U" new ●"));

    // The monitor has no glass, so its cells are read: grey on black, and black on grey.
    print_on_tty1(clean_screen + "a\033[7mb\033[m");
    output({"console", "off"}, root);
    print_on_tty1("c");
    EXPECT_EQ(read_file("/dev/vcsa1").substr(4, 6), "a\007b\160c\007");
}

TEST(ConsoleFonts, ANewTerminalOnTheMonitorHasTheMonitorsFont) {
    Board board;
    const auto size_of = [](int number) {
        return shell("stty size </dev/tty" + std::to_string(number)).out;
    };
    const std::string monitors = size_of(1);
    ioctl(File("/dev/tty1").fd(), VT_DISALLOCATE, 0);
    ASSERT_FALSE(exists("/dev/vcs2"));
    {
        const ConsoleCommand console({"on"});
        EXPECT_EQ(size_of(1), "8 25\n");
        EXPECT_EQ(size_of(2), monitors);
        EXPECT_EQ(size_of(12), monitors);
        size_of(20);
    }
    EXPECT_EQ(size_of(20), monitors);
}

TEST(ConsoleManners, ItsCursorCostsNothingWhileItCannotBeSeen) {
    Board board;
    Console console(board);
    const auto blinks = [&] {
        const Picture before = board.glass();
        return eventually([&] { return board.glass() != before; }) && board.wait_for_glass(before);
    };
    const auto draws_nothing = [&] {
        board.wait_until_quiet(500ms);
        const std::string buffer = read_file(board.fb());
        return !eventually([&] { return read_file(board.fb()) != buffer; }, 700ms);
    };
    console.print("\033c");
    ASSERT_TRUE(blinks());

    output({"power", "off"});
    EXPECT_TRUE(draws_nothing());
    output({"power", "on"});
    EXPECT_TRUE(blinks());
    {
        const Process status({"oledctl", "status", "--items", "host", "--shift=off"});
        ASSERT_TRUE(eventually([&] { return board.glass().lit_count() > 8; }));
        EXPECT_TRUE(draws_nothing());
    }
    ASSERT_TRUE(shows(board, Picture(128, 64)));
    EXPECT_TRUE(blinks());

    const Picture lit(128, 64, true);
    write_file(board.fb(), fbdev_bytes(board.fb(), lit));
    EXPECT_TRUE(draws_nothing());
}

/// The times that the follower has gone to sleep.
std::string followers_sleeps() {
    return shell("grep ^voluntary /proc/$(pidof oledctl)/status").out;
}

TEST(ConsoleFollow, ShowsTheTerminalAtItsFullSizeToRootAlone) {
    Board board;
    const Lettering font("4x6");
    const int home = Console::framebuffer();
    const std::string size = shell("stty size </dev/tty1").out;
    EXPECT_THAT(message(5, {"console", "follow"}, video_user), HasSubstr("sudo"));
    EXPECT_THAT(message(5, {"console", "follow", "--foreground"}, video_user), HasSubstr("sudo"));
    EXPECT_THAT(message(1, {"console", "follow", "-f", "/etc/group"}), HasSubstr("not a PSF"));
    EXPECT_EQ(output({"console"}), "off\n");
    {
        const ConsoleCommand console({"follow", "--font", "4x6"});
        EXPECT_EQ(output({"console"}), "follow\n");
        EXPECT_EQ(Console::framebuffer(), home);
        EXPECT_EQ(shell("stty size </dev/tty1").out, size);
        print_on_tty1("\033c\033[22;50Hsecret Ж \033(0\016\033)0lqk\017\033(B ");
        EXPECT_TRUE(font.appears(board, U"secret Ж ┌─┐"));
        EXPECT_EQ(run({"oledctl", "snapshot", "/dev/null"}, {.user = video_user}).status, 5);
        EXPECT_EQ(run({"oledctl", "snapshot", "/tmp/followed.png"}).status, 0);
        EXPECT_EQ(read_file(board.fb()).find_first_not_of('\0'), std::string::npos);

        EXPECT_TRUE(eventually([] {
            const std::string before = followers_sleeps();
            std::this_thread::sleep_for(2500ms);
            return !before.empty() && followers_sleeps() == before;
        }));

        write_file("/dev/tty3", "\033cthe third");
        ASSERT_EQ(shell("chvt 3").status, 0);
        EXPECT_TRUE(font.appears(board, U"the third"));
        ASSERT_EQ(shell("chvt 1").status, 0);
        EXPECT_TRUE(font.appears(board, U"secret"));
    }
    EXPECT_EQ(output({"console"}), "off\n");
    EXPECT_TRUE(shows(board, Picture(128, 64)));
}

TEST(ConsoleFollow, GivesWayToAProgramAndComesBackByItself) {
    Board board;
    const Lettering font("5x8");
    const ConsoleCommand console({"follow"});
    print_on_tty1("\033cbefore");
    ASSERT_TRUE(font.appears(board, U"before"));
    {
        Kms kms(board.card());
        const Picture picture = Picture::random(128, 64, 1);
        kms.show(picture);
        EXPECT_TRUE(shows_now(board, picture));
    }
    EXPECT_TRUE(font.appears(board, U"before"));

    output({"text", "Hello"});
    const Picture held = board.glass();
    print_on_tty1(" and after");
    EXPECT_FALSE(eventually([&] { return board.glass() != held; }, 1500ms));
}

TEST(ConsoleFollow, IsSavedOutlastsALoanAndEndsWithThePanel) {
    Board board;
    const Lettering font("4x6");
    write_file("/dev/tty4", "\033cthe fourth");
    output({"console", "follow", "--vt", "4", "--font", "4x6"}, root);
    EXPECT_THAT(output({"save"}, root),
                HasSubstr("console = follow\n  console-font = 4x6\n  console-vt = 4\n"));
    output({"console", "off"}, root);
    ASSERT_TRUE(shows(board, Picture(128, 64)));
    output({"restore"}, root);
    EXPECT_TRUE(font.appears(board, U"the fourth"));
    output({"save", "--forget"}, root);

    output({"lend", "--", "true"}, root);
    EXPECT_TRUE(font.appears(board, U"the fourth"));

    board.unbind();
    EXPECT_TRUE(eventually([] { return shell("pidof oledctl").status != 0; }));
    shell("rm /run/oledctl/console-*");
}

} // namespace
} // namespace pmoled::vm::ctl
