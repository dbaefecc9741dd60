// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace pmoled {

/// A process as /proc shows it. What this user may not see of it is empty.
struct RunningProcess {
    pid_t pid;

    /// Every process but this one, by their ids.
    static std::vector<RunningProcess> all();

    /// Such as "/proc/12/exe".
    std::string path(const std::string& file) const;
    std::string name() const;
    std::vector<std::string> command() const;
    /// Its unit of systemd, such as "oled.service" or "session-1.scope".
    std::string unit() const;
    /// That unit if it is a service, but neither ours nor one that starts anything for anybody;
    /// else empty.
    std::string own_service() const;
    /// Such as "python3 (process 12, oled.service)".
    std::string description() const;
    /// Whether it has that device open, by any name.
    bool has_open(const std::string& node) const;
    bool has_mapped(const std::string& file) const;
    bool is_oledctl() const;
    std::vector<RunningProcess> descendants() const;
};

} // namespace pmoled
