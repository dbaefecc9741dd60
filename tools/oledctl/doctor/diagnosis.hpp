// SPDX-License-Identifier: GPL-2.0-only
// What "oledctl doctor" finds on its way from config.txt to a lit panel. Nothing here changes
// anything.
#pragma once

#include "oledctl/cli/parse.hpp"
#include "oledctl/system/driver_panel.hpp"

namespace pmoled {

/// The links of the chain, in the order in which one needs the one before.
enum class Link {
    Overlay,
    Kernel,
    Module,
    Node,
    Probe,
    Rival,
    Bus,
    Permissions,
    Master,
    Console,
    Power,
    Saved,
    NextKernel,
};

/// A Note is worth knowing, but is no fault.
enum class Verdict { Ok, Note, NotChecked, Problem };

struct Finding {
    Link link;
    Verdict verdict;
    /// The name on the bus of the panel that it is about, or empty.
    std::string device;
    std::string detail;
    /// What to do about it, and the command for that; either may be empty.
    std::string advice;
    std::string command;
};

class Diagnosis {
public:
    /// Walks the whole chain. If `name` is not empty, other panels than that one are left out.
    explicit Diagnosis(const std::string& name);

    /// In the order of their links.
    const std::vector<Finding>& findings() const { return findings_; }
    const Finding* first_problem() const;
    /// The kernel's messages about panels, oldest first; empty if they may not be read.
    const std::vector<std::string>& log() const { return log_; }

    // For the checks. The findings are about the device that was last given to about().
    void about(const std::string& device) { device_ = device; }
    void add(Link link, Verdict verdict, const std::string& detail, const std::string& advice = "",
             const std::string& command = "");
    void ok(Link link, const std::string& detail) { add(link, Verdict::Ok, detail); }
    void problem(Link link, const std::string& detail, const std::string& advice,
                 const std::string& command = "");
    void needs_root(Link link, const std::string& what);
    /// Every I2C and SPI device that is described as one of our panels, bound or not.
    const std::vector<PanelDevice>& panels() const { return panels_; }
    bool may_read_log() const { return may_read_log_; }

private:
    void read_log();

    std::vector<PanelDevice> panels_;
    std::vector<std::string> log_;
    bool may_read_log_ = false;
    std::string device_;
    std::vector<Finding> findings_;
};

bool text_has(const std::string& text, const std::string& part);

/// Every device on I2C or SPI.
std::vector<PanelDevice> bus_devices();

// overlay.cpp
void check_overlay_lines(Diagnosis& diagnosis);
/// The command keeps the panel's other parameters. Empty if no command can do that.
std::string command_to_change_address(const PanelDevice& panel, const std::string& address);

// kernel.cpp
void check_kernels(Diagnosis& diagnosis);
/// Whether the module for this panel's bus is loaded.
bool check_module(Diagnosis& diagnosis, const PanelDevice& panel);

// devices.cpp
void check_nodes_and_rivals(Diagnosis& diagnosis);
void explain_unbound(Diagnosis& diagnosis, const PanelDevice& panel);
/// `info` is null if the panel could not be opened.
void check_bus(Diagnosis& diagnosis, const PanelDevice& panel, const drm_pmoled_info* info);

// loans.cpp
void explain_loan(Diagnosis& diagnosis, const PanelDevice& panel);
/// For a panel that the driver has: a kept service that lacks it, and what a loan has left behind.
void check_after_loans(Diagnosis& diagnosis, const PanelDevice& panel);
/// Names the processes that could reach the chip behind the driver.
void check_other_writers(Diagnosis& diagnosis, const PanelDevice& panel);

// panel_state.cpp
void check_bound_panel(Diagnosis& diagnosis, const PanelDevice& device);

} // namespace pmoled
