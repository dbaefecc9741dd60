// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/start.hpp"

#include "common/panel_device.hpp"
#include "common/process.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/device_tree.hpp"
#include "oledctl/setup/wiring.hpp"
#include "oledctl/system/lock.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// udev has to load the modules first, which is slow on a Pi Zero.
constexpr int bind_patience_ms = 10000;
constexpr int bind_poll_ms = 50;

ToolResult load_overlay(const BootConfig& config, const std::string& name,
                        const std::vector<Parameter>& parameters) {
    std::vector<std::string> words{"dtoverlay", "-d", directory_of(config.overlay_prefix()), name};
    for (const Parameter& given : parameters)
        words.push_back(given.text());
    return run_tool(words);
}

/// Makes the buses that the running system lacks. The panel's overlay switches its own bus on, but
/// before the Pi 5, buses 0 and 10 are the channels of a multiplexer that has to be on too.
ToolResult load_buses(const BootConfig& config, const PanelEntry& entry, const DeviceTree& tree) {
    for (const BusLine& needed : bus_lines(config, entry)) {
        if (needed.text == "dtparam=i2c_vc=on" &&
            !tree.at(tree.resolve("i2c0")).at("..").is_enabled())
            if (ToolResult result = load_overlay(config, "dtparam", {{"i2c_vc", "on"}}); !result.ok)
                return result;
        const ConfigOverlay* maker = maker_of(config, needed.bus);
        if (!maker || tree.at(tree.resolve(needed.bus)).is_enabled())
            continue;
        std::vector<Parameter> own = maker->parameters;
        std::erase_if(own, [&](const Parameter& given) { return given.line != maker->line; });
        if (ToolResult result = load_overlay(config, maker->name, own); !result.ok)
            return result;
    }
    return {true, ""};
}

/// The panel's parameters for the dtoverlay command.
std::vector<Parameter> run_time_parameters(PanelEntry entry, const TreeNode& bus) {
    // An I2C controller reads its clock only as it starts, so a new one in the tree would be
    // untrue.
    if (!entry.is_spi() && entry.has("speed") && bus.is_enabled()) {
        const auto now = bus.cell("clock-frequency");
        if (now && *now != entry.number("speed", 0))
            warn("the bus is on already, at " + std::to_string(*now) +
                 " Hz; the new speed takes a reboot");
        entry.take("speed");
    }
    // This has to be last, as it takes away phandles by which other parameters find their nodes.
    entry.set({"run_time"});
    return entry.parameters;
}

} // namespace

bool stop_panel(const PanelEntry& entry) {
    // The program that it is lent to would lose it.
    const Lock no_loan_begins(Lock::Loans);
    if (PanelDevice{.device = entry.device_name()}.has_loan_record())
        return false;
    // Such as "0:  pmoled-i2c  panel=sh1106-128x64 rotate=180".
    for (const std::string& line : lines_of(run_tool({"dtoverlay", "-l"}).output)) {
        std::vector<std::string> words = split(line, ' ');
        std::erase(words, "");
        if (words.size() < 2 || words[1] != entry.overlay)
            continue;
        PanelEntry loaded{words[1], {}, {}};
        for (size_t i = 2; i < words.size(); i++)
            loaded.set(Parameter::parse(words[i]));
        if (loaded.place() == entry.place())
            return run_tool({"dtoverlay", "-r", line.substr(0, line.find(':'))}).ok;
    }
    return false;
}

std::optional<std::string> start_panel(const BootConfig& config, const PanelEntry& entry,
                                       std::string& why_not) {
    stop_panel(entry);
    const DeviceTree tree("");
    for (const std::string& name : tree.devices_at(tree.resolve(entry.bus()), entry.address())) {
        if (!name.starts_with("spidev")) {
            why_not = "the system started with " + name + " in that place";
            return {};
        }
    }

    const std::vector<PanelDevice> before = PanelDevice::all();
    ToolResult result = load_buses(config, entry, tree);
    if (result.ok)
        result = load_overlay(config, entry.overlay,
                              run_time_parameters(entry, tree.at(tree.resolve(entry.bus()))));
    why_not = result.ok ? "the driver did not take it" : result.output;
    for (int waited = 0; result.ok && waited < bind_patience_ms; waited += bind_poll_ms) {
        for (const PanelDevice& device : PanelDevice::all())
            if (!real_path(device.card).empty() &&
                std::none_of(before.begin(), before.end(),
                             [&](const PanelDevice& old) { return old.device == device.device; }))
                return device.card;
        usleep(bind_poll_ms * 1000);
    }
    return {};
}

} // namespace pmoled
