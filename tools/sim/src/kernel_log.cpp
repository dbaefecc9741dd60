// SPDX-License-Identifier: GPL-2.0-only
#include "sim/kernel_log.hpp"

#include "parsing.hpp"

#include <algorithm>

namespace pmoled::sim {
namespace {

using Kind = LogEntry::Kind;
constexpr size_t npos = std::string_view::npos;

// dmesg and journalctl can colour parts of a line with ESC [ ... m.
std::string without_colours(std::string_view line) {
    std::string plain;
    while (!line.empty()) {
        plain += take(line, line.find('\033'));
        take(line, line.find('m'));
        take(line, 1);
    }
    return plain;
}

// Removes everything up to the end of the marker, if the text has it.
bool skip_past(std::string_view& text, std::string_view marker) {
    const size_t at = text.find(marker);
    if (at != npos)
        take(text, at + marker.size());
    return at != npos;
}

// What follows the device's name. Nothing for the driver's other messages.
std::optional<LogEntry> parse_entry(std::string_view text, size_t line_number) {
    if (skip_past(text, "] wire: reset"))
        return LogEntry{Kind::Reset};
    const bool data = skip_past(text, "] data: ");
    if (!data && !skip_past(text, "] command: "))
        return std::nullopt;

    LogEntry entry{data ? Kind::Data : Kind::Command};
    while (text.find_first_not_of(blanks) != npos) {
        take(text, text.find_first_not_of(blanks));
        const auto byte = take_hex_byte(text);
        if (!byte)
            throw std::runtime_error("line " + std::to_string(line_number) +
                                     ": expected pairs of hex digits; was the line cut short?");
        entry.bytes.push_back(*byte);
    }
    return entry;
}

void send(Simulator& simulator, const LogEntry& entry) {
    if (entry.kind == Kind::Reset) {
        simulator.set_reset(true);
        simulator.set_reset(false);
    } else {
        // The chip sees the same commands and data on every bus.
        simulator.spi4_write(entry.kind == Kind::Data, entry.bytes);
    }
}

} // namespace

std::vector<LogEntry> parse_kernel_log(std::string_view text, std::string_view device) {
    std::vector<LogEntry> entries;
    std::set<std::string> devices;
    for (size_t number = 1; !text.empty(); ++number) {
        const std::string plain = without_colours(take(text, text.find('\n')));
        take(text, 1);
        std::string_view line = plain;
        if (!skip_past(line, "pmoled-i2c ") && !skip_past(line, "pmoled-spi "))
            continue;
        const std::string_view name = take(line, line.find(": "));
        auto entry = parse_entry(line, number);
        if (!entry)
            continue;
        devices.emplace(name);
        if (device.empty() || name == device)
            entries.push_back(std::move(*entry));
    }

    if (devices.empty())
        throw std::runtime_error("nothing that pmoled sent is in the log; switch that on with "
                                 "'echo 2 | sudo tee /sys/module/drm/parameters/debug'");
    if (entries.empty() || (device.empty() && devices.size() > 1)) {
        std::string message = entries.empty() ? "the log has no device " + std::string(device)
                                              : "the log has several panels";
        message += "; give --device and one of:";
        for (const std::string& name : devices)
            message += " " + name;
        throw std::runtime_error(message);
    }
    return entries;
}

std::vector<LogEntry> read_kernel_log(const std::string& path, std::string_view device) {
    return parse_file(path, [&](std::string_view text) { return parse_kernel_log(text, device); });
}

Simulator replay(const Module& module, Board board, const std::vector<LogEntry>& log) {
    board.reset_line = true;
    // Only a chip can tell the display-off command from an argument with the same value.
    Simulator lit_chip(module, board);
    lit_chip.warm_start(warm::lit);
    const auto start = std::find_if(log.begin(), log.end(), [&](const LogEntry& entry) {
        send(lit_chip, entry);
        const auto& events = lit_chip.events();
        return std::any_of(events.begin(), events.end(),
                           [](const Event& event) { return event.kind == EventKind::DisplayOff; });
    });
    if (start == log.end())
        throw std::runtime_error("the log does not show the panel being started; run 'oledctl "
                                 "power off' and 'oledctl power on', then take the log again");

    Simulator simulator(module, board);
    send(simulator, {Kind::Reset});
    std::for_each(start, log.end(), [&](const LogEntry& entry) { send(simulator, entry); });
    return simulator;
}

} // namespace pmoled::sim
