// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/commands/on_off.hpp"

namespace pmoled {

const Command invert_command{
    .name = "invert",
    .operands = "[on|off|toggle]",
    .summary = "exchange lit and dark",
    .description = "Exchange lit and dark, whatever is drawn. With no argument, print on or off.\n",
    .examples = "oledctl invert on\n"
                "oledctl invert toggle\n",
    .max_operands = 1,
    .run =
        [](const Args& args) {
            return run_switch(args, "invert", &Panel::invert, &Panel::set_invert);
        },
};

} // namespace pmoled
