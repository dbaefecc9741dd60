// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/system/driver_panel.hpp"

namespace pmoled {

/// The right to lend one panel and to take it back, which one process has at a time. Needs root.
/// The loan itself is recorded in /run, and so can outlast this object.
class Loan {
public:
    /// Throws BusyError while the panel is lent to a command that is running.
    explicit Loan(PanelDevice device);

    /// Leaves the panel as on a machine without pmoled. `borrower` is a command line. If it is
    /// empty the loan is open-ended, and lasts until another process ends it.
    void begin(const std::string& borrower);
    /// Gives the panel back to the driver, with the settings and the console that it had.
    void end();

private:
    void unbind(const std::string& borrower);

    PanelDevice device_;
    Fd lock_;
    /// The card, if the supplies stay on only while it is open.
    std::optional<DriverPanel> keeps_supplies_;
};

/// How a panel that is lent stands.
struct LoanState {
    enum Kind { OpenEnded, InUse, Abandoned };

    explicit LoanState(const PanelDevice& device);
    /// Such as "is lent to: python3 stats.py".
    std::string text() const;

    std::string borrower;
    Kind kind;
};

/// Gives a device that has no driver its /dev/spidevB.C, or its bus its /dev/i2c-N.
void offer_bus_node(const PanelDevice& device);

/// Leaves each lent panel to its borrower for good.
void forget_loans();

} // namespace pmoled
