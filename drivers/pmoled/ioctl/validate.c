// SPDX-License-Identifier: GPL-2.0-only
/* Checks ioctl arguments in full, before anything is changed. */

#include <linux/math.h>

#include "validate.h"

#define PMOLED_SET_ALL	(2 * DRM_PMOLED_SET_SHIFT_PIXELS - 1)

static bool period_valid(u32 ms, u32 longest)
{
	return !ms || (ms >= DRM_PMOLED_MIN_PERIOD_MS && ms <= longest);
}

static bool shift_valid(u32 pixels)
{
	return pixels && pixels <= DRM_PMOLED_MAX_SHIFT_PIXELS;
}

bool pmoled_settings_valid(const struct drm_pmoled_settings *args)
{
	u32 bad = ~PMOLED_SET_ALL;

	if (args->contrast > 255)
		bad |= DRM_PMOLED_SET_CONTRAST;
	if (args->invert > 1)
		bad |= DRM_PMOLED_SET_INVERT;
	if (args->conversion > DRM_PMOLED_CONVERT_DITHER)
		bad |= DRM_PMOLED_SET_CONVERSION;
	if (args->power > 1)
		bad |= DRM_PMOLED_SET_POWER;
	if (!period_valid(args->refresh_ms, DRM_PMOLED_MAX_REFRESH_MS))
		bad |= DRM_PMOLED_SET_REFRESH;
	if (!period_valid(args->idle_dim_ms, DRM_PMOLED_MAX_PERIOD_MS))
		bad |= DRM_PMOLED_SET_IDLE_DIM;
	if (!period_valid(args->idle_blank_ms, DRM_PMOLED_MAX_PERIOD_MS))
		bad |= DRM_PMOLED_SET_IDLE_BLANK;
	if (!period_valid(args->shift_period_ms, DRM_PMOLED_MAX_PERIOD_MS))
		bad |= DRM_PMOLED_SET_SHIFT_PERIOD;
	if (!shift_valid(args->shift_pixels))
		bad |= DRM_PMOLED_SET_SHIFT_PIXELS;

	return !(args->mask & bad) && pmoled_reserved_clear(args);
}

static bool direction_valid(s32 direction)
{
	return direction >= -1 && direction <= 1;
}

static bool span_valid(u32 start, u32 len, u32 size)
{
	return start < size && len <= size - start;
}

bool pmoled_scroll_valid(const struct drm_pmoled_scroll *args, u32 width, u32 height)
{
	if ((args->flags & ~DRM_PMOLED_SCROLL_NO_ENGINE) || !pmoled_reserved_clear(args))
		return false;
	if (!args->dx && !args->dy)
		return !(args->x | args->y | args->width | args->height | args->speed);

	return direction_valid(args->dx) && direction_valid(args->dy) &&
	       span_valid(args->x, args->width, width) &&
	       span_valid(args->y, args->height, height) &&
	       args->speed >= DRM_PMOLED_MIN_SPEED && args->speed <= DRM_PMOLED_MAX_SPEED;
}

bool pmoled_pattern_valid(const struct drm_pmoled_pattern *args)
{
	return !(args->flags & ~DRM_PMOLED_PATTERN_POWER_UP) &&
	       !args->pad && pmoled_reserved_clear(args) &&
	       args->pattern <= DRM_PMOLED_PATTERN_PICTURE && args->contrast <= 255 &&
	       (!args->data || args->pattern == DRM_PMOLED_PATTERN_PICTURE);
}

bool pmoled_picture_valid(const struct drm_pmoled_picture *args, u32 width, u32 height)
{
	return !(args->flags & ~DRM_PMOLED_PICTURE_AS_DRAWN) && pmoled_reserved_clear(args) &&
	       args->size >= DIV_ROUND_UP(width, 8) * height;
}

bool pmoled_hold_valid(const struct drm_pmoled_hold *args)
{
	return !args->flags && args->hold <= 1 && pmoled_reserved_clear(args);
}

/* Checks the flags, and the fields that only a notice has. */
static bool cover_kind_valid(const struct drm_pmoled_cover *args, u32 width, u32 height)
{
	u32 flags = args->flags & ~DRM_PMOLED_COVER_BEGIN;

	if (!(flags & ~DRM_PMOLED_COVER_TERMINAL))
		return !(args->notice_ms | args->x | args->y | args->width | args->height);

	return (flags & ~DRM_PMOLED_COVER_WHILE_OPEN) == DRM_PMOLED_COVER_NOTICE &&
	       args->notice_ms <= DRM_PMOLED_MAX_PERIOD_MS &&
	       span_valid(args->x, args->width, width) &&
	       span_valid(args->y, args->height, height);
}

bool pmoled_cover_valid(const struct drm_pmoled_cover *args, u32 width, u32 height)
{
	if (!cover_kind_valid(args, width, height) || !pmoled_reserved_clear(args))
		return false;
	if (!args->size)
		return !args->flags;

	return args->size >= DIV_ROUND_UP(width, 8) * height;
}
