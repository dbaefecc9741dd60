// SPDX-License-Identifier: GPL-2.0-only
// One panel as the overlays describe it, and whether the driver would take it.
#pragma once

#include "oledctl/setup/boot_config.hpp"

extern "C" {
#include "core/tables/config.h"
}

namespace pmoled {

struct PanelEntry {
    /// pmoled-i2c or pmoled-spi, or one of Raspberry Pi's own overlays for these panels.
    std::string overlay = "pmoled-i2c";
    /// No name is here twice.
    std::vector<Parameter> parameters;
    /// The places in BootConfig::lines of its dtoverlay= line and of the dtparam= lines that
    /// have nothing but its parameters. Empty if it is not from there.
    std::vector<size_t> lines;

    /// Every panel in the boot configuration, also those whose line does not apply.
    static std::vector<PanelEntry> all_in(const BootConfig& config);

    bool is_stock() const { return !overlay.starts_with("pmoled-"); }
    bool is_spi() const { return overlay.ends_with("-spi"); }

    bool has(std::string_view name) const;
    bool is_on(std::string_view name) const;
    std::string value(std::string_view name, const std::string& fallback = "") const;
    unsigned long number(std::string_view name, unsigned long fallback) const;
    void set(const Parameter& parameter);
    /// Removes a parameter, and returns its value if it was there.
    std::optional<std::string> take(std::string_view name);

    /// Such as "ssd1306-128x64"; for a stock overlay, the overlay's name.
    std::string panel() const;
    /// Its row in the driver's table, or null.
    const pmoled_panel* row() const { return pmoled_panel_find(panel().c_str()); }
    /// The bus's node as an alias or a path: "i2c1", "spi0", "i2c_gpio", "i2c1/mux@70/i2c@2".
    std::string bus() const;
    /// The I2C address or the chip select.
    unsigned long address() const;
    /// Such as "1-003c" or "spi0.0"; empty where the kernel picks the bus's number.
    std::string device_name() const;
    /// Its label, or else that name. Its settings are saved under this.
    std::string name() const { return value("label", device_name()); }
    /// The bus and the address, for a message. Two entries with the same place exclude each other.
    std::string place() const;
    /// The GPIO of RES or of D/C, if there is one.
    std::optional<unsigned long> reset_pin() const;
    std::optional<unsigned long> dc_pin() const;

    /// Its parameters as they are written: "panel=NAME", "mirror_x".
    std::vector<std::string> words() const;

    /// The settings that the driver would have. Throws a usage error, with the cause, for what
    /// the firmware would drop or the driver's probe refuse. Not for a stock overlay.
    pmoled_config check() const;
    /// As check(), but judges each parameter only by itself, for settings that are not complete.
    pmoled_config check_values() const;
};

/// The row of the driver's table that this overlay parameter sets, or null.
const pmoled_property* property_of(std::string_view parameter);

/// The names of the parameters of pmoled-spi or of pmoled-i2c.
std::vector<std::string> parameter_names(bool spi);

/// Such as "0x3c" without the "0x", as in a node's name.
std::string unit_address(unsigned long number);

} // namespace pmoled
