// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <sys/types.h>

namespace pmoled {

/// A child process that only collects signals. It has a program's process group and command line,
/// but not oledctl's name or file. So a signal that reaches both it and oledctl has reached that
/// program too. The caller must have the signals blocked, which the child inherits.
class SignalWitness {
public:
    explicit SignalWitness(const std::vector<std::string>& command);
    SignalWitness(const SignalWitness&) = delete;
    SignalWitness& operator=(const SignalWitness&) = delete;
    ~SignalWitness();

    /// Whether it has had this signal since the last such question.
    bool take(int number);

private:
    void start();
    void stop() const;

    std::vector<std::string> words_{"/bin/cat", "--", "-"};
    pid_t pid_ = 0;
    /// Bit N - 1 is for signal N.
    uint64_t seen_ = 0;
};

} // namespace pmoled
