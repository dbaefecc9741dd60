// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/old_programs.hpp"

#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/questions.hpp"

#include <cstdio>

namespace pmoled {

OldPrograms OldPrograms::find(const PanelEntry& panel, const SetupOptions& options) {
    if (!options.root.empty())
        return {};
    return {panel.device_name(), {}, find_bus_users(panel.device_name())};
}

void OldPrograms::offer_to_keep() {
    for (const BusUser& user : std::exchange(others, {}))
        (user.service && ask_to_keep_service(user) ? kept : others).push_back(user);
}

void OldPrograms::advise() const {
    for (const BusUser& user : others)
        std::printf("%s\n%s\n", user.notice.c_str(), user.advice.c_str());
}

void OldPrograms::keep(PausedUnits& paused) const {
    for (const BusUser& user : kept) {
        const std::string& unit = user.service->name();
        user.service->keep_by_loan(device);
        std::printf("%s starts again in a moment. To undo this: sudo oledctl keep --undo %s\n",
                    unit.c_str(), as_shell_word(unit).c_str());
        std::fflush(stdout);
        paused.pause(unit);
    }
}

} // namespace pmoled
