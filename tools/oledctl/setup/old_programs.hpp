// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/lend/bus_users.hpp"
#include "oledctl/setup/options.hpp"
#include "oledctl/system/systemd.hpp"

namespace pmoled {

/// The programs that have the bus open when setup gives a panel to the driver.
struct OldPrograms {
    /// The panel's name on the bus.
    std::string device;
    /// The services that the user wants to go on working.
    std::vector<BusUser> kept;
    std::vector<BusUser> others;

    static OldPrograms find(const PanelEntry& panel, const SetupOptions& options);
    /// Asks about each service.
    void offer_to_keep();
    /// Names the others, and says what would keep each working.
    void advise() const;
    /// Gives the kept ones their drop-ins, and stops them until the panel is ready.
    void keep(PausedUnits& paused) const;
};

} // namespace pmoled
