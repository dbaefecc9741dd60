// SPDX-License-Identifier: MIT
// The ioctls on a panel's card that the library and oledctl both make.
#pragma once

#include "common/file.hpp"

#include <pmoled_drm.h>
#include <sys/ioctl.h>

namespace pmoled {

/// The driver was built as a plain DRM driver.
struct NoIoctlsError : Error {
    using Error::Error;
};

/// Throws "cannot WHAT: reason", or that the panel has been removed.
[[noreturn]] inline void throw_card_error(const std::string& what, int error = errno) {
    if (error == ENODEV)
        throw NoPanelError("the panel has been removed", "'oledctl list' shows the panels.");
    throw_os_error("cannot " + what, error,
                   error == EBUSY ? "Another program is testing the panel; let it finish." : "");
}

/// Makes an ioctl, and returns its argument as the driver left it. Throws as above.
template <typename Argument>
Argument card_ioctl(int card, unsigned long request, Argument argument, const char* what) {
    while (ioctl(card, request, &argument) != 0)
        if (const int error = errno; error != EINTR && error != EAGAIN)
            throw_card_error(what, error);
    return argument;
}

/// Throws if the driver's interface is older than that major and minor version, as it is between
/// an upgrade and the next boot.
inline void require_driver(int card, std::pair<int, int> needed) {
    const auto version = card_ioctl(card, DRM_IOCTL_VERSION, drm_version{}, "identify the driver");
    if (std::pair{version.version_major, version.version_minor} < needed)
        throw Error("the driver that is loaded is older than this program",
                    "Reboot, to load the one that is installed.");
}

inline drm_pmoled_info read_info(int card) {
    return card_ioctl(card, DRM_IOCTL_PMOLED_GET_INFO, drm_pmoled_info{}, "identify the panel");
}

inline drm_pmoled_settings read_settings(int card) {
    return card_ioctl(card, DRM_IOCTL_PMOLED_GET_SETTINGS, drm_pmoled_settings{},
                      "read the settings");
}

/// Sets the fields that `wanted.mask` names.
inline void change_settings(int card, const drm_pmoled_settings& wanted) {
    card_ioctl(card, DRM_IOCTL_PMOLED_SET_SETTINGS, wanted, "change the settings");
}

} // namespace pmoled
