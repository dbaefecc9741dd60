// SPDX-License-Identifier: GPL-2.0-only
// Finding panels, and making ioctls on their cards.
#pragma once

#include "common/file.hpp"

namespace pmoled {

/// A name, or the lack of one, fits more than one panel.
struct SeveralPanelsError : NoPanelError {
    using NoPanelError::NoPanelError;
};

NoPanelError no_panel_error();

/// Whether a class device, such as /sys/class/graphics/fb1, is one of the pmoled driver's.
bool is_panel_device(const std::string& sysfs_path);

/// N of a directory such as /sys/class/graphics/fbN.
int fb_number(const std::string& sysfs_path);

/// A panel as sysfs describes it. Finding this out opens nothing, and needs no permission.
struct PanelDevice {
    /// The directory of the I2C or SPI device.
    std::string sysfs;
    /// Its name on the bus, such as "1-003c".
    std::string device;
    /// Such as "ssd1306-128x64".
    std::string panel;
    /// The device tree's label, or empty.
    std::string label;
    /// "/dev/dri/cardN", or the card's node that find() was given. Empty if the driver does not
    /// have the device.
    std::string card;

    static PanelDevice at(const std::string& sysfs);
    /// Those that the driver has, in the order of their names on the bus.
    static std::vector<PanelDevice> all();
    /// The one that is_called(name), or for an empty name the only one. If there is a choice to
    /// make, the error's hint says "Choose one " and then `how_to_choose`.
    static PanelDevice find(const std::string& name, const std::string& how_to_choose);

    /// The label, or else the name on the bus.
    const std::string& name() const { return label.empty() ? device : label; }
    /// Whether this is its label, bus device name or panel name, or the path of one of its nodes.
    bool is_called(const std::string& name) const;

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

/// Throws "cannot WHAT: reason", or that the panel has been removed.
[[noreturn]] void throw_card_error(const std::string& what, int error = errno);

/// Makes an ioctl on a card, or throws as above.
void card_ioctl(int card, unsigned long request, void* argument, const char* what);

} // namespace pmoled
