// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

Exit run_refresh(const Args& args) {
    if (args.operands().empty()) {
        std::puts(format_period(args.panel().settings().refresh_ms).c_str());
        return Exit::Ok;
    }
    drm_pmoled_settings wanted{};
    wanted.mask = DRM_PMOLED_SET_REFRESH;
    wanted.refresh_ms = parse_period(args.operands()[0], "the period", DRM_PMOLED_MIN_PERIOD_MS,
                                     DRM_PMOLED_MAX_REFRESH_MS);
    args.panel().set(wanted);
    return Exit::Ok;
}

} // namespace

const Command refresh_command{
    .name = "refresh",
    .operands = "[TIME|off]",
    .summary = "set how often the panel is repaired",
    .description = "Print or set how often the driver sends settings and picture again, which\n"
                   "repairs what noise or a loss of power did to the chip. 100ms to 1h.\n",
    .examples = "oledctl refresh 2s\n"
                "oledctl refresh off\n",
    .max_operands = 1,
    .run = run_refresh,
};

} // namespace pmoled
