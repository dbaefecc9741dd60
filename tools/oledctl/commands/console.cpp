// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/console/move.hpp"

#include <linux/vt.h>

namespace pmoled {
namespace {

Exit run_console(const Args& args) {
    const bool asking = args.operands().empty();
    const bool on = !asking && parse_choice(args.operands()[0], "console", {"on", "off"}) == 0;
    if (!on && (args.has("vt") || args.has("font")))
        throw UsageError("--vt and --font go with 'console on'");
    if (args.has("to-monitor")) {
        if (!asking)
            throw UsageError("--to-monitor goes with neither 'on' nor 'off'");
        give_console_to_monitor();
        return Exit::Ok;
    }
    ConsoleChoice choice{.place = on ? ConsoleChoice::On : ConsoleChoice::Off};
    if (const auto vt = args.value("vt"))
        choice.terminal = static_cast<int>(parse_number(*vt, "--vt", 1, MAX_NR_CONSOLES));
    choice.font = args.value("font").value_or(choice.font);

    const DriverPanel panel = args.panel();
    if (asking) {
        std::puts(has_console(panel) ? "on" : "off");
        return Exit::Ok;
    }
    if (on && geteuid() == 0) {
        // A DRM master would hide the console, so refuse while there is one.
        DriverPanel(panel.device().card).claim();
    }
    move_console(panel, choice);
    return Exit::Ok;
}

} // namespace

const Command console_command{
    .name = "console",
    .operands = "[on|off]",
    .summary = "move the text console to the panel, and back",
    .description =
        "'on' moves the virtual terminal on show to the panel, with a small font. 'off'\n"
        "gives it back its screen and font, and takes any others off the panel too; if\n"
        "there is no other screen, the console is shown nowhere. Both need root, and\n"
        "last until a reboot unless 'oledctl save' follows. With no argument, print on\n"
        "or off. Whenever a display appears, udev runs --to-monitor, which does nothing\n"
        "after 'console on', or with fbcon=map: on the kernel's command line.\n",
    .examples = "sudo oledctl console on\n"
                "sudo oledctl console on --font 6x12 --vt 2\n"
                "sudo oledctl console off\n",
    .options =
        {
            {"font", 'f', "5x8|6x12|8x16|FILE", "a size of Spleen (default 5x8), or a PSF font"},
            {"vt", 0, "N", "move /dev/ttyN instead"},
            {"to-monitor", 0, nullptr, "give the console to a monitor, if there is one"},
        },
    .min_operands = 0,
    .max_operands = 1,
    .run = run_console,
};

} // namespace pmoled
