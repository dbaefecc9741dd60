// SPDX-License-Identifier: GPL-2.0-only
#include "common/process.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/lend/kept_unit.hpp"
#include "oledctl/system/lock.hpp"
#include "oledctl/system/ram_root.hpp"
#include "oledctl/system/running_process.hpp"
#include "oledctl/system/systemd.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// A panel that starts only at the next boot can be named by its place on the bus.
std::string device_to_keep(const std::string& name) {
    return bus_node(name).empty() ? PanelDevice::find_even_if_lent(name, "with -d").device : name;
}

/// Makes the change, and stops the service until `paused` is gone. The loan that it had ends,
/// unless a service is still kept by it.
void change_service(const KeptUnit& unit, PausedUnits* paused,
                    const std::function<void()>& change) {
    const std::string loan = unit.wanted_loan();
    change();
    if (paused)
        paused->pause(unit.name());
    if (!loan.empty() && services_wanting(loan).empty())
        stop_unit(loan);
}

void lend_now(const std::string& device) {
    const auto driver_has_it = [&] {
        return std::ranges::count(PanelDevice::all(), device, &PanelDevice::device) != 0;
    };
    if (driver_has_it())
        run_tool({"systemctl", "restart", loan_unit(device)});
    if (driver_has_it())
        warn("the panel is not lent now; 'journalctl -u " + loan_unit(device) + "' says why");
}

/// A vendor's own commands may have started its program outside systemd. The kernel checks an I2C
/// address only as a program chooses it, so that one goes on drawing when the loan has ended.
void warn_of_strays(const std::vector<PanelDevice>& were_lent) {
    for (const PanelDevice& panel : were_lent) {
        if (panel.has_loan_record())
            continue;
        const std::string bus = bus_node(panel.device);
        for (const RunningProcess& process : RunningProcess::all())
            if (process.has_open(bus) && !process.is_oledctl() && process.own_service().empty())
                warn(process.description() + " still has " + bus +
                     " open. If it draws on the panel, end it, or it will draw over the driver.");
    }
}

/// This runs as the service starts, and systemd then goes on with the new command.
void refresh_drop_in(const KeptUnit& unit, const std::string& device) {
    if (!unit.has_drop_in() || unit.is_as_when_kept())
        return;
    const Lock lock(Lock::Setup);
    try {
        unit.keep_under_run(device);
    } catch (const Error& error) {
        warn(std::string(error.what()) + ". From now on it is lent the panel.");
        unit.keep_by_loan(device);
        lend_now(device);
    }
}

Exit run_keep(const Args& args) {
    if (args.has("run") + args.has("lend") + args.has("undo") + args.has("refresh") > 1)
        throw UsageError("give only one of --run, --lend, --undo and --refresh");
    const KeptUnit unit(args.operands()[0]);
    if (geteuid() != 0)
        throw AccessError("only root may change a service", "Run this with sudo.");
    if (args.has("refresh")) {
        refresh_drop_in(unit, device_to_keep(args.panel_name()));
        return Exit::Ok;
    }

    const Lock lock(Lock::Setup);
    require_lasting_root();
    const char* name = unit.name().c_str();
    PausedUnits paused;
    if (args.has("undo")) {
        if (!unit.has_drop_in())
            throw UsageError("oledctl has not changed " + unit.name());
        const std::vector<PanelDevice> lent = PanelDevice::with_loan_record();
        change_service(unit, is_unit_running(name) ? &paused : nullptr,
                       [&] { unit.remove_drop_in(); });
        std::printf("%s is as it was, and so cannot draw on a panel that the driver has.\n", name);
        warn_of_strays(lent);
        return Exit::Ok;
    }

    unit.check_can_be_kept();
    const std::string device = device_to_keep(args.panel_name());
    if (args.has("run")) {
        change_service(unit, &paused, [&] { unit.keep_under_run(device); });
        std::printf("%s now starts under 'oledctl run'.\n", name);
    } else {
        change_service(unit, &paused, [&] { unit.keep_by_loan(device); });
        lend_now(device);
        std::printf("%s is now lent the panel whenever it starts.\n", name);
    }
    return Exit::Ok;
}

} // namespace

const Command keep_command{
    .name = "keep",
    .operands = "UNIT",
    .summary = "keep a service working that drives the panel itself",
    .description =
        "Lend the panel to a service of systemd whenever that starts, and restart it.\n"
        "The loan outlasts the service, so its last picture stays, also at a halt. This\n"
        "adds a drop-in, and leaves the service's own files alone. If the driver is ever\n"
        "missing, the service runs as it used to. Needs root.\n",
    .examples = "sudo oledctl keep argononed\n"
                "sudo oledctl keep --run stats.service\n"
                "sudo oledctl keep --undo argononed\n",
    .options =
        {
            {"lend", 0, nullptr, "lend the panel, which serves every program (default)"},
            {"run", 0, nullptr, "start it under 'oledctl run', if that can be done exactly"},
            {"undo", 0, nullptr, "remove the drop-in, and take the panel back"},
            {"refresh", 0, nullptr, "for the drop-in of --run: follow a change to the service"},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = run_keep,
};

} // namespace pmoled
