// SPDX-License-Identifier: GPL-2.0-only
// Text from lines to pixels: fonts, wrapping, direction and scrolling.
#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/marquee.hpp"
#include "support/art.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

using testing::HasSubstr;
using Lines = std::vector<std::u32string>;

// On a page of that many characters of the 6x10 font.
TextPage page(const Lines& lines, int columns = 10, int rows = 3, const TextStyle& style = {}) {
    static Font font = Font::fixed(10);
    return render_text({lines.begin(), lines.end()}, font, {6 * columns, 10 * rows}, style);
}

TEST(Layout, GlyphsAreTheFontsOwnPixels) {
    EXPECT_EQ(art(page({U"Té"}, 2, 1).bitmap), ".........#.. #####...#... ..#......... "
                                               "..#....###.. ..#...#...#. ..#...#####. "
                                               "..#...#..... ..#....###.. ............ "
                                               "............");
}

TEST(Layout, Wrapping) {
    const std::pair<std::u32string, Lines> cases[] = {
        {U"one two three four", {U"one two", U"three four"}},
        {U"0123456789   x", {U"0123456789", U"x"}},
        {U"0123456789  ", {U"0123456789"}},
        {U"abcdefghijklm", {U"abcdefghij", U"klm"}},
        {U"  abcdefghijk", {U"  abcdefgh", U"ijk"}},
        {U"very well-known", {U"very well-", U"known"}},
        {U"outside -12", {U"outside", U"-12"}},
        {U"about 100\u00a0km", {U"about", U"100 km"}},
        {U"abcdef\u200bghijkl", {U"abcdef", U"ghijkl"}},
        {U"ab\tc\td", {U"ab      c", U"d"}},
    };
    for (const auto& [line, rows] : cases)
        EXPECT_EQ(page({line}).bitmap, page(rows, 10, 3, {.wrap = false}).bitmap);
    EXPECT_EQ(page({U"one two three"}, 10, 3, {.wrap = false}).bitmap,
              page({U"one two th"}).bitmap);
    EXPECT_TRUE(page({U"abcdefghijklm"}).splits_word);
    EXPECT_FALSE(page({U"one two three"}).splits_word);
}

TEST(Layout, TooMuchText) {
    const Lines lines{U"a b", U"c d"};
    EXPECT_EQ(page(lines, 1).bitmap, page({U"a", U"b", U"c"}, 1).bitmap);
    EXPECT_EQ(page(lines, 1, 3, {.keep_end = true}).bitmap, page({U"b", U"c", U"d"}, 1).bitmap);
    EXPECT_TRUE(page(lines, 1).overflows);
    EXPECT_FALSE(page(lines, 1, 4).overflows);
}

TEST(Layout, Alignment) {
    EXPECT_EQ(page({U"ab"}, 6, 3, {Align::Middle, Align::Middle}).bitmap,
              page({U"", U"  ab"}, 6).bitmap);
    EXPECT_EQ(page({U"ab "}, 6, 3, {Align::End, Align::End}).bitmap,
              page({U"", U"", U"    ab"}, 6).bitmap);
}

TEST(Layout, Accents) {
    EXPECT_EQ(page({U"e\u0301A\u030a\u212b"}).bitmap, page({U"\u00e9\u00c5\u00c5"}).bitmap);
    EXPECT_EQ(page({U"e\u0302\u0323"}).bitmap, page({U"\u1ec7"}).bitmap);
    EXPECT_EQ(page({U"ąčęłñőßøșÿΩЖ€°ệ"}).missing, 0U);
    // There is no composed form of this, so the accent is laid over the letter.
    Bitmap overlaid = page({U"x!"}).bitmap;
    overlaid.stamp(page({U"\u0301"}).bitmap, 0, 0);
    EXPECT_EQ(page({U"x\u0301!"}).bitmap, overlaid);
    EXPECT_NE(overlaid, page({U"x!"}).bitmap);
}

TEST(Layout, CharactersThatNoFontHas) {
    EXPECT_EQ(page({U"a\U0010fff0\ufe0fb"}).bitmap, page({U"a\ufffdb"}).bitmap);
    EXPECT_EQ(page({U"a\U0010fff0\U0010fff1"}).missing, U'\U0010fff0');
    EXPECT_EQ(page({U"㎡ Ａ\u00ad"}).bitmap, page({U"m2 A"}).bitmap);
}

int lit_pixels(const Bitmap& bitmap) {
    const std::string text = art(bitmap);
    return static_cast<int>(std::count(text.begin(), text.end(), '#'));
}

// Whether the whole of the glyph is somewhere in the picture.
bool has_glyph(const Bitmap& picture, const Glyph* glyph) {
    if (!glyph || lit_pixels(glyph->bitmap) == 0)
        return false;
    const Size size = glyph->bitmap.size();
    for (int top = -size.height; top < picture.height(); ++top) {
        for (int left = 0; left < picture.width(); ++left) {
            int i = 0;
            while (i < size.width * size.height &&
                   glyph->bitmap.get(i % size.width, i / size.width) ==
                       picture.get(left + i % size.width, top + i / size.width))
                ++i;
            if (i == size.width * size.height)
                return true;
        }
    }
    return false;
}

