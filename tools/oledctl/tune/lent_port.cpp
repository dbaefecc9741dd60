// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/tune/lent_port.hpp"

#include "common/tree_node.hpp"
#include "oledctl/probe/bus.hpp"

namespace pmoled::tune {
namespace {

/// The line that a property such as "reset-gpios" names, if the node has it. `usually_active_low`
/// is its flag on a board with no inverter.
std::optional<GpioName> line_of(const TreeNode& panel, const std::string& property,
                                bool usually_active_low) {
    if (!panel.has(property))
        return {};
    for (const std::string& chip : find_paths("/sys/bus/gpio/devices/gpiochip*")) {
        const TreeNode controller = TreeNode::of_device(chip);
        const uint32_t cells = controller.cell("#gpio-cells").value_or(0);
        if (controller.cell("phandle") != panel.cell(property) || (cells != 2 && cells != 3))
            continue;
        // Allwinner's controllers take a bank of 32 lines before the line.
        const uint32_t bank = cells == 3 ? panel.cell(property, 1).value_or(0) : 0;
        const uint32_t line = 32 * bank + panel.cell(property, cells - 1).value_or(0);
        const bool active_low = panel.cell(property, cells).value_or(0) & 1;
        return GpioName{base_name(chip), std::to_string(line), line,
                        active_low != usually_active_low};
    }
    throw Error("cannot find the GPIO chip of the panel's " + property);
}

} // namespace

std::unique_ptr<Port> open_lent_port(const PanelDevice& device, const drm_pmoled_info& info) {
    const TreeNode node = TreeNode::of_device(device.sysfs);
    const auto reset = line_of(node, "reset-gpios", true);
    if (const auto place = I2cPlace::of_device(device.device)) {
        auto port = open_i2c_at(*place, reset);
        constexpr size_t control_byte = 1;
        port->limit_messages(info.max_message - control_byte);
        return port;
    }
    const BusName bus = parse_bus(device.device, "the panel's bus");
    auto port = open_spi(bus.number, bus.chip_select.value_or(0), info.bus_hz,
                         line_of(node, "dc-gpios", false), reset);
    port->limit_messages(info.max_message);
    return port;
}

} // namespace pmoled::tune
