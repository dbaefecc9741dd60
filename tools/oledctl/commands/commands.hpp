// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/command.hpp"

namespace pmoled {

// Each is defined in the file of its name.
extern const Command list_command;
extern const Command info_command;
extern const Command stats_command;
extern const Command doctor_command;
extern const Command status_command;
extern const Command show_command;
extern const Command play_command;
extern const Command text_command;
extern const Command run_command;
extern const Command lend_command;
extern const Command keep_command;
extern const Command clear_command;
extern const Command snapshot_command;
extern const Command testcard_command;
extern const Command contrast_command;
extern const Command invert_command;
extern const Command power_command;
extern const Command scroll_command;
extern const Command conversion_command;
extern const Command refresh_command;
extern const Command burn_in_command;
extern const Command console_command;
extern const Command save_command;
extern const Command restore_command;
extern const Command selftest_command;
extern const Command probe_command;
extern const Command setup_command;
extern const Command tune_command;

/// In the order of "oledctl --help". The conditions are the switches of the build.
inline const Command* const commands[] = {
    &list_command,       &info_command,     &stats_command,
#if PMOLED_DOCTOR
    &doctor_command,
#endif
#if PMOLED_STATUS
    &status_command,
#endif
#if PMOLED_DRAW
    &show_command,       &play_command,     &text_command,
#endif
#if PMOLED_RUN
    &run_command,
#endif
#if PMOLED_LEND
    &lend_command,       &keep_command,
#endif
    &clear_command,
#if PMOLED_DRAW
    &snapshot_command,   &testcard_command,
#endif
    &contrast_command,   &invert_command,   &power_command,    &scroll_command,
    &conversion_command, &refresh_command,  &burn_in_command,  &console_command,
    &save_command,       &restore_command,  &selftest_command,
#if PMOLED_SETUP
    &setup_command,
#endif
#if PMOLED_PROBE
    &probe_command,
#endif
#if PMOLED_TUNE
    &tune_command,
#endif
};

} // namespace pmoled
