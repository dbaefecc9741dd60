// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/console/move.hpp"
#include "oledctl/saved/saved.hpp"
#include "oledctl/system/lock.hpp"

namespace pmoled {
namespace {

Exit run_restore(const Args& args) {
    // At boot, a kept service may be lent the panel first. It then gets the settings afterwards.
    const Lock no_loan_begins_or_ends(Lock::Loans);
    if (const PanelDevice device = PanelDevice::find_even_if_lent(args.panel_name(), "with -d");
        device.is_lent() && geteuid() == 0 && exists(saved_settings_path(device))) {
        SavedSettings record = SavedSettings::read(saved_settings_path(device));
        if (record.console.place == ConsoleChoice::Auto)
            record.console = SavedSettings::read(device.loan_record()).console;
        record.write(device.loan_record());
        return Exit::Ok;
    }
    DriverPanel panel = args.panel();
    const auto saved = SavedSettings::read(saved_settings_path(panel.device()));
    if (saved.lines().empty()) {
        std::printf("Nothing is saved for %s.\n", panel.name().c_str());
        return Exit::Ok;
    }
    panel.set(saved.values);
    if (saved.console.place != ConsoleChoice::Auto) {
        // udev starts this when the card appears, and the framebuffer comes a moment later.
        for (int tenths = 0; tenths < 100 && real_path(panel.device().fb_path()).empty(); tenths++)
            usleep(100'000);
        move_console(panel, saved.console);
    }
    return Exit::Ok;
}

} // namespace

const Command restore_command{
    .name = "restore",
    .operands = "",
    .summary = "apply the saved settings",
    .description = "Apply what 'oledctl save' kept. This runs by itself whenever a panel appears;\n"
                   "run it after editing the file. A file with a mistake is reported, and none of\n"
                   "it is applied. Needs root if the file moves the console.\n",
    .examples = "sudo oledctl restore\n",
    .options = {},
    .min_operands = 0,
    .max_operands = 0,
    .run = run_restore,
};

} // namespace pmoled
