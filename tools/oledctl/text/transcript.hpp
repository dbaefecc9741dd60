// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled {

// Turns bytes, in pieces cut anywhere, into characters. They are UTF-8 unless a byte-order mark
// says UTF-16 or UTF-32. What is not valid becomes U+FFFD.
class TextDecoder {
public:
    // With `last`, a character that is still incomplete counts as invalid.
    std::u32string decode(std::string_view bytes, bool last);
    bool saw_invalid() const { return saw_invalid_; }

private:
    // A length of 0 asks for more bytes.
    struct Step {
        size_t length = 0;
        char32_t character = 0;
        bool valid = true;
    };

    bool detect_encoding(bool last);
    Step next_wide(std::string_view bytes) const;
    static Step next_utf8(std::string_view bytes);

    std::string pending_;
    size_t unit_ = 0; // bytes in a code unit, once known
    bool big_endian_ = false;
    bool saw_invalid_ = false;
};

// The lines that a program's output leaves to be read. Escape sequences and control characters
// are acted on or dropped; tabs stay.
class Transcript {
public:
    // Only the last `max_lines` are kept, so a log can be followed for ever.
    explicit Transcript(size_t max_lines) : max_lines_(max_lines) {}

    void feed(std::string_view bytes, bool last = false);
    // An unfinished last line counts once it has text.
    std::vector<std::u32string_view> lines() const;
    bool saw_invalid() const { return decoder_.saw_invalid(); }

private:
    enum class State { Text, Escape, Intermediate, Sequence, String };

    void put(char32_t c);
    void put_text(char32_t c);
    void put_escape(char32_t c);
    void put_sequence(char32_t c);
    void end_line();
    void clear();

    size_t max_lines_;
    TextDecoder decoder_;
    State state_ = State::Text;
    int parameter_ = 0;
    bool after_carriage_return_ = false;
    bool cursor_at_home_ = false;
    std::deque<std::u32string> finished_;
    std::u32string line_;
};

} // namespace pmoled
