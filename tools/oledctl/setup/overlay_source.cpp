// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/overlay_source.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/boards.hpp"
#include "oledctl/setup/names.hpp"

namespace pmoled {
namespace {

/// The option for each bus of the tree that is of the entry's kind. One that is off has no number.
std::string list_of_buses(const PanelEntry& entry, const DeviceTree& tree) {
    std::string list;
    for (const auto& [node, name] : tree.buses(entry.is_spi() ? "spi" : "i2c"))
        list +=
            "\n  --bus " + (!name.empty() ? name + (entry.is_spi() ? ".0  (" : "  (") + node + ")"
                            : tree.at(node).is_enabled()     ? node
                            : tree.at(node).has("pinctrl-0") ? node + "  (off)"
                                                             : node + "  (off, and has no pins)");
    return list.empty() ? "The device tree has no such buses." : "Choose from:" + list;
}

/// "LINE", "gpiochipN:LINE" or "LABEL:LINE" as the cells of a property.
std::string gpio_cells(const DeviceTree& tree, const std::string& typed, bool active_low) {
    const GpioName name = parse_gpio(typed, "the GPIO");
    std::string node = tree.labelled(name.chip);
    if (!tree.at(node).exists())
        node =
            tree.node_of("/sys/bus/gpio/devices/" + (name.chip.empty() ? "gpiochip0" : name.chip));
    const unsigned long count = tree.at(node).cell("#gpio-cells").value_or(0);
    const std::string label = tree.label_of(node);
    const auto phandle = tree.at(node).cell("phandle");
    if (!name.offset || node.empty() || count < 2 || count > 3 || (label.empty() && !phandle))
        throw UsageError(
            "the device tree has no GPIO " + typed,
            "Give its chip and its number there, as gpioinfo shows them: gpiochip1:6.");

    // Allwinner's controllers take a bank of 32, and the line in it.
    const std::string line =
        count == 2 ? std::to_string(*name.offset)
                   : std::to_string(*name.offset / 32) + " " + std::to_string(*name.offset % 32);
    return "<" + (label.empty() ? std::to_string(*phandle) : "&" + label) + " " + line +
           (active_low ? " 1>" : " 0>");
}

/// The lines for the parameters that set one property each.
std::vector<std::string> setting_lines(const PanelEntry& entry) {
    std::vector<std::string> lines;
    if (entry.has("label"))
        lines.push_back("label = \"" + entry.value("label") + "\";");
    for (const Parameter& given : entry.parameters) {
        const pmoled_property* property = property_of(given.name);
        if (property && property->type == PMOLED_PROPERTY_NUMBER)
            lines.push_back(property->name + (" = <" + given.value + ">;"));
        else if (property && property->type == PMOLED_PROPERTY_WORD)
            lines.push_back(property->name + (" = \"" + given.value + "\";"));
        else if (property && given.is_on())
            lines.push_back(property->name + std::string(";"));
    }
    return lines;
}

std::string fragment(int number, const std::string& target, const std::string& body) {
    return "\n\tfragment@" + std::to_string(number) + " {\n\t\ttarget-path = \"" + target +
           "\";\n\n\t\t__overlay__ {\n" + body + "\t\t};\n\t};\n";
}

std::string child_node(const std::string& name, const std::vector<std::string>& lines) {
    std::string text = "\t\t\t" + name + " {\n";
    for (const std::string& line : lines)
        text += "\t\t\t\t" + line + "\n";
    return text + "\t\t\t};\n";
}

} // namespace

std::string bus_node_for(const Request& request, const DeviceTree& tree) {
    const PanelEntry& entry = request.entry;
    const std::string hint = list_of_buses(entry, tree);
    if (!request.bus_settings.parameters.empty())
        throw UsageError("'" + request.bus_settings.words()[0] + "' is for a Raspberry Pi", hint);
    if (!entry.has("i2c_path") && !entry.has("bus") && !(entry.is_spi() && entry.has("cs")))
        throw UsageError("this is no Raspberry Pi, so the bus must be named", hint);

    // A bus that is switched off has no device yet, but may have an alias or a label.
    const std::string name = entry.value("i2c_path", entry.bus());
    const std::string sysfs =
        entry.is_spi() ? "/sys/class/spi_master/spi" : "/sys/bus/i2c/devices/i2c-";
    const std::string running =
        entry.has("i2c_path") ? "" : tree.node_of(sysfs + entry.value("bus", "0"));
    for (const std::string& node : {running, tree.resolve(name), tree.labelled(name)})
        if (tree.at(node).exists())
            return node;
    throw UsageError("the device tree has no bus " + name, hint);
}

std::string overlay_source(Request request, const DeviceTree& tree) {
    const std::string bus = bus_node_for(request, tree);
    PanelEntry& entry = request.entry;
    entry.take("i2c_path");
    entry.take("bus");
    const auto dc = entry.is_spi() ? entry.take("dc_pin") : std::nullopt;
    const auto reset = entry.take("reset_pin");
    // A board's row has a Raspberry Pi's pins, and a wrong output could do harm.
    for (const auto& pin : {dc, reset})
        if (pin && request.board && pin->find(':') == std::string::npos)
            throw UsageError("the GPIOs of " + std::string(request.board->name) +
                             " are a Raspberry Pi's: give this board's, as CHIP:LINE");
    if (entry.is_spi() && dc.has_value() == entry.is_on("3wire"))
        throw UsageError("SPI needs either --dc, with the GPIO of the D/C pin, or 3wire");
    const pmoled_panel panel = entry.check().panel;

    const std::string address = unit_address(entry.address());
    std::vector<std::string> lines{std::string("compatible = \"") + panel.vendor + "," +
                                       panel.name + "\";",
                                   "reg = <0x" + address + ">;"};
    if (entry.is_spi())
        lines.push_back("spi-max-frequency = <" +
                        entry.value("speed", std::to_string(pmoled_panel_max_spi_hz(&panel))) +
                        ">;");
    if (dc)
        lines.push_back("dc-gpios = " + gpio_cells(tree, *dc, false) + ";");
    if (reset && !entry.is_on("no_reset")) {
        if (dc && gpio_cells(tree, *dc, true) == gpio_cells(tree, *reset, true))
            throw UsageError("GPIO " + *dc + " cannot be both D/C and RES");
        lines.push_back("reset-gpios = " + gpio_cells(tree, *reset, true) + ";");
    }
    if (panel.external_vcc)
        lines.emplace_back("vcc-supply = <&panel_vcc>;");
    for (const std::string& line : setting_lines(entry))
        lines.push_back(line);

    std::string body = "\t\t\t#address-cells = <1>;\n\t\t\t#size-cells = <0>;\n"
                       "\t\t\tstatus = \"okay\";\n";
    if (!entry.is_spi() && entry.has("speed"))
        body += "\t\t\tclock-frequency = <" + entry.value("speed") + ">;\n";

    std::string text = std::string("// ") + panel.name + " on " + bus + ", by oledctl setup.\n" +
                       "/dts-v1/;\n/plugin/;\n\n/ {\n\tcompatible = \"" +
                       tree.at("/").text("compatible") + "\";\n";
    int count = 0;
    for (const std::string& rival : tree.devices_at(bus, entry.address()))
        if (rival != "display@" + address)
            text += fragment(count++, bus + "/" + rival, "\t\t\tstatus = \"disabled\";\n");
    text += fragment(count++, bus, body + "\n" + child_node("display@" + address, lines));
    if (panel.external_vcc)
        text += fragment(count, "/",
                         child_node("panel_vcc: regulator-" + name_key(bus) + "-" + address,
                                    {"compatible = \"regulator-fixed\";",
                                     "regulator-name = \"pmoled-vcc\";", "regulator-always-on;"}));
    return text + "};\n";
}

} // namespace pmoled
