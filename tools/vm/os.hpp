// SPDX-License-Identifier: GPL-2.0-only
// Files, clocks and waiting. Throughout the harness, what cannot be done throws.
#pragma once

#include "common/file.hpp"

#include <chrono>
#include <functional>

namespace pmoled::vm {

using namespace std::chrono_literals;
using Duration = std::chrono::milliseconds;

// How long to wait for what should happen at once: the guest may have a sliver of a busy core.
constexpr Duration patience = 30s;

// Returns the result of a system call, or throws std::system_error if it is negative.
int check(long result, const std::string& what);

// An Fd that can open its file itself.
class File : public Fd {
public:
    explicit File(int fd = -1) : Fd(fd) {}
    explicit File(const std::string& path, int flags = O_RDWR);

    int fd() const { return get(); }
};

using pmoled::exists;
using pmoled::find_paths;
std::string read_file(const std::string& path);
void write_file(const std::string& path, const std::string& text);
long read_number(const std::string& path);

// On the clock of the bus's and the simulator's time stamps.
int64_t now_ns();
// Whether the condition came true in time.
bool eventually(const std::function<bool()>& condition, Duration limit = patience);

// What the kernel has logged since this object was made.
class KernelLog {
public:
    enum class From { Now, Boot };
    explicit KernelLog(From from = From::Now);

    const std::string& text();
    int count(const std::string& needle); // lines that contain it
    bool wait_for(const std::string& needle, Duration limit = patience);
    // The log from its first warning, oops or sanitizer report on; empty if it has none.
    std::string trouble();
    void clear();

private:
    File kmsg_;
    std::string text_;
};

// Freezes programs, suspends every device, and resumes them a second later.
void suspend_and_resume();

} // namespace pmoled::vm
