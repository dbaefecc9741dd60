// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/traffic.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

/// The counters of more interfaces than this are more files than their worker keeps open.
constexpr size_t most_terms = 30;

/// Keeps the first address of each interface.
void drop_repeated_interfaces(std::vector<Address>& addresses) {
    std::vector<Address> kept;
    for (const Address& address : addresses)
        if (std::ranges::count(kept, address.interface, &Address::interface) == 0)
            kept.push_back(address);
    addresses = std::move(kept);
}

} // namespace

TrafficSum traffic_sum(std::vector<Address> shown, const std::vector<Address>& all, bool named) {
    drop_repeated_interfaces(shown);
    // What a router receives on one interface it sends on another, so their sum would show the same
    // figure beside both arrows. Its uplink may be one whose address is not shown, as with PPPoE.
    if (std::ranges::any_of(shown, &Address::forwards)) {
        const std::vector<Address>& candidates = named ? shown : all;
        const auto uplink = std::ranges::find_if(candidates, &Address::is_on_uplink);
        if (uplink != candidates.end())
            shown = {Address(*uplink)};
        else if (shown.size() > 1)
            return {};
    }
    // The bytes of a tunnel also pass through the hardware.
    if (std::ranges::any_of(shown, &Address::has_hardware))
        std::erase_if(shown, [](const Address& address) { return !address.has_hardware(); });

    std::vector<TrafficTerm> terms;
    for (const Address& address : shown) {
        terms.push_back({address.interface});
        for (const std::string& vlan : address.vlans)
            terms.push_back({.interface = vlan, .is_subtracted = true});
    }
    if (terms.size() > most_terms)
        return {};
    return terms;
}

} // namespace pmoled::status
