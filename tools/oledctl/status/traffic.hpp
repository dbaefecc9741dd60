// SPDX-License-Identifier: GPL-2.0-only
// Which of the kernel's counters make up the network traffic that is shown.
#pragma once

#include "oledctl/status/addresses.hpp"

namespace pmoled::status {

/// The byte counters of an interface, as a term of the sum that is the traffic.
struct TrafficTerm {
    std::string interface;
    bool is_subtracted = false;

    bool operator==(const TrafficTerm&) const = default;
};

/// It has no value if no sum would be right, and no terms if there is no network.
using TrafficSum = std::optional<std::vector<TrafficTerm>>;

/// The sum that counts each byte once, for the addresses that are `shown` out of `all`. If the user
/// has `named` each of their interfaces, no other is counted.
TrafficSum traffic_sum(std::vector<Address> shown, const std::vector<Address>& all, bool named);

} // namespace pmoled::status
