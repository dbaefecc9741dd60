// SPDX-License-Identifier: GPL-2.0-only
// Starting and stopping the services of the running system.
#pragma once

#include <csignal>
#include <string>
#include <vector>

namespace pmoled {

/// Runs systemctl, and returns its output. Throws Error if it fails.
std::string systemctl(std::vector<std::string> words);

/// As "systemctl show" gives it, with spaces between the items of a list. Empty with no systemd.
std::string unit_property(const std::string& unit, const std::string& property);
bool is_unit_active(const std::string& unit);
/// Also while it is starting, or waiting to be started again.
bool is_unit_running(const std::string& unit);
/// Leaves running the units that require this one.
void stop_unit(const std::string& unit);
/// Does not wait, as some services are never done starting.
void start_unit(const std::string& unit);

/// Services that start again when this object is gone, however the work in between went. Until
/// then Ctrl-C waits, as one of them may also run a fan.
class PausedUnits {
public:
    PausedUnits() = default;
    PausedUnits(const PausedUnits&) = delete;
    PausedUnits& operator=(const PausedUnits&) = delete;
    ~PausedUnits();

    void pause(const std::string& unit);

private:
    std::vector<std::string> units_;
    sigset_t usual_mask_{};
};

} // namespace pmoled
