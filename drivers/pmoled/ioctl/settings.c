// SPDX-License-Identifier: GPL-2.0-only
/* The settings: see &struct drm_pmoled_settings. */

#include <linux/backlight.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>

#include "ioctl.h"

static void report_settings(struct pmoled_device *pmoled, struct drm_pmoled_settings *args)
{
	const struct pmoled_wanted *wanted = &pmoled->wanted;

	mutex_lock(&pmoled->lock);
	args->contrast = wanted->contrast;
	args->invert = wanted->invert;
	args->conversion = pmoled->conversion;
	args->power = wanted->power;
	args->refresh_ms = pmoled->refresh_ms;
	args->idle_dim_ms = wanted->idle_dim_ms;
	args->idle_blank_ms = wanted->idle_blank_ms;
	args->shift_period_ms = wanted->shift_period_ms;
	args->shift_pixels = wanted->shift_pixels;
	mutex_unlock(&pmoled->lock);
}

int pmoled_get_settings_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_pmoled_settings *args = data;

	if (args->mask || !pmoled_reserved_clear(args))
		return -EINVAL;

	report_settings(to_pmoled(drm), args);

	return 0;
}

/* All the settings that the backlight device does not own. */
static void store_settings(struct pmoled_device *pmoled, const struct drm_pmoled_settings *args)
{
	struct pmoled_wanted *wanted = &pmoled->wanted;
	u32 mask = args->mask;

	mutex_lock(&pmoled->lock);
	if (mask & DRM_PMOLED_SET_INVERT)
		wanted->invert = args->invert;
	if (mask & DRM_PMOLED_SET_CONVERSION)
		pmoled->conversion = args->conversion;
	if (mask & DRM_PMOLED_SET_REFRESH)
		pmoled->refresh_ms = args->refresh_ms;
	if (mask & DRM_PMOLED_SET_IDLE_DIM)
		wanted->idle_dim_ms = args->idle_dim_ms;
	if (mask & DRM_PMOLED_SET_IDLE_BLANK) {
		wanted->idle_blank_ms = args->idle_blank_ms;
		wanted->console_blank_ms = 0;
	}
	if (mask & DRM_PMOLED_SET_SHIFT_PERIOD)
		wanted->shift_period_ms = args->shift_period_ms;
	if (mask & DRM_PMOLED_SET_SHIFT_PIXELS)
		wanted->shift_pixels = args->shift_pixels;

	if ((mask & (DRM_PMOLED_SET_IDLE_DIM | DRM_PMOLED_SET_IDLE_BLANK)) ||
	    ((mask & DRM_PMOLED_SET_POWER) && args->power))
		wanted->idle_since = pmoled_now();
	if (mask & (DRM_PMOLED_SET_SHIFT_PERIOD | DRM_PMOLED_SET_SHIFT_PIXELS))
		wanted->shift_since = pmoled_now();
	mutex_unlock(&pmoled->lock);
}

/* Convert the framebuffer on show afresh, for an ioctl that a signal may interrupt. */
static int redraw(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct drm_plane *plane = &pmoled->plane;
	struct drm_framebuffer *fb;
	int ret;

	if (drm_modeset_lock_single_interruptible(&plane->mutex))
		return -ERESTARTSYS;

	fb = plane->state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&plane->mutex);
	if (!fb)
		return 0;

	ret = drm_atomic_helper_dirtyfb(fb, file, 0, 0, NULL, 0);
	drm_framebuffer_put(fb);

	/* The locks say EINTR even to the freezer, which a program must not notice. */
	return ret == -EINTR ? -ERESTARTSYS : ret;
}

int pmoled_set_settings_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_settings *args = data;
	int cookie, ret;

	if (!pmoled_settings_valid(args))
		return -EINVAL;

	ret = pmoled_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	store_settings(pmoled, args);
	if (args->mask & DRM_PMOLED_SET_CONVERSION)
		ret = redraw(pmoled, file);
	if (!ret && (args->mask & DRM_PMOLED_SET_CONTRAST))
		ret = backlight_device_set_brightness(pmoled->backlight, args->contrast);
	if (!ret && (args->mask & DRM_PMOLED_SET_POWER))
		ret = args->power ? backlight_enable(pmoled->backlight) :
				    backlight_disable(pmoled->backlight);
	pmoled_update(pmoled);
	pmoled_throttle_exit(pmoled, cookie);

	/* A call that is restarted needs its arguments as they were. */
	if (!ret)
		report_settings(pmoled, args);

	return ret;
}
