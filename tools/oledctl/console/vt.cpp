// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/vt.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/system/replace_file.hpp"

#include <cstdio>
#include <cstdlib>

#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

namespace pmoled {
namespace {

std::string state_path(int terminal) {
    return state_directory + ("/tty" + std::to_string(terminal));
}

} // namespace

int VirtualTerminal::active() {
    int number = 0;
    if (std::sscanf(read_line("/sys/class/tty/tty0/active").c_str(), "tty%d", &number) != 1)
        throw Error("this kernel has no virtual terminals (CONFIG_VT)");
    return number;
}

VirtualTerminal::VirtualTerminal(int number)
    : path_("/dev/tty" + std::to_string(number)), fd_(open_device(path_)) {}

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

    font.characters.resize(UINT16_MAX);
    unimapdesc table{UINT16_MAX, font.characters.data()};
    if (ioctl(fd_.get(), GIO_UNIMAP, &table) != 0)
        throw_os_error("cannot read the character table of " + path_);
    font.characters.resize(table.entry_ct);
    return font;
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
    winsize size{};
    if (ioctl(fd_.get(), TIOCGWINSZ, &size) != 0)
        throw_os_error("cannot read the size of " + path_);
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
    fb_con2fbmap entry{static_cast<uint32_t>(terminal), static_cast<uint32_t>(fb)};
    if (ioctl(fd_.get(), FBIOPUT_CON2FBMAP, &entry) != 0)
        throw_os_error("cannot move tty" + std::to_string(terminal) + " to /dev/fb" +
                       std::to_string(fb));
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
