// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/start.hpp"

#include "common/panel_device.hpp"
#include "common/process.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/device_tree.hpp"
#include "oledctl/setup/running.hpp"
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

/// Makes the buses that the running system lacks. If the panel's overlay switched its bus on,
/// unloading it would take the bus from the programs that have it open, or wait for them.
ToolResult load_buses(const BootConfig& config, const PanelEntry& entry, const DeviceTree& tree) {
    const TreeNode bus = tree.at(tree.resolve(entry.bus().substr(0, entry.bus().find('/'))));
    // Before the Pi 5, buses 0 and 10 are the channels of a multiplexer that has to be on too.
    const bool is_off = bus.exists() && !(bus.is_enabled() && bus.at("..").is_enabled());
    for (const BusLine& needed : bus_lines(config, entry)) {
        if (is_off && needed.text.starts_with("dtparam=")) {
            std::vector<Parameter> on{
                Parameter::parse(needed.text.substr(needed.text.find('=') + 1))};
            if (entry.bus() == "i2c1" && entry.has("speed"))
                on.push_back({"i2c_arm_baudrate", entry.value("speed")});
            if (ToolResult result = load_overlay(config, "dtparam", on); !result.ok)
                return result;
        }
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

/// As stop_panel(). `why_not` stays empty unless the dtoverlay command has loaded the panel.
bool unload_panel(const PanelEntry& entry, std::string& why_not) {
    const Lock no_loan_begins(Lock::Loans);
    // Such as "0:  pmoled-i2c  panel=sh1106-128x64 rotate=180".
    const std::vector<std::string> lines = lines_of(run_tool({"dtoverlay", "-l"}).output);
    for (const std::string& line : lines) {
        std::vector<std::string> words = split(line, ' ');
        std::erase(words, "");
        if (words.size() < 2 || words[1] != entry.overlay)
            continue;
        PanelEntry loaded{words[1], {}, {}};
        for (size_t i = 2; i < words.size(); i++)
            loaded.set(Parameter::parse(words[i]));
        if (loaded.place() != entry.place())
            continue;
        // "dtoverlay -r" takes away every later overlay too, and then loads it again.
        if (&line != &lines.back())
            why_not = "that would disturb the overlays loaded after it";
        else if (running_panel(entry, "")
                     .value_or(PanelDevice{.device = entry.device_name()})
                     .has_loan_record())
            why_not = "the panel is lent to a program";
        return why_not.empty() && run_tool({"dtoverlay", "-r", line.substr(0, line.find(':'))}).ok;
    }
    return false;
}

} // namespace

bool stop_panel(const PanelEntry& entry) {
    std::string why_not;
    return unload_panel(entry, why_not);
}

std::optional<std::string> start_panel(const BootConfig& config, const PanelEntry& entry,
                                       std::string& why_not) {
    if (const ConfigLine* line = changed_bus_line(config, entry))
        why_not = "its bus is running with other settings than " + line->where() + " has";
    else
        unload_panel(entry, why_not);
    if (!why_not.empty())
        return {};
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
                !std::ranges::count(before, device.device, &PanelDevice::device))
                return device.card;
        usleep(bind_poll_ms * 1000);
    }
    return {};
}

} // namespace pmoled
