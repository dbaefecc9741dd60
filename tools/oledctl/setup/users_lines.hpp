// SPDX-License-Identifier: GPL-2.0-only
// Tells the lines that a user has added to pmoled's block from those that setup wrote.
#pragma once

#include "oledctl/setup/boot_config.hpp"

namespace pmoled {

/// The same configuration with the user's lines outside the block, where no edit drops them.
BootConfig with_users_lines_outside_block(const BootConfig& config);

} // namespace pmoled
