// SPDX-License-Identifier: GPL-2.0-only
#include "common/tree_node.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/lend/loan.hpp"

#include <cstdio>

extern "C" {
#include "core/tables/panel.h"
}

namespace pmoled {
namespace {

/// What the list shows of a panel that is lent, or is blanked: opening would unblank it.
drm_pmoled_info info_from_sysfs(const PanelDevice& device) {
    drm_pmoled_info info{};
    const pmoled_panel* row = pmoled_panel_find(device.panel.c_str());
    device.panel.copy(info.panel, sizeof info.panel - 1);
    device.device.copy(info.device, sizeof info.device - 1);
    device.label.copy(info.label, sizeof info.label - 1);
    std::snprintf(info.controller, sizeof info.controller, "%s", row ? row->controller->name : "");
    info.width = row ? row->width : 0;
    info.height = row ? row->height : 0;
    std::sscanf(device.connector_attribute("modes").c_str(), "%ux%u", &info.width, &info.height);
    if (device.is_on_spi())
        info.bus = TreeNode::of_device(device.sysfs).has("dc-gpios") ? DRM_PMOLED_BUS_SPI_4WIRE
                                                                     : DRM_PMOLED_BUS_SPI_3WIRE;
    return info;
}

Exit run_list(const Args& args) {
    const auto panels =
        args.has("device")
            ? std::vector{PanelDevice::find_even_if_lent(args.panel_name(), "with -d")}
            : PanelDevice::all_even_if_lent();
    std::string loans;
    Json list = Json::array();
    std::vector<std::vector<std::string>> rows{
        {"NAME", "PANEL", "SIZE", "DEVICE", "CARD", "FB", "STATE"}};
    for (const PanelDevice& device : panels) {
        const bool lent = device.is_lent();
        const drm_pmoled_info info =
            lent || device.is_blanked() ? info_from_sysfs(device) : DriverPanel(device.card).info();
        const std::string fb = device.fb_path(), state = lent ? "lent" : state_name(info);
        Json json = identity_json(info, device.card, fb);
        json.set("state", state);
        list.push(json);
        rows.push_back({device.name(), info.panel, size_text(info.width, info.height), info.device,
                        lent ? "-" : device.card, fb.empty() ? "-" : fb, state});
        if (lent) {
            const LoanState loan(device);
            loans += "\n" + device.name() + " " + loan.text() +
                     "\nIf no program needs it, this takes it back: " + loan.command_to_end +
                     loan.how_to_end_for_good() + "\n";
        }
    }
    if (args.has("json"))
        list.print();
    else if (panels.empty())
        throw no_panel_error();
    else
        print_table(rows);
    // The table alone is the output, for scripts that read it.
    std::fflush(stdout);
    std::fputs(args.has("json") ? "" : loans.c_str(), stderr);
    return Exit::Ok;
}

} // namespace

const Command list_command{
    .name = "list",
    .summary = "list the panels",
    .description = "List the panels that the driver has or has lent, one a line. -d takes any of\n"
                   "NAME, PANEL, DEVICE, CARD and FB. With --json, no panel is an empty array.\n",
    .examples = "oledctl list\n"
                "oledctl list --json | jq -r '.[].fb'\n",
    .options = {json_option},
    .run = run_list,
};

} // namespace pmoled
