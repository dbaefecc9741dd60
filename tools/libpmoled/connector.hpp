// SPDX-License-Identifier: GPL-2.0-only
// What sysfs says of a panel's connector, for commands that must not open the card.
#pragma once

#include "libpmoled/panel.hpp"

namespace pmoled {

/// An attribute such as "modes"; empty if the driver does not have the panel.
inline std::string connector_attribute(const PanelDevice& device, const std::string& name) {
    const auto paths = find_paths(device.sysfs + "/drm/card*/card*-*/" + name);
    return paths.empty() ? "" : read_line(paths.front());
}

/// Whether a program or the console has switched the display off through KMS or fbdev. Opening
/// the card and closing it again would undo that, as the kernel then restores the framebuffer.
inline bool is_blanked(const PanelDevice& device) {
    return connector_attribute(device, "dpms") == "Off" ||
           connector_attribute(device, "enabled") == "disabled";
}

} // namespace pmoled
