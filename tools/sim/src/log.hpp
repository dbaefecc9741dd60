// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "sim/report.hpp"

#include <span>
#include <vector>

namespace pmoled::sim {

struct Log {
    When now; // the time of the input being handled
    std::vector<Violation> violations;
    std::vector<Event> events;
    Counters counters;

    void report(ViolationKind kind, std::string text);
    void add_event(EventKind kind) { events.push_back({kind, now}); }
};

std::string hex(uint8_t byte);
std::string hex(std::span<const uint8_t> bytes);

} // namespace pmoled::sim
