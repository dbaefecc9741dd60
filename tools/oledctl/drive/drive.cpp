// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drive/drive.hpp"

#include "common/tree_node.hpp"
#include "oledctl/cli/parse.hpp"

namespace pmoled::drive {
namespace {

bool is_about_drive(const pmoled_property& property) {
    const std::string_view name = property.parameter;
    if (!pmoled_property_overrides_panel(&property))
        return name.starts_with("mirror_");
    return !name.starts_with("width") && !name.starts_with("height") && name != "page_mode";
}

/// A setting that the chip lacks is 0, and can be nothing else.
bool chip_has(const pmoled_config& config, const pmoled_property& property) {
    const std::string_view name = property.parameter;
    if (name.starts_with("pump") && !pmoled_panel_has_pump(&config.panel))
        return false;
    return name.ends_with("_offset") || value_of(config, property) || stepped(config, property, 1);
}

/// The driver also takes values of the pump that switch it off, or that only some chips have.
bool is_offered(const pmoled_config& config, const pmoled_property& property) {
    return property.parameter != std::string_view("pump") || !volts_text(config, property).empty();
}

} // namespace

std::optional<pmoled_config> running_config(const PanelDevice& device) {
    const pmoled_panel* row = pmoled_panel_find(device.panel.c_str());
    if (!row)
        return {};
    pmoled_config config;
    pmoled_config_init(&config, row);
    const TreeNode node = TreeNode::of_device(device.sysfs);
    for (const pmoled_property* property = pmoled_properties; property->name; property++) {
        if (!node.has(property->name))
            continue;
        if (property->type == PMOLED_PROPERTY_WORD)
            pmoled_config_set_word(&config, property, node.text(property->name).c_str());
        else if (property->type == PMOLED_PROPERTY_FLAG)
            pmoled_config_set(&config, property, 1);
        else
            pmoled_config_set(&config, property, node.cell(property->name).value_or(0));
    }
    config.panel.external_vcc = node.has("vcc-supply");
    return finish(config) ? std::optional(config) : std::nullopt;
}

pmoled_config default_config(const pmoled_config& config) {
    pmoled_config defaults;
    pmoled_config_init(&defaults, pmoled_panel_find(config.panel.name));
    return defaults;
}

bool finish(pmoled_config& config) {
    const bool legal = !pmoled_config_finish(&config);
    config.internal_iref = false;
    return legal;
}

std::vector<const pmoled_property*> properties_of(const pmoled_config& config) {
    std::vector<const pmoled_property*> rows;
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (is_about_drive(*property) && chip_has(config, *property))
            rows.push_back(property);
    return rows;
}

uint32_t value_of(const pmoled_config& config, const pmoled_property& property) {
    const void* member = reinterpret_cast<const char*>(&config) + property.offset;
    return property.type == PMOLED_PROPERTY_FLAG ? *static_cast<const bool*>(member)
                                                 : *static_cast<const uint32_t*>(member);
}

std::string value_text(const pmoled_config& config, const pmoled_property& property) {
    const uint32_t value = value_of(config, property);
    if (property.type == PMOLED_PROPERTY_FLAG)
        return value ? "on" : "off";
    for (const pmoled_choice* choice = property.choices; choice && choice->word; choice++)
        if (choice->value == value)
            return choice->word;
    const std::string_view name = property.parameter;
    const bool is_command_byte =
        is_about_drive(property) && name != "contrast" && !name.ends_with("_offset");
    return is_command_byte ? hex_byte(value) : std::to_string(value);
}

std::string parameter_text(const pmoled_config& config, const pmoled_property& property) {
    return property.parameter + ("=" + value_text(config, property));
}

std::string differences(const pmoled_config& config, const pmoled_config& other) {
    std::string text;
    for (const pmoled_property* property : properties_of(config))
        if (value_of(config, *property) != value_of(other, *property))
            text += (text.empty() ? "" : " ") + parameter_text(config, *property);
    return text;
}

std::string volts_text(const pmoled_config& config, const pmoled_property& property) {
    // These are from Documentation/controllers.md, section 5.
    static constexpr struct {
        int chip;
        std::string_view setting;
        const char* volts;
    } known[] = {
        {PMOLED_SSD1306, "pump=0x14", "7.5 V"},
        {PMOLED_SSD1315, "pump=0x14", "7.5 V"},
        {PMOLED_SSD1315, "pump=0x94", "8.5 V"},
        {PMOLED_SSD1315, "pump=0x95", "9.0 V"},
        {PMOLED_SH1106, "pump_voltage=0x30", "6.4 V"},
        {PMOLED_SH1106, "pump_voltage=0x31", "7.4 V"},
        {PMOLED_SH1106, "pump_voltage=0x32", "8.0 V"},
        {PMOLED_SH1106, "pump_voltage=0x33", "9.0 V"},
    };
    for (const auto& [chip, setting, volts] : known)
        if (config.panel.controller == &pmoled_controllers[chip] &&
            setting == parameter_text(config, property))
            return volts;
    return "";
}

std::optional<pmoled_config> stepped(const pmoled_config& config, const pmoled_property& property,
                                     int step) {
    for (int value = static_cast<int>(value_of(config, property)) + step;
         value >= 0 && value <= UINT8_MAX; value += step) {
        pmoled_config changed = config;
        // A value whose bits the driver would drop is not a new one.
        if (pmoled_config_set(&changed, &property, value) && finish(changed) &&
            value_of(changed, property) == static_cast<uint32_t>(value) &&
            is_offered(changed, property))
            return changed;
    }
    return {};
}

} // namespace pmoled::drive
