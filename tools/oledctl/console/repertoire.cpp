// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/repertoire.hpp"

#include <algorithm>

#include <utf8proc.h>

namespace pmoled {
namespace {

/// What menus, systemd and the usual tools print.
constexpr std::u32string_view common_signs =
    U"\ufffd─│┌┐└┘├┤┬┴┼█▀▄▌▐░▒▓■▮◆●○•‣▲▼◀▶►◄←↑→↓↻✓✗…‘’“”–—€≤≥≠√";

/// The letters that get room, the most needed first.
constexpr std::pair<char32_t, char32_t> letter_ranges[] = {
    {U'\u00a0', U'ÿ'}, {U'Ѐ', U'џ'}, {U'Ґ', U'ґ'}, {U'Ά', U'ώ'},
    {U'Ș', U'ț'},      {U'Ā', U'ȳ'}, {U'Ḁ', U'ỹ'},
};

/// In each group, a character's stand-ins are those after it.
constexpr std::u32string_view look_alikes[] = {
    U"═━┄┈╌─-", U"║┃┆┊╎│|", U"╔╒╓┏╭┌+", U"╗╕╖┓╮┐+", U"╚╘╙┗╰└+", U"╝╛╜┛╯┘+", U"╠╞╟┣├+",
    U"╣╡╢┫┤+",  U"╦╤╥┳┬+",  U"╩╧╨┻┴+",  U"╬╪╫╋┼+",  U"⬤●•*",    U"◯○o",     U"✔✓√v",
    U"✘✗×x",    U"↻*",      U"‣▸▶►→>",  U"◂◀◄←<",   U"▴▲↑^",    U"▾▼↓v",    U"▮■█#",
    U"▓▒░#",    U"◆♦*",     U"‘’'",     U"„“”\"",   U"—–‐−-",
};

/// On a framebuffer of one bit a pixel, the kernel erases with this glyph of a font of 512.
constexpr uint16_t monochrome_blank = 0x100 | ' ';

/// Fills the places of a font of 512 glyphs. Characters that look the same share one.
class FontPacker {
public:
    explicit FontPacker(const ConsoleFont& source) : source_(source), from_(source.places()) {
        font_.width = source.width;
        font_.height = source.height;
        font_.count = font_.most_glyphs;
        font_.glyphs.resize(font_.count * font_.glyph_bytes());
        for (uint16_t place = font_.most_glyphs; place-- > 0;) {
            if (place >= ' ' && place <= '~') {
                if (from_.contains(place))
                    put(place, place);
            } else if (place != monochrome_blank) {
                free_.push_back(place);
            }
        }
        to_[' '] = ' ';
    }

    void add(char32_t character) {
        if (to_.contains(character) || !from_.contains(character))
            return;
        if (const auto same = by_shape_.find(shape_of(character)); same != by_shape_.end()) {
            to_[character] = same->second;
        } else if (!free_.empty()) {
            put(character, free_.back());
            free_.pop_back();
        }
    }

    void add_stand_in(char32_t character) {
        for (const char32_t other : stand_ins(character))
            if (const auto found = to_.find(other); found != to_.end())
                to_.emplace(character, found->second);
    }

    ConsoleFont finish() {
        for (const auto& [character, place] : to_)
            font_.characters.push_back({static_cast<uint16_t>(character), place});
        return font_;
    }

private:
    std::string_view shape_of(char32_t character) const {
        const uint8_t* glyph = &source_.glyphs[from_.at(character) * source_.glyph_bytes()];
        return {reinterpret_cast<const char*>(glyph), source_.glyph_bytes()};
    }

    void put(char32_t character, uint16_t place) {
        std::ranges::copy(shape_of(character), &font_.glyphs[place * font_.glyph_bytes()]);
        to_[character] = by_shape_[shape_of(character)] = place;
    }

    const ConsoleFont& source_;
    ConsoleFont font_;
    std::map<char32_t, uint16_t> from_, to_;
    std::map<std::string_view, uint16_t> by_shape_;
    std::vector<uint16_t> free_;
};

} // namespace

std::u32string stand_ins(char32_t character) {
    for (const std::u32string_view group : look_alikes)
        if (const size_t at = group.find(character); at < group.size() - 1)
            return std::u32string(group.substr(at + 1));
    int32_t parts[4]{};
    utf8proc_decompose_char(static_cast<int32_t>(character), parts, std::size(parts),
                            UTF8PROC_DECOMPOSE, nullptr);
    return {static_cast<char32_t>(parts[0])};
}

ConsoleFont fitted_to_console(const ConsoleFont& font) {
    // Without a table, a font's glyphs are known only by their places.
    if (font.count <= 256 || font.characters.empty()) {
        ConsoleFont same = font;
        if (font.count > monochrome_blank)
            std::fill_n(&same.glyphs[monochrome_blank * font.glyph_bytes()], font.glyph_bytes(), 0);
        return same;
    }
    std::u32string wanted(common_signs);
    for (const auto& [first, last] : letter_ranges)
        for (char32_t letter = first; letter <= last; letter++)
            wanted += letter;
    for (const std::u32string_view group : look_alikes)
        wanted += group;
    for (const unipair& pair : font.characters)
        wanted += static_cast<char32_t>(pair.unicode);

    FontPacker packer(font);
    for (const char32_t character : wanted)
        packer.add(character);
    for (const char32_t character : wanted)
        packer.add_stand_in(character);
    return packer.finish();
}

} // namespace pmoled
