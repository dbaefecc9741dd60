// SPDX-License-Identifier: GPL-2.0-only
// The driver's debug log of what it sends, as dmesg or journalctl prints it:
//
//   [   12.345678] pmoled-i2c 1-003c: [drm:log_message [pmoled]] command: ae d5 80
//
// In place of "command:" there may be "data:", or "wire: reset" for a pulse of the reset line.
#pragma once

#include "sim/simulator.hpp"

namespace pmoled::sim {

struct LogEntry {
    enum class Kind { Command, Data, Reset };
    Kind kind = Kind::Command;
    std::vector<uint8_t> bytes = {};

    bool operator==(const LogEntry&) const = default;
};

// The entries of one device, such as "1-003c". With no name, the log must have just one device.
// All other lines are skipped. These throw std::runtime_error with the cause.
std::vector<LogEntry> parse_kernel_log(std::string_view text, std::string_view device = {});
std::vector<LogEntry> read_kernel_log(const std::string& path, std::string_view device = {});

// Replays from the first reset or display-off, since what comes before acts on a state that the
// log does not show. Throws std::runtime_error if there is neither.
Simulator replay(const Module& module, Board board, const std::vector<LogEntry>& log);

} // namespace pmoled::sim
