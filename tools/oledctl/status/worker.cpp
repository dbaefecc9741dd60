// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/worker.hpp"

#include "common/system_call.hpp"

#include <algorithm>
#include <csignal>

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

namespace pmoled::status {
namespace {

constexpr int moment_ms = 50;
constexpr size_t longest_message = 32768;

/// A byte is added at the end, as an empty message would look like a closed socket.
void send_message(int socket, const std::string& text) {
    send(socket, text.c_str(), std::min(text.size() + 1, longest_message), MSG_NOSIGNAL);
}

/// If there is no message, errno is EAGAIN unless the other end has gone.
std::optional<std::string> receive_message(int socket, int flags) {
    char text[longest_message];
    errno = 0;
    const ssize_t got = recv(socket, text, sizeof text, flags);
    return got > 0 ? std::optional(std::string(text, got - 1)) : std::nullopt;
}

[[noreturn]] void answer_questions(int socket, const Worker::Job& job) noexcept {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // If this process gets stuck, it must keep neither the panel nor anyone's pipe open.
    dup2(socket, STDIN_FILENO);
    close_files_from(STDIN_FILENO + 1);
    while (const auto question = receive_message(STDIN_FILENO, 0))
        send_message(STDIN_FILENO, job(*question));
    _exit(0);
}

} // namespace

Worker::~Worker() {
    if (socket_)
        kill(pid_, SIGKILL);
}

void Worker::start() {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return;
    Fd ours(ends[0]);
    const Fd theirs(ends[1]);
    pid_ = fork();
    if (pid_ == 0)
        answer_questions(theirs.get(), job_);
    if (pid_ > 0)
        socket_ = std::move(ours);
}

void Worker::ask(Millis now, const std::string& question) {
    if (is_busy())
        return;
    if (!socket_)
        start();
    if (!socket_) {
        timed_out_ = true;
        return;
    }
    state_ = State::Asked;
    asked_at_ = now;
    send_message(socket_.get(), question);
    pollfd answer{socket_.get(), POLLIN, 0};
    poll(&answer, 1, moment_ms);
}

std::optional<std::string> Worker::take_answer(Millis now) {
    if (!is_busy())
        return {};
    std::optional<std::string> answer = receive_message(socket_.get(), MSG_DONTWAIT);
    if (!answer && errno == EAGAIN) {
        if (now - asked_at_ >= time_limit) {
            state_ = State::Overdue;
            timed_out_ = true;
        }
        return {};
    }
    if (!answer) {
        // The process was killed. The next question starts another.
        socket_ = Fd();
        waitpid(pid_, nullptr, 0);
    }
    timed_out_ = !answer || state_ == State::Overdue;
    state_ = State::Idle;
    return timed_out_ ? std::nullopt : answer;
}

} // namespace pmoled::status
