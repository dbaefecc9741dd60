// SPDX-License-Identifier: GPL-2.0-only
// What the options of "oledctl selftest" ask for.
#pragma once

#include "oledctl/cli/command.hpp"
#include "oledctl/selftest/patterns.hpp"

#include <set>

namespace pmoled::selftest {

/// Names and values from outside, such as an ammeter's, in the order in which they came.
using Readings = std::vector<std::pair<std::string, std::string>>;

struct Plan {
    /// The checks that must pass. Of those that need a person, only these are made.
    std::set<std::string, std::less<>> required;
    /// Whether --require has said that they are enough.
    bool required_are_enough = false;
    /// A good unit's status byte, for the check "identity".
    std::optional<uint32_t> status_byte;
    /// The patterns at which a reading is asked for, with their names.
    std::vector<std::pair<std::string, Pattern>> measurements;
    Readings readings;
    /// Unit follows unit. The questions about each end at its first failure.
    bool batch = false;

    /// Throws a usage error for what no unit on this panel's bus could meet.
    static Plan from(const Args& args, const DriverPanel& panel);

    bool needs(std::string_view check) const { return required.contains(check); }
    bool asks_questions() const;
};

/// Whether the driver makes this check, and not a person.
bool is_software_check(std::string_view name);

/// Why the bus or the chip can never reveal this check of the driver's; empty if they may.
std::string why_impossible(std::string_view check, const drm_pmoled_info& info);

/// A pattern by its name, at the contrast that --contrast gives, if any.
Pattern pattern_from(const Args& args, const std::string& name, const DriverPanel& panel);

} // namespace pmoled::selftest
