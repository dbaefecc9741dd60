// SPDX-License-Identifier: GPL-2.0-only
/* Test patterns: see &struct drm_pmoled_pattern. */

#include <linux/slab.h>

#include <drm/drm_auth.h>

#include "ioctl.h"

static enum pmoled_rank rank_of(struct drm_file *file)
{
	if (pmoled_caller_is_root())
		return PMOLED_RANK_ROOT;

	return drm_is_current_master(file) ? PMOLED_RANK_MASTER : PMOLED_RANK_USER;
}

/* @frame is the caller's picture, or NULL. */
static int set_pattern(struct pmoled_device *pmoled, struct drm_file *file,
		       const struct drm_pmoled_pattern *args, const u8 *frame)
{
	struct pmoled_ioctl *ioctl = pmoled->ioctl;
	enum pmoled_rank rank = rank_of(file);
	int cookie, ret;

	ret = pmoled_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	mutex_lock(&pmoled->lock);
	if (ioctl->pattern_owner && ioctl->pattern_owner != file &&
	    (rank == PMOLED_RANK_USER || rank < ioctl->pattern_rank)) {
		ret = -EBUSY;
	} else {
		ioctl->pattern_owner = args->pattern ? file : NULL;
		ioctl->pattern_rank = rank;
		pmoled->wanted.pattern = args->pattern;
		pmoled->wanted.pattern_contrast = args->contrast;
		pmoled->wanted.pattern_powers_up = args->flags & DRM_PMOLED_PATTERN_POWER_UP;
		if (frame)
			memcpy(pmoled->wanted.pattern_frame, frame, pmoled->orient.frame_bytes);
	}
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
	pmoled_throttle_exit(pmoled, cookie);

	return ret;
}

int pmoled_set_pattern_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_pattern *args = data;
	u8 *frame = NULL;
	int ret;

	if (!pmoled_pattern_valid(args))
		return -EINVAL;

	if (args->pattern == DRM_PMOLED_PATTERN_PICTURE)
		frame = pmoled_frame_from_user(pmoled, args->data);
	if (IS_ERR(frame))
		return PTR_ERR(frame);

	ret = set_pattern(pmoled, file, args, frame);
	kfree(frame);

	return ret;
}

void pmoled_pattern_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_ioctl *ioctl = pmoled->ioctl;
	bool owner;

	mutex_lock(&pmoled->lock);
	owner = ioctl->pattern_owner == file;
	if (owner) {
		ioctl->pattern_owner = NULL;
		pmoled->wanted.pattern = PMOLED_PATTERN_NONE;
	}
	mutex_unlock(&pmoled->lock);

	if (owner)
		pmoled_update(pmoled);
}
