// SPDX-License-Identifier: GPL-2.0-only
/* The private ioctls, which uapi/pmoled_drm.h describes. */

#include <linux/backlight.h>
#include <linux/capability.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_auth.h>
#include <drm/drm_drv.h>

#include "pmoled.h"
#include "pmoled_validate.h"

static_assert(DRM_PMOLED_CONVERT_DITHER == PMOLED_DITHER);
static_assert(DRM_PMOLED_PATTERN_BORDER == PMOLED_PATTERN_BORDER);

static int pmoled_get_info(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_info *args = data;
	struct pmoled_output output;

	if (args->pad || !pmoled_reserved_clear(args))
		return -EINVAL;

	*args = pmoled->info;
	args->max_message = READ_ONCE(pmoled->writer.link.max_payload) +
			    (args->bus == DRM_PMOLED_BUS_I2C);

	mutex_lock(&pmoled->lock);
	pmoled_wanted_at(&pmoled->wanted, pmoled_now(), &output);
	args->state = (pmoled->lit && !pmoled->lost ? DRM_PMOLED_STATE_ON : 0) |
		      (pmoled->lost ? DRM_PMOLED_STATE_LOST : 0) |
		      (output.dimmed ? DRM_PMOLED_STATE_IDLE_DIM : 0) |
		      (output.blanked ? DRM_PMOLED_STATE_IDLE_BLANK : 0) |
		      (pmoled->hold.showing == PMOLED_SHOWING_HELD ? DRM_PMOLED_STATE_HELD : 0) |
		      (pmoled->wanted.pattern ? DRM_PMOLED_STATE_PATTERN : 0);
	mutex_unlock(&pmoled->lock);

	return 0;
}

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

static int pmoled_get_settings(struct drm_device *drm, void *data, struct drm_file *file)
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
	if (mask & DRM_PMOLED_SET_IDLE_BLANK)
		wanted->idle_blank_ms = args->idle_blank_ms;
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

static int pmoled_set_settings(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_settings *args = data;
	int cookie, ret;

	if (!pmoled_settings_valid(args))
		return -EINVAL;

	ret = pmoled_ioctl_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	store_settings(pmoled, args);
	if (args->mask & DRM_PMOLED_SET_CONVERSION)
		ret = pmoled_plane_redraw(pmoled, file);
	if (!ret && (args->mask & DRM_PMOLED_SET_CONTRAST))
		ret = backlight_device_set_brightness(pmoled->backlight, args->contrast);
	if (!ret && (args->mask & DRM_PMOLED_SET_POWER))
		ret = args->power ? backlight_enable(pmoled->backlight) :
				    backlight_disable(pmoled->backlight);
	pmoled_update(pmoled);
	pmoled_ioctl_throttle_exit(pmoled, cookie);

	/* A call that is restarted needs its arguments as they were. */
	if (!ret)
		report_settings(pmoled, args);

	return ret;
}

static void report_scroll(struct pmoled_device *pmoled, struct drm_pmoled_scroll *args)
{
	const struct pmoled_wanted *wanted = &pmoled->wanted;

	mutex_lock(&pmoled->lock);
	*args = pmoled->scroll;
	if (pmoled_wanted_uses_hw_scroll(wanted)) {
		args->scroller = DRM_PMOLED_SCROLLER_CHIP;
		args->actual_speed = wanted->scroll.hw_scroll_speed;
	} else {
		args->scroller = args->speed ? DRM_PMOLED_SCROLLER_DRIVER :
					       DRM_PMOLED_SCROLLER_NONE;
		args->actual_speed = args->speed;
	}
	mutex_unlock(&pmoled->lock);
}

static int pmoled_get_scroll(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_pmoled_scroll *args = data;

	if ((args->flags & ~DRM_PMOLED_SCROLL_NO_ENGINE) || !pmoled_reserved_clear(args))
		return -EINVAL;

	report_scroll(to_pmoled(drm), args);

	return 0;
}

