// SPDX-License-Identifier: GPL-2.0-only
// From what a person types to the parameters of an overlay.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

struct RetailBoard;

/// "0x3c" or "0x3d" for any way of writing it, else the text as it is. Boards are marked with the
/// address and its read/write bit, so 0x78 is 0x3c.
std::string tidy_address(const std::string& typed);

struct Request {
    PanelEntry entry;
    /// What goes into the bus's own line: sda, scl and mux_chip.
    PanelEntry bus_settings;
    /// Null if a panel was named.
    const RetailBoard* board = nullptr;

    /// `name` is a panel's or a board's. Each of `settings` has words such as "rotate=180", with
    /// commas or spaces between them; later ones win. Buses and GPIOs stay as they were typed.
    static Request parse(const std::string& name, const std::vector<std::string>& settings);

    /// Drops the bits of vcomh that the chip lacks. Returns what the user should know of that, and
    /// of a bus that is faster than the chips are rated for.
    std::vector<std::string> fit_to_chip();

    /// Names the bus and the GPIOs as a Raspberry Pi's overlays do, and checks every setting.
    void fit_to_pi(const BootConfig& config);
    /// Throws a usage error for a label that would also mean another panel, or all of them.
    void check_label() const;

    /// The parameters that the panel at the same place has now, and that this request leaves out
    /// though they would go with it. With `replace` and no panel there, those of the block's
    /// first. Call fit_to_pi() first.
    std::vector<Parameter> omitted_parameters(const BootConfig& config, bool replace) const;
};

/// Whether "setup --remove" could take the panel's label for the name of other panels.
bool has_misleading_label(const PanelEntry& entry);

} // namespace pmoled
