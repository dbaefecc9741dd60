// SPDX-License-Identifier: GPL-2.0-only
/* The table of the private ioctls, which uapi/pmoled_drm.h describes, and their state's life. */

#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>

#include "ioctl.h"

/* The interface passes on these values of the driver's own. */
static_assert(DRM_PMOLED_BUS_SPI_3WIRE == PMOLED_BUS_SPI_3WIRE);
static_assert(DRM_PMOLED_CONVERT_DITHER == PMOLED_DITHER);
static_assert(DRM_PMOLED_PATTERN_PICTURE == PMOLED_PATTERN_PICTURE);
static_assert(DRM_PMOLED_MIN_PERIOD_MS == PMOLED_MIN_PERIOD_MS);
static_assert(DRM_PMOLED_MAX_REFRESH_MS == PMOLED_MAX_REFRESH_MS);
static_assert(DRM_PMOLED_MAX_PERIOD_MS == PMOLED_MAX_PERIOD_MS);
static_assert(DRM_PMOLED_MAX_SHIFT_PIXELS == PMOLED_MAX_SHIFT_PIXELS);
static_assert(DRM_PMOLED_CONSOLE_BLANK_MS == PMOLED_CONSOLE_BLANK_MS);

const struct drm_ioctl_desc pmoled_ioctls[PMOLED_NUM_IOCTLS] = {
	DRM_IOCTL_DEF_DRV(PMOLED_GET_INFO, pmoled_get_info_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_SETTINGS, pmoled_get_settings_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SET_SETTINGS, pmoled_set_settings_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_SCROLL, pmoled_get_scroll_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SET_SCROLL, pmoled_set_scroll_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_STATS, pmoled_get_stats_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SELFTEST, pmoled_selftest_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SET_PATTERN, pmoled_set_pattern_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_PICTURE, pmoled_get_picture_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_HOLD, pmoled_hold_ioctl, DRM_MASTER),
	DRM_IOCTL_DEF_DRV(PMOLED_COVER, pmoled_cover_ioctl, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_LEND, pmoled_lend_ioctl, DRM_ROOT_ONLY),
};

/**
 * pmoled_ioctl_init - make the state of the private interface
 * @pmoled: the panel, with its mode and its link, and not yet registered
 *
 * Return: 0 or a negative errno.
 */
int pmoled_ioctl_init(struct pmoled_device *pmoled)
{
	struct drm_device *drm = &pmoled->drm;
	struct pmoled_ioctl *ioctl;

	ioctl = drmm_kzalloc(drm, sizeof(*ioctl), GFP_KERNEL);
	if (!ioctl)
		return -ENOMEM;

	pmoled->ioctl = ioctl;
	ioctl->hold.canvas_owner = INVALID_UID;
	ioctl->hold.picture_owner = INVALID_UID;

	return drmm_mutex_init(drm, &ioctl->throttle) ?:
	       drmm_mutex_init(drm, &ioctl->loan.lock) ?:
	       pmoled_info_init(pmoled);
}

/**
 * pmoled_ioctl_postclose - end all that lasts as long as a file
 * @drm: the panel's DRM device
 * @file: the file
 */
void pmoled_ioctl_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);

	pmoled_hold_close(pmoled, file);
	pmoled_lend_close(pmoled, file);
	pmoled_notice_close(pmoled, file);
	pmoled_pattern_close(pmoled, file);
}
