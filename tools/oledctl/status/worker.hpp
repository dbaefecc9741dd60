// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"

#include <cstdint>
#include <functional>

namespace pmoled::status {

/// Milliseconds: a length of time, or a moment on a steady clock.
using Millis = int64_t;

/// Runs a job that may never return, such as reading from a share whose server has gone.
///
/// The job has a process of its own, which stays for the next question. A thread would not do: one
/// that is stuck in the kernel keeps the whole program from ending, and its picture on the panel.
class Worker {
public:
    using Job = std::function<std::string(const std::string& question)>;
    static constexpr Millis time_limit = 5000;

    explicit Worker(Job job) : job_(std::move(job)) {}
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /// Does nothing while it is busy. Otherwise this waits a moment, in which most answers come.
    void ask(Millis now, const std::string& question);
    /// Never waits. An answer that comes after the time limit is stale, and is dropped.
    std::optional<std::string> take_answer(Millis now);

    bool is_busy() const { return state_ != State::Idle; }
    /// Whether an answer may still come in time.
    bool is_awaited() const { return state_ == State::Asked; }
    /// This holds from a question that got no answer in time until one that does.
    bool timed_out() const { return timed_out_; }

private:
    enum class State { Idle, Asked, Overdue };

    void start();

    Job job_;
    pid_t pid_ = 0;
    Fd socket_;
    State state_ = State::Idle;
    Millis asked_at_ = 0;
    bool timed_out_ = false;
};

} // namespace pmoled::status
