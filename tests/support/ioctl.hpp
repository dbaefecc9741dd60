// SPDX-License-Identifier: GPL-2.0-only
// The driver's own ioctls.
#pragma once

#include "vm/os.hpp"

#include <pmoled_drm.h>
#include <sys/ioctl.h>

namespace pmoled::vm {

// Returns the arguments as the driver left them.
template <typename Arguments>
Arguments call(int card, unsigned long request, Arguments arguments) {
    check(ioctl(card, request, &arguments), "ioctl");
    return arguments;
}

// Returns 0 or the error.
template <typename Arguments>
int error_of(int card, unsigned long request, Arguments arguments) {
    return ioctl(card, request, &arguments) < 0 ? errno : 0;
}

inline drm_pmoled_info info_of(int card) {
    return call(card, DRM_IOCTL_PMOLED_GET_INFO, drm_pmoled_info{});
}

inline drm_pmoled_stats stats_of(int card) {
    return call(card, DRM_IOCTL_PMOLED_GET_STATS, drm_pmoled_stats{});
}

// Keeps the picture on the panel after the card is closed.
inline void hold_picture(int card) {
    drm_pmoled_hold hold{};
    hold.hold = 1;
    call(card, DRM_IOCTL_PMOLED_HOLD, hold);
}

using SettingField = __u32 drm_pmoled_settings::*;

// For example set(card, DRM_PMOLED_SET_INVERT, &drm_pmoled_settings::invert, 1).
inline void set(int card, uint32_t mask, SettingField field, uint32_t value) {
    drm_pmoled_settings settings{};
    settings.mask = mask;
    settings.*field = value;
    call(card, DRM_IOCTL_PMOLED_SET_SETTINGS, settings);
}

} // namespace pmoled::vm
