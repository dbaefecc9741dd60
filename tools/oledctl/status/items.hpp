// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/addresses.hpp"
#include "oledctl/status/sensors.hpp"
#include "oledctl/status/tile.hpp"

// What --items names, and the tiles that each item becomes.
namespace pmoled::status {

struct Item {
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
        Command,
    };

    Kind kind;
    Text label = {};
    /// A disk's path, or the command.
    std::string argument = {};
};

/// Each list is names between commas, and may end in LABEL=COMMAND. Throws a usage error.
std::vector<Item> parse_items(const std::vector<std::string>& lists);
/// Everything but `ipv6`, in an order that fills the rows of this panel well.
std::vector<Item> default_items(Size panel);

/// What the item `address` or `ipv6` shows, one at a time.
std::vector<Address> addresses_of(Item::Kind kind, const std::vector<Address>& all);

/// All that the tiles are made from.
struct Facts {
    Readings readings;
    std::vector<Address> addresses = {};
    /// Counts up, to give each of several addresses its turn.
    size_t address_turn = 0;
    /// One for each item of its kind, in order.
    std::vector<std::optional<Usage>> disks = {};
    std::vector<std::optional<std::string>> command_outputs = {};
};

std::vector<Tile> make_tiles(const std::vector<Item>& items, const Facts& facts);

} // namespace pmoled::status
