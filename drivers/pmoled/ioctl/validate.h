/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_VALIDATE_H
#define PMOLED_VALIDATE_H

#include <linux/string.h>
#include <linux/types.h>

#include "../uapi/pmoled_drm.h"

/* For any ioctl's argument. */
#define pmoled_reserved_clear(args) \
	(!memchr_inv((args)->reserved, 0, sizeof((args)->reserved)))

bool pmoled_settings_valid(const struct drm_pmoled_settings *args);
bool pmoled_scroll_valid(const struct drm_pmoled_scroll *args, u32 width, u32 height);
bool pmoled_pattern_valid(const struct drm_pmoled_pattern *args);
bool pmoled_picture_valid(const struct drm_pmoled_picture *args, u32 width, u32 height);
bool pmoled_hold_valid(const struct drm_pmoled_hold *args);
bool pmoled_cover_valid(const struct drm_pmoled_cover *args, u32 width, u32 height);

#endif
