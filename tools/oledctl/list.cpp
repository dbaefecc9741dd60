// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

Exit run(const Args&) {
    for (const Panel& panel : Panel::all())
        std::printf("%s %s\n", panel.name().c_str(), panel.info().panel);
    return Exit::Ok;
}

} // namespace

const Command list_command{
    .name = "list",
    .operands = "",
    .summary = "list the panels",
    .description = "List the panels that the driver has, one a line.\n",
    .examples = "oledctl list\n",
    .options = {},
    .min_operands = 0,
    .max_operands = 0,
    .run = run,
};

} // namespace pmoled
