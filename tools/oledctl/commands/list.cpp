// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

Exit run_list(const Args& args) {
    std::vector<Panel> panels;
    if (args.has("device"))
        panels.push_back(args.panel());
    else
        panels = Panel::all();

    Json list = Json::array();
    std::vector<std::vector<std::string>> rows{
        {"NAME", "PANEL", "SIZE", "DEVICE", "CARD", "FB", "STATE"}};
    for (const Panel& panel : panels) {
        const auto& info = panel.info();
        const std::string fb = panel.fb_path();
        list.push(identity_json(panel));
        rows.push_back({panel.name(), info.panel, size_text(info.width, info.height), info.device,
                        panel.path(), fb.empty() ? "-" : fb, state_name(info)});
    }
    if (args.has("json"))
        list.print();
    else if (panels.empty())
        throw no_panel_error();
    else
        print_table(rows);
    return Exit::Ok;
}

} // namespace

const Command list_command{
    .name = "list",
    .operands = "",
    .summary = "list the panels",
    .description = "List the panels that the driver has, one a line. -d takes any of a panel's\n"
                   "NAME, PANEL, DEVICE, CARD and FB. With --json, no panel is an empty array.\n",
    .examples = "oledctl list\n"
                "oledctl list --json | jq -r '.[].fb'\n",
    .options = {json_option},
    .min_operands = 0,
    .max_operands = 0,
    .run = run_list,
};

} // namespace pmoled
