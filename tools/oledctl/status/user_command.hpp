// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/worker.hpp"

namespace pmoled::status {

/// A shell command that is run again and again for its output. Nothing here ever waits for it.
class UserCommand {
public:
    /// It is stopped if it takes longer than its period, or than this if that is more.
    static constexpr Millis least_time_limit = 10000;

    UserCommand(std::string command, Millis period)
        : command_(std::move(command)), period_(period) {}
    UserCommand(const UserCommand&) = delete;
    UserCommand& operator=(const UserCommand&) = delete;
    ~UserCommand();

    /// Collects what it has printed, and starts it again if that is due and `may_start`.
    /// Returns whether there is a new output().
    bool update(Millis now, bool may_start);
    /// What it printed when it last ran, or a word about what went wrong. Empty before that.
    const std::optional<std::string>& output() const { return output_; }

private:
    bool start();
    void read_pipe();

    std::string command_;
    Millis period_;
    std::optional<Millis> started_at_;
    pid_t pid_ = 0;
    Fd pipe_;
    std::string printed_;
    std::optional<std::string> output_;
};

} // namespace pmoled::status
