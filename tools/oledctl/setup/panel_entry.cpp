// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/panel_entry.hpp"

#include "common/panel_device.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/parameters.hpp"
#include "oledctl/setup/property_values.hpp"

#include <algorithm>
#include <cstdio>
#include <cstring>

namespace pmoled {
namespace {

constexpr std::string_view panel_overlays[] = {
    "pmoled-i2c", "pmoled-spi",  "ssd1306",     "ssd1306-spi",
    "sh1106-spi", "ssd1327-spi", "ssd1331-spi", "ssd1351-spi",
};

/// Those of the stock overlays that pmoled's do not have.
constexpr std::string_view stock_parameters[] = {"offset",   "normal", "sequential", "remapped",
                                                 "inverted", "fps",    "debug"};

const WiringParameter* wiring_parameter(std::string_view name, bool spi) {
    for (const WiringParameter& row : wiring_parameters)
        if (row.name == name && (spi ? row.on_spi : row.on_i2c))
            return &row;
    return nullptr;
}

bool takes_parameter(bool spi, std::string_view name) {
    const pmoled_property* property = property_of(name);
    return wiring_parameter(name, spi) || (property && !(spi && property->i2c_only));
}

UsageError refusal(const Parameter& given, const std::string& allowed) {
    return UsageError("'" + given.text() + "' will not do: " + given.name + " is " + allowed);
}

void check_switch(const Parameter& given) {
    const std::string& value = given.value;
    if (given.is_on() && !value.empty() && value != "on" && value != "yes" && value != "y" &&
        value != "true" && value != "1")
        throw refusal(given, "on or off");
}

void check_wiring_value(const Parameter& given, const WiringParameter& row) {
    if (row.kind == WiringValue::Switch) {
        check_switch(given);
    } else if (row.kind == WiringValue::Choice) {
        const std::vector<std::string> choices = split(row.choices, ' ');
        parse_choice(given.value, given.name, {choices.begin(), choices.end()});
    } else if (row.kind == WiringValue::Number) {
        const auto number = firmware_number(given.value);
        if (!number || *number < row.min || *number > row.max)
            throw refusal(given, given.name == "address"
                                     ? "0x3c (a board marked 0x78) or 0x3d (marked 0x7A)"
                                     : std::to_string(row.min) + " to " + std::to_string(row.max));
    } else if (given.name == "label" && given.value.size() > 31) {
        throw refusal(given, "at most 31 characters");
    }
}

void set_property(pmoled_config& config, const Parameter& given, const pmoled_property& property) {
    if (property.type == PMOLED_PROPERTY_FLAG) {
        check_switch(given);
        pmoled_config_set(&config, &property, given.is_on());
        return;
    }
    const auto number = firmware_number(given.value);
    if (property.type == PMOLED_PROPERTY_WORD
            ? pmoled_config_set_word(&config, &property, given.value.c_str())
            : number && pmoled_config_set(&config, &property, *number))
        return;
    throw refusal(given, property.choices ? property.allowed
                                          : (property.zero_is_off ? "0, or " : "") +
                                                std::to_string(property.min) + " to " +
                                                std::to_string(property.max));
}

/// The driver's reason, with the overlay's names in place of the device tree's.
std::string in_overlay_terms(std::string reason) {
    if (reason.starts_with("dc-gpios"))
        return "the controller has no 3-wire SPI: wire its D/C pin, and use the bus spi";
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (const size_t at = reason.find(property->name); at != reason.npos)
            reason.replace(at, std::strlen(property->name), property->parameter);
    return reason;
}

/// What would be right for the property that the driver's reason starts with.
std::string advice_on(std::string_view reason, const pmoled_config& config) {
    const pmoled_controller& chip = *config.panel.controller;
    std::string advice;
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (property->type != PMOLED_PROPERTY_FLAG &&
            reason.starts_with(property->name + std::string(" ")))
            advice = "Here " + legal_values(config, *property) + ".\n";
    if (reason.find("RAM") != reason.npos)
        advice += std::string("The ") + chip.name + " has RAM for " + std::to_string(chip.columns) +
                  "x" + std::to_string(pmoled_ram_rows(&chip)) + " pixels. ";
    return advice + "If your chip may be another, 'oledctl probe' finds out.";
}

} // namespace

std::vector<PanelEntry> PanelEntry::all_in(const BootConfig& config) {
    std::vector<PanelEntry> entries;
    for (const ConfigOverlay& found : config.overlays) {
        if (!std::ranges::count(panel_overlays, found.name))
            continue;
        PanelEntry entry{found.name, {}, {found.line}};
        std::vector<size_t> shared;
        for (const Parameter& given : found.parameters) {
            const bool stock = entry.is_stock() && std::ranges::count(stock_parameters, given.name);
            if (given.line == found.line || stock || takes_parameter(entry.is_spi(), given.name))
                entry.set(given);
            else
                shared.push_back(given.line);
            if (entry.lines.back() != given.line)
                entry.lines.push_back(given.line);
        }
        std::erase_if(entry.lines,
                      [&](size_t line) { return std::ranges::binary_search(shared, line); });
        entries.push_back(entry);
    }
    return entries;
}

bool PanelEntry::has(std::string_view name) const {
    return std::ranges::count(parameters, name, &Parameter::name) > 0;
}

bool PanelEntry::is_on(std::string_view name) const {
    return Parameter{"", value(name, "off")}.is_on();
}

std::string PanelEntry::value(std::string_view name, const std::string& fallback) const {
    for (const Parameter& given : parameters)
        if (given.name == name)
            return given.value;
    return fallback;
}

unsigned long PanelEntry::number(std::string_view name, unsigned long fallback) const {
    return firmware_number(value(name)).value_or(fallback);
}

void PanelEntry::set(const Parameter& parameter) {
    for (Parameter& given : parameters) {
        if (given.name == parameter.name) {
            given = parameter;
            return;
        }
    }
    parameters.push_back(parameter);
}

std::optional<std::string> PanelEntry::take(std::string_view name) {
    if (!has(name))
        return {};
    const std::string taken = value(name);
    std::erase_if(parameters, [&](const Parameter& given) { return given.name == name; });
    return taken;
}

std::string PanelEntry::panel() const {
    return is_stock() ? overlay : value("panel", "ssd1306-128x64");
}

std::string PanelEntry::bus() const {
    if (is_spi())
        return "spi" + value("bus", "0");
    const std::string number = value("bus", "1");
    return value("i2c_path", number == "gpio" ? "i2c_gpio" : "i2c" + number);
}

unsigned long PanelEntry::address() const {
    return is_spi() ? number("cs", 0) : number("address", 0x3c);
}

std::string PanelEntry::device_name() const {
    const std::string node = bus();
    if (is_spi())
        return node + "." + std::to_string(address());
    // The i2c-gpio overlay puts the bus's number in its node's name.
    const auto index = node.starts_with("/i2c@") ? firmware_number("0x" + node.substr(5))
                       : node.starts_with("i2c") ? firmware_number(node.substr(3))
                                                 : std::nullopt;
    return index ? I2cPlace{unsigned(*index), unsigned(address())}.device() : "";
}

std::string PanelEntry::place() const {
    const std::string name = device_name();
    return name.empty() ? "0x" + unit_address(address()) + " on " + bus() : name;
}

std::optional<unsigned long> PanelEntry::reset_pin() const {
    if (is_spi() ? is_on("no_reset") : !has("reset_pin"))
        return {};
    return number("reset_pin", 25);
}

std::optional<unsigned long> PanelEntry::dc_pin() const {
    if (!is_spi() || is_on("3wire"))
        return {};
    return number("dc_pin", 24);
}

std::vector<std::string> PanelEntry::words() const {
    std::vector<std::string> list;
    for (const Parameter& given : parameters)
        list.push_back(given.text());
    return list;
}

pmoled_config PanelEntry::check_values() const {
    if (!row())
        throw unknown_name_error("panel", panel(), panel_names());

    pmoled_config config;
    pmoled_config_init(&config, row());
    for (const Parameter& given : parameters) {
        if (!takes_parameter(is_spi(), given.name) && takes_parameter(!is_spi(), given.name))
            throw UsageError(
                "'" + given.text() + "' is for " +
                (is_spi() ? "I2C, and the panel is on SPI" : "SPI, and the panel is on I2C"));
        if (!takes_parameter(is_spi(), given.name))
            throw unknown_name_error("parameter", given.name, parameter_names(is_spi()));
        if (const WiringParameter* wiring = wiring_parameter(given.name, is_spi()))
            check_wiring_value(given, *wiring);
        else
            set_property(config, given, *property_of(given.name));
    }

    config.three_wire = is_spi() && is_on("3wire");
    config.panel.external_vcc = is_on("ext_vcc");
    return config;
}

pmoled_config PanelEntry::check() const {
    pmoled_config config = check_values();
    if (const char* problem = pmoled_config_finish(&config))
        throw UsageError(panel() + " cannot be set so: " + in_overlay_terms(problem),
                         advice_on(problem, config));
    return config;
}

const pmoled_property* property_of(std::string_view parameter) {
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (property->parameter == parameter)
            return property;
    return nullptr;
}

std::vector<std::string> parameter_names(bool spi) {
    std::vector<std::string> names;
    for (const WiringParameter& row : wiring_parameters)
        if (spi ? row.on_spi : row.on_i2c)
            names.emplace_back(row.name);
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (!(spi && property->i2c_only))
            names.emplace_back(property->parameter);
    return names;
}

std::string unit_address(unsigned long number) {
    char text[20];
    std::snprintf(text, sizeof text, "%lx", number);
    return text;
}

} // namespace pmoled
