// SPDX-License-Identifier: GPL-2.0-only
// The systemd units that run "oledctl status". The only panel of a machine has pmoled-status. That
// unit cannot choose among several, so each of those has a pmoled-status@NAME.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// Each function throws Error if systemctl cannot enable or disable a unit.
struct StatusServices {
    /// Where the system is mounted; empty for the running one.
    std::string root;
    /// Whether units are also started and stopped.
    bool live;

    /// Enables the unit for this one of `panels`, and returns its name for start().
    std::string enable(const PanelEntry& panel, const std::vector<PanelEntry>& panels) const;
    void start(const std::string& unit) const;
    /// Disables the panel's own unit, and returns whether that was enabled.
    bool disable(const PanelEntry& panel) const;
    /// Gives the options of one panel's unit to another's, unless that has some.
    void hand_over_options(const PanelEntry& from, const PanelEntry& to) const;
    /// If pmoled-status is enabled and its options choose no panel, gives this panel its own unit
    /// instead.
    void keep_on(const PanelEntry& panel, const std::vector<PanelEntry>& panels) const;
    void disable_all() const;
};

} // namespace pmoled
