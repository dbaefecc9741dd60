// SPDX-License-Identifier: GPL-2.0-only
// The checks that a person makes, and the readings that they take.
#pragma once

#include "oledctl/selftest/report.hpp"

namespace pmoled::selftest {

/// The checks of the module sheets' "Pattern Check (Display On)", which a guided test makes.
std::vector<std::string> pattern_checks();

/// Shows what the plan asks for, and asks about it. Adds the findings to the report as they come,
/// so that they are there even if this throws.
void inspect(DriverPanel& panel, const Plan& plan, Report& report);

} // namespace pmoled::selftest
