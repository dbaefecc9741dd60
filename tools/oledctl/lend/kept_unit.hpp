// SPDX-License-Identifier: GPL-2.0-only
// Keeps a service from before pmoled working, by a drop-in of systemd's.
#pragma once

#include <string>
#include <vector>

namespace pmoled {

/// All that the choice between "oledctl run" and "oledctl lend" needs to know of a panel.
struct PanelWiring {
    /// Its name on the bus.
    std::string device;
    bool has_reset_pin;
};

/// Why "oledctl run" may not serve this command on that panel; empty if it should. A script is
/// read for the programs that it starts; one with no absolute path is looked for in `directory`.
std::string obstacle_to_run(const std::vector<std::string>& command, const std::string& directory,
                            const PanelWiring& panel);

class KeptUnit {
public:
    /// Reads the unit, but for our own drop-in. ".service" may be left out of the name.
    explicit KeptUnit(const std::string& name);

    const std::string& name() const { return name_; }
    bool has_drop_in() const;
    /// As obstacle_to_run(), from the unit's settings and the processes that it has now.
    std::string obstacle(const PanelWiring& panel) const;

    /// Throws a usage error if the unit cannot be kept in that way.
    std::string drop_in(const std::string& device, bool lend) const;
    /// These two need root, and take effect when the unit next starts.
    void write_drop_in(const std::string& text) const;
    void remove_drop_in() const;

private:
    /// The values of a key in [Service].
    std::vector<std::string> values(const std::string& key) const;
    /// The one ExecStart, without its "-" or ":"; empty if "oledctl run" cannot stand before it.
    std::string wrappable_command() const;

    std::string name_;
    std::vector<std::pair<std::string, std::string>> settings_;
};

/// The unit by which a panel is lent to services.
inline std::string loan_unit(const std::string& device) {
    return "pmoled-lend@" + device + ".service";
}

/// Removes all our drop-ins under `root`.
void remove_drop_ins(const std::string& root);

} // namespace pmoled
