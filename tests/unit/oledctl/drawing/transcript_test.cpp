// SPDX-License-Identifier: GPL-2.0-only
// Text as people save it and as programs print it, from bytes to lines.
#include "oledctl/drawing/transcript.hpp"
#include "support/art.hpp"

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
void expect_lines(const std::string& bytes, const Lines& lines, EncodingDoubts doubts = {},
                  const std::string& encoding = "") {
    SCOPED_TRACE(testing::PrintToString(bytes));
    Transcript whole(100, false, encoding);
    whole.feed(bytes, true);
    Transcript pieces(100, false, encoding);
    for (const char byte : bytes)
        pieces.feed({&byte, 1});
    pieces.feed("", true);
    for (const Transcript* transcript : {&whole, &pieces}) {
        EXPECT_EQ(lines_of(*transcript), lines);
        EXPECT_EQ(transcript->doubts(), doubts);
    }
}

TEST(Transcript, UnicodeIsToldByItsByteOrderMark) {
    for (const std::string& bytes :
         {"é😀\n"s, "\xef\xbb\xbfé😀"s, "\xff\xfe\xe9\0\x3d\xd8\0\xde\r\0\n\0"s,
          "\xfe\xff\0\xe9\xd8\x3d\xde\0"s, "\xff\xfe\0\0\xe9\0\0\0\0\xf6\1\0"s,
          "\0\0\xfe\xff\0\0\0\xe9\0\1\xf6\0"s})
        expect_lines(bytes, {U"é😀"});
    expect_lines("", {});
    expect_lines("\xef\xbb\xbfé", {U"é"}, {}, "CP1251");
}

TEST(Transcript, NoEncodingIsGuessed) {
    const std::string russian = "\xcf\xf0\xe8\xe2\xe5\xf2";
    expect_lines(russian, {std::u32string(6, U'\ufffd')}, {.invalid = true});
    expect_lines(russian, {U"Привет"}, {}, "CP1251");
    const std::string western = input_file("cp1252-degree.txt");
    expect_lines(western, {U"Temp 21.5\ufffdC"}, {.invalid = true});
    expect_lines(western, {U"Temp 21.5°C"}, {}, "CP1252");
    expect_lines("\x93ok\x94 \x80\né\xff", {U"\ufffdok\ufffd \ufffd", U"é\ufffd"},
                 {.invalid = true});
    expect_lines("O\0K\0"s, {U"OK"}, {.zeros = true});
}

TEST(Transcript, NamedEncodings) {
    expect_lines("\xc4\xe0", {U"Да"}, {}, "cp1251");
    expect_lines("21\xf8"
                 "C",
                 {U"21°C"}, {}, "CP437");
    expect_lines("\x89\xb7\x93\x78", {U"温度"}, {}, "SHIFT_JIS");
    expect_lines("\xf9\xec", {U"של"}, {}, "CP1255");
    expect_lines("\x14\x04\n\0"s, {U"Д"}, {}, "UTF-16LE");
    EXPECT_THAT([] { TextDecoder("klingon"); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("iconv -l")));
}

TEST(Transcript, WhatIsInvalidIsMarkedAndTakesNothingWithIt) {
    expect_lines("caf\xe9 noir\xe2", {U"caf\ufffd noir\ufffd"}, {.invalid = true}, "UTF-8");
    expect_lines("\xff\xfe\x3d\xd8x\0y"s, {U"\ufffdx\ufffd"}, {.invalid = true});
    expect_lines("\xf4\x90\x80\x80|", {U"\ufffd|"}, {.invalid = true});
}

TEST(Transcript, LineEnds) {
    for (const char* bytes : {"x\ny", "x\ny\n", "x\r\ny\r\n", "x\ry\r", "x\r\r\ny", "x\u2028y"})
        expect_lines(bytes, {U"x", U"y"});
    expect_lines("x\r\n\r\n\ty", {U"x", U"", U"\ty"});
    expect_lines("Line 1\rLine 2\r\rCPU 4%\rMem 9%",
                 {U"Line 1", U"Line 2", U"", U"CPU 4%", U"Mem 9%"});
    expect_lines("\rTitle\rText\r", {U"", U"Title", U"Text"});
}

