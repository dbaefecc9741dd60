// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drive/drive.hpp"

namespace pmoled {
namespace {

std::vector<std::string> capabilities(const drm_pmoled_info& info) {
    constexpr std::pair<uint32_t, const char*> all[] = {
        {DRM_PMOLED_CAP_SCROLL_ENGINE, "scroll-engine"},
        {DRM_PMOLED_CAP_START_LINE, "start-line"},
        {DRM_PMOLED_CAP_READ_STATUS, "read-status"},
        {DRM_PMOLED_CAP_READ_RAM, "read-ram"},
        {DRM_PMOLED_CAP_RESET, "reset"},
        {DRM_PMOLED_CAP_PUMP, "pump"},
    };
    std::vector<std::string> names;
    for (const auto& [bit, name] : all)
        if (info.caps & bit)
            names.emplace_back(name);
    return names;
}

/// The backlight device's directory in sysfs, or empty.
std::string backlight_path(const PanelDevice& device) {
    const auto found = find_paths(device.sysfs + "/backlight/*");
    return found.empty() ? "" : "/sys/class/backlight/" + base_name(found.front());
}

/// The contrast and the mirroring are left out, as they have fields of their own.
std::vector<const pmoled_property*> listed_drive_properties(const pmoled_config& config) {
    auto properties = drive::properties_of(config);
    std::erase_if(properties, [](const pmoled_property* property) {
        return !pmoled_property_overrides_panel(property) ||
               property->parameter == std::string_view("contrast");
    });
    return properties;
}

Json drive_json(const pmoled_config& config) {
    Json json = Json::object({});
    for (const pmoled_property* property : listed_drive_properties(config)) {
        const uint32_t value = drive::value_of(config, *property);
        json.set(property->parameter, property->type == PMOLED_PROPERTY_NUMBER ? Json(value)
                                      : property->type == PMOLED_PROPERTY_FLAG
                                          ? Json(value != 0)
                                          : Json(drive::value_text(config, *property)));
    }
    return json;
}

std::string drive_text(const pmoled_config& config) {
    std::string text;
    for (const pmoled_property* property : listed_drive_properties(config))
        text += drive::parameter_text(config, *property) + " ";
    return text;
}

void print_info_json(const DriverPanel& panel) {
    const auto& info = panel.info();
    const auto settings = panel.settings();
    const auto stats = panel.statistics();
    Json caps = Json::array();
    for (const auto& name : capabilities(info))
        caps.push(name);

    Json json = identity_json(info, panel.device().card, panel.device().fb_path());
    json.set("lost", (info.state & DRM_PMOLED_STATE_LOST) != 0);
    json.set("losses", stats.losses);
    json.set("recoveries", stats.recoveries);
    json.set("held", (info.state & DRM_PMOLED_STATE_HELD) != 0);
    json.set("backlight", Json::optional(backlight_path(panel.device())));
    json.set("width_mm", info.width_mm);
    json.set("height_mm", info.height_mm);
    json.set("rotation", info.rotation);
    json.set("mirror_x", (info.mirror & DRM_PMOLED_MIRROR_X) != 0);
    json.set("mirror_y", (info.mirror & DRM_PMOLED_MIRROR_Y) != 0);
    json.set("bus_hz", info.bus_hz ? Json(info.bus_hz) : Json());
    json.set("max_message_bytes", info.max_message);
    json.set("capabilities", caps);
    json.set("contrast", settings.contrast);
    json.set("min_contrast", info.min_contrast);
    json.set("default_contrast", info.default_contrast);
    json.set("invert", settings.invert != 0);
    json.set("power", settings.power != 0);
    json.set("conversion", word_for(settings.conversion, conversion_names));
    json.set("refresh_ms", settings.refresh_ms);
    json.set("idle_dim_ms", settings.idle_dim_ms);
    json.set("idle_blank_ms", settings.idle_blank_ms);
    json.set("shift_period_ms", settings.shift_period_ms);
    json.set("shift_pixels", settings.shift_pixels);
    json.set("scroll", scroll_json(panel.scroll_state()));
    const auto config = drive::running_config(panel.device());
    json.set("drive", config ? drive_json(*config) : Json());
    json.set("frame_rate_hz", config ? Json(drive::frame_rate_hz(config->panel)) : Json());
    json.print();
}

std::string state_text(const drm_pmoled_info& info) {
    if (info.state & DRM_PMOLED_STATE_LOST)
        return "lost: it does not answer, and the driver keeps trying; check the wiring";
    return state_name(info) + (info.state & DRM_PMOLED_STATE_HELD ? ", holding a picture" : "");
}

void print_info(const DriverPanel& panel) {
    using std::to_string;
    const auto& info = panel.info();
    const auto settings = panel.settings();
    const auto stats = panel.statistics();
    const auto config = drive::running_config(panel.device());
    std::string caps;
    for (const auto& name : capabilities(info))
        caps += name + " ";

    print_table({
        {"name:", panel.name()},
        {"panel:", std::string(info.panel) + " (" + info.controller + ")"},
        {"state:", state_text(info)},
        {"losses:", to_string(stats.losses)},
        {"recoveries:", to_string(stats.recoveries)},
        {"size:", size_text(info.width, info.height) + " pixels, " +
                      size_text(info.width_mm, info.height_mm) + " mm"},
        {"rotation:", to_string(info.rotation)},
        {"mirror:", word_for(info.mirror, {"none", "x", "y", "x and y"})},
        {"bus:", bus_name(info) + " " + info.device +
                     (info.bus_hz ? " at " + format_thousandths(info.bus_hz) + " kHz" : "") +
                     ", messages up to " + to_string(info.max_message) + " bytes"},
        {"card:", panel.device().card},
        {"fb:", panel.device().fb_path()},
        {"backlight:", backlight_path(panel.device())},
        {"capabilities:", caps.empty() ? "none" : caps},
        {"contrast:",
         to_string(settings.contrast) + " (default " + to_string(info.default_contrast) + ")"},
        {"drive:", config ? drive_text(*config) : "unknown"},
        {"frame rate:",
         config ? "about " + to_string(drive::frame_rate_hz(config->panel)) + " Hz" : "unknown"},
        {"invert:", settings.invert ? "on" : "off"},
        {"power:", settings.power ? "on" : "off"},
        {"conversion:", word_for(settings.conversion, conversion_names)},
        {"refresh:", format_period(settings.refresh_ms)},
        {"burn-in:", "dim " + format_period(settings.idle_dim_ms) + ", blank " +
                         format_period(settings.idle_blank_ms) + ", shift " +
                         format_period(settings.shift_period_ms)},
        {"scroll:", scroll_text(panel.scroll_state())},
    });
}

Exit run_info(const Args& args) {
    (args.has("json") ? print_info_json : print_info)(args.panel());
    return Exit::Ok;
}

} // namespace

const Command info_command{
    .name = "info",
    .summary = "show what a panel is, its state and its settings",
    .description = "Show what a panel is, whether it answers, and all its settings.\n",
    .examples = "oledctl info\n"
                "oledctl info --json | jq .lost\n",
    .options = {json_option},
    .run = run_info,
};

} // namespace pmoled
