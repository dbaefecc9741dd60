// SPDX-License-Identifier: GPL-2.0-only
// Text as people type it, from bytes to pixels.
#include "art.hpp"
#include "oledctl/text/layout.hpp"
#include "oledctl/text/testcard.hpp"
#include "oledctl/text/transcript.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

using namespace std::string_literals;
using Lines = std::vector<std::u32string>;

Lines lines_of(const Transcript& transcript) {
    const auto views = transcript.lines();
    return {views.begin(), views.end()};
}

// A pipe may cut the bytes anywhere, so each case is also fed one at a time.
void expect_lines(const std::string& bytes, const Lines& lines, bool valid = true) {
    SCOPED_TRACE(testing::PrintToString(bytes));
    Transcript whole(100);
    whole.feed(bytes, true);
    Transcript pieces(100);
    for (const char byte : bytes)
        pieces.feed({&byte, 1});
    pieces.feed("", true);
    for (const Transcript& transcript : {whole, pieces}) {
        EXPECT_EQ(lines_of(transcript), lines);
        EXPECT_EQ(transcript.saw_invalid(), !valid);
    }
}

TEST(Transcript, Encodings) {
    for (const std::string& bytes :
         {"é😀\n"s, "\xef\xbb\xbfé😀"s, "\xff\xfe\xe9\0\x3d\xd8\0\xde\r\0\n\0"s,
          "\xfe\xff\0\xe9\xd8\x3d\xde\0"s, "\xff\xfe\0\0\xe9\0\0\0\0\xf6\1\0"s,
          "\0\0\xfe\xff\0\0\0\xe9\0\1\xf6\0"s})
        expect_lines(bytes, {U"é😀"});
    expect_lines("", {});
}

TEST(Transcript, WhatIsInvalidIsMarkedAndTakesNothingWithIt) {
    expect_lines("caf\xe9 noir", {U"caf\ufffd noir"}, false);
    expect_lines("\xe2\x82\nx\xe2\x82", {U"\ufffd", U"x\ufffd"}, false);
    expect_lines("\x80\xc0\xaf|\xed\xa0\x80|\xf4\x90\x80\x80", {U"\ufffd\ufffd|\ufffd|\ufffd"},
                 false);
    expect_lines("\xff", {U"\ufffd"}, false);
    expect_lines("\xff\xfe\x3d\xd8x\0y"s, {U"\ufffdx\ufffd"}, false);
}

TEST(Transcript, LineEnds) {
    for (const char* bytes : {"x\ny", "x\ny\n", "x\r\ny\r\n", "x\ry\r", "x\r\r\ny", "\rx\u2028y"})
        expect_lines(bytes, {U"x", U"y"});
    expect_lines("x\r\n\r\n\ty", {U"x", U"", U"\ty"});
}

TEST(Transcript, TerminalControls) {
    for (const std::string& bytes :
         {"\033[1;38;5;196mok\033[m\033(B"s, "\033]0;title\aok"s,
          "\033]8;;link\033\\ok\033]8;;\033\\"s, "\033[?25lo\a\0\x7fk\033[K"s, "_\bo_\bk"s,
          "50%\r\033[Kok"s, "50%\033[2K\rok"s, "old\nold\fok"s, "old\n\033[H\033[2J\033[3Jok"s,
          "old\n\033[H\033[Jok"s, "old\033cok"s, "ok\033[J"s})
        expect_lines(bytes, {U"ok"});
    expect_lines("x\033]never ended\ny", {U"x", U"y"});
}

TEST(Transcript, AnEndlessLogTakesBoundedRoom) {
    Transcript transcript(2);
    transcript.feed("1\n2\n3\n4");
    EXPECT_EQ(lines_of(transcript), (Lines{U"2", U"3", U"4"}));
    transcript.feed(std::string(100'000, 'x'));
    for (const auto line : transcript.lines())
        EXPECT_LE(line.size(), 8192U);
}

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

TEST(Layout, CharactersThatTheFontLacks) {
    EXPECT_EQ(page({U"a日😀\ufe0fb"}).bitmap, page({U"a\ufffd\ufffdb"}).bitmap);
    EXPECT_EQ(page({U"a日😀"}).missing, U'日');
    EXPECT_EQ(page({U"㎡ Ａ\u00ad"}).bitmap, page({U"m2 A"}).bitmap);
}

TEST(Font, SizesNeverExceedWhatIsAsked) {
    for (const auto& [asked, got] :
         {std::pair{6, 6}, {8, 8}, {11, 10}, {16, 15}, {20, 20}, {32, 30}, {64, 60}, {160, 160}})
        EXPECT_EQ(Font::fixed(asked).height(), got);
    EXPECT_EQ(Font::fixed(40).find('A')->bitmap, Font::fixed(20).find('A')->bitmap.enlarged(2));
    EXPECT_EQ(Font::fixed_for({96, 16}).height(), 8);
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
                    testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(cause)));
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

TEST(Testcard, HasItsBorderAndNameAtEverySize) {
    for (const Size upright : {Size{96, 16},
                               {64, 32},
                               {64, 48},
                               {72, 40},
                               {128, 32},
                               {128, 64},
                               {128, 128},
                               {128, 160},
                               {160, 160}})
        for (const Size size : {upright, Size{upright.height, upright.width}}) {
            SCOPED_TRACE(std::to_string(size.width) + "x" + std::to_string(size.height));
            const Bitmap card = draw_testcard(size, "ssd1306-128x64");
            EXPECT_NE(card, draw_testcard(size, "ssd1306-128x65")) << "the name's end shows";
            EXPECT_NE(card, draw_testcard(size, "xsd1306-128x64")) << "and its start";
            Bitmap frame = card;
            frame.fill(2, 2, {size.width - 4, size.height - 4}, false);
            Bitmap border(size);
            border.invert();
            border.fill(1, 1, {size.width - 2, size.height - 2}, false);
            EXPECT_EQ(frame, border);
        }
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
