// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/running.hpp"

#include "oledctl/drive/drive.hpp"
#include "oledctl/setup/device_tree.hpp"
#include "oledctl/setup/neighbours.hpp"
#include "oledctl/setup/wiring.hpp"

namespace pmoled {
namespace {

/// A Raspberry Pi's GPIO takes three cells: its controller, its number and its flags.
std::optional<uint32_t> gpio_in(const TreeNode& node, const char* property, size_t index = 0) {
    return node.cell(property, 3 * index + 1);
}

bool runs_as_made(const TreeNode& bus, const ConfigOverlay& maker, const PanelEntry& entry) {
    if (maker.name == "i2c-gpio") {
        const bool listed = bus.has("gpios");
        return gpio_in(bus, listed ? "gpios" : "sda-gpios") == maker.number("i2c_gpio_sda", 23) &&
               (listed ? gpio_in(bus, "gpios", 1) : gpio_in(bus, "scl-gpios")) ==
                   maker.number("i2c_gpio_scl", 24);
    }
    if (const std::string chip = bus.text("compatible"); maker.name == "i2c-mux")
        return maker.find(chip.substr(chip.find(',') + 1));
    return !bus.has("cs-gpios") || gpio_in(bus, "cs-gpios", entry.address());
}

} // namespace

bool is_at_place_of(const PanelDevice& panel, const PanelEntry& entry) {
    // Where the kernel picks the bus's number, only the device tree can tell.
    const DeviceTree tree("");
    const std::string node = tree.node_of(panel.sysfs);
    return panel.device == entry.device_name() ||
           (directory_of(node) == tree.resolve(entry.bus()) &&
            tree.at(node).cell("reg") == entry.address());
}

std::optional<PanelDevice> running_panel(const PanelEntry& entry, const std::string& root) {
    if (root.empty())
        for (const PanelDevice& panel : PanelDevice::all_even_if_lent())
            if (is_at_place_of(panel, entry))
                return panel;
    return {};
}

const ConfigLine* changed_bus_line(const BootConfig& config, const PanelEntry& entry) {
    const DeviceTree tree(config.root);
    for (const BusLine& needed : bus_lines(config, entry)) {
        const ConfigOverlay* maker = maker_of(config, needed.bus);
        const TreeNode bus = tree.at(tree.resolve(needed.bus));
        if (maker && bus.is_enabled() && !runs_as_made(bus, *maker, entry))
            return &config.lines[maker->line];
    }
    return nullptr;
}

std::vector<std::string> changed_parameters(const BootConfig& config, const PanelEntry& entry,
                                            const PanelDevice& panel) {
    std::vector<std::string> names;
    const auto compare = [&](const char* name, const auto& now, const auto& next) {
        if (now != next)
            names.emplace_back(name);
    };
    pmoled_config next = entry.check_values();
    drive::finish(next);
    const pmoled_config now = drive::running_config(panel).value_or(next);
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        compare(property->parameter, drive::value_of(now, *property),
                drive::value_of(next, *property));

    const TreeNode node = TreeNode::of_device(panel.sysfs);
    compare("label", panel.label, entry.value("label"));
    compare("ext_vcc", node.has("vcc-supply"), entry.is_on("ext_vcc"));
    compare("reset_pin", gpio_in(node, "reset-gpios"), entry.reset_pin());
    compare("dc_pin", gpio_in(node, "dc-gpios"), entry.dc_pin());
    if (entry.is_spi())
        compare("speed", node.cell("spi-max-frequency"), entry.number("speed", 10000000));
    else if (const auto hz = node.at("..").cell("clock-frequency");
             hz && !rival_clock(config, entry))
        compare("speed", *hz, entry.number("speed", *hz));
    return names;
}

} // namespace pmoled
