/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CANVAS_H
#define PMOLED_CANVAS_H

#include "core/base.h"

struct drm_plane_state;
struct pmoled_device;

/* Who drew a picture. */
enum pmoled_author {
	PMOLED_BY_NOBODY,
	PMOLED_BY_KMS_PROGRAM,
	PMOLED_BY_FBDEV_PROGRAM,
	PMOLED_BY_CONSOLE,
};

/**
 * struct pmoled_drawing - where the picture of a commit comes from
 * @author: who drew it
 * @is_new: it was drawn for this commit. DRM also commits when it takes away a
 *	program's framebuffer, when it puts fbdev's back, around suspend, and at
 *	each blink of the console's cursor.
 */
struct pmoled_drawing {
	enum pmoled_author author;
	bool is_new;
};

/**
 * struct pmoled_canvas - the plane's content, at one bit a pixel
 * @author: who drew it
 * @frame: the picture, in the chip's page format
 * @row: scratch: a row of a framebuffer that is in I/O memory
 */
struct pmoled_canvas {
	enum pmoled_author author;
	u8 frame[PMOLED_MAX_BYTES];
	u8 row[PMOLED_MAX_COLUMNS * 4];
};

/* These need &pmoled_device.lock. */
void pmoled_canvas_convert(struct pmoled_device *pmoled, struct drm_plane_state *old,
			   struct drm_plane_state *new);
bool pmoled_canvas_show(struct pmoled_device *pmoled);

#endif
