// SPDX-License-Identifier: GPL-2.0-only
// There are four processes:
//
//   oledctl      passes signals on to the program, and ends as it does
//    server      has the ProgramHost; lives until the program and all its descendants have ended
//     program
//     witness    tells the server which signals the program has had already
//
// So a program that puts itself in the background is served, and killing oledctl leaves a process
// to tidy up.
#include "oledctl/system/launch.hpp"

#include "common/file.hpp"
#include "common/process.hpp"
#include "common/system_call.hpp"
#include "oledctl/system/running_process.hpp"
#include "oledctl/system/signal_witness.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>
#include <cstring>

namespace pmoled {
namespace {

// The server tells oledctl that the program has started, and later its wait status. oledctl tells
// the server the signals that it gets.
void send_number(const Fd& socket, int number) {
    send(socket.get(), &number, sizeof number, MSG_NOSIGNAL);
}

std::optional<int> receive_number(const Fd& socket) {
    int number = 0;
    ssize_t size = 0;
    // ECONNRESET says only that the other end left a number unread; its own are still to come.
    do
        size = recv(socket.get(), &number, sizeof number, 0);
    while (size < 0 && (errno == EINTR || errno == ECONNRESET));
    return size == sizeof number ? std::optional(number) : std::nullopt;
}

sigset_t set_of_signal(int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

constexpr std::string_view server_mark = "serving ";

// The server takes the program's command line, for served_command(), and a name that is not
// oledctl's, so that "killall -KILL oledctl" leaves it to tidy up.
void rename_server(const std::vector<std::string>& command) {
    size_t own_length = read_whole_file("/proc/self/cmdline").value_or("").size();
    for (const std::string& word : command)
        own_length -= std::min(own_length, word.size() + 1);
    std::memset(program_invocation_name, ' ', own_length);
    server_mark.copy(program_invocation_name, own_length);
    prctl(PR_SET_NAME, "panel-server", 0UL, 0UL, 0UL);
}

// If the witness has had this signal, it was sent to a whole group, and a second would break into
// the program's cleaning up. A program can leave its process group, but not the group that systemd
// signals.
void pass_on_unless_sent_to_all(pid_t program, int number, SignalWitness& witness) {
    const char* service = std::getenv("SYSTEMD_EXEC_PID");
    const bool in_group =
        getpgid(program) == getpgrp() || (service && service == std::to_string(getppid()));
    if (!witness.take(number) || !in_group)
        kill(program, number);
}

void replace_with_null(int fd) {
    dup2(Fd(open("/dev/null", O_RDWR | O_CLOEXEC)).get(), fd);
}

// The server needs two files for each that the program opens, and must not keep a pipe to or from
// the program open.
void arrange_server_files() {
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    for (const std::string& link : find_paths("/proc/self/fd/*"))
        if (const int fd = std::stoi(base_name(link));
            fd != STDERR_FILENO && fcntl(fd, F_GETFD) == 0)
            replace_with_null(fd);
}

// Whoever reads a pipe waits until every writer has closed it. A terminal or a log can be kept.
void close_error_pipe() {
    struct stat file = {};
    fstat(STDERR_FILENO, &file);
    if (S_ISFIFO(file.st_mode) || (S_ISSOCK(file.st_mode) && !std::getenv("JOURNAL_STREAM")))
        replace_with_null(STDERR_FILENO);
}

// Returns the wait status of the last process to end.
int serve_program(pid_t program, const Fd& oledctl, ProgramHost& host,
                  std::optional<SignalWitness>& witness) {
    const sigset_t child_ended = set_of_signal(SIGCHLD);
    const Fd children(signalfd(-1, &child_ended, SFD_CLOEXEC | SFD_NONBLOCK));
    if (!children)
        throw_os_error("cannot watch the program");
    pollfd files[] = {{children.get(), POLLIN, 0}, {oledctl.get(), POLLIN, 0}};

    int status = 0;
    for (bool descendants = true; descendants;) {
        host.serve_until(files);
        if (files[1].revents) {
            if (const auto number = receive_number(oledctl)) {
                pass_on_unless_sent_to_all(program, *number, *witness);
            } else {
                // oledctl goes first only by SIGKILL, which it cannot pass on.
                kill(program, SIGKILL);
                files[1].fd = -1;
            }
        }
        for (signalfd_siginfo unused{}; ::read(children.get(), &unused, sizeof unused) > 0;) {
        }
        std::optional<int> program_status;
        pid_t ended = 0;
        while ((ended = waitpid(-1, &status, WNOHANG)) > 0)
            if (ended == program) {
                program_status = status;
                witness.reset();
            }
        descendants = ended == 0;
        if (program_status || !descendants)
            host.program_ended(program_status, descendants);
        if (program_status) {
            close_error_pipe();
            send_number(oledctl, *program_status);
            files[1].fd = -1;
        }
    }
    return status;
}

// All but the signals of job control, with which the whole group stops and goes on together.
sigset_t signals_for_the_program() {
    sigset_t signals;
    sigfillset(&signals);
    for (const int number : {SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT})
        sigdelset(&signals, number);
    return signals;
}

// Passes signals on until the server has something to say.
void pass_signals_on(const Fd& server) {
    sigset_t signals = signals_for_the_program();
    sigdelset(&signals, SIGCHLD);
    const Fd arrivals(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
    pollfd files[] = {{arrivals.get(), POLLIN, 0}, {server.get(), POLLIN, 0}};
    // systemd and pkill signal one process after another.
    constexpr int time_to_signal_the_rest_ms = 200;
    while (uninterrupted([&] { return poll(files, 2, -1); }) > 0 &&
           uninterrupted([&] { return poll(&files[1], 1, time_to_signal_the_rest_ms); }) == 0)
        for (signalfd_siginfo arrived{}; ::read(arrivals.get(), &arrived, sizeof arrived) > 0;)
            send_number(server, static_cast<int>(arrived.ssi_signo));
}

// Ends this process by the same signal, or returns the exit status.
int end_as(int wait_status) {
    if (WIFEXITED(wait_status))
        return WEXITSTATUS(wait_status);
    const int number = WTERMSIG(wait_status);
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(number, SIG_DFL);
    const sigset_t only = set_of_signal(number);
    sigprocmask(SIG_UNBLOCK, &only, nullptr);
    raise(number);
    return 128 + number;
}

} // namespace

std::vector<std::string> served_command(pid_t host) {
    std::vector<std::string> words = RunningProcess{host}.command();
    if (words.empty() || !words[0].starts_with(server_mark))
        return {};
    words[0].erase(0, words[0].find_first_not_of(' ', server_mark.size()));
    return words;
}

int launch(const std::vector<std::string>& command,
           const std::function<std::unique_ptr<ProgramHost>()>& make_host) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        throw_os_error("cannot make a socket");
    Fd to_server(ends[0]), to_oledctl(ends[1]);
    const sigset_t signals = signals_for_the_program();
    sigset_t usual_mask;
    sigprocmask(SIG_BLOCK, &signals, &usual_mask);
    const auto usual_child_action = std::signal(SIGCHLD, SIG_DFL);

    const pid_t server = fork();
    if (server < 0)
        throw_os_error("cannot start a process");
    if (server == 0) {
        // An error in the server is reported by its own copy of main().
        to_server = Fd();
        rename_server(command);
        const auto host = make_host();
        // The program has missed the signals that have come so far, and so has the witness.
        std::optional<SignalWitness> witness(std::in_place, command);
        prctl(PR_SET_CHILD_SUBREAPER, 1UL, 0UL, 0UL, 0UL);
        const pid_t program = start_process(
            command,
            [&] {
                std::signal(SIGCHLD, usual_child_action);
                sigprocmask(SIG_SETMASK, &usual_mask, nullptr);
                host->prepare_program();
            },
            "oledctl: warning: ");
        send_number(to_oledctl, program);
        arrange_server_files();
        // To systemd, a server that has outlived oledctl is the service's main process.
        _exit(end_as(serve_program(program, to_oledctl, *host, witness)));
    }
    to_oledctl = Fd();

    std::optional<int> status;
    if (receive_number(to_server)) {
        pass_signals_on(to_server);
        status = receive_number(to_server);
    }
    if (!status) {
        int failure = 0;
        if (waitpid(server, &failure, 0) != server || !WIFEXITED(failure))
            throw Error("the process that serves the panel has died");
        return WEXITSTATUS(failure);
    }
    return end_as(*status);
}

} // namespace pmoled
