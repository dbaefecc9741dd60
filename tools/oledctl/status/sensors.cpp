// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/sensors.hpp"

#include <algorithm>
#include <cstdlib>
#include <unordered_map>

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

std::optional<long long> number_in(const std::string& text) {
    char* end = nullptr;
    const long long number = std::strtoll(text.c_str(), &end, 10);
    return end == text.c_str() ? std::nullopt : std::optional(number);
}

bool has_any_of(const std::string& name, std::initializer_list<const char*> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return name.find(word) != name.npos; });
}

/// A worker's job: the start of each file, with a zero byte after it. The paths are a line each.
std::string read_starts_of_files(const std::string& paths) {
    // Opening a file costs more than reading it, so they stay open. Interfaces come and go, though.
    static std::unordered_map<std::string, Fd> files;
    if (files.size() > 64)
        files.clear();
    std::string starts;
    for (const std::string& path : lines_of(paths)) {
        Fd& file = files[path];
        if (!file && !path.empty())
            file = Fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
        char start[256] = "";
        if (file && pread(file.get(), start, sizeof start - 1, 0) < 0)
            file = Fd();
        (starts += start) += '\0';
    }
    return starts;
}

/// A worker's job: what the first of the thermometers that works says.
std::string read_thermometer(const std::string& paths) {
    for (const std::string& path : lines_of(paths))
        if (std::string text = read_line(path); number_in(text))
            return text;
    return {};
}

} // namespace

Sensors::Sensors(std::string root, const std::vector<std::string>& disk_paths)
    : root_(std::move(root)), counters_(read_starts_of_files), thermometer_(read_thermometer) {
    for (const std::string& path : disk_paths)
        disks_.push_back(std::make_unique<Disk>(path, root_ + "/etc/fstab"));
    readings_.disks.resize(disks_.size());
}

// This reads only the sensors' names, which the kernel gives without asking the hardware.
void Sensors::find_sensors() {
    has_network_ = exists(root_ + "/sys/class/net");
    const auto names_the_cpu = [](const std::string& name) {
        return has_any_of(name, {"cpu", "soc", "x86_pkg", "coretemp", "k10temp"});
    };
    // A zone named after the board or the chip's maker is likely to be the processor's.
    std::string likely_zones;
    thermometer_paths_.clear();
    for (const std::string& zone : find_paths(root_ + "/sys/class/thermal/thermal_zone*")) {
        const std::string name = read_line(zone + "/type");
        if (names_the_cpu(name))
            thermometer_paths_ += zone + "/temp\n";
        else if (!has_any_of(name, {"bat", "charger", "pmic", "gpu", "ddr", "nvme", "pch", "wifi",
                                    "wlan", "phy", "modem", "skin", "ambient"}))
            likely_zones += zone + "/temp\n";
    }
    for (const std::string& monitor : find_paths(root_ + "/sys/class/hwmon/hwmon*")) {
        const std::string name = read_line(monitor + "/name");
        if (names_the_cpu(name))
            thermometer_paths_ += monitor + "/temp1_input\n";
        if (name == "rpi_volt")
            voltage_alarm_path_ = monitor + "/in0_lcrit_alarm";
    }
    if (thermometer_paths_.empty())
        thermometer_paths_ = likely_zones;
}

void Sensors::take_cpu(const std::string& stat) {
    // user, nice, system, idle, iowait, irq, softirq, steal
    const std::vector<uint64_t> fields = numbers_after(stat, "cpu ", 8);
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
    if (counters_asked_at_ < next_history_)
        return;
    std::vector<uint8_t>& history = readings_.cpu_history;
    if (history.size() == history_length)
        history.erase(history.begin());
    history.push_back(percent_since(cpu_at_history_));
    cpu_at_history_ = ticks;
    next_history_ = (counters_asked_at_ / history_step + 1) * history_step;
}

