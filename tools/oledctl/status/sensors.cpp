// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/sensors.hpp"

#include "common/file.hpp"

#include <algorithm>
#include <cstdlib>

#include <fcntl.h>
#include <sys/statvfs.h>

namespace pmoled::status {
namespace {

constexpr Millis history_step = 10000;
/// This many columns fill the graph on a panel of 160 pixels, which is the widest.
constexpr size_t history_length = 54;
/// All but the CPU's load, the traffic and the voltage is read only this often, which saves work
/// and keeps the temperature from flickering.
constexpr Millis slow_period = 5000;
/// Sensors are looked for this often, as a driver may load after the status screen has started.
constexpr Millis search_period = 60000;
/// A dip in the supply lasts only a moment, but someone has to see the warning.
constexpr Millis warning_time = 60000;

/// The first `count` numbers after `key`, with 0 for missing ones; none if the text lacks `key`.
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

// Returns the start of a file. Opening it costs more than reading it, so it stays open in `file`.
std::string Sensors::reread(Fd& file, const std::string& path) const {
    if (!file)
        file = Fd(open((root_ + path).c_str(), O_RDONLY | O_CLOEXEC));
    char start[256];
    const ssize_t got = pread(file.get(), start, sizeof start, 0);
    if (got < 0)
        file = Fd();
    return {start, static_cast<size_t>(std::max<ssize_t>(got, 0))};
}

void Sensors::find_sensors() {
    has_network_ = access((root_ + "/sys/class/net").c_str(), F_OK) == 0;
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
    const std::vector<uint64_t> fields = numbers_after(reread(cpu_file_, "/proc/stat"), "cpu ", 8);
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
    if (!has_network_)
        return;
    if (interfaces != interfaces_)
        traffic_files_ = std::vector<Fd>(2 * interfaces.size());
    uint64_t received = 0, sent = 0;
    for (size_t i = 0; i < traffic_files_.size(); i++) {
        const std::string path = "/sys/class/net/" + interfaces[i / 2] +
                                 (i % 2 ? "/statistics/tx_bytes" : "/statistics/rx_bytes");
        (i % 2 ? sent : received) +=
            std::strtoull(reread(traffic_files_[i], path).c_str(), nullptr, 10);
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

void Sensors::measure_slow_things(Millis now) {
    if (now >= next_search_) {
        find_sensors();
        next_search_ = now + search_period;
    }
    readings_.host = read_line(root_ + "/proc/sys/kernel/hostname");
    readings_.millicelsius = number_in_file(thermometer_path_);
    readings_.uptime_seconds = number_in_file(root_ + "/proc/uptime");

    const std::string memory = reread(memory_file_, "/proc/meminfo");
    const auto total = numbers_after(memory, "MemTotal:", 1);
    const auto available = numbers_after(memory, "MemAvailable:", 1);
    readings_.memory.reset();
    if (!total.empty() && !available.empty() && total[0] != 0)
        readings_.memory = {(total[0] - std::min(total[0], available[0])) * 1024, total[0] * 1024};
}

bool Sensors::measure(Millis now, const std::vector<std::string>& interfaces) {
    const bool slow_things_too = now >= next_slow_;
    if (slow_things_too) {
        measure_slow_things(now);
        next_slow_ = (now / slow_period + 1) * slow_period;
    }
    if (number_in_file(voltage_alarm_path_).value_or(0) != 0)
        warn_until_ = now + warning_time;
    readings_.low_voltage = now < warn_until_;
    measure_cpu(now);
    measure_traffic(now, interfaces);
    return slow_things_too;
}

} // namespace pmoled::status
