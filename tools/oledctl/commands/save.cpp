// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/console/move.hpp"
#include "oledctl/saved/saved.hpp"

namespace pmoled {
namespace {

void forget_settings(const DriverPanel& panel, const std::string& path) {
    if (unlink(path.c_str()) == 0) {
        std::printf("Removed %s. The overlay's settings return at the next boot.\n", path.c_str());
        return;
    }
    const int error = errno;
    if (error != ENOENT)
        throw_os_error("cannot remove " + path, error);
    std::printf("Nothing is saved for %s.\n", panel.name().c_str());
}

Exit run_save(const Args& args) {
    const DriverPanel panel = args.panel();
    const std::string path = saved_settings_path(panel.name());
    if (geteuid() != 0)
        throw AccessError("only root may change " + path, "Run this with sudo.");
    if (args.has("forget")) {
        forget_settings(panel, path);
        return Exit::Ok;
    }

    // The old file may have a choice of console from "oledctl setup" that is still to apply.
    SavedSettings saved = SavedSettings::read_for_update(path);
    if (const auto console = last_console_choice(panel); console.place != ConsoleChoice::Auto)
        saved.console = console;
    saved.values = panel.settings();
    saved.values.mask = changed_since_start(panel, saved.values);
    saved.write(path);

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
        "and the last 'console on' or 'console off', in /etc/pmoled/NAME.conf. Only what\n"
        "differs from the overlay is kept. Needs root.\n",
    .examples = "oledctl contrast 30% && sudo oledctl save\n"
                "sudo oledctl console off && sudo oledctl save\n"
                "sudo oledctl save --forget\n",
    .options = {{"forget", 0, nullptr, "remove what is saved"}},
    .run = run_save,
};

} // namespace pmoled
