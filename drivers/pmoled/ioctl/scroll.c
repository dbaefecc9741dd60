// SPDX-License-Identifier: GPL-2.0-only
/* Scrolling: see &struct drm_pmoled_scroll. */

#include "ioctl.h"

static void report_scroll(struct pmoled_device *pmoled, struct drm_pmoled_scroll *args)
{
	const struct pmoled_wanted *wanted = &pmoled->wanted;

	mutex_lock(&pmoled->lock);
	*args = pmoled->ioctl->scroll;
	args->actual_speed = pmoled_wanted_scroll_speed(wanted);
	if (pmoled_wanted_uses_hw_scroll(wanted, pmoled_now()))
		args->scroller = DRM_PMOLED_SCROLLER_CHIP;
	else
		args->scroller = args->speed ? DRM_PMOLED_SCROLLER_DRIVER :
					       DRM_PMOLED_SCROLLER_NONE;
	mutex_unlock(&pmoled->lock);
}

int pmoled_get_scroll_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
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
		scroll.hw_scroll_speed = pmoled_hw_scroll_fit(&scroll.hw_scroll,
							      &pmoled->config.panel, movement,
							      args->speed);

	return scroll;
}

int pmoled_set_scroll_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct pmoled_wanted *wanted = &pmoled->wanted;
	struct drm_pmoled_scroll *args = data;
	int cookie, ret;

	if (!pmoled_scroll_valid(args, pmoled->orient.width, pmoled->orient.height))
		return -EINVAL;

	ret = pmoled_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	mutex_lock(&pmoled->lock);
	wanted->scroll = resolve_scroll(pmoled, args);
	wanted->scroll.since = pmoled_now();
	wanted->idle_since = wanted->scroll.since;
	wanted->serial++;
	pmoled->ioctl->scroll = *args;
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
	report_scroll(pmoled, args);
	pmoled_throttle_exit(pmoled, cookie);

	return 0;
}
