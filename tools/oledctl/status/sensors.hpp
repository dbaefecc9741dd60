// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/disk.hpp"
#include "oledctl/status/traffic.hpp"

#include <memory>
#include <span>

namespace pmoled::status {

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
    /// There is one for each path that the sensors were given.
    std::vector<DiskReading> disks = {};
    /// The counters are what the kernel keeps in /proc and for each interface.
    bool counters_timed_out = false, thermometer_timed_out = false;
};

/// Reads /proc, /sys and the disks. Rates and the CPU's load are means since the last measure().
/// The counters, the thermometer and each disk have a worker, so one that hangs stops no other.
class Sensors {
public:
    /// `root` goes before every path but the disks'.
    explicit Sensors(std::string root, const std::vector<std::string>& disk_paths = {});

    /// Starts to measure. Network traffic is the sum of `traffic`, and without that it is unknown.
    /// What changes slowly is read only every few seconds.
    void measure(Millis now, const TrafficSum& traffic);
    /// Takes in what has been measured, and returns whether the readings may have changed.
    bool collect(Millis now);
    /// Whether something that is being measured may still come in time.
    bool is_awaited() const;
    const Readings& readings() const { return readings_; }

private:
    struct CpuTicks {
        uint64_t busy = 0;
        uint64_t all = 0;
    };

    void find_sensors();
    void ask_for_counters(Millis now, const TrafficSum& traffic);
    void take_counters(std::span<const std::string> files);
    void take_cpu(const std::string& stat);
    void take_traffic(std::span<const std::string> counts);

    std::string root_;
    Readings readings_;
    Worker counters_, thermometer_;
    std::vector<std::unique_ptr<Disk>> disks_;
    bool has_network_ = false;
    /// The thermometers' paths are a line each, the best first.
    std::string thermometer_paths_, voltage_alarm_path_;
    Millis next_search_ = 0, next_slow_ = 0, next_history_ = 0, warn_until_ = 0;
    bool slow_counters_are_due_ = false;
    Millis counters_asked_at_ = 0;
    CpuTicks cpu_, cpu_at_history_;
    TrafficSum traffic_;
    int64_t received_ = 0, sent_ = 0;
    /// This is empty until the traffic of the present interfaces has been read.
    std::optional<Millis> traffic_read_at_;
};

} // namespace pmoled::status
