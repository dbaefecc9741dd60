// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/sensors.hpp"

#include "libpmoled/file.hpp"

#include <algorithm>
#include <cstdlib>

#include <sys/statvfs.h>

namespace pmoled::status {
namespace {

constexpr Millis history_step = 5000;
/// Enough to fill the widest graph.
constexpr size_t history_length = 54;
/// A sensor's driver may load after the status screen has started.
constexpr Millis search_period = 60000;
/// A dip in the supply lasts only a moment, but someone has to see the warning.
constexpr Millis warning_time = 60000;

/// The first `count` numbers after `key`, with 0 for those that are missing. Empty with no key.
std::vector<uint64_t> numbers_after(const std::string& text, const std::string& key, int count) {
    std::vector<uint64_t> numbers;
    const size_t at = text.find(key);
    if (at == std::string::npos)
        return numbers;
    const char* next = text.c_str() + at + key.size();
    for (char* end = nullptr; count-- > 0; next = end)
        numbers.push_back(std::strtoull(next, &end, 10));
    return numbers;
}

std::optional<long long> number_in_file(const std::string& path) {
    const std::string text = path.empty() ? "" : read_line(path);
    char* end = nullptr;
    const long long number = std::strtoll(text.c_str(), &end, 10);
    return end == text.c_str() ? std::nullopt : std::optional(number);
}

bool names_the_cpu(const std::string& name) {
    for (const char* word : {"cpu", "soc", "x86_pkg", "coretemp", "k10temp"})
        if (name.find(word) != std::string::npos)
            return true;
    return false;
}

} // namespace

std::optional<Usage> disk_usage(const std::string& path) {
    // The plain statvfs of a 32-bit program fails on a large disk.
    struct statvfs64 disk = {};
    if (statvfs64(path.c_str(), &disk) != 0 || disk.f_blocks - disk.f_bfree + disk.f_bavail == 0)
        return {};
    const uint64_t used = disk.f_blocks - disk.f_bfree;
    return Usage{used * disk.f_frsize, (used + disk.f_bavail) * disk.f_frsize};
}

std::string Sensors::read(const char* path) const {
    return read_whole_file(root_ + path).value_or("");
}

void Sensors::find_sensors() {
    std::string any_zone;
    thermometer_path_.clear();
    const auto consider = [&](const std::string& name, const std::string& path) {
        if (thermometer_path_.empty() && names_the_cpu(name) && number_in_file(path))
            thermometer_path_ = path;
    };
    for (const std::string& zone : find_paths(root_ + "/sys/class/thermal/thermal_zone*")) {
        consider(read_line(zone + "/type"), zone + "/temp");
        if (any_zone.empty() && number_in_file(zone + "/temp"))
            any_zone = zone + "/temp";
    }
    for (const std::string& monitor : find_paths(root_ + "/sys/class/hwmon/hwmon*")) {
        const std::string name = read_line(monitor + "/name");
        consider(name, monitor + "/temp1_input");
        if (name == "rpi_volt")
            voltage_alarm_path_ = monitor + "/in0_lcrit_alarm";
    }
    if (thermometer_path_.empty())
        thermometer_path_ = any_zone;
}

void Sensors::measure_cpu(Millis now) {
    // user, nice, system, idle, iowait, irq, softirq, steal
    const std::vector<uint64_t> fields = numbers_after(read("/proc/stat"), "cpu ", 8);
    if (fields.empty()) {
        readings_.cpu_percent.reset();
        return;
    }
    CpuTicks ticks;
    for (const uint64_t field : fields)
        ticks.all += field;
    ticks.busy = ticks.all - fields[3] - fields[4];

    // The kernel's count of iowait can go backwards.
    const auto percent_since = [&](const CpuTicks& before) {
        const auto all = static_cast<int64_t>(ticks.all - before.all);
        const auto busy = static_cast<int64_t>(ticks.busy - before.busy);
        return all <= 0
                   ? readings_.cpu_percent.value_or(0)
                   : static_cast<int>(std::clamp<int64_t>((100 * busy + all / 2) / all, 0, 100));
    };
    readings_.cpu_percent = percent_since(cpu_);
    cpu_ = ticks;
    if (now < next_history_)
        return;
    std::vector<uint8_t>& history = readings_.cpu_history;
    if (history.size() == history_length)
        history.erase(history.begin());
    history.push_back(percent_since(cpu_at_history_));
    cpu_at_history_ = ticks;
    next_history_ = (now / history_step + 1) * history_step;
}

void Sensors::measure_traffic(Millis now, const std::vector<std::string>& interfaces) {
    std::string table = read("/proc/net/dev");
    if (table.empty()) {
        readings_.download = readings_.upload = std::nullopt;
        return;
    }
    // Short names are padded with spaces, and long ones start their line.
    std::replace(table.begin(), table.end(), '\n', ' ');
    uint64_t received = 0, sent = 0;
    for (const std::string& name : interfaces) {
        if (const auto fields = numbers_after(table, ' ' + name + ':', 9); !fields.empty()) {
            received += fields[0];
            sent += fields[8];
        }
    }
    const Millis elapsed = now - traffic_read_at_;
    const auto rate = [&](uint64_t count, uint64_t before) -> uint64_t {
        const bool comparable = interfaces == interfaces_ && elapsed > 0 && count >= before;
        return comparable ? (count - before) * 1000 / elapsed : 0;
    };
    readings_.download = rate(received, received_);
    readings_.upload = rate(sent, sent_);
    received_ = received;
    sent_ = sent;
    interfaces_ = interfaces;
    traffic_read_at_ = now;
}

void Sensors::measure(Millis now, const std::vector<std::string>& interfaces) {
    if (now >= next_search_) {
        find_sensors();
        next_search_ = now + search_period;
    }
    readings_.host = read_line(root_ + "/proc/sys/kernel/hostname");
    readings_.millicelsius = number_in_file(thermometer_path_);
    readings_.uptime_seconds = number_in_file(root_ + "/proc/uptime");
    if (number_in_file(voltage_alarm_path_).value_or(0) != 0)
        warn_until_ = now + warning_time;
    readings_.low_voltage = now < warn_until_;

    const std::string memory = read("/proc/meminfo");
    const auto total = numbers_after(memory, "MemTotal:", 1);
    const auto available = numbers_after(memory, "MemAvailable:", 1);
    readings_.memory.reset();
    if (!total.empty() && !available.empty() && total[0] != 0)
        readings_.memory = {(total[0] - std::min(total[0], available[0])) * 1024, total[0] * 1024};

    measure_cpu(now);
    measure_traffic(now, interfaces);
}

} // namespace pmoled::status
