// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/addresses.hpp"
#include "oledctl/status/sensors.hpp"
#include "oledctl/status/tile.hpp"

// What --items names, and the tiles that each item becomes.
namespace pmoled::status {

struct Item {
    /// The order is that of the names in parse_item().
    enum class Kind {
        Host,
        Address,
        Ipv6,
        Cpu,
        Temperature,
        Memory,
        Disk,
        Network,
        Uptime,
        Voltage,
        Clock,
        Command,
    };

    Kind kind;
    Text label = {};
    /// A disk's path, an address's interface, "12" for a clock of 12 hours, "F" for a temperature
    /// in Fahrenheit, or the command.
    std::string argument = {};
};

/// Each list is names between commas, and may end in LABEL=COMMAND. Throws a usage error.
std::vector<Item> parse_items(const std::vector<std::string>& lists);
/// Everything but `ipv6` and `clock`, in an order that fills the rows of this panel well.
std::vector<Item> default_items(Size panel);

/// The addresses that take turns in the item `address` or `ipv6`.
std::vector<Address> addresses_of(const Item& item, const std::vector<Address>& all);

/// All that the tiles are made from.
struct Facts {
    Readings readings;
    std::vector<Address> addresses = {};
    bool addresses_are_known = true;
    /// Counts up, to give each of several addresses its turn.
    size_t address_turn = 0;
    int time_of_day = 0;
    /// There is an entry for each command item, in the order of the items.
    std::vector<std::optional<std::string>> command_outputs = {};
};

std::vector<Tile> make_tiles(const std::vector<Item>& items, const Facts& facts);

} // namespace pmoled::status
