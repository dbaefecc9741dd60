// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/testcard.hpp"
#include "oledctl/commands/commands.hpp"

namespace pmoled {
namespace {

Exit run_testcard(const Args& args) {
    DriverPanel panel = args.panel();
    panel.draw(draw_testcard(panel));
    return Exit::Ok;
}

} // namespace

const Command testcard_command{
    .name = "testcard",
    .summary = "show a test card",
    .description = "Show a card with the panel's name and a grey ramp. Its border lies on the\n"
                   "outermost pixels: if a side is missing, the panel's name or offset is wrong.\n",
    .examples = "oledctl testcard\n",
    .run = run_testcard,
};

} // namespace pmoled
