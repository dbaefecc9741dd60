// SPDX-License-Identifier: GPL-2.0-only
// Text from lines to pixels: fonts, wrapping, direction and scrolling.
#include "common/file.hpp"
#include "common/ink_box.hpp"
#include "libpmoled-draw/text/bdf.hpp"
#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/installed_fonts.hpp"
#include "pmoled/draw.hpp"
#include "support/art.hpp"

#include <gmock/gmock.h>

#include <set>

namespace pmoled {
namespace {

using testing::HasSubstr;
using Lines = std::vector<std::string>;

// On a page of that many characters of the 6x10 font.
TextPage page(const Lines& lines, int columns = 10, int rows = 3,
              const TextStyle& style = {Align::Start}) {
    static Font font;
    std::string text;
    for (const std::string& line : lines)
        text += line + '\n';
    return font.page(text, {6 * columns, 10 * rows}, style);
}

TEST(Layout, GlyphsAreTheFontsOwnPixels) {
    EXPECT_EQ(art(page({"Té"}, 2, 1).frame()), ".........#.. #####...#... ..#......... "
                                               "..#....###.. ..#...#...#. ..#...#####. "
                                               "..#...#..... ..#....###.. ............ "
                                               "............");
}

TEST(Layout, Wrapping) {
    const std::pair<std::string, Lines> cases[] = {
        {"one two three four", {"one two", "three four"}},
        {"0123456789   x", {"0123456789", "x"}},
        {"0123456789  ", {"0123456789"}},
        {"abcdefghijklm", {"abcdefghij", "klm"}},
        {"  abcdefghijk", {"  abcdefgh", "ijk"}},
        {"very well-known", {"very well-", "known"}},
        {"outside -12", {"outside", "-12"}},
        {"about 100\u00a0km", {"about", "100 km"}},
        {"abcdef\u200bghijkl", {"abcdef", "ghijkl"}},
        {"ab\tc\td", {"ab      c", "d"}},
    };
    for (const auto& [line, rows] : cases)
        EXPECT_EQ(page({line}).frame(), page(rows, 10, 3, {.wrap = false}).frame());
    EXPECT_EQ(page({"one two three"}, 10, 3, {.wrap = false}).frame(),
              page({"one two th"}).frame());
}

TEST(Layout, TooMuchText) {
    const Lines lines{"a b", "c d"};
    EXPECT_EQ(page(lines, 1).frame(), page({"a", "b", "c"}, 1).frame());
    EXPECT_EQ(page(lines, 1, 3, {.keep_end = true}).frame(), page({"b", "c", "d"}, 1).frame());
    EXPECT_TRUE(page(lines, 1).overflows());
    EXPECT_FALSE(page(lines, 1, 4).overflows());
}

TEST(Layout, Alignment) {
    EXPECT_EQ(page({"ab"}, 6, 3, {Align::Middle, Align::Middle}).frame(),
              page({"", "  ab"}, 6).frame());
    EXPECT_EQ(page({"ab "}, 6, 3, {Align::End, Align::End}).frame(),
              page({"", "", "    ab"}, 6).frame());
}

TEST(Layout, Accents) {
    EXPECT_EQ(page({"e\u0301A\u030a\u212b"}).frame(), page({"\u00e9\u00c5\u00c5"}).frame());
    EXPECT_EQ(page({"e\u0302\u0323"}).frame(), page({"\u1ec7"}).frame());
    EXPECT_EQ(page({"ąčęłñőßøșÿΩЖ€°ệ"}).missing(), 0U);
    // There is no composed form of this, so the accent is laid over the letter.
    Bitmap overlaid = page({"x!"}).frame();
    overlaid.stamp(page({"\u0301"}).frame(), 0, 0);
    EXPECT_EQ(page({"x\u0301!"}).frame(), overlaid);
    EXPECT_NE(overlaid, page({"x!"}).frame());
}

TEST(Layout, ALetterKeepsThirtyMarks) {
    const auto marked = [](const std::string& mark, int count) {
        std::string letter = "x";
        for (int i = 0; i < count; ++i)
            letter += mark;
        return letter;
    };
    // The marks stand on one another.
    const auto drawn = [](const std::string& line) { return page({line}, 4, 20).frame(); };
    const std::string dot_below = "\u0323";
    // A space of no width, or a soft hyphen, does not start a new letter.
    for (const std::string acute : {"\u0301", "\u0301\u200b", "\u0301\u00ad"}) {
        const std::string nearly_full = marked(acute, 29), full = marked(acute, 30);
        EXPECT_NE(drawn(nearly_full + dot_below), drawn(nearly_full));
        EXPECT_EQ(drawn(full + dot_below), drawn(full));
        EXPECT_EQ(drawn(marked(acute, 9000) + dot_below + "e\u0301"), drawn(full + "é"));
    }
}

TEST(Layout, CharactersThatNoFontHas) {
    EXPECT_EQ(page({"a\U0010fff0\ufe0fb"}).frame(), page({"a\ufffdb"}).frame());
    EXPECT_EQ(page({"a\U0010fff0\U0010fff1"}).missing(), U'\U0010fff0');
    EXPECT_EQ(page({"㎡ Ａ\u00ad"}).frame(), page({"m2 A"}).frame());
    EXPECT_EQ(page({"1️⃣ Radio"}).frame(), page({"1 Radio"}).frame());
}

int lit_pixels(const Bitmap& bitmap) {
    const std::string text = art(bitmap);
    return static_cast<int>(std::count(text.begin(), text.end(), '#'));
}

Bitmap rendered(const std::string& line, Font font = Font()) {
    return font.page(line, {128, 64}).frame();
}

// Whether the character, as that font draws it, is somewhere in the picture.
bool has_glyph(const Bitmap& picture, const std::string& font, const std::string& character) {
    const Bitmap alone = rendered(character, Font(font));
    const InkBox ink = find_ink_box(alone.size(), [&](int x, int y) { return alone.get(x, y); });
    const Bitmap glyph = alone.part(ink.x, ink.y, ink.size);
    for (int top = 0; top < picture.height(); ++top)
        for (int left = 0; left < picture.width(); ++left)
            if (picture.part(left, top, ink.size) == glyph)
                return ink.size.width > 0;
    return false;
}

TEST(Fallback, EachGlyphComesFromAFontThatHasIt) {
    const Bitmap symbols = rendered("OK ✓ ⚠ 温度 🔋");
    EXPECT_TRUE(has_glyph(symbols, "6x10", "K"));
    EXPECT_TRUE(has_glyph(symbols, "6x12", "✓"));
    EXPECT_TRUE(has_glyph(symbols, "unifont", "温"));
    EXPECT_TRUE(has_glyph(symbols, "unifont_upper", "🔋"));
}

TEST(Fallback, UnifontIsFoundByNameAndIsNoOutlineFont) {
    InstalledFonts installed;
    EXPECT_EQ(installed.files_for(U'温', 10, FallbackKind::Unifont).front(),
              find_font_file("unifont"));
    EXPECT_THAT(installed.files_for(U'\uf001', 10, FallbackKind::Unifont), testing::IsEmpty());
    const auto outlines = installed.files_for('a', 10, FallbackKind::Outline);
    EXPECT_THAT(outlines, testing::Contains(HasSubstr("DejaVuSans")));
    EXPECT_THAT(outlines, testing::Each(testing::Not(testing::ContainsRegex("unifont|[.]pcf"))));
}

TEST(Fallback, ATallerGlyphMakesRoomForItself) {
    const TextPage tall = page({"gy", "温", "TT"}, 3, 4);
    EXPECT_EQ(lit_pixels(tall.frame()),
              lit_pixels(page({"gy", "TT"}).frame()) + lit_pixels(rendered("温", Font("unifont"))));
    EXPECT_FALSE(tall.overflows());
    EXPECT_TRUE(page({"gy", "温", "TT"}, 3, 3).overflows());
}

TEST(Fallback, IconsBesideWords) {
    // DejaVu Sans has a letter at the number of this icon, a pair of notes.
    const Bitmap automatic = rendered("\uf001 Song");
    EXPECT_TRUE(has_glyph(automatic, "6x10", "S"));
    EXPECT_GT(lit_pixels(automatic), lit_pixels(rendered("Song")) + 50);
    Font with_fallback;
    with_fallback.add_fallback("DejaVuSans");
    EXPECT_NE(rendered("\uf001 Song", std::move(with_fallback)), automatic);

    const Bitmap icons_first = rendered("\uf1eb WiFi", Font("FontAwesome"));
    EXPECT_TRUE(has_glyph(icons_first, "FontAwesome", "\uf1eb"));
    EXPECT_TRUE(has_glyph(icons_first, "FontAwesome", "W"));
}

// As the characters stand, from left to right.
Bitmap visual(Lines lines, int columns = 10, const TextStyle& style = {Align::Start}) {
    for (std::string& line : lines)
        line = "\u202d" + line;
    return page(lines, columns, 3, style).frame();
}

TEST(Direction, RightToLeft) {
    Bitmap by_hand = page({"ב"}).frame();
    by_hand.stamp(page({"א"}).frame(), 6, 0);
    EXPECT_EQ(page({"אב"}).frame(), by_hand);
    EXPECT_EQ(page({"אב 12 (ג)"}).frame(), visual({"(ג) 12 בא"}));
    EXPECT_EQ(page({"ok אב!"}).frame(), visual({"ok בא!"}));
    EXPECT_EQ(page({"אב גד הו"}, 6, 3, {Align::ByDirection}).frame(),
              visual({"דג בא", "וה"}, 6, {Align::End}));
    EXPECT_EQ(page({"ab"}, 6, 3, {Align::ByDirection}).frame(), page({"ab"}, 6).frame());
}

TEST(Direction, ArabicLettersJoin) {
    // Seen at its start, lam and alef as one, and meem alone.
    const TextPage peace = page({"سلام"});
    EXPECT_EQ(peace.missing(), 0U);
    EXPECT_EQ(peace.frame(), visual({"\ufee1\ufefc\ufeb3"}));
    EXPECT_NE(page({"\ufeb3"}).frame(), page({"س"}).frame());
    // Letters stay on the baseline, or they would not meet: this one hangs below the line.
    const TextSize meem = Font().measure("م");
    EXPECT_GT(meem.height - meem.baseline, 2);
}

TEST(Marquee, OnlyLongLinesMoveAndTheyComeRound) {
    const TextPage ticker = page({"top", "abcdefghij", "אבגדהוזחטי"}, 8, 3, {.marquee = true});
    EXPECT_FALSE(ticker.overflows());
    EXPECT_EQ(ticker.period(), 12 * 6);
    EXPECT_EQ(ticker.frame(0), page({"top", "abcdefgh", "אבגדהוזח"}, 8).frame());
    EXPECT_EQ(ticker.frame(36), page({"top", "ghij  ab", "זחטי  אב"}, 8).frame());
    EXPECT_EQ(ticker.frame(72'000'000'000), ticker.frame(0));
    EXPECT_EQ(page({"abcdefgh"}, 8, 3, {.marquee = true}).period(), 0);
}

TEST(Marquee, TextThatIsTooTallGoesRoundUpwards) {
    const TextPage roll = page({"a b c", "d e"}, 1, 4, {.marquee_up = true});
    EXPECT_FALSE(roll.overflows());
    EXPECT_EQ(roll.period(), 6 * 10);
    EXPECT_EQ(roll.frame(0), page({"a b c d"}, 1, 4).frame());
    EXPECT_EQ(roll.frame(30), page({"d e", "", "a"}, 1, 4).frame());
    EXPECT_EQ(page({"a b c d"}, 1, 4, {.marquee_up = true}).period(), 0);
}

// A font keeps the lines of text that goes upwards, which must never show in the picture.
TEST(Marquee, KeptLinesLookAsNewOnesDo) {
    Font font;
    const auto expect_as_still_text = [&](const std::string& text, int width, TextStyle style) {
        const TextPage still = font.page(text, {width, 400}, style);
        style.marquee_up = true;
        for (int update = 0; update < 3; ++update) {
            const TextPage rolling = font.page(text, {width, 400}, style);
            EXPECT_EQ(rolling.frame(), still.frame()) << text;
            EXPECT_EQ(rolling.missing(), still.missing());
        }
    };
    const std::string text = "jÅ| one two three\n\n\u0301a 温\nאב גד\n\uf001 \U0010fff0\n";
    expect_as_still_text(text, 60, {});
    expect_as_still_text("new\n" + text + text, 60, {.horizontal = Align::Middle});
    expect_as_still_text(text, 40, {});
    expect_as_still_text(text, 40, {.wrap = false});
    font.add_fallback("DejaVuSans");
    expect_as_still_text(text, 40, {.wrap = false});
    font.select("DejaVuSans", 17);
    expect_as_still_text(text, 40, {.wrap = false});
    expect_as_still_text(text, 40, {.marquee = true});
}

TEST(Layout, OnlyWhatCanShowIsDrawn) {
    // No font has this character, and that is noted for any that is looked at.
    const std::string unknown = "\U0010fff0", filler(20'000, 'x');
    for (const TextStyle& style : {TextStyle{}, {.wrap = false}, {.fit_up_to = 160}})
        EXPECT_EQ(page({filler + unknown}, 10, 3, style).missing(), 0U);
    const TextPage end = page({unknown + filler + " the end"}, 10, 3, {.keep_end = true});
    EXPECT_TRUE(end.missing() == 0 && end.overflows());
    EXPECT_EQ(page({std::string(999, ' ') + "a", "b"}, 2000).frame().part(5994, 0, {6, 10}),
              page({"a"}, 1, 1).frame());
}

TEST(Layout, TheLargestThatLeavesWordsWhole) {
    const auto largest = [](const char* text, int up_to, const char* font = "") {
        return Font(font).page(text, {128, 64}, {.fit_up_to = up_to}).frame();
    };
    EXPECT_EQ(largest("12", 160), rendered("12", Font("", 64)));
    EXPECT_EQ(largest("12", 13), rendered("12", Font("", 13)));
    // Fourteen characters fit in 9x18, and not in 10x20.
    EXPECT_EQ(largest("abcdefghijklmn", 160), rendered("abcdefghijklmn", Font("", 18)));
    EXPECT_EQ(largest("abcdefg", 160, "6x10"), rendered("abcdefg", Font("6x10", 30)));
    EXPECT_TRUE(Font().page("a\nb", {128, 8}, {.fit_up_to = 160}).overflows());
}

// Tries each size in turn, for text that has no hyphens.
Bitmap fitted_by_trial(Font& font, const std::string& text, Size size) {
    for (int height = size.height; height >= Font::min_height; --height) {
        font.resize(height);
        const auto is_whole = [&](const std::string& word) {
            return font.measure(word).width <= size.width;
        };
        if (!font.page(text, size).overflows() && std::ranges::all_of(split(text, ' '), is_whole))
            break;
    }
    return font.page(text, size).frame();
}

TEST(Layout, FittingPassesOverNoSizeThatFits) {
    for (const char* name : {"", "DejaVuSans"}) {
        Font font(name);
        for (const std::string text :
             {"1", "21.5°C", "192.168.100.123", "CPU 45%\nMem 1.2G\n", "Привет, мир", "a\n\nb",
              "Å x\u0301 ✓ cần", "one two three four five six seven eight nine ten"})
            for (const Size size : {Size{128, 64}, {72, 40}, {160, 100}})
                EXPECT_EQ(font.page(text, size, {.fit_up_to = 160}).frame(),
                          fitted_by_trial(font, text, size))
                    << name << ' ' << text << ' ' << size.width;
    }
}

TEST(Font, FixedFontsHaveTheCellsThatFittingCountsOn) {
    Font font;
    std::set<int> seen;
    for (int height = Font::min_height; height <= Font::max_height; ++height) {
        const Size cell = best_fixed_font(height).cell;
        const int factor = enlargement(cell.height, height);
        font.resize(height);
        ASSERT_EQ(font.height(), cell.height * factor);
        ASSERT_EQ(font.measure("a b").width, 3 * cell.width * factor);
        if (!seen.insert(font.height()).second)
            continue;
        for (char32_t c = 0; c < 0x800; ++c) {
            if (!fills_fixed_cell(c))
                continue;
            const std::string letter =
                c < 0x80 ? std::string(1, char(c))
                         : std::string{char(0xc0 | c >> 6), char(0x80 | (c & 0x3f))};
            EXPECT_GE(font.measure(letter).width, cell.width * factor) << letter << height;
        }
    }
}

TEST(Font, MeasuresWhatItDraws) {
    Font font;
    const TextSize size = font.measure("one two\nx"), wrapped = font.measure("one two\nx", 30);
    EXPECT_EQ(std::tuple(size.width, size.height, size.baseline), std::tuple(42, 20, 8));
    EXPECT_EQ(std::tuple(wrapped.width, wrapped.height), std::tuple(18, 30));
    Bitmap drawn({128, 64});
    font.draw(drawn, -3, 50, "Jóga 東京\ncut");
    EXPECT_EQ(drawn, rendered("Jóga 東京\ncut").part(3, -50, {128, 64}));
    EXPECT_EQ(rendered("a\xff\r"), rendered("a\ufffd"));
    EXPECT_THROW(font.resize(161), std::invalid_argument);
}

TEST(Font, SizesNeverExceedWhatIsAsked) {
    for (const auto& [asked, got] :
         {std::pair{6, 6}, {8, 8}, {11, 10}, {16, 15}, {20, 20}, {32, 30}, {64, 60}, {160, 160}})
        EXPECT_EQ(Font("", asked).height(), got);
    EXPECT_EQ(rendered("A", Font("", 40)),
              rendered("A", Font("", 20)).enlarged(2).part(0, 0, {128, 64}));
}

TEST(Font, FallbacksThatFitTheLineComeFirst) {
    EXPECT_THAT(fallback_fixed_fonts(13),
                testing::ElementsAre("6x13", "6x12", "6x10", "9x15", "9x18", "10x20"));
    EXPECT_EQ(fallback_fixed_fonts(6).front(), "6x10");
    EXPECT_EQ(fallback_fixed_fonts(30).front(), "9x15");
}

TEST(Font, ByNameOrPath) {
    Font font("9x15b");
    EXPECT_EQ(font.height(), 15);
    font.resize(44);
    EXPECT_EQ(font.measure("A").width, 18);
    for (const auto& [name, cause] : {std::pair{"no-such", "no font is called 'no-such'"},
                                      {"/no/such", "No such file"},
                                      {"/proc/self/exe", "not a one-colour TrueType"}})
        EXPECT_THAT(([&, name = name] { font.select(name); }),
                    testing::ThrowsMessage<std::runtime_error>(HasSubstr(cause)));
    EXPECT_EQ(font.height(), 30);
}

TEST(Font, Outlines) {
    Font font("DejaVuSans", 24);
    EXPECT_THAT(font.height(), testing::AllOf(testing::Ge(22), testing::Le(24)));
    EXPECT_LT(font.measure("i").width, font.measure("W").width);
    EXPECT_LT(font.measure("AV").width, font.measure("A").width + font.measure("V").width);
}

TEST(Font, OutlinesOfSquarePixelsKeepToTheirGrid) {
    const std::string file = TOP "/tests/unit/inputs/grid9.ttf";
    const Bitmap small = rendered("MX%", Font(file, 9));
    EXPECT_GT(lit_pixels(small), 30);
    EXPECT_EQ(rendered("MX%", Font(file)), small);
    EXPECT_EQ(rendered("MX%", Font(file, 31)), small.enlarged(3).part(0, 0, {128, 64}));
}

TEST(Font, BdfFilesThatFreeTypeRefuses) {
    EXPECT_EQ(
        art(rendered("A", Font(TOP "/tests/unit/inputs/no-chars-line.bdf")).part(0, 0, {8, 8})),
        "...##... ..####.. .######. ######## ...##... ...##... ...##... ...##...");
    const std::string glyph =
        "STARTCHAR a\r\nENCODING 233\r\nBBX 2 2 0 -1\r\nBITMAP\r\n80\r\n\r\n7f";
    EXPECT_EQ(art(parse_bdf(glyph, "").glyphs.at(U'é').bitmap), "#. .#");
    EXPECT_THROW(parse_bdf("CHARSET_REGISTRY \"KOI8\"\n" + glyph, ""), Error);
    EXPECT_THROW(parse_bdf("BBX 99999 99999 0 0\n" + glyph, ""), Error);
}

} // namespace
} // namespace pmoled
