// SPDX-License-Identifier: GPL-2.0-only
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

/// Starts a program, which is looked for in PATH, and returns its process id. `prepare` runs in the
/// new process first, to arrange its files, signals and environment. If the program cannot be run,
/// that process says why on its standard error, after `error_prefix`, and exits with one of the
/// statuses above.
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
