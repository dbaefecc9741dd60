// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/remove.hpp"

#include "oledctl/lend/kept_unit.hpp"
#include "oledctl/lend/loan.hpp"
#include "oledctl/setup/overlay_files.hpp"
#include "oledctl/setup/start.hpp"

#include <cstdio>

namespace pmoled {

void remove_panel(const SetupOptions& options, const BootConfig& config, const std::string& name) {
    BootEditor editor(config);
    editor.remove(name);
    editor.save(options.saving());
    if (options.dry_run)
        return;
    std::vector<PanelEntry> left = editor.dropped();
    for (const PanelEntry& old : left)
        options.status_services().disable(old);
    // Only the last overlay can be unloaded, so each that goes may free another.
    for (bool stopped = options.live; stopped;)
        stopped = std::erase_if(left, stop_panel) > 0;
    for (const PanelEntry& old : left)
        std::printf("%s is gone after the next reboot.\n", old.place().c_str());
}

void undo_edits(const SetupOptions& options, BootConfig config) {
    // The card may have been set up in another model, which includes other files.
    config.model.clear();
    config = config.with({});
    BootEditor editor(config);
    editor.restore();
    editor.save(options.saving(BootEditor::Saving::RemovingBackups));
}

void undo_everything(const SetupOptions& options, const std::optional<BootConfig>& config) {
    if (config) {
        undo_edits(options, *config);
        remove_overlays(*config, options.dry_run);
    }
    if (options.dry_run)
        return;
    options.status_services().disable_all();
    // A service that has been lent its panel goes on using it.
    if (options.root.empty())
        forget_loans();
    remove_drop_ins(options.root);
}

} // namespace pmoled
