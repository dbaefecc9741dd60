// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/panel_settings.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/running.hpp"
#include "oledctl/system/lock.hpp"

#include <cstdio>

namespace pmoled {
namespace {

/// Empty if the panel has no label, is not running, and is on a bus with no fixed number.
std::string settings_name(const PanelEntry& entry, const std::string& root) {
    return entry.name().empty() ? running_panel(entry, root).value_or(PanelDevice{}).device
                                : entry.name();
}

void hand_over_settings(const PanelEntry& old, const PanelEntry& panel, const std::string& root) {
    const std::string old_name = settings_name(old, root), name = settings_name(panel, root);
    const std::string from = root + saved_settings_path(old_name);
    const std::string to = root + saved_settings_path(name);
    if (old_name.empty() || name.empty() || from == to || real_path(from).empty())
        return;
    check_plain_file(from, root);
    if (!real_path(to).empty()) {
        // A panel that was at another place may be another panel, with no claim to this one's file.
        if (old.place() != panel.place())
            return;
        warn("an earlier " + to + " is now " + set_aside(to, ".old"));
    }
    rename_file(from, to);
    std::printf("The panel's saved settings are now in %s.\n", to.c_str());
}

/// A running panel keeps its old name until it starts again. If config.txt did not have it, as on
/// other boards, the new name may never apply, so its file is copied and not moved.
void carry_over_reboot(const PanelDevice& running, const std::string& name) {
    const std::string from = saved_settings_path(running), to = saved_settings_path(name);
    if (const auto text = read_whole_file(from); text && real_path(to).empty())
        replace_files({{to, *text, from}});
    record_next_name(running, name);
}

} // namespace

void check_settings_file(const PanelEntry& panel, const PanelUse& use, const std::string& root) {
    check_plain_file(root + saved_settings_path(panel.name()), root);
    if (use.console && panel.name().empty())
        throw UsageError("--console needs --label here, as this bus has no fixed number");
}

void arrange_saved_settings(const PanelEntry& panel, const std::vector<PanelEntry>& replaced,
                            const PanelUse& use, const std::string& root) {
    // No other command writes the settings of a system that is only mounted.
    std::optional<Lock> lock;
    if (root.empty())
        lock.emplace(Lock::SavedSettings);
    for (const PanelEntry& old : replaced)
        hand_over_settings(old, panel, root);
    if (const auto running = running_panel(panel, root))
        carry_over_reboot(*running, settings_name(panel, root));
    if (use.console)
        save_console_choice(panel.name(), *use.console, root);
}

} // namespace pmoled
