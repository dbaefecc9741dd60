// SPDX-License-Identifier: GPL-2.0-only
#include "common/process.hpp"
#include "oledctl/console/font_file.hpp"
#include "oledctl/console/repertoire.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

/// The rows of a character, each ended by '|'.
std::string drawing_of(const ConsoleFont& font, char32_t character) {
    const uint16_t glyph = font.places().at(character);
    std::string drawing;
    for (int y = 0; y < static_cast<int>(font.height); y++, drawing += '|')
        for (int x = 0; x < static_cast<int>(font.width); x++)
            drawing += font.is_lit(glyph, x, y) ? '#' : '.';
    return drawing;
}

std::string refusal_of_font(std::string_view bytes) {
    try {
        parse_console_font(bytes, "f");
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

const std::string small_bdf = R"(STARTFONT 2.1
COMMENT ENDFONT is not here yet
FONTBOUNDINGBOX 3 4 0 -1
STARTPROPERTIES 2
CHARSET_REGISTRY "ISO8859"
CHARSET_ENCODING "5"
ENDPROPERTIES
CHARS 3
STARTCHAR comma
ENCODING 44
DWIDTH 3 0
BBX 2 2 1 -1
BITMAP
40
80
ENDCHAR
STARTCHAR zhe
ENCODING 182
BBX 3 1 0 2
BITMAP
a0
ENDCHAR
STARTCHAR wide
ENCODING 183
DWIDTH 6 0
BBX 6 1 0 0
BITMAP
FC
ENDCHAR
ENDFONT
)";

TEST(Bdf, PlacesEachGlyphAndKnowsItsEncodingFromAnyEditor) {
    std::string from_windows = "\xef\xbb\xbf";
    for (const char letter : small_bdf)
        from_windows += letter == '\n' ? "\r\n" : std::string(1, letter);
    for (const std::string& text : {small_bdf, from_windows}) {
        const ConsoleFont font = parse_console_font(text, "f");
        EXPECT_EQ(drawing_of(font, ','), "...|...|..#|.#.|");
        EXPECT_EQ(drawing_of(font, U'Ж'), "#.#|...|...|...|");
        EXPECT_EQ(font.characters.size(), 2U);
    }
}

TEST(Bdf, NamesTheFault) {
    const auto with = [](const std::string& old_text, const std::string& new_text) {
        return std::string(small_bdf).replace(small_bdf.find(old_text), old_text.size(), new_text);
    };
    EXPECT_EQ(refusal_of_font(small_bdf.substr(0, 200)), "f is damaged or cut short");
    EXPECT_EQ(refusal_of_font(with("a0", "zz")), "f is damaged or cut short");
    EXPECT_EQ(refusal_of_font(with("BBX 2", "BBX 99999999999")), "f is damaged or cut short");
    EXPECT_EQ(refusal_of_font(with("ENCODING 44", "ENCODING -1")), "f has no ASCII characters");
    EXPECT_EQ(refusal_of_font(with("BOX 3 4", "BOX 3 40")),
              "f has glyphs of 3x40; they must be 1x1 to 32x32");
    EXPECT_THROW(load_console_font("/dev/zero"), Error);
}

TEST(Pcf, ADamagedFileIsRefusedOrReadButDoesNoHarm) {
    const std::string whole =
        run_tool({"zcat", "/usr/share/fonts/X11/misc/4x6-ISO8859-5.pcf.gz"}).output;
    EXPECT_EQ(drawing_of(parse_console_font(whole, "f"), U'Ж'),
              drawing_of(load_console_font("4x6"), U'Ж'));
    for (const size_t size : {size_t{4}, size_t{100}, size_t{1000}, whole.size() / 3})
        EXPECT_EQ(refusal_of_font(whole.substr(0, size)), "f is damaged or cut short");
    for (size_t place = 4; place < 1200; place += 13) {
        std::string damaged = whole;
        damaged[place] = '\xf0';
        EXPECT_THAT(refusal_of_font(damaged), testing::AnyOf("", testing::StartsWith("f ")));
    }
}

TEST(DefaultFonts, KeepTheirLettersAndSignsInTheConsolesRoom) {
    for (const std::string size : {"4x6", "5x8", "6x12", "8x16"}) {
        const ConsoleFont whole = load_console_font(size), font = fitted_to_console(whole);
        EXPECT_EQ(std::to_string(font.width) + "x" + std::to_string(font.height), size);
        ASSERT_EQ(font.count, 512U);
        for (const char32_t letter : std::u32string(U"Az~°éÿßłőșžΩάωЁЖяїґ─│┌┘├┼█▒→←↑↓…€"))
            EXPECT_EQ(drawing_of(font, letter), drawing_of(whole, letter))
                << size << " " << +letter;
        for (const char32_t sign : std::u32string(U"●○×✓✗↻▮◆═╔ǎ"))
            EXPECT_NE(drawing_of(font, sign), drawing_of(font, U'\ufffd')) << size << " " << +sign;
        for (char32_t letter = ' '; letter <= '~'; letter++)
            EXPECT_EQ(font.places().at(letter), letter);
        for (size_t byte = 0; byte < font.glyph_bytes(); byte++)
            EXPECT_EQ(font.glyphs[288 * font.glyph_bytes() + byte], 0) << size;
    }
}

TEST(DefaultFonts, LinesJoinInTheTallOne) {
    EXPECT_EQ(std::ranges::count(drawing_of(load_console_font("8x16"), U'│'), '#'), 16);
}

} // namespace
} // namespace pmoled
