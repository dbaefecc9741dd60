// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/lend/kept_unit.hpp"

#include <csignal>

namespace pmoled {

/// The programs that have a panel's bus open when "oledctl setup" gives the panel to the driver.
class BusUsers {
public:
    /// Names each. With `may_ask` and a terminal, offers to keep a service working, and in the end
    /// stops those for which the offer was taken. Otherwise says what to type.
    BusUsers(const PanelWiring& panel, bool may_ask);
    BusUsers(const BusUsers&) = delete;
    BusUsers& operator=(const BusUsers&) = delete;
    /// Starts the services that were stopped, however the setup went. Until then, Ctrl-C waits.
    ~BusUsers();

private:
    void offer_to_keep(const KeptUnit& unit, const PanelWiring& panel, bool may_ask);

    std::vector<KeptUnit> kept_;
    sigset_t usual_mask_{};
};

} // namespace pmoled
