// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/ask.hpp"

#include "oledctl/cli/parse.hpp"

#include <csignal>
#include <cstdio>

#include <poll.h>
#include <unistd.h>

namespace pmoled {
namespace {

/// The number of the signal that came, or 0.
volatile std::sig_atomic_t interrupted = 0;

/// EOF after a signal too. It looks again and again, as the signal may come just before a wait.
int read_key() {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    while (!interrupted && poll(&input, 1, 200) <= 0) {
    }
    unsigned char key = 0;
    return !interrupted && read(STDIN_FILENO, &key, 1) == 1 ? key : EOF;
}

std::optional<std::string> read_answer() {
    constexpr size_t longest = 200;
    std::string line;
    int c = 0;
    while (line.size() < longest && (c = read_key()) != EOF && c != '\n')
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

void TerminalDialogue::end_if_signalled() {
    if (const int signal = interrupted) {
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }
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

    // A limit, so that a script which feeds wrong answers for ever comes to an end.
    for (int tries = 0; tries < 10; tries++) {
        std::fprintf(stderr, "[%squit]? ", prompt.c_str());
        const auto line = read_answer();
        // A terminal echoes the answer and its newline. Otherwise, print them here.
        if (!line || !isatty(STDIN_FILENO))
            say(line.value_or(""));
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

} // namespace pmoled
