// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/system/driver_panel.hpp"
#include "oledctl/system/lock.hpp"

namespace pmoled {

/// The right to lend one panel and to take it back, which one process has at a time. Needs root.
/// The loan itself is recorded in /run, and so can outlast this object.
class Loan {
public:
    enum class Term { OneCommand, OpenEnded };

    /// Waits for any loan that is beginning or ending. Throws BusyError while the panel is lent to
    /// a command that is running; with `prolong`, makes that loan open-ended instead.
    explicit Loan(const PanelDevice& device, bool prolong = false);

    /// Leaves the panel as on a machine without pmoled. An open-ended loan lasts until another
    /// process ends it. If there is one already, this changes nothing and returns false.
    bool begin(Term term);
    /// Gives the panel back to the driver, with the settings and the console that it had. A loan
    /// that has been prolonged while its command ran goes on.
    void end();

private:
    bool is_open_ended() const;
    void unbind(Term term);
    /// Where the supplies need it, leaves a process that holds the card until the loan has ended.
    void leave_open_ended();
    void bind();

    /// Released only while the command of a loan runs.
    std::optional<Lock> changing_;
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
    /// A line of advice for each kept service, with a newline before it.
    std::string how_to_end_for_good() const;

    /// The command line, while it runs and if this user may see it in ps.
    std::string borrower;
    /// The services that "oledctl keep" lends the panel to, and those of them that are running.
    std::vector<std::string> kept, running;
    /// What to type to take the panel back, which stops the running ones first.
    std::string command_to_end;
    Kind kind;
};

/// Whether a plain file is in the place of the panel's /dev/fbN. A write by root makes one while
/// the node is gone, and the kernel then cannot make the node.
bool has_file_for_framebuffer(const PanelDevice& device);

/// Gives a device that has no driver its /dev/spidevB.C, or its bus its /dev/i2c-N.
void offer_bus_node(const PanelDevice& device);

/// Leaves each lent panel to its borrower for good.
void forget_loans();

} // namespace pmoled
