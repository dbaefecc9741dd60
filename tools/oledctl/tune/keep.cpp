// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/tune/keep.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/add_panel.hpp"
#include "oledctl/setup/running.hpp"
#include "oledctl/setup/start.hpp"
#include "oledctl/system/ram_root.hpp"

#include <cstdio>

namespace pmoled::tune {
namespace {

std::optional<PanelEntry> entry_of(const BootConfig& config, const PanelDevice& device) {
    for (const PanelEntry& entry : PanelEntry::all_in(config))
        if (entry.panel() == device.panel && config.lines[entry.lines[0]].applies != Applies::No &&
            is_at_place_of(device, entry))
            return entry;
    return {};
}

PanelEntry tuned_entry(PanelEntry entry, const pmoled_config& tuned, const Names& chosen) {
    const pmoled_config written = entry.check(), defaults = drive::default_config(tuned);
    for (const pmoled_property* property : drive::properties_of(tuned)) {
        const uint32_t value = drive::value_of(tuned, *property);
        if (!chosen.contains(property->parameter) || value == drive::value_of(written, *property))
            continue;
        // The switch would overrule the value.
        if (property->parameter == std::string_view("iref_mode"))
            entry.take("iref");
        if (value == drive::value_of(defaults, *property))
            entry.take(property->parameter);
        else if (property->type == PMOLED_PROPERTY_FLAG)
            entry.set({property->parameter});
        else
            entry.set({property->parameter, drive::value_text(tuned, *property)});
    }
    entry.check();
    return entry;
}

/// A contrast from "oledctl save" would overrule the one in config.txt at each boot, so it follows.
void write_files(const BootConfig& config, const BootEditor& editor, const PanelDevice& device,
                 std::optional<uint32_t> contrast) {
    const Lock lock(Lock::SavedSettings);
    const std::string path = saved_settings_path(device);
    SavedSettings saved = contrast ? SavedSettings::read_for_update(path) : SavedSettings{};
    const bool overruled = contrast && (saved.values.mask & DRM_PMOLED_SET_CONTRAST) &&
                           saved.values.contrast != *contrast;
    if (overruled)
        require_lasting_root();
    write_boot_files(SetupOptions{}, config, editor, nullptr);
    if (!overruled)
        return;
    saved.values.contrast = *contrast;
    saved.update(path);
    std::printf("The contrast in %s is now %u too.\n", path.c_str(), *contrast);
}

} // namespace

bool can_keep(const PanelDevice& device) {
    const auto config = BootConfig::read();
    return config && entry_of(*config, device);
}

void keep(const PanelDevice& device, const pmoled_config& tuned, const Names& chosen) {
    const Lock lock = Lock::on_setup("");
    const auto config = BootConfig::read();
    const auto old = config ? entry_of(*config, device) : std::nullopt;
    if (!old)
        throw Error("config.txt no longer has a line for " + device.name());
    Request request;
    request.entry = tuned_entry(*old, tuned, chosen);
    BootEditor editor(*config);
    editor.add(request, false, "");
    write_files(*config, editor, device,
                chosen.contains("contrast") ? std::optional(tuned.panel.contrast) : std::nullopt);

    if (std::string why_not; !stop_panel(*old)) {
        DriverPanel(device.device).set_contrast(static_cast<int>(tuned.panel.contrast));
        std::puts("The panel has the contrast now, and the rest from the next boot.");
    } else if (start_panel(editor.result(), request.entry, why_not)) {
        std::puts("The panel has started again with them.");
    } else {
        std::printf("It cannot start again before a reboot: %s.\n", why_not.c_str());
    }
}

} // namespace pmoled::tune
