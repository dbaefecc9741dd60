// SPDX-License-Identifier: GPL-2.0-only
// What people type, and the files that they name, for the commands that do not draw.
#include "oledctl/cli/command.hpp"
#include "oledctl/cli/json.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/console/font.hpp"

#include <gtest/gtest.h>

namespace pmoled {
namespace {

using Words = std::vector<std::string>;

/// The message of the error that it throws, which must be of exactly that type.
template <typename Kind = UsageError, typename Call>
std::string refusal(Call call) {
    try {
        call();
    } catch (const Error& error) {
        EXPECT_EQ(typeid(error), typeid(Kind));
        return error.what();
    }
    return "accepted";
}

/// Each text must be refused, and be quoted in the message.
template <typename Parser>
void expect_refused(Parser parser, const Words& texts) {
    for (const auto& text : texts)
        EXPECT_TRUE(refusal([&] { parser(text); }).ends_with("not '" + text + "'")) << text;
}

TEST(Parse, Numbers) {
    EXPECT_EQ(parse_number("010", "n", 1, 63), 10U);
    EXPECT_EQ(parse_number("0x3C", "n", 1, 63), 60U);
    EXPECT_EQ(refusal([] { parse_number("64", "--vt", 1, 63); }),
              "--vt must be a whole number from 1 to 63, not '64'");
    expect_refused([](auto& text) { parse_number(text, "n", 1, 63); },
                   {"", "0", "-1", "+1", " 1", "1 ", "1.0", "0x", "1e1", "4294967297"});
}

TEST(Parse, Decimals) {
    EXPECT_EQ(parse_thousandths("12.5", "n", 100, 500000), 12500U);
    EXPECT_EQ(parse_thousandths(".1", "n", 100, 500000), 100U);
    EXPECT_EQ(format_thousandths(26050), "26.05");
    EXPECT_EQ(format_thousandths(500000), "500");
    expect_refused([](auto& text) { parse_thousandths(text, "n", 100, 500000); },
                   {"", ".", "1.", "0.099", "500.001", "1.2345", "1,5", "1.-5", "nan", "4294968"});
}

TEST(Parse, Durations) {
    const std::pair<const char*, uint32_t> cases[] = {
        {"250ms", 250},   {"2", 2000},        {"0.5", 500},     {"1.5s", 1500}, {"10m", 600000},
        {"5min", 300000}, {"1h30m", 5400000}, {"1d", 86400000}, {"off", 0},     {"0", 0}};
    for (const auto& [text, ms] : cases) {
        EXPECT_EQ(parse_period(text, "t", 100, 86400000), ms) << text;
        EXPECT_EQ(parse_period(format_period(ms), "t", 100, 86400000), ms) << text;
    }
    EXPECT_EQ(format_duration(3723500), "1h2m3.5s");
    expect_refused(
        [](auto& text) { parse_period(text, "t", 100, 86400000); },
        {"", "s", "99ms", "0.001ms", "24h1ms", "1h30", "-1s", "5 m", "5x", "4294967295d"});
    expect_refused([](auto& text) { parse_duration(text, "t", 0, 1000); }, {"off", "", "2s"});
}

TEST(Parse, Levels) {
    const std::pair<const char*, uint32_t> from_100[] = {
        {"0", 0},    {"255", 255}, {"50%", 128},  {"100%", 255}, {"+10", 110},
        {"-10", 90}, {"-255", 0},  {"+200", 255}, {"+10%", 126}, {"-10%", 74}};
    for (const auto& [text, level] : from_100)
        EXPECT_EQ(parse_level(text, "c").from(100), level) << text;
    expect_refused([](auto& text) { parse_level(text, "c"); },
                   {"", "%", "+", "256", "101%", "--1", "+-1", "1%%", "0.5"});
}

TEST(Parse, Spans) {
    EXPECT_EQ(parse_range("48-63", "r", 64).first, 48);
    EXPECT_EQ(parse_range("48-63", "r", 64).count, 16);
    EXPECT_EQ(parse_range("7", "r", 64).count, 1);
    expect_refused([](auto& text) { parse_range(text, "r", 64); },
                   {"", "-", "0-64", "9-8", "-5", "5-", "1-2-3"});
}

TEST(Parse, Buses) {
    for (const char* text : {"/dev/i2c-11", "i2c-11", "11"}) {
        EXPECT_EQ(parse_bus(text, "b").number, 11U);
        EXPECT_FALSE(parse_bus(text, "b").chip_select);
    }
    for (const char* text : {"/dev/spidev1.2", "spidev1.2", "spi1.2"}) {
        EXPECT_EQ(parse_bus(text, "b").number, 1U);
        EXPECT_EQ(parse_bus(text, "b").chip_select, 2U);
    }
    expect_refused([](auto& text) { parse_bus(text, "b"); },
                   {"", "/dev/1", "i2c-", "spi0", "spi0.", "/dev/null", "1-003c"});
}

TEST(Parse, Gpios) {
    EXPECT_EQ(parse_gpio("24", "g").offset, 24U);
    EXPECT_FALSE(parse_gpio("GPIO24", "g").offset);
    EXPECT_EQ(parse_gpio("/dev/gpiochip4:7", "g").chip, "/dev/gpiochip4");
    EXPECT_EQ(parse_gpio("/dev/gpiochip4:7", "g").offset, 7U);
    expect_refused([](auto& text) { parse_gpio(text, "g"); }, {"", ":1", "gpiochip0:"});
}

TEST(Parse, ChoicesAndAnswers) {
    const std::vector<std::string_view> switches{"on", "off", "toggle"};
    EXPECT_EQ(refusal([&] { parse_choice("o", "power", switches); }),
              "power must be on, off or toggle, not 'o'");
    EXPECT_EQ(match_answer(" Y\r", {"yes", "no"}), 0U);
    EXPECT_EQ(match_answer("128 x 64", {"128x128", "128x64"}), 1U);
    EXPECT_EQ(match_answer("no", {"noise", "no"}), 1U);
    for (const char* answer : {"", "128", "128x640"})
        EXPECT_FALSE(match_answer(answer, {"128x128", "128x64"})) << answer;
}

const Command example{"example",
                      "LEVEL",
                      "",
                      "Does it.\n",
                      "oledctl example 1\n",
                      {{"fade", 'f', "TIME", "slowly"}, {"json", 0, nullptr, "as JSON"}},
                      1,
                      2,
                      nullptr};

TEST(Args, MixesOptionsAndOperands) {
    const Args args(example, {"-10%", "-f1s", "-d", "left", "--fade=2s", "--", "--json"});
    EXPECT_EQ(args.operands(), (Words{"-10%", "--json"}));
    EXPECT_EQ(args.value("fade"), "2s");
    EXPECT_EQ(args.value("device"), "left");
    EXPECT_FALSE(args.has("json"));
}

TEST(Args, KeepsTextAsTyped) {
    for (const std::string text : {"", "a b", "!#:+", "x!#:+y", "$HOME", "-"}) {
        const Args args(example, {"--fade", text, text});
        EXPECT_EQ(args.value("fade"), text);
        EXPECT_EQ(args.operands(), Words{text});
    }
}

TEST(Args, KeepsEveryValueOfARepeatedOption) {
    const Args args(example, {"-f1s", "x", "--json", "--fade", "2s"});
    EXPECT_EQ(args.values("fade"), (Words{"1s", "2s"}));
    EXPECT_EQ(args.values("device"), Words{});
}

TEST(Args, LeavesAProgramItsOwnOptions) {
    Command runner = example;
    runner.max_operands = any_number;
    runner.runs_a_program = true;
    const Words program{"python3", "-f", "--help", "--", "", "-d"};
    for (Words words : {Words{"--json"}, Words{"--json", "--"}}) {
        words.insert(words.end(), program.begin(), program.end());
        const Args args(runner, words);
        EXPECT_EQ(args.operands(), program);
        EXPECT_TRUE(args.has("json"));
        EXPECT_FALSE(args.has("help"));
    }
}

TEST(Args, PointsToTheDoubleDashForTextThatLooksLikeAnOption) {
    try {
        const Args args(example, {"-- Menu --"});
        ADD_FAILURE() << "accepted";
    } catch (const Error& error) {
        EXPECT_TRUE(error.hint().ends_with("oledctl example -- ...")) << error.hint();
    }
}

TEST(Args, SaysWhatIsWrong) {
    const auto parse = [](const Words& words) { return refusal([&] { Args(example, words); }); };
    EXPECT_EQ(parse({}), "example needs LEVEL");
    EXPECT_EQ(parse({"a", "b", "c"}), "unexpected argument 'c'");
    EXPECT_EQ(parse({"a", "--fast"}), "--fast: unknown option");
    EXPECT_EQ(parse({"a", "--fade"}), "--fade: missing argument");
    EXPECT_EQ(parse({"a", "--json=1"}), "--json=1: option does not take an argument");
    EXPECT_EQ(parse({"--help"}), "accepted");
}

TEST(Json, TextStaysText) {
    const Json json = Json::object({{"a", "\"\n\\é\xc3"},
                                    {"b", 26.75},
                                    {"c", Json::optional("")},
                                    {"d", true},
                                    {"e", uint64_t{1} << 40}});
    EXPECT_EQ(json.line(), R"({"a":"\"\n\\é)"
                           "\uFFFD"
                           R"(","b":26.75,"c":null,"d":true,"e":1099511627776})");
}

std::string psf2(uint32_t count, uint32_t stored, uint32_t height, uint32_t width,
                 const std::string& rest) {
    std::string bytes;
    for (const uint32_t field : {0x864ab572U, 0U, 32U, 1U, count, stored, height, width})
        for (int shift = 0; shift < 32; shift += 8)
            bytes += static_cast<char>(field >> shift);
    return bytes + rest;
}

TEST(Psf, ReadsVersion2) {
    // The second glyph shows é, a sequence, and a character that the console cannot have.
    const ConsoleFont font = parse_psf(psf2(2, 2, 2, 5,
                                            "abcd"
                                            "A\xff"
                                            "é😀\xfe"
                                            "e\u0301\xff"),
                                       "f");
    EXPECT_EQ(font.count, 256U);
    EXPECT_EQ(font.glyphs.size(), 256U * 32);
    EXPECT_EQ(font.glyphs[1], 'b');
    EXPECT_EQ(font.glyphs[32], 'c');
    ASSERT_EQ(font.characters.size(), 2U);
    EXPECT_EQ(font.characters[1].unicode, 0xe9);
    EXPECT_EQ(font.characters[1].fontpos, 1);
}

TEST(Psf, ReadsVersion1) {
    std::string bytes = "\x36\x04\x02\x01" + std::string(256, 'g') + "\xac\x20";
    bytes.append(512, '\xff');
    const ConsoleFont font = parse_psf(bytes, "f");
    EXPECT_EQ(font.width, 8U);
    EXPECT_EQ(font.glyphs[255 * 32], 'g');
    ASSERT_EQ(font.characters.size(), 1U);
    EXPECT_EQ(font.characters[0].unicode, 0x20ac);
}

TEST(Psf, NoVisibleCharacterStaysBlank) {
    const std::string glyphs{1, 2, 0};
    ConsoleFont font = parse_psf(psf2(3, 1, 1, 5, glyphs + "e\xff?\xff \u00e9\u00df\xff"), "f");
    font.replace_blank_glyphs();
    std::vector<int> places;
    for (const unipair& pair : font.characters)
        places.push_back(pair.fontpos);
    EXPECT_EQ(places, (std::vector{0, 1, 2, 0, 1}));
}

TEST(Psf, NamesTheFault) {
    const std::pair<std::string, const char*> cases[] = {
        {"", "f is not a PSF, PCF or BDF font"},
        {psf2(2, 2, 2, 5, "abc"), "f is damaged or cut short"},
        {psf2(1, 1, 2, 5, "ab\xff"), "f is damaged or cut short"},
        {psf2(2, 2, 2, 5, "abcd\xff"), "f has a damaged table of characters"},
        {psf2(513, 2, 2, 5, ""), "f has 513 glyphs; the console takes 1 to 512"},
        {psf2(1, 256, 64, 32, ""), "f has glyphs of 32x64; they must be 1x1 to 32x32"},
    };
    for (const auto& fault : cases)
        EXPECT_EQ(refusal<Error>([&] { parse_psf(fault.first, "f"); }), fault.second);
}

} // namespace
} // namespace pmoled
