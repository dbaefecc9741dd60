// SPDX-License-Identifier: GPL-2.0-only
// What the test of one unit has found, and how that is printed.
#pragma once

#include "oledctl/cli/json.hpp"
#include "oledctl/selftest/plan.hpp"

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
    SelfTest test{};
    std::vector<Check> checks;
    Readings readings;
    /// The driver's count of failed transfers when the test began, and how it has grown.
    uint64_t errors_before = 0;
    uint64_t errors = 0;
    /// The person has ended the questions, or the input or a signal has.
    bool quit = false;
    /// The Error that cut the test short, as when the panel was lent or removed.
    std::exception_ptr interruption;

    /// The check must be in the report.
    Check& check(std::string_view name);
    void count_errors(const Panel& panel) { errors = panel.statistics().errors - errors_before; }

    /// Why the unit has failed: "transfer", or the name of the first check that did. Else empty.
    std::string cause(const Plan& plan) const;
    /// "passed", "failed", "incomplete" or "not checked".
    std::string verdict(const Plan& plan) const;

    Json to_json(const DriverPanel& panel, const Plan& plan) const;
    void print_text(const DriverPanel& panel, const Plan& plan) const;
    /// The serial number and the verdict, with the cause of a failure.
    std::string brief(const Plan& plan) const;
};

/// A check's name as a person reads it.
std::string with_spaces(std::string_view name);

} // namespace pmoled::selftest
