// SPDX-License-Identifier: GPL-2.0-only
// Keeps pmoled's compiled overlays where a Raspberry Pi's firmware looks for them.
#pragma once

#include "oledctl/setup/boot_config.hpp"

namespace pmoled {

/// Each overlay at each place on the boot partition that it should be in, with the content that
/// was installed with this program. Throws Error if they are neither installed nor there.
std::vector<FileContent> boot_overlays(const BootConfig& config);

/// Writes those that are missing or differ, all or none, and says so.
void copy_overlays(const BootConfig& config);

/// Removes them from every folder of overlays, and says so.
void remove_overlays(const BootConfig& config, bool dry_run);

} // namespace pmoled
