// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/bus_users.hpp"

#include "common/panel_device.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/run/obstacles.hpp"
#include "oledctl/system/running_process.hpp"

#include <algorithm>

#include <sys/stat.h>

namespace pmoled {
namespace {

std::string advice_on_command(const RunningProcess& process, const std::string& device) {
    const std::vector<std::string> command = process.command();
    struct stat owner = {};
    if (command.empty() || stat(process.path("").c_str(), &owner) != 0)
        return {};
    // A container has paths of its own.
    return "If it draws on the panel, start it like this from now on:\n  " +
           (process.unit().starts_with("docker-") || process.unit().starts_with("libpod-")
                ? "sudo oledctl lend -d " + device + " --start"
                : emulation::command_to_lend(device, owner.st_uid, command));
}

} // namespace

std::vector<BusUser> find_bus_users(const std::string& device) {
    const std::string node = bus_node(device);
    std::vector<BusUser> users;
    std::vector<std::string> seen;
    for (const RunningProcess& process : RunningProcess::all()) {
        if (!process.has_open(node) || process.is_oledctl())
            continue;
        const std::string unit = process.own_service();
        if (std::count(seen.begin(), seen.end(), unit))
            continue;
        const std::string notice = process.description() + " has " + node +
                                   " open. It cannot draw on a panel that the driver has.";
        if (unit.empty()) {
            users.push_back({notice, advice_on_command(process, device)});
            continue;
        }
        seen.push_back(unit);
        try {
            if (const KeptUnit service(unit); !service.has_drop_in()) {
                service.check_can_be_kept();
                users.push_back({notice,
                                 "If it draws on this one, this keeps it working:\n  " +
                                     command_to_keep(device, unit),
                                 service});
            }
        } catch (const Error& error) {
            users.push_back({notice, std::string("It is left as it is: ") + error.what()});
        }
    }
    return users;
}

} // namespace pmoled
