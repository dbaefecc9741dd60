// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/terminal.hpp"

#include <algorithm>

namespace pmoled {
namespace {

// Input with no line ends must not fill the memory. This is several screens in the smallest font.
constexpr size_t max_line_length = 8192;
constexpr size_t max_sequence_parameter = 2000;
// What "ESC [ ? N h" calls the second screen, on which full-screen programs draw.
constexpr size_t alternate_screen = 1049;

// The parameter of the sequences that erase.
enum ErasedPart : size_t { FromCursor = 0, UpToCursor = 1, Whole = 2 };

bool is_printed(char32_t c) {
    return (c >= ' ' && c < 0x7f) || c == '\t' || (c >= 0xa0 && c != 0x2028 && c != 0x2029);
}

} // namespace

std::vector<std::u32string_view> Terminal::lines() const {
    std::vector<std::u32string_view> result(lines_.begin(), lines_.end());
    while (result.size() > cursor_.row && result.back().empty())
        result.pop_back();
    return result;
}

void Terminal::put(std::u32string_view text) {
    while (!text.empty()) {
        size_t printed = 0;
        while (state_ == State::Text && printed < text.size() && is_printed(text[printed]))
            ++printed;
        if (printed)
            print(text.substr(0, printed));
        else
            put(text.front());
        text.remove_prefix(std::max<size_t>(1, printed));
    }
}

void Terminal::put(char32_t c) {
    // A line end also ends a broken sequence, which could otherwise swallow the rest of a log.
    if (c == '\n')
        state_ = State::Text;
    if (c == '\033') {
        state_ = State::Escape;
        return;
    }
    switch (state_) {
    case State::Text:
        return put_text(c);
    case State::Escape:
        return put_escape(c);
    case State::Sequence:
        return put_sequence(c);
    case State::Intermediate:
        if (c >= '0')
            state_ = State::Text;
        return;
    case State::String:
        if (c == '\a')
            state_ = State::Text;
        return;
    }
}

void Terminal::put_text(char32_t c) {
    if (c == '\n' || c == '\v' || c == 0x85 || c == 0x2028 || c == 0x2029) {
        new_line();
    } else if (c == '\r') {
        cursor_ = {.row = cursor_.row, .replaces_line = true};
    } else if (c == '\f') {
        clear();
    } else if (c == '\b' && cursor_.column > 0) {
        if (current_line().size() == cursor_.column--)
            current_line().pop_back();
    } else if (is_printed(c)) {
        print({&c, 1});
    }
}

void Terminal::put_escape(char32_t c) {
    parameters_ = {};
    parameter_index_ = 0;
    private_sequence_ = false;
    if (c == '[')
        state_ = State::Sequence;
    else if (std::u32string_view(U"]PX^_").find(c) != std::u32string_view::npos)
        state_ = State::String;
    else
        state_ = c >= ' ' && c < '0' ? State::Intermediate : State::Text;
    if (c == 'c')
        clear();
    else if (c == '7' || c == '8')
        run_sequence(c == '7' ? 's' : 'u');
    else if (c == 'M')
        move_up(1);
    else if (c == 'E')
        new_line();
}

void Terminal::put_sequence(char32_t c) {
    if (c == ';')
        ++parameter_index_;
    if (c >= '0' && c <= '9' && parameter_index_ < parameters_.size()) {
        size_t& parameter = parameters_[parameter_index_];
        parameter = std::min(max_sequence_parameter, parameter * 10 + (c - '0'));
    }
    // A private marker or an intermediate byte makes it another command with the same letter.
    private_sequence_ |= (c >= '<' && c <= '?') || (c >= ' ' && c < '0');
    if (c < '@')
        return;
    state_ = State::Text;
    if (!private_sequence_)
        run_sequence(c);
    else if (c == 'h' && parameters_[0] == alternate_screen)
        clear();
}

// The commands of ECMA-48 that terminfo's xterm and linux use. Places count from 1.
void Terminal::run_sequence(char32_t command) {
    const size_t count = std::max<size_t>(1, parameters_[0]);
    const size_t row = cursor_.row;
    const size_t column = cursor_.column;
    switch (command) {
    case 'A':
        return move_up(count);
    case 'B':
        return move_to(row + count, column);
    case 'C':
        return move_to(row, column + count);
    case 'D':
        return move_to(row, column - std::min(column, count));
    case 'E':
        return move_to(row + count, 0);
    case 'F':
        move_up(count);
        return put_text('\r');
    case 'G':
        return count == 1 ? put_text('\r') : move_to(row, count - 1);
    case 'H':
    case 'f':
        return move_to(count - 1, std::max<size_t>(1, parameters_[1]) - 1);
    case 'd':
        return move_to(count - 1, column);
    case 'J':
        return erase_in_screen(parameters_[0]);
    case 'K':
        return erase_in_line(parameters_[0]);
    case 'P': // delete characters
    case 'X': // blank characters
        if (std::u32string& line = current_line(); column < line.size())
            line.replace(column, count, command == 'X' ? std::min(count, line.size() - column) : 0,
                         U' ');
        return;
    case 'b': // repeat
        return print(std::u32string(count, last_printed_));
    case 's':
        saved_cursor_ = cursor_;
        return;
    case 'u':
        cursor_ = saved_cursor_;
        return;
    default:
        return;
    }
}

void Terminal::print(std::u32string_view text) {
    while (!text.empty()) {
        if (cursor_.column >= max_line_length)
            new_line();
        const std::u32string_view part = text.substr(0, max_line_length - cursor_.column);
        std::u32string& line = current_line();
        line.resize(std::max(cursor_.replaces_line ? 0 : line.size(), cursor_.column), ' ');
        line.replace(cursor_.column, part.size(), part);
        cursor_ = {.row = cursor_.row, .column = cursor_.column + part.size()};
        last_printed_ = part.back();
        text.remove_prefix(part.size());
    }
}

void Terminal::new_line() {
    current_line();
    cursor_ = {.row = cursor_.row + 1};
    if (cursor_.row <= max_lines_)
        return;
    --cursor_.row;
    if (keep_top_) {
        lines_.pop_back();
    } else {
        lines_.pop_front();
        saved_cursor_.row -= saved_cursor_.row > 0;
    }
}

void Terminal::move_to(size_t row, size_t column) {
    const size_t last_row = std::min(max_lines_, std::max(lines_.size(), max_sequence_parameter));
    cursor_ = {.row = std::min(row, last_row), .column = std::min(column, max_line_length)};
}

void Terminal::move_up(size_t rows) {
    cursor_.row -= std::min(cursor_.row, rows);
}

void Terminal::erase_in_line(size_t part) {
    if (cursor_.row >= lines_.size())
        return;
    std::u32string& line = current_line();
    if (part == UpToCursor)
        std::fill_n(line.begin(), std::min(line.size(), cursor_.column + 1), ' ');
    else
        line.resize(part == Whole ? 0 : std::min(line.size(), cursor_.column));
}

void Terminal::erase_in_screen(size_t part) {
    // A real terminal leaves its cursor where it was, but here that would show only blank lines.
    if (part == Whole)
        return clear();
    if (part == FromCursor)
        lines_.resize(std::min(lines_.size(), cursor_.row + 1));
    else if (part == UpToCursor)
        std::fill_n(lines_.begin(), std::min(lines_.size(), cursor_.row), U"");
    else
        return;
    erase_in_line(part);
}

void Terminal::clear() {
    lines_.clear();
    cursor_ = {};
}

std::u32string& Terminal::current_line() {
    lines_.resize(std::max(lines_.size(), cursor_.row + 1));
    return lines_[cursor_.row];
}

} // namespace pmoled
