// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <termios.h>

namespace pmoled {

struct Answer {
    std::string word;
    /// What it means; answers without are only named in the prompt.
    std::string meaning = {};
    /// Enter alone gives this answer, and so does the end of the input.
    bool is_default = false;
};

/// The person at the panel.
class Dialogue {
public:
    virtual ~Dialogue() = default;
    virtual void say(const std::string& text) = 0;
    /// The index of the answer given; empty if they quit.
    virtual std::optional<size_t> ask(const std::string& question,
                                      const std::vector<Answer>& answers) = 0;
};

/// Talks on standard error, which leaves standard output for the result, and reads standard
/// input. The end of the input is "quit", unless there is a default.
class TerminalDialogue : public Dialogue {
public:
    /// Whether a person would see a question, and could answer it.
    static bool is_attended();
    /// For a caller that is about to light a fixed picture, and must not be stopped then. A job in
    /// the background stops here until "fg", and from then on Ctrl-Z does nothing.
    static void stay_in_foreground();
    /// Makes Ctrl-C, SIGTERM and the like "quit" too, for a caller that has to tidy up.
    static void quit_on_signals();
    /// If such a signal has come, lets it end the program now.
    static void end_if_signalled();
    /// Returns false if the time passes with no input, no end of the input and no such signal.
    static bool wait_for_input(std::chrono::milliseconds limit);
    /// The next byte of the input; EOF at its end, and after such a signal.
    static int read_key();
    /// The next line, without its newline; empty at the end of the input, and after such a signal.
    /// Throws Error for a line that is too long to be an answer.
    static std::optional<std::string> read_whole_line();

    void say(const std::string& text) override;
    std::optional<size_t> ask(const std::string& question,
                              const std::vector<Answer>& answers) override;
    /// Asks for any text, and returns it without the blanks round it; empty if they quit. Empty
    /// lines are passed over, as a scanner may send one after each code.
    std::optional<std::string> ask_text(const std::string& prompt);

protected:
    /// Called after each prompt, before its answer is read.
    virtual void await_answer(const std::string& /*prompt*/) {}

private:
    std::optional<std::string> prompt_for_line(const std::string& prompt, bool in_pieces);
};

/// While this exists, a terminal on standard input passes on each key at once, with no echo, and
/// Ctrl-Z does nothing. What was typed before is dropped.
class SingleKeys {
public:
    SingleKeys();
    SingleKeys(const SingleKeys&) = delete;
    SingleKeys& operator=(const SingleKeys&) = delete;
    ~SingleKeys();

private:
    termios usual_{};
    bool is_terminal_;
};

/// Truly's sheet allows a fixed picture this long. A panel that waits for a person then goes dark.
inline constexpr std::chrono::seconds longest_fixed_picture{30};

} // namespace pmoled
