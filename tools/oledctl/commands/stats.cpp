// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"

#include <algorithm>

namespace pmoled {
namespace {

Exit run_stats(const Args& args) {
    const DriverPanel panel = args.panel();
    const auto stats = panel.statistics();
    const std::pair<const char*, uint64_t> counts[] = {
        {"frames", stats.frames},         {"unchanged_frames", stats.unchanged_frames},
        {"messages", stats.messages},     {"command_bytes", stats.command_bytes},
        {"data_bytes", stats.data_bytes}, {"clocks", stats.clocks},
        {"busy_ns", stats.busy_ns},       {"start_line_moves", stats.start_line_moves},
        {"refreshes", stats.refreshes},   {"errors", stats.errors},
        {"losses", stats.losses},         {"recoveries", stats.recoveries},
    };

    Json json = Json::object({
        {"name", panel.name()},
        {"state", state_name(panel.info())},
        {"lost", (panel.info().state & DRM_PMOLED_STATE_LOST) != 0},
    });
    std::vector<std::vector<std::string>> rows{{"state:", state_name(panel.info())}};
    for (const auto& [key, count] : counts) {
        json.set(key, count);
        std::string label = key;
        std::replace(label.begin(), label.end(), '_', ' ');
        rows.push_back({label + ":", std::to_string(count)});
    }
    if (args.has("json"))
        json.print();
    else
        print_table(rows);
    return Exit::Ok;
}

} // namespace

const Command stats_command{
    .name = "stats",
    .summary = "show bus traffic, errors and recoveries",
    .description = "Show counts of frames, bus traffic, errors, and the times that the panel was\n"
                   "lost and came back, since the driver took the panel.\n",
    .examples = "oledctl stats\n"
                "oledctl stats --json | jq '.clocks / .frames'\n",
    .options = {json_option},
    .run = run_stats,
};

} // namespace pmoled
