// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/tune/controls.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/error.hpp"

#include <cstdio>
#include <functional>

namespace pmoled::tune {
namespace {

using Terminal = TerminalDialogue;

/// Waits for input. If that takes so long that the card could burn in, calls `on_dark` and keeps
/// the panel off meanwhile. Returns whether it did.
bool rest_until_input(Tuner& tuner, const std::function<void()>& on_dark) {
    if (Terminal::wait_for_input(longest_fixed_picture))
        return false;
    tuner.switch_off();
    on_dark();
    while (!Terminal::wait_for_input(longest_fixed_picture)) {
    }
    tuner.switch_on();
    return true;
}

/// The next key. An arrow or a page key is given as the plain key that does the same, and any
/// other escape sequence as 0.
int next_key() {
    const int key = Terminal::read_key();
    if (key != '\x1b')
        return key;
    std::string sequence;
    const auto is_whole = [&] { return sequence.size() > 1 && sequence.back() >= '@'; };
    while (!is_whole() && Terminal::wait_for_input(std::chrono::milliseconds(100))) {
        const int next = Terminal::read_key();
        if (next == EOF)
            return EOF;
        sequence += static_cast<char>(next);
    }
    for (const auto& [ending, plain] :
         {std::pair{"A", 'k'}, {"B", 'j'}, {"C", '+'}, {"D", '-'}, {"5~", '>'}, {"6~", '<'}})
        if (is_whole() && sequence.substr(1) == ending)
            return plain;
    return 0;
}

/// The settings, one to a line, drawn again in the same place.
class SettingsList {
public:
    explicit SettingsList(Tuner& tuner)
        : tuner_(tuner), start_(tuner.config()), rows_(drive::properties_of(start_)) {}

    void draw(const std::string& last_line) {
        if (std::exchange(is_drawn_, true))
            std::fprintf(stderr, "\x1b[%zuA", rows_.size() + 1);
        for (size_t i = 0; i < rows_.size(); i++) {
            const std::string now = drive::value_text(tuner_.config(), *rows_[i]);
            const std::string was = drive::value_text(start_, *rows_[i]);
            const std::string volts = drive::volts_text(tuner_.config(), *rows_[i]);
            std::fprintf(stderr, "%s %-13s %s%s%s\x1b[K\n", i == chosen_ ? ">" : " ",
                         rows_[i]->parameter, now.c_str(),
                         volts.empty() ? "" : ("  " + volts).c_str(),
                         now == was ? "" : ("  (was " + was + ")").c_str());
        }
        std::fprintf(stderr, "%s\x1b[K\n", last_line.c_str());
    }

    void press(int key) {
        const pmoled_property& row = *rows_[chosen_];
        if (key == 'j' || key == 'k')
            chosen_ = (chosen_ + (key == 'j' ? 1 : rows_.size() - 1)) % rows_.size();
        else if (key == '+' || key == '-')
            step(row, key == '+' ? 1 : -1);
        else if (key == '>' || key == '<')
            step(row, key == '>' ? 16 : -16);
        else if (key == 'r')
            tuner_.change(start_);
    }

private:
    void step(const pmoled_property& row, int by) {
        if (const auto changed = drive::stepped(tuner_.config(), row, by))
            tuner_.change(*changed);
    }

    Tuner& tuner_;
    pmoled_config start_;
    std::vector<const pmoled_property*> rows_;
    size_t chosen_ = 0;
    bool is_drawn_ = false;
};

constexpr const char* dark_notice = "The panel is off, so that the card does not burn in.";

} // namespace

void follow_keys(Tuner& tuner) {
    const SingleKeys keys;
    Terminal().say("Up and Down choose a setting. Left and Right (or - and +) change it; Page Up\n"
                   "and Page Down (or > and <) change it by 16. r starts again, and Enter ends.\n");
    SettingsList list(tuner);
    for (;;) {
        list.draw("The chip shows " + tuner.frame_rate_text() + ".");
        const bool was_dark =
            rest_until_input(tuner, [&] { list.draw(dark_notice + std::string(" Press a key.")); });
        const int key = next_key();
        constexpr int ctrl_d = 4;
        if (key == EOF || (!was_dark && (key == '\n' || key == 'q' || key == ctrl_d)))
            return;
        if (!was_dark)
            list.press(key);
    }
}

void follow_lines(Tuner& tuner, Names& named) {
    Terminal terminal;
    terminal.say("The test card is showing: " + tuner.frame_rate_text());
    for (int number = 1;; number++) {
        rest_until_input(tuner, [&] { terminal.say(dark_notice); });
        const auto line = Terminal::read_whole_line();
        if (!line)
            return;
        const std::string words(without_blanks(std::string_view(*line).substr(0, line->find('#'))));
        if (words.empty())
            continue;
        try {
            tuner.change(with_parameters(tuner.config(), {words}, named));
        } catch (const UsageError& error) {
            throw UsageError("line " + std::to_string(number) + ": " + error.what(), error.hint());
        }
        terminal.say(words + ": " + tuner.frame_rate_text());
    }
}

} // namespace pmoled::tune
