// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/property_values.hpp"

#include "oledctl/cli/parse.hpp"

namespace pmoled {
namespace {

u32 stored_value(const pmoled_config& config, const pmoled_property& property) {
    const void* member = reinterpret_cast<const char*>(&config) + property.offset;
    return property.type == PMOLED_PROPERTY_FLAG ? *static_cast<const bool*>(member)
                                                 : *static_cast<const u32*>(member);
}

std::string value_text(const pmoled_property& property, u32 value) {
    if (property.type == PMOLED_PROPERTY_FLAG)
        return value ? "" : "off";
    for (const pmoled_choice* choice = property.choices; choice && choice->word; choice++)
        if (choice->value == value)
            return choice->word;
    // Sheets give a command's bytes in hexadecimal.
    const bool is_command_byte = property.offset >= offsetof(pmoled_config, panel.contrast) &&
                                 pmoled_property_overrides_panel(&property);
    return is_command_byte ? hex_byte(value) : std::to_string(value);
}

} // namespace

Parameter parameter_of(const pmoled_config& config, const pmoled_property& property) {
    const u32 value = stored_value(config, property);
    if (property.parameter == std::string_view("iref_mode") && value &&
        value == config.panel.controller->iref)
        return {"iref"};
    return {property.parameter, value_text(property, value)};
}

std::vector<Parameter> differences_from_row(const pmoled_panel& panel) {
    pmoled_config changed, row;
    pmoled_config_init(&changed, &panel);
    pmoled_config_init(&row, pmoled_panel_find(panel.name));
    std::vector<Parameter> parameters;
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (stored_value(changed, *property) != stored_value(row, *property))
            parameters.push_back(parameter_of(changed, *property));
    return parameters;
}

std::string legal_values(const pmoled_config& config, const pmoled_property& property) {
    const auto is_legal = [&](u32 value) {
        pmoled_config changed = config;
        if (value > 0xff || !pmoled_config_set(&changed, &property, value))
            return false;
        const char* problem = pmoled_config_finish(&changed);
        return !problem || !std::string_view(problem).starts_with(property.name + std::string(" "));
    };
    std::string list;
    u32 last = 0;
    for (u32 first = 0; first <= 0xff; first++) {
        if (!is_legal(first))
            continue;
        for (last = first; is_legal(last + 1);)
            last++;
        list += (list.empty() ? "" : ", ") + value_text(property, first);
        if (last > first)
            list += (last > first + 1 ? " to " : ", ") + value_text(property, last);
        first = last;
    }
    const std::string chip = std::string("the ") + config.panel.controller->name;
    const bool is_offset = std::string_view(property.parameter).ends_with("_offset");
    if (list.empty() || (last == 0 && !is_offset))
        return chip + " has no " + property.parameter;
    return chip + " takes " + property.parameter + "=" + list;
}

} // namespace pmoled
