// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/console/font.hpp"
#include "oledctl/console/terminal_text.hpp"

#include <map>
#include <optional>

namespace pmoled {

/// One of the kernel's virtual terminals, /dev/ttyN.
class VirtualTerminal {
public:
    /// The number of the one on show.
    static int active();

    /// Whether the kernel has made that terminal, as it does when one is first opened.
    static bool is_made(int number);

    explicit VirtualTerminal(int number);

    /// False while a graphical desktop has it.
    bool shows_text() const;
    /// If the glyphs cannot be read, they are those of the kernel's own font.
    ConsoleFont font() const;
    void set_font(ConsoleFont font);
    /// Such as "25x8".
    std::string size() const;
    /// Empty while it shows graphics, which hide the text from whoever is at the machine.
    TerminalText text() const;
    /// Keeps the text legible after a move to or from a framebuffer of one bit a pixel, on which
    /// the bits of the colours have other meanings.
    void translate_colors(bool to_monochrome);

private:
    std::vector<unipair> character_table() const;
    /// The bit of a cell that is a ninth one for its glyph, or 0.
    uint16_t high_glyph_bit() const;

    int number_;
    std::string path_;
    Fd fd_;
};

/// The path of a terminal's "vcsa" or "vcsu". Number 0 stands for whichever is on show.
std::string terminal_memory(const std::string& kind, int number);

/// The framebuffer console's map from virtual terminals to framebuffers.
class ConsoleMap {
public:
    /// Any framebuffer's node gives access to the whole map.
    explicit ConsoleMap(const std::string& fb_path) : fd_(open_device(fb_path)) {}

    /// N of /dev/fbN by terminal, for those that are on a framebuffer.
    std::map<int, int> read() const;
    /// If no terminal was on a framebuffer, the kernel moves them all.
    void move(int terminal, int fb);
    /// Takes the console off every framebuffer. The map has no entry for "none".
    static void unbind();

private:
    Fd fd_;
};

/// Where a terminal was, and its font, before it went to a panel. Kept in /run, since a reboot
/// puts the console back as well.
struct ConsoleOrigin {
    /// -1 if it was on no framebuffer.
    int fb = -1;
    ConsoleFont font;

    void save(int terminal) const;
    static std::optional<ConsoleOrigin> load(int terminal);
    static void forget(int terminal);
};

} // namespace pmoled