TextPage rendered(std::u32string_view line, Font font = Font::fixed(10)) {
    return render_text({line}, font, {128, 64}, {});
}

TEST(Fallback, EachGlyphComesFromAFontThatHasIt) {
    const TextPage symbols = rendered(U"OK ✓ ⚠ 温度 🔋");
    EXPECT_EQ(symbols.missing, 0U);
    EXPECT_TRUE(has_glyph(symbols.bitmap, Font::fixed(10).find('K')));
    EXPECT_TRUE(has_glyph(symbols.bitmap, Font::fixed(12).find(U'✓')));
    EXPECT_TRUE(has_glyph(symbols.bitmap, Font::named("unifont").find(U'温')));
    EXPECT_TRUE(has_glyph(symbols.bitmap, Font::named("unifont_upper").find(U'🔋')));
}

TEST(Fallback, ATallerGlyphMakesRoomForItself) {
    const TextPage tall = page({U"gy", U"温", U"TT"}, 3, 4);
    EXPECT_EQ(lit_pixels(tall.bitmap), lit_pixels(page({U"gy", U"TT"}).bitmap) +
                                           lit_pixels(Font::named("unifont").find(U'温')->bitmap));
    EXPECT_FALSE(tall.overflows);
    EXPECT_TRUE(page({U"gy", U"温", U"TT"}, 3, 3).overflows);
}

TEST(Fallback, IconsBesideWords) {
    // DejaVu Sans has a letter at the number of this icon, a pair of notes.
    const TextPage automatic = rendered(U"\uf001 Song");
    EXPECT_TRUE(has_glyph(automatic.bitmap, Font::fixed(10).find('S')));
    EXPECT_GT(lit_pixels(automatic.bitmap), lit_pixels(rendered(U"Song").bitmap) + 50);
    Font with_fallback = Font::fixed(10);
    with_fallback.add_fallback(Font::named("DejaVuSans"));
    EXPECT_NE(rendered(U"\uf001 Song", std::move(with_fallback)).bitmap, automatic.bitmap);

    const TextPage icons_first = rendered(U"\uf1eb WiFi", Font::named("FontAwesome"));
    EXPECT_EQ(icons_first.missing, 0U);
    EXPECT_TRUE(has_glyph(icons_first.bitmap, Font::named("FontAwesome").find(U'\uf1eb')));
    EXPECT_TRUE(has_glyph(icons_first.bitmap, Font::named("FontAwesome").borrow('W')));
}

// As the characters stand, from left to right.
Bitmap visual(Lines lines, int columns = 10, const TextStyle& style = {}) {
    for (std::u32string& line : lines)
        line = U"\u202d" + line;
    return page(lines, columns, 3, style).bitmap;
}

TEST(Direction, RightToLeft) {
    Bitmap by_hand = page({U"ב"}).bitmap;
    by_hand.stamp(page({U"א"}).bitmap, 6, 0);
    EXPECT_EQ(page({U"אב"}).bitmap, by_hand);
    EXPECT_EQ(page({U"אב 12 (ג)"}).bitmap, visual({U"(ג) 12 בא"}));
    EXPECT_EQ(page({U"ok אב!"}).bitmap, visual({U"ok בא!"}));
    EXPECT_EQ(page({U"אב גד הו"}, 6, 3, {Align::ByDirection}).bitmap,
              visual({U"דג בא", U"וה"}, 6, {Align::End}));
    EXPECT_EQ(page({U"ab"}, 6, 3, {Align::ByDirection}).bitmap, page({U"ab"}, 6).bitmap);
}

TEST(Direction, ArabicLettersJoin) {
    // Seen at its start, lam and alef as one, and meem alone.
    const TextPage peace = page({U"سلام"});
    EXPECT_EQ(peace.missing, 0U);
    EXPECT_EQ(peace.bitmap, visual({U"\ufee1\ufefc\ufeb3"}));
    EXPECT_NE(page({U"\ufeb3"}).bitmap, page({U"س"}).bitmap);
    // Letters stay on the baseline, or they would not meet: this one hangs below the line.
    Font font = Font::fixed(10);
    const Glyph& meem = *font.borrow(U'\ufee1');
    EXPECT_GT(meem.y + meem.bitmap.height(), font.height());
}

