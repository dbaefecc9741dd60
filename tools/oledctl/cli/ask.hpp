// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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
    /// Makes Ctrl-C, SIGTERM and the like "quit" too, for a caller that has to tidy up.
    static void quit_on_signals();
    /// If such a signal has come, lets it end the program now.
    static void end_if_signalled();

    void say(const std::string& text) override;
    std::optional<size_t> ask(const std::string& question,
                              const std::vector<Answer>& answers) override;
};

} // namespace pmoled
