// SPDX-License-Identifier: GPL-2.0-only
// Keeps a service from before pmoled working, by a drop-in of systemd's.
#pragma once

#include <string>
#include <vector>

namespace pmoled {

/// A change needs root, and takes effect when the service next starts. `device` is a panel's name
/// on the bus.
class KeptUnit {
public:
    /// ".service" may be left out of the name.
    explicit KeptUnit(const std::string& name);

    const std::string& name() const { return name_; }
    bool has_drop_in() const;
    /// The loan's unit that its drop-in wants, if any. The service itself may be gone or masked.
    std::string wanted_loan() const;
    /// Throws a usage error if neither way can keep it.
    void check_can_be_kept() const;

    void keep_by_loan(const std::string& device) const;
    /// Throws, with nothing changed, if "oledctl run" cannot repeat the service exactly.
    void keep_under_run(const std::string& device) const;
    /// Whether the service's own files are still those that keep_under_run() repeated.
    bool is_as_when_kept() const;
    void remove_drop_in() const;

private:
    void write_drop_in(const std::string& text) const;
    /// A line for the drop-in, which stands for the service's own files as they are now.
    std::string digest_line() const;

    std::string name_;
};

/// The unit by which a panel is lent to services.
inline std::string loan_unit(const std::string& device) {
    return "pmoled-lend@" + device + ".service";
}

std::string command_to_keep(const std::string& device, const std::string& service);

/// The services whose drop-ins want the loan's unit, whether or not they are running.
std::vector<std::string> services_wanting(const std::string& loan_unit);

/// Removes all our drop-ins under `root`.
void remove_drop_ins(const std::string& root);

} // namespace pmoled
