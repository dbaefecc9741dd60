// SPDX-License-Identifier: GPL-2.0-only
// oledctl text and testcard, judged on the glass.
#include "drawing.hpp"

#include <csignal>
#include <unistd.h>

namespace pmoled::vm::drawn {
namespace {

TEST(Text, FromArguments) {
    Board board;
    ASSERT_TRUE(succeeds({"text", "TLé\tT", "LLLLLLLLLLLLe\u0301\r\n\033[1mT"}));
    EXPECT_TRUE(shows_now(board, lettered({U"TLé     T", U"LLLLLLLLLLLLé", U"T"})));

    ASSERT_TRUE(succeeds({"text", "--font", "6x10", "--size", "fit", "--invert", "TL TL TL"}));
    EXPECT_TRUE(shows_now(board, lettered({U"TL TL", U"TL"}, 3).inverted()));

    ASSERT_TRUE(succeeds({"text", "--align", "right", "--valign", "middle", "T"}));
    EXPECT_TRUE(shows_now(board, lettered({U"T"}).rolled(122, 27)));

    const Result result = oledctl({"text", "T\nL\nT\nL\nT\nL\n\xff"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, testing::AllOf(HasSubstr("invalid UTF-8"), HasSubstr("not all fit")));
    EXPECT_TRUE(shows_now(board, lettered({U"T", U"L", U"T", U"L", U"T", U"L"})));
}

TEST(Text, FollowsStandardInput) {
    Board board;
    Process log({"oledctl", "text"}, video_user);
    log.send("\xef\xbb\xbfT\r\nL\xc3");
    ASSERT_TRUE(shows(board, lettered({U"T", U"L"})));
    log.send("\xa9\nT\nTT\nTTT\nTTTT\nTTTTT\n");
    ASSERT_TRUE(shows(board, lettered({U"Lé", U"T", U"TT", U"TTT", U"TTTT", U"TTTTT"})));
    log.send("\fL");
    ASSERT_TRUE(shows(board, lettered({U"L"})));
    log.signal(SIGTERM);
    log.wait();
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, lettered({U"L"})));
}

TEST(Text, MetersEncodingsAndTooManyLines) {
    Board board;
    Process meter({"oledctl", "text", "--encoding", "CP850"}, video_user);
    meter.send("T\nLLL\r");
    ASSERT_TRUE(shows(board, lettered({U"T", U"LLL"})));
    meter.send("\x82");
    ASSERT_TRUE(shows(board, lettered({U"T", U"é"})));
    EXPECT_EQ(meter.wait().err, "");

    const std::string seven = "L\nT\nT\nT\nT\nT\né\n";
    EXPECT_THAT(oledctl({"text"}, seven).err, HasSubstr("--keep top"));
    EXPECT_TRUE(shows_now(board, lettered({U"T", U"T", U"T", U"T", U"T", U"é"})));
    ASSERT_TRUE(succeeds({"text", "--keep", "top"}, seven));
    EXPECT_TRUE(shows_now(board, lettered({U"L", U"T", U"T", U"T", U"T", U"T"})));

    EXPECT_THAT(oledctl({"text", "-"}, "T\n").err, HasSubstr("only when there are no arguments"));
    EXPECT_EQ(board.glass().lit_count(), 5) << "a dash";
}

TEST(Text, GuessesNoEncoding) {
    Board board;
    const auto picture_of = [&](const std::string& utf8) {
        EXPECT_TRUE(succeeds({"text", utf8}));
        return board.glass();
    };
    const Picture replaced = picture_of("\ufffd\ufffd\ufffd\ufffd\ufffd\ufffd");
    const Picture right = picture_of("Привет");
    const std::string cp1251 = "\xcf\xf0\xe8\xe2\xe5\xf2";

    const Result result = oledctl({"text"}, cp1251);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("--encoding"));
    EXPECT_TRUE(shows_now(board, replaced));
    ASSERT_TRUE(succeeds({"text", "--encoding", "CP1251"}, cp1251));
    EXPECT_TRUE(shows_now(board, right));
}

TEST(Text, AMarqueeGoesRoundAtItsSpeed) {
    Board board({.bus = Bus::Spi4});
    // The long line is 132 pixels, and the gap after it 32.
    constexpr int round = 164;
    const std::string text = "T\nL" + std::string(20, ' ') + "T";
    const Picture t = lettered({U"T"}), l = lettered({U"L"});
    const auto moved_by = [&](int moved) {
        return painted(128, 64, [&](int x, int y) {
            const int along = (x + moved) % round;
            return y < 10 ? t.get(x, y)
                          : (along < 6 && l.get(along, y - 10)) ||
                                (along >= 126 && along < 132 && t.get(along - 126, y - 10));
        });
    };
    // However slow the guest, a picture comes no sooner than its time, and 3 s is time for some.
    std::vector<Picture> steps;
    for (int moved = 0; moved < 64; ++moved)
        steps.push_back(moved_by(moved));
    {
        Arrivals arrivals(board, steps);
        Process ticker({"oledctl", "text", "--marquee", "--speed", "20"}, video_user);
        ticker.send(text);
        ticker.close_input();
        ASSERT_TRUE(eventually([&] { return arrivals.order().size() >= 8; })) << ticker.err();
        EXPECT_TRUE(ticker.running()) << "it goes on after its input has ended";
        ticker.signal(SIGINT);
        ticker.wait();
        board.wait_until_quiet();
        const std::string order = arrivals.order();
        EXPECT_EQ(order.front(), '0');
        EXPECT_GE(arrivals.span(), (order.back() - '0') * 50ms);
    }
    ASSERT_TRUE(succeeds({"clear"}));
    ASSERT_TRUE(succeeds({"text", "--marquee", "--speed", "500", "--loops", "1", text}));
    EXPECT_TRUE(shows_now(board, steps[0]));
    ASSERT_TRUE(succeeds({"text", "--marquee", "T"})) << "with nothing to scroll, it ends";
    EXPECT_TRUE(shows_now(board, t));
}

