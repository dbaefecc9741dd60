// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/commands/on_off.hpp"

namespace pmoled {

const Command power_command{
    .name = "power",
    .operands = "[on|off|toggle]",
    .summary = "switch the panel on or off",
    .description = "Power the panel down, or up again with the latest picture. It stays off\n"
                   "whatever is drawn. 'on' also wakes a panel that is idle. With no argument,\n"
                   "print on or off.\n",
    .examples = "oledctl power off\n"
                "oledctl power on\n",
    .max_operands = 1,
    .run =
        [](const Args& args) {
            return run_switch(args, "power", &Panel::power, &Panel::set_power);
        },
};

} // namespace pmoled
