// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/items.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/drawing/transcript.hpp"

#include <algorithm>
#include <cstdio>

#include <net/if.h>

namespace pmoled::status {
namespace {

constexpr size_t most_output_lines = 8;
constexpr size_t longest_output_line = 200;

Text ascii_text(const std::string& text) {
    return {text.begin(), text.end()};
}

Text number_text(int64_t number) {
    return ascii_text(std::to_string(number));
}

/// The lines that are not blank, as `oledctl text` would read them, with single spaces.
std::vector<Text> readable_lines(const std::string& bytes) {
    Transcript transcript(SIZE_MAX);
    transcript.feed(bytes, true);
    std::vector<Text> lines;
    for (const TextView raw : transcript.lines()) {
        Text line;
        for (const char32_t c : raw.substr(0, longest_output_line))
            if (const bool space = c == ' ' || c == '\t'; !space)
                line += c;
            else if (!line.empty() && line.back() != ' ')
                line += ' ';
        line.erase(line.find_last_not_of(' ') + 1);
        if (raw.find_first_not_of(U" \t", longest_output_line) != raw.npos)
            line += U'…';
        if (!line.empty())
            lines.push_back(line);
    }
    return lines;
}

Text first_readable_line(const std::string& bytes) {
    // The host's name comes here at every update, and seldom needs decoding.
    if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return c > ' ' && c <= '~'; }))
        return ascii_text(bytes);
    const std::vector<Text> lines = readable_lines(bytes);
    return lines.empty() ? Text() : lines.front();
}

struct Scaled {
    Text digits;
    char32_t prefix;
};

/// Gives `bytes` in at most three characters, such as "9.9" or "345". The unit is the smallest in
/// which `largest` is under 1000, so that "used" and "total" can share one.
Scaled scale_bytes(uint64_t bytes, uint64_t largest, uint64_t kilo) {
    const char* prefix = "KMGTP";
    uint64_t unit = kilo;
    for (; (largest + unit / 2) / unit >= 1000 && prefix[1]; prefix++)
        unit *= kilo;
    const auto tenths = static_cast<int64_t>((bytes * 10 + unit / 2) / unit);
    return {tenths < 100 ? number_text(tenths / 10) + U'.' + number_text(tenths % 10)
                         : number_text(static_cast<int64_t>((bytes + unit / 2) / unit)),
            static_cast<char32_t>(*prefix)};
}

Tile meter_tile(Icon icon, const Text& label, int percent) {
    return {.kind = Tile::Kind::Meter,
            .icon = icon,
            .label = label,
            .value = number_text(percent) + U'%',
            .widest = U"100%",
            .percents = {static_cast<uint8_t>(percent)}};
}

/// The percentage is rounded up, as df rounds it.
Tile usage_tile(Icon icon, const Text& label, const Usage& usage) {
    const uint64_t percent = (100 * usage.used_bytes + usage.total_bytes - 1) / usage.total_bytes;
    Tile tile = meter_tile(icon, label, static_cast<int>(percent));
    const Scaled used = scale_bytes(usage.used_bytes, usage.total_bytes, 1024);
    const Scaled total = scale_bytes(usage.total_bytes, usage.total_bytes, 1024);
    tile.long_value = used.digits + U'/' + total.digits + total.prefix + U"  " + tile.value;
    return tile;
}

/// Words that stand in place of a figure.
Tile trouble_tile(Icon icon, const Text& label, const Text& words) {
    return {.kind = Tile::Kind::Line,
            .icon = icon,
            .label = label,
            .value = words,
            .icon_is_optional = true};
}

void add_disk_tile(std::vector<Tile>& tiles, const Item& item, const DiskReading& disk) {
    if (!disk.usage) {
        tiles.push_back(trouble_tile(Icon::Disk, item.label,
                                     disk.trouble.empty() ? U"…" : ascii_text(disk.trouble)));
    } else if (disk.usage->total_bytes != 0) {
        tiles.push_back(usage_tile(Icon::Disk, item.label, *disk.usage));
        // The icon alone would be taken for the system's disk.
        tiles.back().icon_is_optional = item.label != U"Disk";
    }
}