/* Fills in a band that @args leaves open, and turns it all to the glass. */
static struct pmoled_scroll resolve_scroll(struct pmoled_device *pmoled,
					   struct drm_pmoled_scroll *args)
{
	struct pmoled_scroll scroll = { .speed = args->speed };
	struct pmoled_movement *movement = &scroll.movement;
	const struct pmoled_orientation *orient = &pmoled->orient;

	if (!args->speed)
		return scroll;

	args->width = args->width ?: orient->width - args->x;
	args->height = args->height ?: orient->height - args->y;
	movement->band = (struct pmoled_rect){ args->x, args->y, args->width, args->height };
	movement->band = pmoled_rect_on_glass(orient, movement->band);
	movement->dx = args->dx;
	movement->dy = args->dy;
	pmoled_direction_on_glass(orient, &movement->dx, &movement->dy);

	if (!(args->flags & DRM_PMOLED_SCROLL_NO_ENGINE))
		scroll.hw_scroll_speed = pmoled_hw_scroll_fit(&scroll.hw_scroll, &pmoled->panel,
							      movement,
							      args->speed);

	return scroll;
}

static int pmoled_set_scroll(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct pmoled_wanted *wanted = &pmoled->wanted;
	struct drm_pmoled_scroll *args = data;
	int cookie, ret;

	if (!pmoled_scroll_valid(args, pmoled->orient.width, pmoled->orient.height))
		return -EINVAL;

	ret = pmoled_ioctl_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	mutex_lock(&pmoled->lock);
	wanted->scroll = resolve_scroll(pmoled, args);
	wanted->scroll.since = pmoled_now();
	wanted->idle_since = wanted->scroll.since;
	wanted->serial++;
	pmoled->scroll = *args;
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
	report_scroll(pmoled, args);
	pmoled_ioctl_throttle_exit(pmoled, cookie);

	return 0;
}

static int pmoled_get_stats(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_stats *args = data;

	if (!pmoled_reserved_clear(args))
		return -EINVAL;

	mutex_lock(&pmoled->lock);
	*args = pmoled->stats;
	mutex_unlock(&pmoled->lock);

	return 0;
}

static int pmoled_run_selftest(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_pmoled_selftest *args = data;

	if (args->flags || args->pad || !pmoled_reserved_clear(args))
		return -EINVAL;

	memset(args, 0, sizeof(*args));

	return pmoled_selftest(to_pmoled(drm), args);
}

static enum pmoled_rank rank_of(struct drm_file *file)
{
	if (ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN))
		return PMOLED_RANK_ROOT;

	return drm_is_current_master(file) ? PMOLED_RANK_MASTER : PMOLED_RANK_USER;
}

static int pmoled_set_pattern(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_pattern *args = data;
	enum pmoled_rank rank = rank_of(file);
	int cookie, ret;

	if (!pmoled_pattern_valid(args))
		return -EINVAL;

	ret = pmoled_ioctl_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	mutex_lock(&pmoled->lock);
	if (pmoled->pattern_owner && pmoled->pattern_owner != file &&
	    (rank == PMOLED_RANK_USER || rank < pmoled->pattern_rank)) {
		ret = -EBUSY;
	} else {
		pmoled->pattern_owner = args->pattern ? file : NULL;
		pmoled->pattern_rank = rank;
		pmoled->wanted.pattern = args->pattern;
		pmoled->wanted.pattern_contrast = args->contrast;
		pmoled->wanted.pattern_powers_up = args->flags & DRM_PMOLED_PATTERN_POWER_UP;
	}
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
	pmoled_ioctl_throttle_exit(pmoled, cookie);

	return ret;
}