// The counts are of the bytes received and sent, in turn, for each of the terms.
void Sensors::take_traffic(std::span<const std::string> counts) {
    if (!has_network_ || !traffic_) {
        readings_.download = readings_.upload = std::nullopt;
        return;
    }
    int64_t received = 0, sent = 0;
    for (size_t i = 0; i < counts.size(); i++)
        (i % 2 ? sent : received) +=
            number_in(counts[i]).value_or(0) * ((*traffic_)[i / 2].is_subtracted ? -1 : 1);
    const Millis elapsed = counters_asked_at_ - traffic_read_at_.value_or(counters_asked_at_);
    const auto rate = [&](int64_t count, int64_t before) -> uint64_t {
        return elapsed > 0 && count >= before ? (count - before) * 1000 / elapsed : 0;
    };
    readings_.download = rate(received, received_);
    readings_.upload = rate(sent, sent_);
    received_ = received;
    sent_ = sent;
    traffic_read_at_ = counters_asked_at_;
}

void Sensors::ask_for_counters(Millis now, const TrafficSum& traffic) {
    if (traffic != traffic_) {
        traffic_ = traffic;
        traffic_read_at_.reset();
    }
    std::string paths = root_ + "/proc/stat\n" + voltage_alarm_path_ + '\n';
    if (traffic)
        for (const TrafficTerm& term : *traffic)
            for (const char* file : {"/statistics/rx_bytes\n", "/statistics/tx_bytes\n"})
                paths.append(root_).append("/sys/class/net/").append(term.interface).append(file);
    if (slow_counters_are_due_)
        for (const char* file :
             {"/proc/sys/kernel/hostname\n", "/proc/uptime\n", "/proc/meminfo\n"})
            paths.append(root_).append(file);
    counters_asked_at_ = now;
    counters_.ask(now, paths);
}

// The files are in the order in which ask_for_counters() names them.
void Sensors::take_counters(std::span<const std::string> files) {
    take_cpu(files[0]);
    if (number_in(files[1]).value_or(0) != 0)
        warn_until_ = counters_asked_at_ + warning_time;
    const size_t traffic_files = traffic_ ? 2 * traffic_->size() : 0;
    take_traffic(files.subspan(2, traffic_files));

    const std::span slow = files.subspan(2 + traffic_files);
    if (slow.empty())
        return;
    slow_counters_are_due_ = false;
    readings_.host = slow[0].substr(0, slow[0].find('\n'));
    readings_.uptime_seconds = number_in(slow[1]);
    const auto total = numbers_after(slow[2], "MemTotal:", 1);
    const auto available = numbers_after(slow[2], "MemAvailable:", 1);
    readings_.memory.reset();
    if (!total.empty() && !available.empty() && total[0] != 0)
        readings_.memory = {(total[0] - std::min(total[0], available[0])) * 1024, total[0] * 1024};
}

void Sensors::measure(Millis now, const TrafficSum& traffic) {
    if (now >= next_search_) {
        find_sensors();
        next_search_ = now + search_period;
    }
    if (now >= next_slow_) {
        next_slow_ = (now / slow_period + 1) * slow_period;
        slow_counters_are_due_ = true;
        thermometer_.ask(now, thermometer_paths_);
        for (const auto& disk : disks_)
            disk->measure(now);
    }
    if (!counters_.is_busy())
        ask_for_counters(now, traffic);
}

bool Sensors::collect(Millis now) {
    const auto counters = counters_.take_answer(now), heat = thermometer_.take_answer(now);
    if (counters)
        take_counters(split(*counters, '\0'));
    if (heat)
        readings_.millicelsius = number_in(*heat);
    bool changed = counters || heat || readings_.counters_timed_out != counters_.timed_out() ||
                   readings_.thermometer_timed_out != thermometer_.timed_out();
    readings_.counters_timed_out = counters_.timed_out();
    readings_.thermometer_timed_out = thermometer_.timed_out();
    readings_.low_voltage = now < warn_until_;
    for (size_t i = 0; i < disks_.size(); i++) {
        if (disks_[i]->collect(now)) {
            readings_.disks[i] = disks_[i]->reading();
            changed = true;
        }
    }
    return changed;
}

bool Sensors::is_awaited() const {
    return counters_.is_awaited() || thermometer_.is_awaited() ||
           std::any_of(disks_.begin(), disks_.end(), [](auto& disk) { return disk->is_awaited(); });
}

} // namespace pmoled::status
