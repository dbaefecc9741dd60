// SPDX-License-Identifier: MIT
// Finding panels.
#pragma once

#include "common/file.hpp"

namespace pmoled {

/// A name, or the lack of one, fits more than one panel.
struct SeveralPanelsError : NoPanelError {
    using NoPanelError::NoPanelError;
};

NoPanelError no_panel_error();

/// Where oledctl keeps what a reboot undoes.
inline constexpr const char* state_directory = "/run/oledctl";

/// Where a chip is on I2C. The defaults are where most boards are on a Raspberry Pi.
struct I2cPlace {
    unsigned int bus = 1;
    unsigned int address = 0x3c;

    /// Empty unless `device` is a name such as "1-003c", written as the kernel writes it.
    static std::optional<I2cPlace> of_device(const std::string& device);
    std::string device() const;
    /// The bus's node.
    std::string path() const { return "/dev/i2c-" + std::to_string(bus); }
};

/// "/dev/i2c-1" for the device "1-003c", "/dev/spidev0.1" for "spi0.1", and else empty.
std::string bus_node(const std::string& device);

/// The driver of a device, given its directory in sysfs; empty if it has none.
std::string driver_of(const std::string& sysfs);

/// Whether a class device, such as /sys/class/graphics/fb1, is one of the pmoled driver's.
bool is_panel_device(const std::string& sysfs_path);

/// N of a directory such as /sys/class/graphics/fbN.
int fb_number(const std::string& sysfs_path);

/// A panel as sysfs describes it. Finding this out opens nothing, and needs no permission.
struct PanelDevice {
    /// The directory of the I2C or SPI device.
    std::string sysfs = {};
    /// Its name on the bus, such as "1-003c".
    std::string device = {};
    /// Such as "ssd1306-128x64".
    std::string panel = {};
    /// The device tree's label, or empty.
    std::string label = {};
    /// "/dev/dri/cardN", or the card's node that find() was given. Empty if the driver does not
    /// have the device.
    std::string card = {};

    static PanelDevice at(const std::string& sysfs);
    /// Those that the driver has, in the order of their names on the bus.
    static std::vector<PanelDevice> all();
    /// Those, and then the ones that it has lent.
    static std::vector<PanelDevice> all_even_if_lent();
    /// Those that are lent, or whose loan was interrupted as it began or ended.
    static std::vector<PanelDevice> with_loan_record();
    /// The one that is_called(name), or for an empty name the only one. If there is a choice to
    /// make, the error's hint says "Choose one " and then `how_to_choose`.
    static PanelDevice find(const std::string& name, const std::string& how_to_choose);
    /// As find(), but that throws BusyError for a panel that is lent.
    static PanelDevice find_even_if_lent(const std::string& name, const std::string& how_to_choose);

    /// The label, or else the name on the bus.
    const std::string& name() const { return label.empty() ? device : label; }
    /// Whether this is its label, bus device name or panel name, or the path of one of its nodes.
    bool is_called(const std::string& name) const;

    /// Such as "pmoled-i2c" or "spidev"; empty if it has none.
    std::string driver() const { return driver_of(sysfs); }
    bool is_on_spi() const { return device.starts_with("spi"); }

    /// The file that has its settings while it is lent. 72-pmoled.rules knows this name too.
    std::string loan_record() const { return std::string(state_directory) + "/lent-" + device; }
    bool has_loan_record() const { return exists(loan_record()); }
    bool is_lent() const { return card.empty() && has_loan_record(); }
    std::string command_to_end_loan() const { return "sudo oledctl -d " + device + " lend --end"; }

    /// N of the panel's /dev/fbN, or -1 if it has none.
    int fb_index() const;
    /// "/dev/fbN", or empty.
    std::string fb_path() const;
    /// An attribute of the connector, such as "modes"; empty if the driver does not have the panel.
    std::string connector_attribute(const std::string& name) const;
    /// Whether a program or the console has switched the display off through KMS or fbdev. Opening
    /// the card and closing it again would undo that, as the kernel then restores the framebuffer.
    bool is_blanked() const;
};

} // namespace pmoled
