// SPDX-License-Identifier: GPL-2.0-only
#include "vm/device_tree.hpp"

#include <stdexcept>

extern "C" {
#include <libfdt.h>
}

namespace pmoled::vm {

Property::Property(std::string name) : name(std::move(name)) {}

Property::Property(std::string name, uint32_t number)
    : Property(std::move(name), std::vector{number}) {}

Property::Property(std::string name, const std::string& text)
    : name(std::move(name)), bytes(text + '\0') {}

Property::Property(std::string name, const std::vector<uint32_t>& cells) : name(std::move(name)) {
    for (const uint32_t cell : cells)
        for (int shift = 24; shift >= 0; shift -= 8)
            bytes += static_cast<char>(cell >> shift);
}

namespace {

int checked(int result) {
    if (result < 0)
        throw std::runtime_error(std::string("device tree: ") + fdt_strerror(result));
    return result;
}

int add_node(void* tree, int parent, const std::string& name, const std::vector<Property>& all) {
    const int node = checked(fdt_add_subnode(tree, parent, name.c_str()));
    for (const auto& [key, bytes] : all)
        checked(fdt_setprop(tree, node, key.c_str(), bytes.data(), int(bytes.size())));
    return node;
}

std::vector<Property> panel_properties(const BoardOptions& options, int slot) {
    const auto phandle = [&](vbus_signal signal) { return vbus_phandle(slot, signal); };
    const auto gpio = [&](vbus_signal line, uint32_t active_low) {
        return std::vector<uint32_t>{phandle(line), line, active_low};
    };

    std::vector<Property> all{{"reg", options.bus == Bus::I2c ? options.address : 0}};
    if (options.bus != Bus::I2c)
        all.emplace_back("spi-max-frequency", bus_hz(options));
    if (!options.node) {
        all.emplace_back("compatible", "rohm,dh2228fv"); // one of those that spidev takes
        return all;
    }

    all.emplace_back("compatible", sim::find_module(options.panel).compatible);
    if (options.reset_line)
        all.emplace_back("reset-gpios", gpio(VBUS_RESET, 1));
    if (options.bus == Bus::Spi4)
        all.emplace_back("dc-gpios", gpio(VBUS_DC, 0));
    if (options.rails != Rails::None)
        all.emplace_back("vdd-supply", phandle(VBUS_VDD));
    if (options.rails == Rails::Pump)
        all.emplace_back("vbat-supply", phandle(VBUS_VBAT));
    if (options.rails == Rails::External)
        all.emplace_back("vcc-supply", phandle(VBUS_VCC));
    all.insert(all.end(), options.properties.begin(), options.properties.end());
    return all;
}

} // namespace

uint32_t bus_hz(const BoardOptions& options) {
    if (options.bus_hz != 0)
        return options.bus_hz;
    return options.bus == Bus::I2c ? 400'000 : 50'000'000;
}

std::vector<char> device_tree(const BoardOptions& options, int slot) {
    std::vector<char> tree(4096);
    checked(fdt_create_empty_tree(tree.data(), int(tree.size())));

    const bool i2c = options.bus == Bus::I2c;
    std::vector<Property> bus{{"#address-cells", 1}, {"#size-cells", 0}};
    if (i2c)
        bus.emplace_back("clock-frequency", bus_hz(options));
    const int parent = add_node(tree.data(), 0, i2c ? "i2c" : "spi", bus);
    if (options.node || !i2c)
        add_node(tree.data(), parent, "oled", panel_properties(options, slot));

    checked(fdt_pack(tree.data()));
    tree.resize(fdt_totalsize(tree.data()));
    return tree;
}

} // namespace pmoled::vm