void pmoled_postclose(struct drm_device *drm, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	bool owner;

	pmoled_hold_close(pmoled, file);
	pmoled_power_close(pmoled, file);

	mutex_lock(&pmoled->lock);
	owner = pmoled->pattern_owner == file;
	if (owner) {
		pmoled->pattern_owner = NULL;
		pmoled->wanted.pattern = PMOLED_PATTERN_NONE;
	}
	mutex_unlock(&pmoled->lock);

	if (owner)
		pmoled_update(pmoled);
}

static int pmoled_get_picture(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	const struct pmoled_orientation *orient = &pmoled->orient;
	size_t size = DIV_ROUND_UP(orient->width, 8) * orient->height;
	struct drm_pmoled_picture *args = data;
	struct pmoled_output output;
	u8 *rows, *frame;
	int ret;

	if (!pmoled_picture_valid(args, orient->width, orient->height))
		return -EINVAL;

	rows = kmalloc(size + pmoled_frame_bytes(&pmoled->panel), GFP_KERNEL);
	if (!rows)
		return -ENOMEM;
	frame = rows + size;

	mutex_lock(&pmoled->lock);
	pmoled_wanted_at(&pmoled->wanted, pmoled_now(), &output);
	pmoled_compose(frame, &pmoled->wanted, &output);
	mutex_unlock(&pmoled->lock);

	pmoled_frame_to_rows(orient, frame, output.target.invert, rows);
	ret = copy_to_user(u64_to_user_ptr(args->data), rows, size) ? -EFAULT : 0;
	kfree(rows);

	return ret;
}

static int pmoled_hold(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_hold *args = data;

	if (!pmoled_hold_valid(args))
		return -EINVAL;
	if (args->hold)
		return pmoled_hold_begin(pmoled, file);

	pmoled_hold_end(pmoled);

	return 0;
}

static int pmoled_cover(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	const struct pmoled_orientation *orient = &pmoled->orient;
	struct pmoled_source src = { .pitch = DIV_ROUND_UP(orient->width, 8), .format = PMOLED_R1 };
	struct pmoled_rect all = { 0, 0, orient->width, orient->height };
	size_t size = src.pitch * orient->height;
	struct drm_pmoled_cover *args = data;
	int ret = -EFAULT;
	u8 *frame, *rows;

	if (!pmoled_cover_valid(args, orient->width, orient->height))
		return -EINVAL;
	if (!args->size)
		return pmoled_hold_cover(pmoled, file, args, NULL);

	frame = kzalloc(orient->frame_bytes + size, GFP_KERNEL);
	if (!frame)
		return -ENOMEM;
	rows = frame + orient->frame_bytes;

	if (!copy_from_user(rows, u64_to_user_ptr(args->data), size)) {
		src.pixels = rows;
		pmoled_convert(frame, orient, &src, all, PMOLED_BRIGHTEST);
		ret = pmoled_hold_cover(pmoled, file, args, frame);
	}
	kfree(frame);

	return ret;
}

static int pmoled_lend(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_pmoled_lend *args = data;

	if (args->flags || args->pad || !pmoled_reserved_clear(args))
		return -EINVAL;

	return pmoled_power_lend(to_pmoled(drm), file);
}

const struct drm_ioctl_desc pmoled_ioctls[PMOLED_NUM_IOCTLS] = {
	DRM_IOCTL_DEF_DRV(PMOLED_GET_INFO, pmoled_get_info, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_SETTINGS, pmoled_get_settings, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SET_SETTINGS, pmoled_set_settings, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_SCROLL, pmoled_get_scroll, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SET_SCROLL, pmoled_set_scroll, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_STATS, pmoled_get_stats, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SELFTEST, pmoled_run_selftest, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_SET_PATTERN, pmoled_set_pattern, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_GET_PICTURE, pmoled_get_picture, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_HOLD, pmoled_hold, DRM_MASTER),
	DRM_IOCTL_DEF_DRV(PMOLED_COVER, pmoled_cover, 0),
	DRM_IOCTL_DEF_DRV(PMOLED_LEND, pmoled_lend, DRM_ROOT_ONLY),
};
