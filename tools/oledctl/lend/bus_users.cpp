// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/bus_users.hpp"

#include "common/panel_device.hpp"
#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/run/obstacles.hpp"
#include "oledctl/system/running_process.hpp"

#include <algorithm>

#include <sys/stat.h>

namespace pmoled {
namespace {

void advise_on_command(const RunningProcess& process, const PanelWiring& panel) {
    const std::vector<std::string> command = process.command();
    struct stat owner = {};
    if (command.empty() || stat(process.path("").c_str(), &owner) != 0)
        return;
    std::string line = "sudo oledctl lend -d " + panel.device + " --start";
    // A container has paths of its own.
    if (!process.unit().starts_with("docker-") && !process.unit().starts_with("libpod-")) {
        std::vector<std::string> words = command;
        words.push_back(real_path(process.path("exe")));
        const bool lend = !obstacle_to_run(words, process.path("cwd"), panel).empty();
        line = emulation::wrapped_command(lend, panel.device, owner.st_uid, command);
    }
    std::printf("If it draws on the panel, start it like this from now on:\n  %s\n", line.c_str());
}

} // namespace

BusUsers::BusUsers(const PanelWiring& panel, bool may_ask) {
    const std::string node = bus_node(panel.device);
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
            std::puts(notice.c_str());
            advise_on_command(process, panel);
            continue;
        }
        seen.push_back(unit);
        try {
            if (const KeptUnit service(unit); !service.has_drop_in()) {
                std::puts(notice.c_str());
                offer_to_keep(service, panel, may_ask);
            }
        } catch (const Error& error) {
            warn(notice + " It is left as it is: " + error.what());
        }
    }
    std::fflush(stdout);

    // A service that is stopped here may also run a fan.
    sigset_t held;
    sigemptyset(&held);
    for (const int number : {SIGINT, SIGHUP, SIGTERM, SIGPIPE})
        sigaddset(&held, number);
    sigprocmask(SIG_BLOCK, kept_.empty() ? nullptr : &held, &usual_mask_);
    for (const KeptUnit& unit : kept_)
        unit.stop();
}

void BusUsers::offer_to_keep(const KeptUnit& unit, const PanelWiring& panel, bool may_ask) {
    const bool lend = !unit.obstacle(panel).empty();
    const std::string drop_in = unit.drop_in(panel.device, lend);
    std::fflush(stdout);
    if (may_ask && isatty(STDIN_FILENO) && isatty(STDERR_FILENO) &&
        TerminalDialogue().ask(
            "Keep " + unit.name() + " working?",
            {{"yes", lend ? "it draws on this panel: lend it the panel while it runs"
                          : "it draws on this panel: start it under 'oledctl run'"},
             {"no", "leave it as it is; other devices on the bus are not affected"}}) == 0U) {
        unit.write_drop_in(drop_in);
        kept_.push_back(unit);
        std::printf("It starts again in a moment. To undo this: sudo oledctl keep --undo %s\n",
                    as_shell_word(unit.name()).c_str());
        return;
    }
    std::printf(
        "If it draws on this one, this keeps it working:\n  sudo oledctl keep -d %s %s %s\n",
        panel.device.c_str(), lend ? "--lend" : "--run", as_shell_word(unit.name()).c_str());
}

BusUsers::~BusUsers() {
    for (const KeptUnit& unit : kept_)
        unit.start();
    sigprocmask(SIG_SETMASK, &usual_mask_, nullptr);
}

} // namespace pmoled
