// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/console/follow.hpp"
#include "oledctl/console/move.hpp"

#include <linux/vt.h>

namespace pmoled {
namespace {

Exit run_console(const Args& args) {
    const bool asking = args.operands().empty();
    constexpr ConsoleChoice::Place places[] = {ConsoleChoice::On, ConsoleChoice::Off,
                                               ConsoleChoice::Follow};
    ConsoleChoice choice;
    if (!asking)
        choice.place = places[parse_choice(args.operands()[0], "console", {"on", "off", "follow"})];
    if (!choice.has_font() && (args.has("vt") || args.has("font")))
        throw UsageError("--vt and --font go with 'console on' and 'console follow'");
    if (args.has("foreground") && choice.place != ConsoleChoice::Follow)
        throw UsageError("--foreground goes with 'console follow'");
    if (args.has("to-monitor")) {
        if (!asking)
            throw UsageError("--to-monitor goes with none of 'on', 'off' and 'follow'");
        give_console_to_monitor();
        return Exit::Ok;
    }
    if (const auto vt = args.value("vt"))
        choice.terminal = static_cast<int>(parse_number(*vt, "--vt", 1, MAX_NR_CONSOLES));
    choice.font = args.value("font").value_or(choice.font);

    const DriverPanel panel = args.panel();
    if (asking) {
        std::puts(has_follower(panel.device()) ? "follow" : has_console(panel) ? "on" : "off");
        return Exit::Ok;
    }
    if (args.has("foreground"))
        follow_console(panel, choice);
    if (choice.place == ConsoleChoice::On && geteuid() == 0) {
        // A DRM master would hide the console, so refuse while there is one.
        DriverPanel(panel.device().card).claim();
    }
    move_console(panel, choice);
    return Exit::Ok;
}

} // namespace

const Command console_command{
    .name = "console",
    .operands = "[on|off|follow]",
    .summary = "move the text console to the panel, and back",
    .description =
        "'on' moves the virtual terminal on show to the panel, with a small font. 'off'\n"
        "gives it back its screen and font, and takes any others off the panel too; if\n"
        "there is no other screen, the console is shown nowhere. With 'follow', the\n"
        "terminal keeps its full size, and the panel is a window on it that follows the\n"
        "cursor and a menu's chosen item, and gives way to programs that draw.\n"
        "All three need root, and last until a reboot unless 'oledctl save' comes next.\n"
        "With no argument, print on, off or follow. Whenever a display appears, udev\n"
        "runs --to-monitor, which does nothing after 'console on', or with fbcon=map: on\n"
        "the kernel's command line.\n",
    .examples = "sudo oledctl console on\n"
                "sudo oledctl console on --font 6x12 --vt 2\n"
                "sudo oledctl console follow --font 4x6\n"
                "sudo oledctl console off\n",
    .options =
        {
            {"font", 'f', "4x6|5x8|6x12|8x16|FILE", "a size (default 5x8), or PSF, PCF or BDF"},
            {"vt", 0, "N", "move or follow /dev/ttyN instead"},
            {"foreground", 0, nullptr, "follow in this process, and move no terminal"},
            {"to-monitor", 0, nullptr, "give the console to a monitor, if there is one"},
        },
    .min_operands = 0,
    .max_operands = 1,
    .run = run_console,
};

} // namespace pmoled
