// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/user_command.hpp"

#include "common/process.hpp"

#include <algorithm>
#include <csignal>

#include <fcntl.h>
#include <sys/wait.h>

namespace pmoled::status {
namespace {

constexpr size_t most_kept_bytes = 4096;

/// Output that was cut off may end in the middle of a character of UTF-8.
std::string without_last_character(std::string text) {
    while (!text.empty() && (text.back() & 0xc0) == 0x80)
        text.pop_back();
    return text.substr(0, text.size() - 1);
}

} // namespace

UserCommand::~UserCommand() {
    if (pid_)
        kill(-pid_, SIGKILL);
}

bool UserCommand::start() {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    Fd reading(ends[0]);
    const Fd writing(ends[1]);
    fcntl(reading.get(), F_SETFL, O_NONBLOCK);

    try {
        pid_ = start_process({"/bin/sh", "-c", command_}, [&] {
            // In a process group of its own, so that all of a pipeline can be stopped.
            setpgid(0, 0);
            dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
            dup2(writing.get(), STDOUT_FILENO);
            std::signal(SIGPIPE, SIG_DFL); // systemd leaves it ignored
            sigset_t none;
            sigemptyset(&none);
            sigprocmask(SIG_SETMASK, &none, nullptr);
        });
    } catch (const Error&) {
        return false;
    }
    // Here too, so that the group exists before anything is sent to it.
    setpgid(pid_, pid_);
    pipe_ = std::move(reading);
    printed_.clear();
    return true;
}

void UserCommand::read_pipe() {
    char chunk[most_kept_bytes];
    ssize_t got = 0;
    while (printed_.size() < sizeof chunk &&
           (got = read(pipe_.get(), chunk, sizeof chunk - printed_.size())) > 0)
        printed_.append(chunk, got);
}

bool UserCommand::update(Millis now, bool may_start) {
    const std::optional<std::string> before = output_;
    if (pid_) {
        // WNOWAIT keeps the process's number taken until its group has been stopped.
        siginfo_t end = {};
        waitid(P_PID, pid_, &end, WEXITED | WNOHANG | WNOWAIT);
        const bool ended = end.si_pid != 0;
        const bool late = now - *started_at_ >= std::max(period_, least_time_limit);
        if (pipe_)
            read_pipe();
        const bool enough = printed_.size() == most_kept_bytes;
        if (ended || late)
            kill(-pid_, SIGKILL);
        // Closing the pipe ends a command that has more to print, as "| head" would.
        if (pipe_ && (enough || ended || late)) {
            pipe_ = Fd();
            output_ = enough   ? without_last_character(printed_) + "…"
                      : !ended ? "timed out"
                      : printed_.empty() && end.si_status != 0 ? "failed"
                                                               : printed_;
        }
        // One that is stuck in the kernel outlives SIGKILL, and is not started a second time.
        if (ended)
            waitpid(std::exchange(pid_, 0), nullptr, 0);
    }
    if (!pid_ && may_start && (!started_at_ || now - *started_at_ >= period_)) {
        started_at_ = now;
        if (!start())
            output_ = "failed";
    }
    return output_ != before;
}

} // namespace pmoled::status
