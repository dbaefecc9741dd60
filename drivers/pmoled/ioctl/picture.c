// SPDX-License-Identifier: GPL-2.0-only
/* Whole pictures, which the ioctls carry as rows of bits. */

#include <linux/cred.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

/* DRM shows what a program has drawn only to its master, so this must not to every user. */
static bool may_read(kuid_t owner)
{
	return !uid_valid(owner) || uid_eq(owner, current_euid()) || pmoled_caller_is_root();
}

/* Whether the caller may read every picture that shows in @output. */
static bool may_read_output(const struct pmoled_device *pmoled, const struct pmoled_output *output)
{
	const struct pmoled_rect *area = &pmoled->wanted.notice.area;
	bool hides_all = area->width == pmoled->orient.glass_width &&
			 area->height == pmoled->orient.glass_height;

	if (output->pattern)
		return true;
	if (output->notice && !may_read(pmoled->ioctl->notice.owner))
		return false;

	return (output->notice && hides_all) || may_read(pmoled->ioctl->hold.picture_owner);
}

int pmoled_get_picture_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	const struct pmoled_orientation *orient = &pmoled->orient;
	size_t size = DIV_ROUND_UP(orient->width, 8) * orient->height;
	struct drm_pmoled_picture *args = data;
	struct pmoled_output output = {};
	u8 *rows, *frame;
	int ret = -EACCES;
	bool allowed;

	if (!pmoled_picture_valid(args, orient->width, orient->height))
		return -EINVAL;

	rows = kmalloc(size + pmoled_frame_bytes(&pmoled->config.panel), GFP_KERNEL);
	if (!rows)
		return -ENOMEM;
	frame = rows + size;

	mutex_lock(&pmoled->lock);
	if (!(args->flags & DRM_PMOLED_PICTURE_AS_DRAWN))
		pmoled_wanted_at(&pmoled->wanted, pmoled_now(), &output);
	pmoled_compose(frame, &pmoled->wanted, &output);
	allowed = may_read_output(pmoled, &output);
	mutex_unlock(&pmoled->lock);

	if (allowed) {
		pmoled_frame_to_rows(orient, frame, output.target.invert, rows);
		ret = copy_to_user(u64_to_user_ptr(args->data), rows, size) ? -EFAULT : 0;
	}
	kfree(rows);

	return ret;
}

static int cover_in_turn(struct pmoled_device *pmoled, struct drm_file *file,
			 struct drm_pmoled_cover *args, const u8 *frame)
{
	int cookie, ret;

	ret = pmoled_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	if (args->flags & DRM_PMOLED_COVER_NOTICE)
		pmoled_notice_show(pmoled, file, args, frame);
	else
		ret = pmoled_hold_cover(pmoled, file, args, frame);
	pmoled_throttle_exit(pmoled, cookie);

	return ret;
}

/**
 * pmoled_frame_from_user - read a caller's picture
 * @pmoled: the panel
 * @data: the address of the picture, in the format of &drm_pmoled_picture.data
 *
 * Return: the frame, for kfree(), or an error pointer.
 */
u8 *pmoled_frame_from_user(struct pmoled_device *pmoled, u64 data)
{
	const struct pmoled_orientation *orient = &pmoled->orient;
	struct pmoled_source src = { .pitch = DIV_ROUND_UP(orient->width, 8), .format = PMOLED_R1 };
	struct pmoled_rect all = { 0, 0, orient->width, orient->height };
	size_t size = src.pitch * orient->height;
	u8 *frame, *rows;

	frame = kzalloc(orient->frame_bytes + size, GFP_KERNEL);
	if (!frame)
		return ERR_PTR(-ENOMEM);
	rows = frame + orient->frame_bytes;

	if (copy_from_user(rows, u64_to_user_ptr(data), size)) {
		kfree(frame);
		return ERR_PTR(-EFAULT);
	}
	src.pixels = rows;
	pmoled_convert(frame, orient, &src, all, PMOLED_BRIGHTEST);

	return frame;
}

int pmoled_cover_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_cover *args = data;
	u8 *frame;
	int ret;

	if (!pmoled_cover_valid(args, pmoled->orient.width, pmoled->orient.height))
		return -EINVAL;
	if (!args->size)
		return pmoled_hold_cover(pmoled, file, args, NULL);

	frame = pmoled_frame_from_user(pmoled, args->data);
	if (IS_ERR(frame))
		return PTR_ERR(frame);

	ret = cover_in_turn(pmoled, file, args, frame);
	kfree(frame);

	return ret;
}
