// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/font.hpp"

#include <algorithm>

#include <utf8proc.h>

namespace pmoled {
namespace {

uint32_t little_endian(std::string_view bytes) {
    uint32_t value = 0;
    for (size_t i = bytes.size(); i-- > 0;)
        value = value << 8 | static_cast<uint8_t>(bytes[i]);
    return value;
}

/// What a font's table has besides characters.
enum Marker { EndOfGlyph = -1, StartOfSequence = -2, Damaged = -3 };

/// Takes the next character, or a Marker, from a font's table.
int32_t take_entry(std::string_view& table, int version) {
    if (table.size() < (version == 1 ? 2U : 1U))
        return Damaged;
    if (version == 1) {
        const auto code = static_cast<int32_t>(little_endian(table.substr(0, 2)));
        table.remove_prefix(2);
        return code == 0xffff ? EndOfGlyph : code == 0xfffe ? StartOfSequence : code;
    }
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(table.data());
    int32_t code = bytes[0] == 0xff ? EndOfGlyph : StartOfSequence;
    const auto length = bytes[0] >= 0xfe ? 1 : utf8proc_iterate(bytes, std::ssize(table), &code);
    if (length <= 0)
        return Damaged;
    table.remove_prefix(length);
    return code;
}

/// The console knows neither sequences of characters nor any past U+FFFF.
bool parse_table(std::string_view table, int version, uint32_t count, std::vector<unipair>& pairs) {
    for (uint32_t glyph = 0; glyph < count; glyph++) {
        bool in_sequence = false;
        for (int32_t code; (code = take_entry(table, version)) != EndOfGlyph;) {
            if (code == Damaged || pairs.size() == UINT16_MAX)
                return false;
            in_sequence |= code == StartOfSequence;
            if (!in_sequence && code <= 0xffff)
                pairs.push_back({static_cast<uint16_t>(code), static_cast<uint16_t>(glyph)});
        }
    }
    return true;
}

/// The byte of a glyph that has this pixel, or -1.
ptrdiff_t byte_of_pixel(const ConsoleFont& font, uint16_t glyph, int x, int y) {
    const int width = static_cast<int>(font.width), height = static_cast<int>(font.height);
    if (x < 0 || x >= width || y < 0 || y >= height)
        return -1;
    return static_cast<ptrdiff_t>(glyph * font.glyph_bytes()) + (y * ((width + 7) / 8) + x / 8);
}

} // namespace

Error font_error(const std::string& name, const std::string& cause) {
    return Error(name + " " + cause,
                 "There are fonts in /usr/share/consolefonts and /usr/share/fonts/X11/misc.");
}

void ConsoleFont::set_size(uint32_t new_width, uint32_t new_height, const std::string& name) {
    if (new_width < 1 || new_width > cell || new_height < 1 || new_height > cell)
        throw font_error(name, "has glyphs of " + std::to_string(new_width) + "x" +
                                   std::to_string(new_height) + "; they must be 1x1 to 32x32");
    width = new_width;
    height = new_height;
}

bool ConsoleFont::is_lit(uint16_t glyph, int x, int y) const {
    const ptrdiff_t byte = byte_of_pixel(*this, glyph, x, y);
    return byte >= 0 && glyphs[byte] & 0x80 >> x % 8;
}

Bitmap ConsoleFont::bitmap(uint16_t glyph) const {
    return Bitmap::from_rows(std::span(glyphs).subspan(glyph * glyph_bytes()),
                             {static_cast<int>(width), static_cast<int>(height)});
}

void ConsoleFont::light(uint16_t glyph, int x, int y) {
    if (const ptrdiff_t byte = byte_of_pixel(*this, glyph, x, y); byte >= 0)
        glyphs[byte] |= 0x80 >> x % 8;
}

std::map<char32_t, uint16_t> ConsoleFont::places() const {
    std::map<char32_t, uint16_t> places;
    for (const unipair& pair : characters)
        places[pair.unicode] = pair.fontpos;
    for (uint16_t letter = ' '; characters.empty() && letter <= '~'; letter++)
        places[letter] = letter;
    return places;
}

void ConsoleFont::replace_blank_glyphs() {
    std::map<int32_t, uint16_t> drawn;
    for (const unipair& pair : characters) {
        const uint8_t* glyph = &glyphs[pair.fontpos * glyph_bytes()];
        if (std::any_of(glyph, glyph + glyph_bytes(), [](uint8_t row) { return row != 0; }))
            drawn[pair.unicode] = pair.fontpos;
    }
    for (unipair& pair : characters) {
        constexpr uint16_t blank_braille = 0x2800;
        const auto kind = utf8proc_category(pair.unicode);
        const bool visible = kind >= UTF8PROC_CATEGORY_LU && kind <= UTF8PROC_CATEGORY_SO;
        if (!visible || pair.unicode == blank_braille || drawn.contains(pair.unicode))
            continue;
        int32_t parts[4]{};
        utf8proc_decompose_char(pair.unicode, parts, std::size(parts), UTF8PROC_DECOMPOSE, nullptr);
        if (const auto found = drawn.find(drawn.contains(parts[0]) ? parts[0] : '?');
            found != drawn.end())
            pair.fontpos = found->second;
    }
}

ConsoleFont parse_psf(std::string_view bytes, const std::string& name) {
    ConsoleFont font;
    int version = 0;
    uint32_t header = 0, count = 0, bytes_per_glyph = 0;
    bool has_table = false;
    if (bytes.size() >= 4 && bytes.starts_with("\x36\x04")) {
        version = 1;
        header = 4;
        count = bytes[2] & 1 ? 512 : 256;
        has_table = bytes[2] & 6;
        font.width = 8;
        font.height = bytes_per_glyph = static_cast<uint8_t>(bytes[3]);
    } else if (bytes.size() >= 32 && bytes.starts_with("\x72\xb5\x4a\x86")) {
        const auto field = [&](size_t index) { return little_endian(bytes.substr(4 * index, 4)); };
        version = 2;
        header = field(2);
        has_table = field(3) & 1;
        count = field(4);
        bytes_per_glyph = field(5);
        font.height = field(6);
        font.width = field(7);
    } else {
        throw font_error(name, "is not a PSF, PCF or BDF font");
    }

    font.set_size(font.width, font.height, name);
    if (count < 1 || count > font.most_glyphs)
        throw font_error(name,
                         "has " + std::to_string(count) + " glyphs; the console takes 1 to 512");
    if (bytes_per_glyph != (font.width + 7) / 8 * font.height || header > bytes.size() ||
        size_t{count} * bytes_per_glyph > bytes.size() - header)
        throw font_error(name, "is damaged or cut short");

    bytes.remove_prefix(header);
    font.count = count <= 256 ? 256 : 512;
    font.glyphs.resize(font.count * font.glyph_bytes());
    for (size_t glyph = 0; glyph < count; glyph++, bytes.remove_prefix(bytes_per_glyph))
        std::copy_n(bytes.begin(), bytes_per_glyph, &font.glyphs[glyph * font.glyph_bytes()]);
    if (has_table && !parse_table(bytes, version, count, font.characters))
        throw font_error(name, "has a damaged table of characters");
    return font;
}

} // namespace pmoled
