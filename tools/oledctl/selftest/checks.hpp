// SPDX-License-Identifier: GPL-2.0-only
// The test of one unit: first by software, and then by eye.
#pragma once

#include "oledctl/selftest/report.hpp"

namespace pmoled::selftest {

/// Makes the plan's checks. Once there are findings, Ctrl-C only ends the questions: see
/// TerminalDialogue::end_if_signalled().
Report test_unit(DriverPanel& panel, const Plan& plan, const std::string& serial);

} // namespace pmoled::selftest
