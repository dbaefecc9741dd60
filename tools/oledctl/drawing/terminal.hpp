// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <array>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled {

// As much of a terminal as progress meters and scripts that redraw their screen need: it moves its
// cursor and erases. It has no right edge. Colours and other controls are dropped; tabs stay.
class Terminal {
public:
    // Only the last `max_lines` are kept, or with `keep_top` the first, so that a log can be
    // followed for ever.
    Terminal(size_t max_lines, bool keep_top) : max_lines_(max_lines), keep_top_(keep_top) {}

    void put(char32_t c);
    // The same for each character.
    void put(std::u32string_view text);
    size_t max_lines() const { return max_lines_; }
    // An unfinished last line counts once it has text.
    std::vector<std::u32string_view> lines() const;

private:
    enum class State { Text, Escape, Intermediate, Sequence, String };

    // The cursor may be past the last line, or the end of its line.
    struct Cursor {
        size_t row = 0;
        size_t column = 0;
        // After a carriage return, text replaces the whole line. A real terminal would leave the
        // end of a longer one, and make "100%" and "5%" into "5%0%".
        bool replaces_line = false;
    };

    void put_text(char32_t c);
    void put_escape(char32_t c);
    void put_sequence(char32_t c);
    void run_sequence(char32_t command);
    void print(std::u32string_view text);
    void new_line();
    void move_to(size_t row, size_t column);
    void move_up(size_t rows);
    void erase_in_line(size_t part);
    void erase_in_screen(size_t part);
    void clear();
    std::u32string& current_line();

    size_t max_lines_;
    bool keep_top_;
    State state_ = State::Text;
    std::array<size_t, 2> parameters_{};
    size_t parameter_index_ = 0;
    bool private_sequence_ = false;
    std::deque<std::u32string> lines_;
    Cursor cursor_;
    Cursor saved_cursor_;
    char32_t last_printed_ = ' ';
};

} // namespace pmoled
