// SPDX-License-Identifier: MIT
// Starting other programs.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace pmoled {

/// The exit statuses of a program that could not be started, as the shell has them.
inline constexpr int cannot_execute_status = 126;
inline constexpr int not_found_status = 127;

/// Replaces this process with a program, which is looked for in PATH. If that cannot be done, says
/// why on standard error, after `error_prefix`, and exits with one of the statuses above.
[[noreturn]] void become_program(const std::vector<std::string>& words, const char* error_prefix);

/// Does the same in a new process, and returns its id. `prepare` runs there first, to arrange its
/// files, signals and environment.
pid_t start_process(const std::vector<std::string>& words, const std::function<void()>& prepare,
                    const char* error_prefix = "");

struct ToolResult {
    bool ok;
    /// Both its outputs, without the last newline. Never empty after a failure.
    std::string output;
};

/// Runs a program to its end.
ToolResult run_tool(const std::vector<std::string>& words);

} // namespace pmoled