TEST(Marquee, OnlyLongLinesMoveAndTheyComeRound) {
    const TextPage ticker = page({U"top", U"abcdefghij", U"אבגדהוזחטי"}, 8, 3, {.marquee = true});
    EXPECT_FALSE(ticker.overflows);
    EXPECT_EQ(marquee_round(ticker), 12 * 6);
    EXPECT_EQ(marquee_frame(ticker, 0), page({U"top", U"abcdefgh", U"אבגדהוזח"}, 8).bitmap);
    EXPECT_EQ(marquee_frame(ticker, 36), page({U"top", U"ghij  ab", U"זחטי  אב"}, 8).bitmap);
    EXPECT_EQ(marquee_frame(ticker, 72'000'000'000), marquee_frame(ticker, 0));
    EXPECT_EQ(marquee_round(page({U"abcdefgh"}, 8, 3, {.marquee = true})), 0);
}

TEST(Layout, TheLargestThatLeavesWordsWhole) {
    const auto in_fixed = [](std::u32string_view line, int height) {
        return rendered(line, Font::fixed(height)).bitmap;
    };
    EXPECT_EQ(render_largest({U"12"}, nullptr, {128, 64}, {}).bitmap, in_fixed(U"12", 64));
    EXPECT_EQ(render_largest({U"12"}, nullptr, {128, 64}, {}, 13).bitmap, in_fixed(U"12", 13));
    // Fourteen characters fit in 9x18, and not in 10x20.
    EXPECT_EQ(render_largest({U"abcdefghijklmn"}, nullptr, {128, 64}, {}).bitmap,
              in_fixed(U"abcdefghijklmn", 18));
    Font font = Font::named("6x10");
    EXPECT_FALSE(render_largest({U"abcdefg"}, &font, {128, 64}, {}).splits_word);
    EXPECT_EQ(font.height(), 30);
    EXPECT_TRUE(render_largest({U"a", U"b"}, nullptr, {128, 8}, {}).overflows);
}

TEST(Font, SizesNeverExceedWhatIsAsked) {
    for (const auto& [asked, got] :
         {std::pair{6, 6}, {8, 8}, {11, 10}, {16, 15}, {20, 20}, {32, 30}, {64, 60}, {160, 160}})
        EXPECT_EQ(Font::fixed(asked).height(), got);
    EXPECT_EQ(Font::fixed(40).find('A')->bitmap, enlarged(Font::fixed(20).find('A')->bitmap, 2));
    EXPECT_EQ(Font::fixed_for({96, 16}).height(), 8);
}

TEST(Font, FallbacksThatFitTheLineComeFirst) {
    EXPECT_THAT(fallback_fixed_fonts(13),
                testing::ElementsAre("6x13", "6x12", "6x10", "9x15", "9x18", "10x20"));
    EXPECT_EQ(fallback_fixed_fonts(6).front(), "6x10");
    EXPECT_EQ(fallback_fixed_fonts(30).front(), "9x15");
}

TEST(Font, AGlyphCroppedToItsInkKeepsItsPlace) {
    Bitmap cell({6, 8});
    EXPECT_EQ(cropped_to_ink({cell, 0, -9}).bitmap, Bitmap());
    EXPECT_EQ(cropped_to_ink({cell, 0, -9}).y, 0);
    cell.set(3, 2);
    cell.set(1, 3);
    const Glyph glyph = cropped_to_ink({cell, 10, 20, 6});
    EXPECT_EQ(art(glyph.bitmap), "..# #..");
    EXPECT_EQ(std::tuple(glyph.x, glyph.y, glyph.advance), std::tuple(11, 22, 6));
}

TEST(Font, ByNameOrPath) {
    Font font = Font::named("9x15b");
    EXPECT_EQ(font.height(), 15);
    font.resize(44);
    EXPECT_EQ(font.height(), 30);
    EXPECT_EQ(font.find('A')->advance, 18);
    for (const auto& [name, cause] : {std::pair{"no-such", "no font is called 'no-such'"},
                                      {"/no/such", "No such file"},
                                      {"/proc/self/exe", "not a one-colour TrueType"}})
        EXPECT_THAT([name = name] { Font::named(name); },
                    testing::ThrowsMessage<std::runtime_error>(HasSubstr(cause)));
}

TEST(Font, Outlines) {
    Font font = Font::named("DejaVuSans");
    font.resize(24);
    EXPECT_THAT(font.height(), testing::AllOf(testing::Ge(22), testing::Le(24)));
    EXPECT_LT(font.find('i')->advance, font.find('W')->advance);
    const Glyph& bar = *font.find('I');
    EXPECT_EQ(art(bar.bitmap).find('.'), std::string::npos) << "a stem is solid";
    EXPECT_GE(bar.y, 0);
    EXPECT_LT(bar.y + bar.bitmap.height(), font.height());
}

TEST(HalfBlocks, TwoRowsALine) {
    Bitmap bitmap({4, 3});
    bitmap.fill(1, 0, {1, 3});
    bitmap.set(2, 0);
    bitmap.set(3, 1);
    EXPECT_EQ(to_half_blocks(bitmap), " █▀▄\n ▀  \n");
}

} // namespace
} // namespace pmoled
