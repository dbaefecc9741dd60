// SPDX-License-Identifier: GPL-2.0-only
/* Notices, which lie over the picture for a time: see &struct drm_pmoled_cover. */

#include <linux/cred.h>

#include "ioctl.h"

static struct pmoled_rect area_on_glass(const struct pmoled_orientation *orient,
					const struct drm_pmoled_cover *args)
{
	struct pmoled_rect area = {
		.x = args->x,
		.y = args->y,
		.width = args->width ?: orient->width - args->x,
		.height = args->height ?: orient->height - args->y,
	};

	return pmoled_rect_on_glass(orient, area);
}

/**
 * pmoled_notice_show - do what DRM_PMOLED_COVER_NOTICE asks
 * @pmoled: the panel
 * @file: the caller
 * @args: its arguments, and the place for the results
 * @frame: the caller's picture
 */
void pmoled_notice_show(struct pmoled_device *pmoled, struct drm_file *file,
			struct drm_pmoled_cover *args, const u8 *frame)
{
	struct pmoled_notice_source *source = &pmoled->ioctl->notice;
	struct pmoled_wanted *wanted = &pmoled->wanted;
	bool gives_way;
	u64 now;

	mutex_lock(&pmoled->lock);
	now = pmoled_now();
	gives_way = now < wanted->notice.until && source->file != file &&
		    !(args->flags & DRM_PMOLED_COVER_BEGIN);
	if (!gives_way) {
		source->file = file;
		source->ends_with_file = args->flags & DRM_PMOLED_COVER_WHILE_OPEN;
		source->owner = current_euid();
		pmoled_wanted_notice(wanted, frame, area_on_glass(&pmoled->orient, args), now,
				     args->notice_ms);
	}
	args->result = gives_way ? DRM_PMOLED_COVER_BUSY : DRM_PMOLED_COVER_SHOWN;
	args->pictures_left = pmoled->ioctl->hold.pictures_left;
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
}

void pmoled_notice_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_notice_source *source = &pmoled->ioctl->notice;
	bool ends = false;

	mutex_lock(&pmoled->lock);
	if (source->file == file) {
		source->file = NULL;
		ends = source->ends_with_file;
	}
	if (ends)
		pmoled->wanted.notice.until = 0;
	mutex_unlock(&pmoled->lock);

	if (ends)
		pmoled_update(pmoled);
}
