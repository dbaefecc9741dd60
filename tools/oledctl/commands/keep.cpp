// SPDX-License-Identifier: GPL-2.0-only
#include "common/process.hpp"
#include "common/tree_node.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/lend/kept_unit.hpp"
#include "oledctl/system/lock.hpp"
#include "oledctl/system/systemd.hpp"

namespace pmoled {
namespace {

/// A panel that starts only at the next boot can be named by its place on the bus.
PanelWiring wiring_of(const std::string& name) {
    try {
        const PanelDevice panel = PanelDevice::find_even_if_lent(name, "with -d");
        return {panel.device, TreeNode::of_device(panel.sysfs).has("reset-gpios")};
    } catch (const NoPanelError&) {
        if (bus_node(name).empty())
            throw;
        return {name, false};
    }
}

/// A loan ends with the change, so the service has to let go of the pins first.
void restart_around(const KeptUnit& unit, bool start, const std::function<void()>& change) {
    PausedUnits paused;
    if (start)
        paused.pause(unit.name());
    else
        stop_unit(unit.name());
    change();
}

void warn_unless_lent(const std::string& device) {
    run_tool({"systemctl", "start", loan_unit(device)});
    for (const PanelDevice& panel : PanelDevice::all())
        if (panel.device == device)
            warn("the panel is not lent now; 'journalctl -u " + loan_unit(device) + "' says why");
}

Exit run_keep(const Args& args) {
    if (args.has("run") + args.has("lend") + args.has("undo") > 1)
        throw UsageError("give only one of --run, --lend and --undo");
    const KeptUnit unit(args.operands()[0]);
    if (geteuid() != 0)
        throw AccessError("only root may change a service", "Run this with sudo.");
    const Lock lock(Lock::Setup);
    const char* name = unit.name().c_str();

    if (args.has("undo")) {
        if (!unit.has_drop_in())
            throw UsageError("oledctl has not changed " + unit.name());
        restart_around(unit, is_unit_active(unit.name()), [&] { unit.remove_drop_in(); });
        std::printf("%s is as it was, and so cannot draw on a panel that the driver has.\n", name);
        return Exit::Ok;
    }

    const PanelWiring panel = wiring_of(args.panel_name());
    const std::string obstacle = args.has("lend")  ? "was asked"
                                 : args.has("run") ? ""
                                                   : unit.obstacle(panel);
    const std::string drop_in = unit.drop_in(panel.device, !obstacle.empty());
    restart_around(unit, true, [&] { unit.write_drop_in(drop_in); });
    if (obstacle.empty()) {
        std::printf("%s now starts under 'oledctl run'.\n", name);
    } else {
        std::printf("%s is now lent the panel while it runs, as %s.\n", name, obstacle.c_str());
        warn_unless_lent(panel.device);
    }
    return Exit::Ok;
}

} // namespace

const Command keep_command{
    .name = "keep",
    .operands = "UNIT",
    .summary = "keep a service working that drives the panel itself",
    .description = "Have a service of systemd start under 'oledctl run' where that can serve it,\n"
                   "and otherwise lend it the panel while it runs. Then restart it. This adds a\n"
                   "drop-in, and leaves the service's own files alone. If the driver is ever\n"
                   "missing, the service runs as it used to. Needs root.\n",
    .examples = "sudo oledctl keep argononed\n"
                "sudo oledctl keep --lend docker.service\n"
                "sudo oledctl keep --undo argononed\n",
    .options =
        {
            {"run", 0, nullptr, "use 'oledctl run', whatever the service looks like"},
            {"lend", 0, nullptr, "lend the panel, which serves every program"},
            {"undo", 0, nullptr, "remove the drop-in"},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = run_keep,
};

} // namespace pmoled