TEST(Transcript, ProgressMeters) {
    expect_lines(input_file("progress-cr.txt"), {U"Backup", U"Copy 85%"});
    for (const char* bytes :
         {"100%\r 50%\r5%", "9%\r5%\r", "\r1\r2\r5%", "Starting up\r5%\n", "99%\b\b\b5%",
          "long\033[G5%", "10%\r   \r5%\r\n", "10%\033[3D5%\033[K"})
        expect_lines(bytes, {U"5%"});
    expect_lines("a 1\nb 1\n\033[2Aa 2\n\033[2Kb 2\n", {U"a 2", U"b 2"});
    expect_lines("a 10\nb 1\n\033[2Fa 2\033[Eb\033[C2", {U"a 2", U"b 2"});
}

TEST(Transcript, APauseAtACarriageReturnShowsAMeter) {
    Transcript transcript(10);
    transcript.feed("Connecting\r");
    transcript.note_pause();
    transcript.feed("Ready\r");
    EXPECT_EQ(lines_of(transcript), Lines{U"Ready"});

    Transcript file(10);
    file.feed("one\rtwo\r");
    file.note_pause();
    file.feed("", true);
    EXPECT_EQ(lines_of(file), (Lines{U"one", U"two"}));
}

TEST(Transcript, ScreensThatAreRedrawn) {
    expect_lines(input_file("cursor-home.txt"), {U"A 3", U"B 4"});
    expect_lines("A 1\nB 2\nC 3\n\033[2;3H9\033[1;1fZ", {U"Z 1", U"B 9", U"C 3"});
    expect_lines("A 1\nB 2\n\033[HA 3\n\033[J", {U"A 3"});
    expect_lines("\033[3d\033[2Gx\033[24;80H", {U"", U"", U" x"});
    expect_lines("t \0337 1\n\0338 2", {U"t  2"});
    expect_lines("abcd\r\033[C\033[X\033[C\033[P\n-\033[2b", {U"a d", U"---"});
    expect_lines("ab\ncd\033[2D\033[1J", {U"", U" d"});
}

TEST(Transcript, OtherTerminalControls) {
    for (const std::string& bytes :
         {"\033[1;38;5;196mok\033[m\033(B"s, "\033]0;title\aok"s,
          "\033]8;;link\033\\ok\033]8;;\033\\"s, "\033[?25lo\a\x7fk\033[K"s, "_\bo_\bk"s,
          "50%\r\033[Kok"s, "50%\033[2K\rok"s, "old\nold\fok"s, "old\n\033[H\033[2J\033[3Jok"s,
          "old\n\033[H\033[Jok"s, "old\033cok"s, "ok\033[J"s, "old\n\033[?1049hok"s})
        expect_lines(bytes, {U"ok"});
    expect_lines("x\033]never ended\ny", {U"x", U"y"});
}

TEST(Transcript, APrivateSequenceIsPassedOver) {
    for (const char* sequence : {"?u", ">1u", "<u", "=1;1u", "?2J", ">0;1H", "2 A", "?1049l"})
        expect_lines("one\ntwo\n\033["s + sequence + "X", {U"one", U"two", U"X"});
}

TEST(Transcript, AFloodLeavesWhatItsBytesLeaveOneByOne) {
    std::string flood;
    for (int i = 0; i < 40; i++)
        flood += std::string(i % 7, 'x') + (i % 3 ? "é " : "\r") + std::to_string(i) + '\n';
    // In UTF-16, each of these letters has the byte of a newline.
    std::string wide = "\xff\xfe";
    for (int i = 0; i < 41; i++)
        wide += "\n\1";
    for (const bool keep_top : {false, true}) {
        for (const auto& [before, bytes] :
             {std::pair{""s, flood},
              {"a long line\nand another\nand more\033[H", flood + "end"},
              {"", flood + "\033[2Aup\f" + flood},
              {"", wide}}) {
            Transcript whole(4, keep_top), pieces(4, keep_top);
            whole.feed(before);
            whole.feed(bytes);
            for (const char byte : before + bytes)
                pieces.feed({&byte, 1});
            EXPECT_THAT(lines_of(whole),
                        testing::AllOf(testing::Not(testing::IsEmpty()), lines_of(pieces)));
        }
    }
}

TEST(Transcript, AnEndlessLogTakesBoundedRoom) {
    for (const bool keep_top : {false, true}) {
        Transcript transcript(2, keep_top);
        transcript.feed("1\n2\n3\n4\n5");
        EXPECT_EQ(lines_of(transcript),
                  keep_top ? Lines({U"1", U"2", U"5"}) : Lines({U"3", U"4", U"5"}));
        transcript.feed(std::string(100'000, 'x') + "\033[9999;9999Hx");
        EXPECT_EQ(transcript.lines().size(), 3U);
        for (const auto line : transcript.lines())
            EXPECT_LE(line.size(), 8192U);
    }
}

} // namespace
} // namespace pmoled
