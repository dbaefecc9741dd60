// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/setup/boards.hpp"
#include "oledctl/setup/first_light.hpp"
#include "oledctl/setup/options.hpp"

namespace pmoled {

/// Copies the overlays, saves the edit, and prints what the user should know of it. `board` may be
/// null.
void write_boot_files(const SetupOptions& options, const BootConfig& config,
                      const BootEditor& editor, const RetailBoard* board);

/// Puts a panel in a Raspberry Pi's config.txt, arranges what it is to show, and lights it.
void add_panel(const SetupOptions& options, const BootConfig& config, const Request& request,
               const PanelUse& use, ShowTestCard show_test_card);

} // namespace pmoled
