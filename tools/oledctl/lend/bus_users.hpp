// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/lend/kept_unit.hpp"

#include <optional>

namespace pmoled {

/// A program that has a panel's bus open, and would lose the panel to the driver.
struct BusUser {
    /// A sentence that names it.
    std::string notice;
    /// What to type to keep it working, or why that cannot be done.
    std::string advice = {};
    /// Its service, if that can be kept working.
    std::optional<KeptUnit> service = {};
};

/// `device` is the panel's name on the bus. Leaves out the services that are kept already.
std::vector<BusUser> find_bus_users(const std::string& device);

} // namespace pmoled
