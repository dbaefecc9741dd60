// SPDX-License-Identifier: GPL-2.0-only
#include "common/card.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/console/move.hpp"
#include "oledctl/saved/saved.hpp"
#include "oledctl/system/lock.hpp"
#include "oledctl/system/ram_root.hpp"
#include "oledctl/system/replace_file.hpp"

namespace pmoled {
namespace {

void forget_settings(const DriverPanel& panel, const std::string& path) {
    if (remove_file(path))
        std::printf("Removed %s. The overlay's settings return at the next boot.\n", path.c_str());
    else
        std::printf("Nothing is saved for %s.\n", panel.name().c_str());
}

Exit run_save(const Args& args) {
    const Lock settings_lock(Lock::SavedSettings);
    // While a loan ends, the panel does not have its settings back yet.
    const Lock loans_lock(Lock::Loans);
    const DriverPanel panel = args.panel();
    const std::string path = saved_settings_path(panel.device());
    if (geteuid() != 0)
        throw AccessError("only root may change " + path, "Run this with sudo.");
    require_lasting_root();
    if (args.has("forget")) {
        forget_settings(panel, path);
        return Exit::Ok;
    }

    // An older driver does not tell "blank = off" from a blank time that was never set.
    require_driver(panel.fd(), {1, 3});
    if (panel.device().has_loan_record())
        throw BusyError("a loan of " + panel.name() +
                            " was cut short, so its settings may be wrong",
                        "This brings them back: " + panel.device().command_to_end_loan());

    // The old file may have a choice of console from "oledctl setup" that is still to apply.
    SavedSettings saved = SavedSettings::read_for_update(path);
    if (const auto console = last_console_choice(panel); console.place != ConsoleChoice::Auto)
        saved.console = console;
    saved.values = panel.settings();
    saved.values.mask = changed_since_start(panel, saved.values);
    saved.update(path);

    const auto lines = saved.lines();
    std::printf("Saved in %s:%s\n", path.c_str(),
                lines.empty() ? " nothing differs from the overlay's settings." : "");
    for (const std::string& line : lines)
        std::printf("  %s\n", line.c_str());
    if (!saved.values.power)
        warn(panel.name() + " is switched off, and will now be off after each boot");
    return Exit::Ok;
}

} // namespace

const Command save_command{
    .name = "save",
    .summary = "keep the settings for the next boot",
    .description =
        "Keep contrast, invert, power, conversion, refresh and burn-in as they are now,\n"
        "and the last 'console on', 'off' or 'follow', in /etc/pmoled/NAME.conf. Only\n"
        "what differs from the overlay is kept. Needs root.\n",
    .examples = "oledctl contrast 30% && sudo oledctl save\n"
                "sudo oledctl console off && sudo oledctl save\n"
                "sudo oledctl save --forget\n",
    .options = {{"forget", 0, nullptr, "remove what is saved"}},
    .run = run_save,
};

} // namespace pmoled
