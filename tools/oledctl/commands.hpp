// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/command.hpp"

namespace pmoled {

// Each is defined in the file of its name.
extern const Command list_command;
extern const Command show_command;
extern const Command play_command;
extern const Command text_command;
extern const Command clear_command;
extern const Command snapshot_command;
extern const Command testcard_command;

/// In the order of "oledctl --help".
inline const Command* const commands[] = {
    &list_command,
    &show_command,
    &play_command,
    &text_command,
    &clear_command,
    &snapshot_command,
    &testcard_command,
};

} // namespace pmoled
