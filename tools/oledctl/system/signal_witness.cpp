// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/signal_witness.hpp"

#include "common/file.hpp"
#include "common/process.hpp"
#include "common/system_call.hpp"
#include "oledctl/system/running_process.hpp"

#include <csignal>

#include <sys/prctl.h>
#include <sys/wait.h>

namespace pmoled {

SignalWitness::SignalWitness(const std::vector<std::string>& command) {
    words_.insert(words_.end(), command.begin(), command.end());
    start();
}

SignalWitness::~SignalWitness() {
    stop();
}

void SignalWitness::start() {
    pid_ = start_process(words_, [] {
        prctl(PR_SET_PDEATHSIG, static_cast<unsigned long>(SIGKILL), 0UL, 0UL, 0UL);
        // cat waits for ever at a pipe whose other end it has itself, and so opens no argument.
        int ends[2];
        if (pipe(ends) != 0 || dup2(ends[0], STDIN_FILENO) < 0 || dup2(ends[1], STDOUT_FILENO) < 0)
            _exit(1);
        close_files_from(STDERR_FILENO);
    });
}

void SignalWitness::stop() const {
    // If somebody has killed it, its id may be another process's by now.
    if (waitpid(pid_, nullptr, WNOHANG) == 0 && kill(pid_, SIGKILL) == 0)
        waitpid(pid_, nullptr, 0);
}

bool SignalWitness::take(int number) {
    const std::string status = read_whole_file(RunningProcess{pid_}.path("status")).value_or("");
    const size_t field = status.find("\nShdPnd:");
    // Only a process itself can take a signal that is waiting for it, so a new one takes its place.
    if (const uint64_t waiting =
            field == status.npos ? 0 : std::stoull(status.substr(field + 8), nullptr, 16)) {
        seen_ |= waiting;
        stop();
        start();
    }
    const uint64_t bit = uint64_t{1} << (number - 1);
    return std::exchange(seen_, seen_ & ~bit) & bit;
}

} // namespace pmoled
