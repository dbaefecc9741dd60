// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"

namespace pmoled {
namespace {

Exit run_clear(const Args& args) {
    DriverPanel panel = args.panel();
    if (args.has("release"))
        panel.release();
    else
        panel.draw(Bitmap());
    return Exit::Ok;
}

} // namespace

const Command clear_command{
    .name = "clear",
    .summary = "make every pixel dark",
    .description = "Draw a dark picture, which stays until something else is drawn. The panel\n"
                   "stays powered; 'oledctl power off' switches it off.\n",
    .examples = "oledctl clear\n"
                "oledctl clear --release\n",
    .options = {{"release", 0, nullptr, "bring back the console or /dev/fbN instead"}},
    .run = run_clear,
};

} // namespace pmoled
