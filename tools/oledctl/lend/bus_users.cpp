// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/bus_users.hpp"

#include "common/panel_device.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/run/obstacles.hpp"
#include "oledctl/system/running_process.hpp"

#include <algorithm>

#include <sys/stat.h>

namespace pmoled {
namespace {

std::string advice_on_command(const RunningProcess& process, const PanelWiring& panel) {
    const std::vector<std::string> command = process.command();
    struct stat owner = {};
    if (command.empty() || stat(process.path("").c_str(), &owner) != 0)
        return {};
    std::string line = "sudo oledctl lend -d " + panel.device + " --start";
    // A container has paths of its own.
    if (!process.unit().starts_with("docker-") && !process.unit().starts_with("libpod-")) {
        std::vector<std::string> words = command;
        words.push_back(real_path(process.path("exe")));
        const bool lend = !obstacle_to_run(words, process.path("cwd"), panel).empty();
        line = emulation::wrapped_command(lend, panel.device, owner.st_uid, command);
    }
    return "If it draws on the panel, start it like this from now on:\n  " + line;
}

BusUser user_that_is_service(const std::string& notice, const KeptUnit& unit,
                             const PanelWiring& panel) {
    const bool lend = !unit.obstacle(panel).empty();
    const std::string drop_in = unit.drop_in(panel.device, lend);
    return {notice,
            "If it draws on this one, this keeps it working:\n  sudo oledctl keep -d " +
                panel.device + (lend ? " --lend " : " --run ") + as_shell_word(unit.name()),
            unit, drop_in, lend};
}

} // namespace

std::vector<BusUser> find_bus_users(const PanelWiring& panel) {
    const std::string node = bus_node(panel.device);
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
            users.push_back({notice, advice_on_command(process, panel)});
            continue;
        }
        seen.push_back(unit);
        try {
            if (const KeptUnit service(unit); !service.has_drop_in())
                users.push_back(user_that_is_service(notice, service, panel));
        } catch (const Error& error) {
            users.push_back({notice, std::string("It is left as it is: ") + error.what()});
        }
    }
    return users;
}

} // namespace pmoled