Tile temperature_tile(int millicelsius, bool fahrenheit) {
    const int thousandths = fahrenheit ? millicelsius * 9 / 5 + 32000 : millicelsius;
    const Text digits = number_text((thousandths + (thousandths < 0 ? -500 : 500)) / 1000);
    const Text unit = fahrenheit ? U"°F" : U"°C";
    // A processor at rest is near 100°F, and the layout must stand still as it passes that.
    const size_t places = std::max<size_t>(digits.size(), fahrenheit ? 3 : 0);
    return {Tile::Kind::Fact, Icon::Thermometer, U"TEMP", digits + unit, Text(places, '8') + unit};
}

Tile clock_tile(int time_of_day, bool twelve_hours) {
    const int hour = time_of_day / 60;
    char text[32];
    std::snprintf(text, sizeof text, twelve_hours ? "%d:%02d" : "%02d:%02d",
                  twelve_hours ? (hour + 11) % 12 + 1 : hour, time_of_day % 60);
    return {.kind = Tile::Kind::Clock, .value = ascii_text(text), .widest = U"88:88"};
}

Tile rate_tile(Icon icon, uint64_t bytes_a_second) {
    const Scaled rate = scale_bytes(bytes_a_second, bytes_a_second, 1000);
    const bool upload = icon == Icon::Upload;
    return {.kind = Tile::Kind::Fact,
            .icon = icon,
            .value = rate.digits + rate.prefix,
            .widest = U"888M",
            .long_value = rate.digits + U' ' + (rate.prefix == 'K' ? U'k' : rate.prefix) + U"B/s",
            .follows_closely = upload};
}

Tile uptime_tile(uint64_t seconds) {
    const auto minutes = static_cast<int64_t>(seconds / 60);
    const int64_t hours = minutes / 60, days = hours / 24;
    const Text value = days >= 10    ? number_text(days) + U'd'
                       : days        ? number_text(days) + U"d " + number_text(hours % 24) + U'h'
                       : hours >= 10 ? number_text(hours) + U'h'
                       : hours       ? number_text(hours) + U"h " + number_text(minutes % 60) + U'm'
                                     : number_text(minutes) + U'm';
    return {.kind = Tile::Kind::Fact,
            .icon = Icon::Clock,
            .label = U"UP",
            .value = value,
            .widest = U"8h 88m"};
}

Tile address_tile(const Item& item, const std::vector<Address>& addresses, const Facts& facts) {
    Tile tile{item.label.empty() ? Tile::Kind::Fact : Tile::Kind::Line, Icon::Offline, item.label,
              !facts.addresses_are_known ? U"…"
              : item.argument.empty()    ? U"no network"
                                         : U"no address"};
    tile.icon_is_optional = true;
    if (addresses.empty())
        return tile;
    const Address& shown = addresses[facts.address_turn % addresses.size()];
    tile.icon = shown.link == Address::Link::Wifi    ? Icon::Wifi
                : shown.link == Address::Link::Wired ? Icon::Wired
                                                     : Icon::Globe;
    tile.widest = tile.value = ascii_text(shown.text);
    // Room is kept for the longest address, so that the layout stands still as they take turns.
    for (const Address& other : addresses)
        if (!other.is_ipv6() && other.text.size() > tile.widest.size())
            tile.widest = ascii_text(other.text);
    return tile;
}

