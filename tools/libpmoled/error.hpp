// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>

namespace pmoled {

/// Exit codes. Scripts depend on these numbers; the man page lists them.
enum class Exit {
    Ok = 0,
    Failure = 1,
    Usage = 2,
    TestFailed = 3,
    NoPanel = 4,
    Denied = 5,
    Busy = 6,
};

/// Ends a command. The message names the cause; the hint says what to do next.
class Error : public std::runtime_error {
public:
    Error(Exit code, const std::string& message, std::string hint = {})
        : std::runtime_error(message), code_(code), hint_(std::move(hint)) {}

    Exit code() const { return code_; }
    const std::string& hint() const { return hint_; }

private:
    Exit code_;
    std::string hint_;
};

inline Error usage_error(const std::string& message) {
    return {Exit::Usage, message};
}

/// "what: reason", for a system call that failed.
inline Error os_error(const std::string& what, int error = errno, std::string hint = {}) {
    const Exit code = error == EACCES || error == EPERM ? Exit::Denied
                      : error == EBUSY                  ? Exit::Busy
                                                        : Exit::Failure;
    return {code, what + ": " + std::strerror(error), std::move(hint)};
}

/// Tells the user of a problem that does not end the command.
inline void warn(const std::string& message) {
    std::fprintf(stderr, "oledctl: warning: %s\n", message.c_str());
}

} // namespace pmoled
