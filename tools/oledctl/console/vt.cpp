// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/vt.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/system/replace_file.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

extern "C" {
#include "core/pixels/text_colors.h"
}

namespace pmoled {
namespace {

std::string state_path(int terminal) {
    return state_directory + ("/tty" + std::to_string(terminal));
}

/// A terminal's "vcsa" starts with its rows, its columns, and the cursor's column and row.
constexpr size_t header_cells = 2;

template <typename Cell>
std::vector<Cell> read_memory(const std::string& kind, int number) {
    const std::string bytes = read_whole_file(terminal_memory(kind, number)).value_or("");
    std::vector<Cell> cells(bytes.size() / sizeof(Cell));
    std::copy_n(bytes.data(), cells.size() * sizeof(Cell), reinterpret_cast<char*>(cells.data()));
    return cells;
}

winsize window_size(const Fd& terminal, const std::string& path) {
    winsize size{};
    if (ioctl(terminal.get(), TIOCGWINSZ, &size) != 0)
        throw_os_error("cannot read the size of " + path);
    return size;
}

bool is_monochrome(int fb) {
    return read_line("/sys/class/graphics/fb" + std::to_string(fb) + "/bits_per_pixel") == "1";
}

} // namespace

std::string terminal_memory(const std::string& kind, int number) {
    return "/dev/" + kind + (number ? std::to_string(number) : "");
}

bool VirtualTerminal::is_made(int number) {
    return exists("/sys/class/vc/vcs" + std::to_string(number));
}

int VirtualTerminal::active() {
    int number = 0;
    if (std::sscanf(read_line("/sys/class/tty/tty0/active").c_str(), "tty%d", &number) != 1)
        throw Error("this kernel has no virtual terminals (CONFIG_VT)");
    return number;
}

VirtualTerminal::VirtualTerminal(int number)
    : number_(number), path_("/dev/tty" + std::to_string(number)),
      fd_(open_device(path_, O_RDWR | O_NONBLOCK)) {}

bool VirtualTerminal::shows_text() const {
    int mode = KD_TEXT;
    if (ioctl(fd_.get(), KDGETMODE, &mode) != 0)
        throw_os_error("cannot read the mode of " + path_);
    return mode == KD_TEXT;
}

ConsoleFont VirtualTerminal::font() const {
    ConsoleFont font;
    font.width = font.cell;
    font.glyphs.resize(font.most_glyphs * font.glyph_bytes());
    console_font_op get{KD_FONT_OP_GET,    0, font.cell, font.cell, font.most_glyphs,
                        font.glyphs.data()};
    if (ioctl(fd_.get(), KDFONTOP, &get) == 0) {
        font.width = get.width;
        font.height = get.height;
        font.count = get.charcount;
    }
    font.glyphs.resize(font.count * font.glyph_bytes());

    font.characters = character_table();
    return font;
}

std::vector<unipair> VirtualTerminal::character_table() const {
    // The first call only asks for the count.
    unimapdesc table{0, nullptr};
    ioctl(fd_.get(), GIO_UNIMAP, &table);
    std::vector<unipair> pairs(table.entry_ct);
    table.entries = pairs.data();
    if (ioctl(fd_.get(), GIO_UNIMAP, &table) != 0)
        throw_os_error("cannot read the character table of " + path_);
    pairs.resize(table.entry_ct);
    return pairs;
}

uint16_t VirtualTerminal::high_glyph_bit() const {
    uint16_t bit = 0;
    if (ioctl(fd_.get(), VT_GETHIFONTMASK, &bit) != 0)
        throw_os_error("cannot read the font of " + path_);
    return bit;
}

TerminalText VirtualTerminal::text() const {
    if (!shows_text())
        return {};
    const std::vector<uint16_t> cells = read_memory<uint16_t>("vcsa", number_);
    // This is empty unless the terminal is in UTF-8.
    const std::vector<char32_t> characters = read_memory<char32_t>("vcsu", number_);
    // The header has the size too, but only up to 255.
    const winsize size = window_size(fd_, path_);
    if (cells.size() != header_cells + size_t{size.ws_col} * size.ws_row)
        throw Error("cannot read the text of " + path_);
    const auto* header = reinterpret_cast<const uint8_t*>(cells.data());
    TerminalText text{size.ws_col, size.ws_row, {header[2], header[3]}, {}};

    const uint16_t high_bit = high_glyph_bit();
    // Where the table names a character or a glyph twice, its first entry counts.
    std::array<std::optional<uint16_t>, 0x100> glyph_of;
    std::array<std::optional<char32_t>, ConsoleFont::most_glyphs> character_of;
    for (const unipair& pair : character_table()) {
        if (pair.unicode <= 0xff && pair.fontpos <= (0xff | high_bit) && !glyph_of[pair.unicode])
            glyph_of[pair.unicode] = pair.fontpos;
        if (pair.fontpos < character_of.size() && !character_of[pair.fontpos])
            character_of[pair.fontpos] = pair.unicode;
    }
    text.cells.resize(cells.size() - header_cells);
    for (size_t i = 0; i < text.cells.size(); i++) {
        const uint16_t cell = cells[header_cells + i];
        const uint16_t glyph = (cell & 0xff) | (cell & high_bit ? 0x100 : 0);
        char32_t character = i < characters.size() ? characters[i] : 0;
        // Programs that draw lines the old way send "q" for "─", and only the glyph tells.
        if (!character || (character <= 0xff && glyph_of[character].value_or(glyph) != glyph))
            character = character_of[glyph].value_or(' ');
        int colors = cell >> (high_bit ? 9 : 8);
        // The kernel reverses the question mark that stands for a character which its font lacks.
        if (glyph == '?' && character > 0x7f)
            colors = (colors & 0x88) | (colors >> 4 & 7) | (colors & 7) << 4;
        text.cells[i] = {character, static_cast<uint8_t>(colors & 15),
                         static_cast<uint8_t>(colors >> 4)};
    }
    return text;
}

void VirtualTerminal::translate_colors(bool to_monochrome) {
    constexpr int monochrome_plain = 0x100, monochrome_reversed = 0x800;
    constexpr int white_on_black = 0x07, black_on_white = 0x70;
    const uint16_t high_bit = high_glyph_bit();
    const int shift = high_bit ? 9 : 8;
    std::vector<uint16_t> cells = read_memory<uint16_t>("vcsa", number_);
    for (size_t i = header_cells; i < cells.size(); i++) {
        int colors = (cells[i] & monochrome_reversed ? black_on_white : white_on_black) << shift;
        if (to_monochrome)
            colors = pmoled_background_is_lit(cells[i] >> shift >> 4) ? monochrome_reversed
                                                                      : monochrome_plain;
        // A monochrome terminal erases with a blank whose ninth bit is set.
        const int glyph_bits = (cells[i] & 0x1ff) == 0x120 ? 0xff : 0xff | high_bit;
        cells[i] = (cells[i] & glyph_bits) | (colors & ~high_bit);
    }
    const Fd memory = open_device(terminal_memory("vcsa", number_));
    if (write(memory.get(), cells.data(), cells.size() * sizeof cells[0]) < 0)
        throw_os_error("cannot write the text of " + path_);
    // "Stop blinking" has the kernel work out the colours of new text again. A terminal that was
    // stopped with Ctrl-S refuses it, and is put right by its next change of colour.
    dprintf(fd_.get(), "\033[25m");
}

void VirtualTerminal::set_font(ConsoleFont font) {
    console_font_op set{KD_FONT_OP_SET, 0, font.width, font.height, font.count, font.glyphs.data()};
    if (!font.count)
        set = {KD_FONT_OP_SET_DEFAULT, 0, 0, 0, 0, nullptr};
    if (ioctl(fd_.get(), KDFONTOP, &set) != 0)
        throw_os_error("cannot set the font of " + path_);
    if (font.characters.empty())
        return;
    unimapinit clear{};
    unimapdesc table{static_cast<uint16_t>(font.characters.size()), font.characters.data()};
    if (ioctl(fd_.get(), PIO_UNIMAPCLR, &clear) != 0 || ioctl(fd_.get(), PIO_UNIMAP, &table) != 0)
        throw_os_error("cannot set the character table of " + path_);
}

std::string VirtualTerminal::size() const {
    const winsize size = window_size(fd_, path_);
    return std::to_string(size.ws_col) + "x" + std::to_string(size.ws_row);
}

std::map<int, int> ConsoleMap::read() const {
    std::map<int, int> map;
    for (int terminal = 1; terminal <= MAX_NR_CONSOLES; terminal++) {
        fb_con2fbmap entry{static_cast<uint32_t>(terminal), 0};
        if (ioctl(fd_.get(), FBIOGET_CON2FBMAP, &entry) != 0)
            throw Error("this kernel has no framebuffer console (CONFIG_FRAMEBUFFER_CONSOLE)");
        if (entry.framebuffer < FB_MAX)
            map[terminal] = static_cast<int>(entry.framebuffer);
    }
    return map;
}

void ConsoleMap::move(int terminal, int fb) {
    fb_con2fbmap entry{static_cast<uint32_t>(terminal), 0};
    // The kernel sees to the colours only of a terminal that was on no framebuffer.
    const bool needs_colors =
        ioctl(fd_.get(), FBIOGET_CON2FBMAP, &entry) == 0 && entry.framebuffer < FB_MAX &&
        VirtualTerminal::is_made(terminal) &&
        is_monochrome(static_cast<int>(entry.framebuffer)) != is_monochrome(fb);
    entry.framebuffer = fb;
    if (ioctl(fd_.get(), FBIOPUT_CON2FBMAP, &entry) != 0)
        throw_os_error("cannot move tty" + std::to_string(terminal) + " to /dev/fb" +
                       std::to_string(fb));
    if (needs_colors)
        VirtualTerminal(terminal).translate_colors(is_monochrome(fb));
}

void ConsoleMap::unbind() {
    for (const auto& driver : find_paths("/sys/class/vtconsole/vtcon*")) {
        if (!read_line(driver + "/name").ends_with("frame buffer device"))
            continue;
        const std::string bind = driver + "/bind";
        // The write succeeds even if the kernel refuses, so read the result back.
        if (write(open_device(bind).get(), "0\n", 2) != 2 || read_line(bind) != "0")
            throw Error("the kernel does not let go of the framebuffer console",
                        "Boot with fbcon=map:9 to keep the console off every framebuffer.");
    }
}

// The file is a list of numbers: the framebuffer, the font's width, height and count, the bytes
// of its glyphs, and then pairs of character and glyph.
void ConsoleOrigin::save(int terminal) const {
    std::string text;
    const auto add = [&](long number) { text += std::to_string(number) + ' '; };
    add(fb);
    for (const uint32_t number : {font.width, font.height, font.count})
        add(number);
    for (const uint8_t byte : font.glyphs)
        add(byte);
    for (const unipair& pair : font.characters) {
        add(pair.unicode);
        add(pair.fontpos);
    }
    mkdir(state_directory, 0755);
    replace_file(state_path(terminal), text);
}

std::optional<ConsoleOrigin> ConsoleOrigin::load(int terminal) {
    std::string text = read_whole_file(state_path(terminal)).value_or("");
    char* rest = text.data();
    bool ended = false;
    const auto next = [&] {
        const char* start = rest;
        const long number = std::strtol(start, &rest, 10);
        ended |= rest == start;
        return number;
    };
    ConsoleOrigin origin;
    ConsoleFont& font = origin.font;
    origin.fb = static_cast<int>(next());
    for (uint32_t* field : {&font.width, &font.height, &font.count})
        *field = next();
    if (font.width > font.cell || font.count > font.most_glyphs)
        return {};
    while (font.glyphs.size() < font.count * font.glyph_bytes())
        font.glyphs.push_back(next());
    if (ended)
        return {};
    for (;;) {
        const unipair pair{static_cast<uint16_t>(next()), static_cast<uint16_t>(next())};
        if (ended)
            return origin;
        font.characters.push_back(pair);
    }
}

void ConsoleOrigin::forget(int terminal) {
    std::remove(state_path(terminal).c_str());
}

} // namespace pmoled