void add_command_tiles(std::vector<Tile>& tiles, const Text& label,
                       const std::optional<std::string>& output) {
    std::vector<Text> lines = output ? readable_lines(*output) : std::vector<Text>{U"…"};
    if (lines.empty() && !label.empty())
        lines.emplace_back(U"-");
    if (lines.size() > most_output_lines) {
        lines.resize(most_output_lines);
        lines.back() += U" …";
    }
    for (size_t i = 0; i < lines.size(); i++)
        tiles.push_back({Tile::Kind::Line, Icon::None, i == 0 ? label : Text(), lines[i]});

    // Output such as "87%" gets a bar.
    if (lines.size() == 1 && lines[0].ends_with('%') && !label.empty())
        for (int percent = 0; percent <= 100; percent++)
            if (lines[0] == number_text(percent) + U'%')
                tiles.back() = meter_tile(Icon::None, label, percent);
}

/// Whether the text starts with an item that can have a label, and so is not a command.
bool takes_label(std::string_view text) {
    text = without_blanks(text);
    return text.starts_with("disk:") || text.starts_with("address:") || text.starts_with("ipv6:");
}

Item parse_item(std::string_view text) {
    const std::string word(without_blanks(text)), argument = word.substr(word.find(':') + 1);
    if (word.starts_with("disk:")) {
        if (!argument.starts_with('/'))
            throw UsageError("'" + word + "' needs a whole path, such as disk:/mnt/usb");
        const std::string name = base_name(argument.substr(0, argument.find_last_not_of('/') + 1));
        return {Item::Kind::Disk, name.empty() ? U"Disk" : first_readable_line(name), argument};
    }
    if (takes_label(word)) {
        if (argument.empty() || argument.size() >= IFNAMSIZ ||
            argument.find_first_of(" /:") != argument.npos)
            throw UsageError("'" + word + "' needs an interface's name, such as address:eth0");
        return {word.starts_with("ipv6") ? Item::Kind::Ipv6 : Item::Kind::Address,
                first_readable_line(argument), argument};
    }
    if (word == "clock:12")
        return {Item::Kind::Clock, {}, argument};
    const auto kind =
        Item::Kind(parse_choice(word, "each of --items",
                                {"host", "address", "ipv6", "cpu", "temperature", "memory", "disk",
                                 "network", "uptime", "voltage", "clock", "LABEL=COMMAND"}));
    return kind == Item::Kind::Disk ? Item{kind, U"Disk", "/"} : Item{kind};
}

/// Takes the first item off the list.
Item take_item(std::string& list) {
    const size_t end = std::min(list.find(','), list.size()), equals = list.find('=');
    // A path or an interface's name may have an "=" in it, and what follows must never be run.
    const bool has_label = equals < end && !takes_label(list);
    const std::string rest = has_label ? list.substr(equals + 1) : list;
    if (has_label && without_blanks(rest).empty())
        throw UsageError("--items has no command after '" + list + "'");
    // A command may have commas, so it takes all that follows its "=".
    const bool is_command = has_label && !takes_label(rest);
    Item item = is_command ? Item{Item::Kind::Command, {}, rest}
                           : parse_item(rest.substr(0, rest.find(',')));
    if (has_label)
        item.label = first_readable_line(list.substr(0, equals));
    list.erase(0, is_command ? list.size() : end + 1);
    return item;
}

/// The label of an item whose figure comes from the kernel's counters; otherwise null.
const char32_t* counter_label(Item::Kind kind) {
    return kind == Item::Kind::Cpu       ? U"CPU"
           : kind == Item::Kind::Memory  ? U"RAM"
           : kind == Item::Kind::Network ? U"NET"
           : kind == Item::Kind::Uptime  ? U"UP"
                                         : nullptr;
}

} // namespace

std::vector<Item> parse_items(const std::vector<std::string>& lists) {
    std::vector<Item> items;
    for (std::string list : lists) {
        if (list.empty())
            throw UsageError("--items needs at least one item");
        while (!list.empty())
            items.push_back(take_item(list));
    }
    return items;
}

