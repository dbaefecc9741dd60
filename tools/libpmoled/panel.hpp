// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "libpmoled/error.hpp"
#include "libpmoled/file.hpp"

#include <cstdint>
#include <string>
#include <vector>

#include <pmoled_drm.h>

namespace pmoled {

Error no_panel_error();

/// Whether a class device, such as /sys/class/graphics/fb1, is one of the pmoled driver's.
bool is_panel_device(const std::string& sysfs_path);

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
    /// "/dev/dri/cardN", or empty if the driver does not have the device.
    std::string card;

    static PanelDevice at(const std::string& sysfs);
    /// Those that the driver has, in the order of their names on the bus.
    static std::vector<PanelDevice> all();

    /// The label, or else the name on the bus.
    const std::string& name() const { return label.empty() ? device : label; }
    /// Whether this is its label, bus device name or panel name, or the path of one of its nodes.
    bool is_called(const std::string& name) const;
};

/// An open card node of the pmoled driver. Every failure throws Error.
class Panel {
public:
    /// The panel with this label, bus device name, panel name or path; if `name` is empty,
    /// the only panel there is.
    static Panel open(const std::string& name);

    int fd() const { return fd_.get(); }
    const std::string& path() const { return path_; }

    /// As it was when the panel was opened.
    const drm_pmoled_info& info() const { return info_; }

    /// The label, or else the name on the bus.
    std::string name() const;

    /// The directory of the I2C or SPI device.
    std::string sysfs() const;
    /// N of the panel's /dev/fbN, or -1 if it has none.
    int fb_index() const;
    /// "/dev/fbN", or empty.
    std::string fb_path() const;
    /// The backlight device's directory in sysfs, or empty.
    std::string backlight_path() const;

    /// A panel is opened without DRM master; drawing through KMS needs it.
    void become_master();

    /// Warns if what is drawn cannot be seen, as the panel is lost or switched off.
    void warn_if_dark() const;

    drm_pmoled_settings settings() const;
    /// Sets the fields that `wanted.mask` names, and returns all as they now are.
    drm_pmoled_settings set(drm_pmoled_settings wanted);
    drm_pmoled_scroll scroll() const;
    drm_pmoled_scroll set(drm_pmoled_scroll wanted);
    drm_pmoled_stats stats() const;
    drm_pmoled_selftest selftest();
    /// The pattern shows until the next one, or until this object is gone.
    void show_pattern(uint32_t pattern, uint32_t contrast);
    /// Rows of (width + 7) / 8 bytes, the leftmost pixel in the top bit.
    std::vector<uint8_t> picture() const;
    /// Keeps the picture last committed after this program exits. Needs master.
    void hold(bool keep = true);

private:
    explicit Panel(std::string path);
    void call(unsigned long request, void* argument, const char* what) const;

    std::string path_;
    Fd fd_;
    drm_pmoled_info info_{};
};

} // namespace pmoled
