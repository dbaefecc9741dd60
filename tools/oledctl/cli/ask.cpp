// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/ask.hpp"

#include "oledctl/cli/parse.hpp"

#include <csignal>
#include <cstdio>

#include <poll.h>
#include <strings.h>
#include <unistd.h>

namespace pmoled {
namespace {

/// The number of the signal that came, or 0.
volatile std::sig_atomic_t interrupted = 0;

constexpr size_t longest_answer = 200;
/// A limit, so that a script which feeds wrong answers for ever comes to an end.
constexpr int most_tries = 10;

/// A line that is too long comes in pieces.
std::optional<std::string> read_answer() {
    std::string line;
    int c = 0;
    while (line.size() <= longest_answer && (c = TerminalDialogue::read_key()) != EOF && c != '\n')
        line += static_cast<char>(c);
    if (interrupted || (c == EOF && line.empty()))
        return {};
    return line;
}

} // namespace

bool TerminalDialogue::is_attended() {
    return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

void TerminalDialogue::quit_on_signals() {
    struct sigaction action = {};
    action.sa_handler = [](int signal) { interrupted = signal; };
    // Without SA_RESTART, so that the read of an answer ends.
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGABRT, SIGUSR1, SIGUSR2, SIGALRM,
                             SIGVTALRM, SIGPROF, SIGXCPU, SIGIO, SIGPWR, SIGSTKFLT})
        sigaction(signal, &action, nullptr);
    for (int signal = SIGRTMIN; signal <= SIGRTMAX; signal++)
        sigaction(signal, &action, nullptr);
}

void TerminalDialogue::stay_in_foreground() {
    // Like any call that controls the terminal, this stops a job that is in the background.
    tcdrain(STDIN_FILENO);
    std::signal(SIGTSTP, SIG_IGN);
}

void TerminalDialogue::end_if_signalled() {
    if (const int signal = interrupted) {
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }
}

bool TerminalDialogue::wait_for_input(std::chrono::milliseconds limit) {
    const auto end = std::chrono::steady_clock::now() + limit;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    // It looks again and again, as the signal may come just before a wait.
    while (!interrupted && poll(&input, 1, 200) <= 0)
        if (std::chrono::steady_clock::now() >= end)
            return false;
    return true;
}

int TerminalDialogue::read_key() {
    while (!wait_for_input(std::chrono::hours(1))) {
    }
    unsigned char key = 0;
    return !interrupted && read(STDIN_FILENO, &key, 1) == 1 ? key : EOF;
}

std::optional<std::string> TerminalDialogue::read_whole_line() {
    auto line = read_answer();
    if (line && line->size() > longest_answer)
        throw Error("a line of the input is longer than " + std::to_string(longest_answer) +
                    " bytes");
    if (constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
        line && line->starts_with(byte_order_mark))
        line->erase(0, byte_order_mark.size());
    return line;
}

std::optional<std::string> TerminalDialogue::prompt_for_line(const std::string& prompt,
                                                             bool in_pieces) {
    std::fputs(prompt.c_str(), stderr);
    await_answer(prompt);
    auto line = in_pieces ? read_answer() : read_whole_line();
    // A terminal echoes the answer and its newline. Otherwise, print them here.
    if (!line || !isatty(STDIN_FILENO))
        say(line.value_or(""));
    return line;
}

void TerminalDialogue::say(const std::string& text) {
    std::fprintf(stderr, "%s\n", text.c_str());
}

std::optional<size_t> TerminalDialogue::ask(const std::string& question,
                                            const std::vector<Answer>& answers) {
    say(question);
    std::vector<std::string_view> words;
    std::string prompt;
    std::optional<size_t> by_default;
    for (const Answer& answer : answers) {
        if (answer.is_default)
            by_default = words.size();
        words.emplace_back(answer.word);
        prompt += answer.word + "/";
        if (!answer.meaning.empty())
            std::fprintf(stderr, "  %-9s %s%s\n", answer.word.c_str(), answer.meaning.c_str(),
                         answer.is_default ? " (Enter)" : "");
    }
    words.emplace_back("quit");

    for (int tries = 0; tries < most_tries; tries++) {
        const auto line = prompt_for_line("[" + prompt + "quit]? ", true);
        if (by_default && !interrupted && without_blanks(line.value_or("")).empty())
            return by_default;
        if (!line)
            break;
        if (const auto index = match_answer(*line, words))
            return *index < answers.size() ? index : std::nullopt;
        say("Type one of those words, or enough of its start to tell it from the others.");
    }
    return {};
}

std::optional<std::string> TerminalDialogue::ask_text(const std::string& prompt) {
    for (int tries = 0; tries < most_tries; tries++) {
        const auto line = prompt_for_line("[" + prompt + "/quit]? ", false);
        const std::string text(without_blanks(line.value_or("quit")));
        if (strcasecmp(text.c_str(), "quit") == 0 || strcasecmp(text.c_str(), "q") == 0)
            break;
        if (!text.empty())
            return text;
    }
    return {};
}

SingleKeys::SingleKeys() : is_terminal_(tcgetattr(STDIN_FILENO, &usual_) == 0) {
    termios keys = usual_;
    keys.c_lflag &= ~(ICANON | ECHO);
    keys.c_cc[VMIN] = 1;
    keys.c_cc[VTIME] = 0;
    keys.c_cc[VSUSP] = _POSIX_VDISABLE;
    if (is_terminal_)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &keys);
}

SingleKeys::~SingleKeys() {
    if (is_terminal_)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &usual_);
}

} // namespace pmoled
