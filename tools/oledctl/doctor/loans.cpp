// SPDX-License-Identifier: GPL-2.0-only
// Loans, what one can leave behind, and the programs that need one.
#include "oledctl/doctor/diagnosis.hpp"
#include "oledctl/lend/kept_unit.hpp"
#include "oledctl/lend/loan.hpp"
#include "oledctl/system/running_process.hpp"
#include "oledctl/system/systemd.hpp"

namespace pmoled {

void explain_loan(Diagnosis& diagnosis, const PanelDevice& panel) {
    const LoanState loan(panel);
    if (loan.kind == LoanState::InUse)
        return diagnosis.add(Link::Probe, Verdict::Note, "it " + loan.text(),
                             "The driver takes it back when that ends.");
    diagnosis.add(Link::Probe, loan.kind == LoanState::Abandoned ? Verdict::Problem : Verdict::Note,
                  "it " + loan.text(), "To take it back:", loan.command_to_end);
}

void check_after_loans(Diagnosis& diagnosis, const PanelDevice& panel) {
    for (const std::string& service : services_wanting(loan_unit(panel.device)))
        if (is_unit_running(service))
            diagnosis.problem(
                Link::Rival, service + " is running, but has not been lent the panel",
                "This lends it, and restarts the service:", command_to_keep(panel.device, service));
    if (has_file_for_framebuffer(panel)) {
        const std::string driver = real_path(panel.sysfs + "/driver");
        diagnosis.problem(Link::Probe,
                          panel.fb_path() + " is a plain file, which a program wrote while the "
                                            "framebuffer was not there",
                          "Remove it, and start the driver again:",
                          "sudo rm " + panel.fb_path() + " && echo " + panel.device +
                              " | sudo tee " + driver + "/unbind " + driver + "/bind");
    }
}

void check_other_writers(Diagnosis& diagnosis, const PanelDevice& panel) {
    const std::string bus = bus_node(panel.device);
    for (const RunningProcess& process : RunningProcess::all()) {
        // The bcm2835 library maps the bus controller's registers.
        const bool has_bus = process.has_open(bus);
        if ((!has_bus && !process.has_mapped("/dev/mem")) || process.is_oledctl())
            continue;
        const std::string unit = process.own_service();
        diagnosis.add(Link::Rival, Verdict::Note,
                      process.description() + " has " + (has_bus ? bus : "/dev/mem") +
                          " open, and may be writing to the chip behind the driver",
                      "That does no harm if it talks to other devices only. If it draws, " +
                          std::string(unit.empty()
                                          ? "start it with 'oledctl run' or 'oledctl lend'."
                                          : "this keeps it working:"),
                      unit.empty() ? "" : command_to_keep(panel.device, unit));
    }
}

} // namespace pmoled
