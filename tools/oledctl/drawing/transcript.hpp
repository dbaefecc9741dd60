// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/drawing/encoding.hpp"
#include "oledctl/drawing/terminal.hpp"

namespace pmoled {

// The lines that a file, or a program's output, leaves to be read.
//
// A carriage return makes a progress meter write over its line, but ends a line in a file from an
// old Mac. So the text is read both ways until something shows that it is meant for a terminal.
class Transcript {
public:
    // See Terminal and TextDecoder for the arguments.
    explicit Transcript(size_t max_lines, bool keep_top = false, const std::string& encoding = "")
        : decoder_(encoding), as_terminal_(max_lines, keep_top), as_file_(max_lines, keep_top) {}

    void feed(std::string_view bytes, bool last = false);
    // Says that the writer has stopped for a moment, as a meter does and a file does not.
    void note_pause() { paused_ = true; }

    std::vector<std::u32string_view> lines() const;
    const EncodingDoubts& doubts() const { return decoder_.doubts(); }
    const std::string& encoding() const { return decoder_.encoding(); }

private:
    // The parts of a line that stay the same from one update of a progress meter to the next.
    struct Wording {
        std::u32string letters;
        bool has_text = false;
        bool has_percent = false;
    };

    void decode(std::string_view bytes, bool last);
    void look_for_terminal_use(char32_t c);
    bool repeats_like_a_meter() const;

    TextDecoder decoder_;
    Terminal as_terminal_;
    Terminal as_file_;
    bool for_terminal_ = false;
    bool paused_ = false;
    bool starts_with_return_ = false;
    char32_t last_character_ = 0;
    Wording previous_line_;
    Wording line_;
};

} // namespace pmoled
