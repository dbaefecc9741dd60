// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pmoled::status {

/// Milliseconds: a length of time, or a moment on a steady clock.
using Millis = int64_t;

struct Usage {
    uint64_t used_bytes = 0;
    uint64_t total_bytes = 0;
};

/// What the machine last said about itself. What it cannot say is empty.
struct Readings {
    std::string host;
    std::optional<int> cpu_percent;
    /// The CPU's load in each of the last periods of 10 seconds, the oldest first.
    std::vector<uint8_t> cpu_history;
    std::optional<int> millicelsius;
    std::optional<Usage> memory;
    /// These are in bytes a second.
    std::optional<uint64_t> download, upload;
    std::optional<uint64_t> uptime_seconds;
    bool low_voltage = false;
};

/// How full the file system with this path is, as df counts it; empty if there is no such path.
std::optional<Usage> disk_usage(const std::string& path);

/// Reads /proc and /sys. Rates and the CPU's load are means since the last call of measure().
class Sensors {
public:
    /// `root` goes before every path.
    explicit Sensors(std::string root) : root_(std::move(root)) {}

    /// Network traffic is summed over `interfaces`. What changes slowly is read only every few
    /// seconds; returns whether it was this time.
    bool measure(Millis now, const std::vector<std::string>& interfaces);
    const Readings& readings() const { return readings_; }

private:
    struct CpuTicks {
        uint64_t busy = 0;
        uint64_t all = 0;
    };

    std::string reread(Fd& file, const std::string& path) const;
    void find_sensors();
    void measure_slow_things(Millis now);
    void measure_cpu(Millis now);
    void measure_traffic(Millis now, const std::vector<std::string>& interfaces);

    std::string root_;
    Readings readings_;
    Fd cpu_file_, memory_file_;
    /// The counts of bytes received and sent, in turn, for each of `interfaces_`.
    std::vector<Fd> traffic_files_;
    bool has_network_ = false;
    std::string thermometer_path_, voltage_alarm_path_;
    Millis next_search_ = 0, next_slow_ = 0, next_history_ = 0, warn_until_ = 0;
    CpuTicks cpu_, cpu_at_history_;
    std::vector<std::string> interfaces_;
    uint64_t received_ = 0, sent_ = 0;
    Millis traffic_read_at_ = 0;
};

} // namespace pmoled::status
