// SPDX-License-Identifier: GPL-2.0-only
// Keeps pmoled's compiled overlays where a Raspberry Pi's firmware looks for them.
#pragma once

#include "oledctl/setup/boot_config.hpp"

namespace pmoled {

/// Each overlay at each place on the boot partition that it should be in, with the content that
/// was installed with this program. Throws Error if they are neither installed nor there.
std::vector<FileContent> boot_overlays(const BootConfig& config, const std::string& root);

/// Writes those that are missing or differ, and says so.
void copy_overlays(const std::vector<FileContent>& overlays);

} // namespace pmoled
