// SPDX-License-Identifier: GPL-2.0-only
// Taking back what setup did. The caller holds options.lock() from before it reads `config`.
#pragma once

#include "oledctl/setup/options.hpp"

namespace pmoled {

/// Takes out the panel with this label, place or name, or "all", with its status screen.
void remove_panel(const SetupOptions& options, const BootConfig& config, const std::string& name);

/// Puts config.txt and the files that it includes back as they were without pmoled.
void undo_edits(const SetupOptions& options, BootConfig config);

/// Undoes the edits, if there is a config.txt, and removes the overlays, the status screens and
/// the drop-ins.
void undo_everything(const SetupOptions& options, const std::optional<BootConfig>& config);

} // namespace pmoled
