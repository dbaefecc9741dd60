// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/command.hpp"

namespace pmoled {

// Each is defined in the file of its name.
extern const Command list_command;

/// In the order of "oledctl --help".
inline const Command* const commands[] = {
    &list_command,
};

} // namespace pmoled