TEST(Text, TooTallGoesRoundUpwards) {
    Board board({.bus = Bus::Spi4});
    // Seven lines are 70 pixels, and the gap after them 16.
    const Picture l = lettered({U"L"});
    std::vector<Picture> steps(70);
    for (int moved = 0; moved < 70; ++moved)
        steps[moved] = painted(128, 64, [&](int x, int y) {
            const int along = (y + moved) % 86;
            return along < 70 && l.get(x, along % 10);
        });
    Arrivals arrivals(board, steps);
    ASSERT_TRUE(succeeds({"text", "--marquee-up", "--loops", "1"}, "L\nL\nL\nL\nL\nL\nL\n"));
    EXPECT_GT(arrivals.order().size(), 4U);
    EXPECT_TRUE(shows_now(board, steps[0]));
}

TEST(Text, AnInstalledFontStandsInForThoseOfX11) {
    Board board;
    for (const char* command : {"text Hello", "testcard", "status --items host"}) {
        ASSERT_TRUE(succeeds({"clear"}));
        Process process(
            {"unshare", "-m", "sh", "-c",
             std::string("mount -t tmpfs none /usr/share/fonts/X11 && exec oledctl ") + command});
        EXPECT_TRUE(eventually([&] { return board.glass().lit_count() > 20; })) << process.err();
        save_picture(board.glass(), "outlines");
    }
}

// What fontconfig has read shows in the cache that it writes for root.
TEST(Text, BorrowsWithoutReadingEveryBitmapFont) {
    Board board;
    const Result cache = run({"sh", "-c",
                              "rm -rf /var/cache/fontconfig && oledctl text '温 \uf001' && "
                              "cat /var/cache/fontconfig/* | strings"});
    EXPECT_EQ(cache.err, "");
    EXPECT_THAT(cache.out,
                testing::AllOf(HasSubstr("DejaVuSans.ttf"), testing::Not(HasSubstr(".pcf"))));
    EXPECT_TRUE(eventually([&] { return board.glass().lit_count() > 50; }));
    save_picture(board.glass(), "borrowed");
}

// As for a service's user, fontconfig has nowhere to keep a cache. Like the package xfonts-wqy,
// this machine also lets it offer a font from X11's folder, which alone has the character.
TEST(Text, BorrowsQuietlyFromAnyFontThatFontconfigOffers) {
    Board board;
    shell("mkdir -p /tmp/fonts/X11/misc");
    write_file("/tmp/fonts/X11/misc/own.bdf",
               "STARTFONT 2.1\nFONT own\nSIZE 8 75 75\nFONTBOUNDINGBOX 8 2 0 0\nSTARTPROPERTIES 5\n"
               "FONT_ASCENT 7\nFONT_DESCENT 1\nFAMILY_NAME \"Own\"\n"
               "CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
               "ENDPROPERTIES\nCHARS 1\nSTARTCHAR own\nENCODING 57345\nSWIDTH 1000 0\nDWIDTH 8 0\n"
               "BBX 8 2 0 0\nBITMAP\nFF\nFF\nENDCHAR\nENDFONT\n");
    write_file("/tmp/fonts.conf",
               "<fontconfig><dir>/tmp/fonts</dir><cachedir>/proc/none</cachedir></fontconfig>");
    const Result result =
        run({"env", "FONTCONFIG_FILE=/tmp/fonts.conf", "oledctl", "text", "--size", "8", "\ue001"});
    EXPECT_EQ(result.err, "");
    EXPECT_EQ(result.status, 0);
    EXPECT_TRUE(eventually([&] { return board.glass().lit_count() == 16; }));
}

TEST(Testcard, HasABorderThePanelsNameAndARamp) {
    const struct {
        const char* panel;
        const char* font;
        Rect name;
        Rect ramp;
    } cards[] = {{"tw-ol069s1", "5x7", {1, 1, 94, 8}, {2, 10, 92, 4}},
                 {"ssd1306-128x64", "6x13", {34, 15, 93, 30}, {3, 53, 122, 8}},
                 {"sh1108-160x160", "9x15", {1, 86, 158, 34}, {4, 136, 152, 20}}};
    for (const auto& want : cards) {
        Board board({.panel = want.panel});
        ASSERT_TRUE(succeeds({"text", "--font", want.font, want.panel}));
        const Picture name = trimmed(board.glass());
        ASSERT_TRUE(succeeds({"testcard"}));
        const Picture card = board.glass();
        save_picture(card, want.panel);

        const int width = card.width(), height = card.height();
        EXPECT_EQ(card.lit_count() - part(card, {1, 1, width - 2, height - 2}).lit_count(),
                  2 * (width + height) - 4);
        EXPECT_TRUE(same_picture(trimmed(part(card, want.name)), name));
        const int quarter = want.ramp.width / 4;
        for (int i = 0; i < 4; ++i) {
            const Rect step{want.ramp.x + i * quarter, want.ramp.y, quarter, want.ramp.height};
            EXPECT_NEAR(1.0 * part(card, step).lit_count() / quarter / step.height, (i + 0.5) / 4,
                        0.06);
        }
    }
}

} // namespace
} // namespace pmoled::vm::drawn
