// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "sim/simulator.hpp"

namespace pmoled::sim {

struct TraceMessage {
    uint8_t address = 0;
    std::vector<uint8_t> bytes;
};

// One I2C write a line, in hex: the address, a space, the bytes. Spaces between bytes, blank lines
// and comments from '#' are allowed. Throws std::runtime_error, naming the line.
std::vector<TraceMessage> parse_trace(std::string_view text);
std::vector<TraceMessage> read_trace(const std::string& path);
// Returns how many messages were acknowledged.
size_t replay(Simulator& simulator, const std::vector<TraceMessage>& trace);

} // namespace pmoled::sim
