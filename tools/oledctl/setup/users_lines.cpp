// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/users_lines.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/block.hpp"
#include "oledctl/setup/wiring.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// Whether the line stands where setup puts its own.
bool is_unfiltered_in_block(const ConfigLine& line, const std::string& path) {
    return line.in_block && line.file == path && line.filters.empty();
}

/// A bus that this model lacks has no lines.
std::vector<BusLine> bus_lines_if_any(const BootConfig& config, const PanelEntry& panel) {
    try {
        return bus_lines(config, panel);
    } catch (const UsageError&) {
        return {};
    }
}

/// Adds the numbers of the block's lines that setup would write for these buses.
void add_bus_lines(std::set<int>& ours, const BootConfig& config, const std::string& path,
                   const std::vector<BusLine>& buses) {
    for (const ConfigLine& line : config.lines)
        if (is_unfiltered_in_block(line, path) &&
            std::ranges::count(buses, line.text, &BusLine::text))
            ours.insert(line.number);
    for (const ConfigOverlay& overlay : config.overlays) {
        const ConfigLine& line = config.lines[overlay.line];
        const std::string bus = bus_made_by(overlay);
        if (!is_unfiltered_in_block(line, path) || bus.empty() ||
            !std::ranges::count(buses, bus, &BusLine::bus))
            continue;
        // Setup gives parameters to only these two, and only on the overlay's own line.
        const bool takes_settings = overlay.name == "i2c-gpio" || overlay.name == "i2c-mux";
        const auto is_users = [&](const Parameter& given) {
            return given.line == overlay.line ? !takes_settings
                                              : !ours.contains(config.lines[given.line].number);
        };
        if (std::ranges::any_of(overlay.parameters, is_users))
            ours.erase(line.number);
        else
            ours.insert(line.number);
    }
}

} // namespace

BootConfig with_users_lines_outside_block(const BootConfig& config) {
    std::vector<FileContent> files = config.files;
    const std::vector<PanelEntry> panels = PanelEntry::all_in(config);
    for (FileContent& file : files) {
        if (file.text.find(block_begin_mark) == std::string::npos)
            continue;
        std::set<int> ours;
        std::vector<BusLine> buses;
        for (const PanelEntry& panel : panels) {
            if (panel.is_stock() ||
                !is_unfiltered_in_block(config.lines[panel.lines[0]], file.path))
                continue;
            for (const size_t index : panel.lines)
                if (is_unfiltered_in_block(config.lines[index], file.path))
                    ours.insert(config.lines[index].number);
            for (const BusLine& line : bus_lines_if_any(config, panel))
                buses.push_back(line);
        }
        const int first_panel = ours.empty() ? 0 : *ours.begin();
        add_bus_lines(ours, config, file.path, buses);
        move_out_of_block(file, ours, first_panel);
    }
    return config.with(files);
}

} // namespace pmoled