std::vector<Item> default_items(Size panel) {
    if (panel.height <= 16)
        return parse_items({"voltage,host,address,cpu,memory,disk,temperature,uptime,network"});
    if (panel.width >= 128 && panel.height <= 64)
        return parse_items({"voltage,host,uptime,address,temperature,network,cpu,memory,disk"});
    return parse_items({"voltage,host,address,network,cpu,memory,disk,temperature,uptime"});
}

std::vector<Address> addresses_of(const Item& item, const std::vector<Address>& all) {
    std::vector<Address> ipv4 = best_addresses(all, false, item.argument),
                         ipv6 = best_addresses(all, true, item.argument);
    // A machine gives itself 169.254.x.x when it finds no IPv4 network.
    const bool no_ipv4 = ipv4.empty() || (ipv4[0].text.starts_with("169.254.") && !ipv6.empty());
    return item.kind == Item::Kind::Ipv6 || no_ipv4 ? ipv6 : ipv4;
}

std::vector<Tile> make_tiles(const std::vector<Item>& items, const Facts& facts) {
    const Readings& readings = facts.readings;
    std::vector<Tile> tiles;
    tiles.reserve(2 * items.size());
    auto disk = readings.disks.begin();
    auto output = facts.command_outputs.begin();
    for (const Item& item : items) {
        if (readings.counters_timed_out && counter_label(item.kind)) {
            tiles.push_back(trouble_tile(Icon::None, counter_label(item.kind), U"timed out"));
            continue;
        }
        switch (item.kind) {
        case Item::Kind::Voltage:
            if (readings.low_voltage)
                tiles.push_back({Tile::Kind::Warning, Icon::Lightning, {}, U"Low voltage"});
            break;
        case Item::Kind::Host:
            // A warning just before the name takes its place, so that the rest does not move.
            if (!readings.host.empty() &&
                (tiles.empty() || tiles.back().kind != Tile::Kind::Warning))
                tiles.push_back(
                    {Tile::Kind::Heading, Icon::None, {}, first_readable_line(readings.host)});
            break;
        case Item::Kind::Address:
        case Item::Kind::Ipv6:
            if (const auto addresses = addresses_of(item, facts.addresses);
                item.kind == Item::Kind::Address || !item.argument.empty() || !addresses.empty())
                tiles.push_back(address_tile(item, addresses, facts));
            break;
        case Item::Kind::Cpu:
            if (readings.cpu_percent)
                tiles.push_back(meter_tile(Icon::Cpu, U"CPU", *readings.cpu_percent));
            if (readings.cpu_percent && !readings.cpu_history.empty())
                tiles.push_back({.kind = Tile::Kind::Graph,
                                 .follows_closely = true,
                                 .percents = readings.cpu_history});
            break;
        case Item::Kind::Temperature:
            if (readings.thermometer_timed_out)
                tiles.push_back(trouble_tile(Icon::Thermometer, U"TEMP", U"timed out"));
            else if (readings.millicelsius)
                tiles.push_back(temperature_tile(*readings.millicelsius, item.argument == "F"));
            break;
        case Item::Kind::Memory:
            if (readings.memory)
                tiles.push_back(usage_tile(Icon::Memory, U"RAM", *readings.memory));
            break;
        case Item::Kind::Disk:
            add_disk_tile(tiles, item, *disk++);
            break;
        case Item::Kind::Network:
            if (readings.download && readings.upload) {
                tiles.push_back(rate_tile(Icon::Download, *readings.download));
                tiles.push_back(rate_tile(Icon::Upload, *readings.upload));
            }
            break;
        case Item::Kind::Uptime:
            if (readings.uptime_seconds)
                tiles.push_back(uptime_tile(*readings.uptime_seconds));
            break;
        case Item::Kind::Clock:
            tiles.push_back(clock_tile(facts.time_of_day, item.argument == "12"));
            break;
        case Item::Kind::Command:
            add_command_tiles(tiles, item.label, *output++);
            break;
        }
    }
    return tiles;
}

} // namespace pmoled::status
