// SPDX-License-Identifier: GPL-2.0-only
// Starts the user's program for "oledctl run" and "oledctl lend".
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <poll.h>
#include <sys/types.h>

namespace pmoled {

/// What is done for a program for as long as it or any of its descendants lives.
class ProgramHost {
public:
    virtual ~ProgramHost() = default;
    /// Runs in the program's own process, just before the program does.
    virtual void prepare_program() = 0;
    /// Works until one of these files has an event, or less long, and fills in their revents.
    virtual void serve_until(std::span<pollfd> files) { poll(files.data(), files.size(), -1); }
    /// Called when the program ends, with its wait status. If it leaves descendants, this is called
    /// again, with no status, when the last of them ends.
    virtual void program_ended(std::optional<int> status, bool has_descendants) = 0;
};

/// Runs the command, which must be the last of oledctl's own arguments, and returns its exit
/// status. If a signal ended it, this process ends by the same signal. The host is made in another
/// process, which outlives this one if need be.
int launch(const std::vector<std::string>& command,
           const std::function<std::unique_ptr<ProgramHost>()>& make_host);

/// The command whose host is that process. Empty if it is no host, or this user may not see it.
std::vector<std::string> served_command(pid_t host);

} // namespace pmoled
