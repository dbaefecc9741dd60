// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/property_values.hpp"

#include "oledctl/drive/drive.hpp"

namespace pmoled {

Parameter parameter_of(const pmoled_config& config, const pmoled_property& property) {
    const u32 value = drive::value_of(config, property);
    if (property.parameter == std::string_view("iref_mode") && value &&
        value == config.panel.controller->iref)
        return {"iref"};
    const bool is_on = property.type == PMOLED_PROPERTY_FLAG && value;
    return {property.parameter, is_on ? "" : drive::value_text(config, property)};
}

std::vector<Parameter> differences_from_row(const pmoled_panel& panel) {
    pmoled_config changed;
    pmoled_config_init(&changed, &panel);
    const pmoled_config row = drive::default_config(changed);
    std::vector<Parameter> parameters;
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (drive::value_of(changed, *property) != drive::value_of(row, *property))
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
    const auto text_of = [&](u32 value) {
        pmoled_config changed = config;
        pmoled_config_set(&changed, &property, value);
        return drive::value_text(changed, property);
    };
    std::string list;
    u32 last = 0;
    for (u32 first = 0; first <= 0xff; first++) {
        if (!is_legal(first))
            continue;
        for (last = first; is_legal(last + 1);)
            last++;
        list += (list.empty() ? "" : ", ") + text_of(first);
        if (last > first)
            list += (last > first + 1 ? " to " : ", ") + text_of(last);
        first = last;
    }
    const std::string chip = std::string("the ") + config.panel.controller->name;
    const bool is_offset = std::string_view(property.parameter).ends_with("_offset");
    if (list.empty() || (last == 0 && !is_offset))
        return chip + " has no " + property.parameter;
    return chip + " takes " + property.parameter + "=" + list;
}

} // namespace pmoled
