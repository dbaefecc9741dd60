// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/console/font.hpp"
#include "oledctl/console/terminal_text.hpp"
#include "pmoled/pmoled.hpp"

#include <optional>

namespace pmoled {

/// The part of a terminal that a panel has room for. It goes where the user is working: to the
/// cursor, to a menu's chosen item, or to the names in a table such as top's.
class TerminalWindow {
public:
    TerminalWindow(ConsoleFont font, Size panel);

    /// Takes the terminal's new text, and moves as the changes in it call for.
    void follow(TerminalText text);
    TerminalText::Place corner() const { return corner_; }
    Bitmap picture() const;

private:
    void reveal_cursor();
    void move_to(TerminalText::Place corner);
    std::optional<uint16_t> glyph_for(char32_t character) const;

    ConsoleFont font_;
    std::map<char32_t, uint16_t> places_;
    Size panel_;
    int columns_;
    int rows_;
    TerminalText text_;
    TerminalText::Place corner_;
    /// The row of the heading of the table that the window stays on, or -1.
    int table_row_ = -1;
};

} // namespace pmoled
