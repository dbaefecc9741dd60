// SPDX-License-Identifier: GPL-2.0-only
// The checks of "oledctl selftest", by software and by eye, and the verdict that follows from them.
#pragma once

#include "oledctl/system/driver_panel.hpp"

#include <exception>

namespace pmoled::selftest {

using Result = SelfTest::Result;

struct Check {
    std::string name;
    Result result;
    std::string detail;
};

struct Report {
    std::string time;
    std::string serial;
    bool guided = false;
    SelfTest test{};
    std::vector<Check> checks;
    /// The driver's count of failed transfers, from the start of the test.
    uint64_t errors = 0;
    /// The Error that cut the test short, as when the panel was lent or removed.
    std::exception_ptr interruption;
    /// "passed", "failed", "incomplete" or "not checked".
    std::string verdict;
};

/// Runs software's checks, and if `guided` asks about each pattern. Once there are findings, Ctrl-C
/// only ends the questions: see TerminalDialogue::end_if_signalled().
Report test_panel(DriverPanel& panel, bool guided);

/// A check's name as a person reads it.
std::string with_spaces(std::string_view name);

} // namespace pmoled::selftest
