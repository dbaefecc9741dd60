/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_QUIRKS_H
#define PMOLED_QUIRKS_H

/* What the patched operations of fbdev share. The rest of the driver sees none of it. */

#include <linux/fb.h>
#include <linux/workqueue.h>

#include <drm/drm_rect.h>

#include "../pmoled_hooks.h"

/* The bits of &pmoled_quirks.events. */
enum pmoled_fbdev_event {
	PMOLED_PROGRAM_DREW,
	PMOLED_CONSOLE_DREW,
	PMOLED_CONSOLE_LEFT,
};

#define PMOLED_NO_TERMINAL	(-1)

/**
 * struct pmoled_console - the console on this panel; all under the console's lock
 * @terminal: the one that last drew text in the buffer, until the console leaves the panel
 * @cursor_is_next: the next image is its cursor
 * @cursor_is_drawn: the buffer has its cursor
 * @damaged: the fbdev device, while the emulation has yet to hear of @damage; else NULL
 * @damage: where the console has drawn
 * @damage_work: tells the emulation of that
 * @smallest_font: the data of the font that the kernel gave when asked for one that fits
 * @font_work: asks for that font
 * @wipe_work: shows the buffer after the console has left it
 */
struct pmoled_console {
	int terminal;
	bool cursor_is_next;
	bool cursor_is_drawn;
	struct fb_info *damaged;
	struct drm_rect damage;
	struct work_struct damage_work;
	const void *smallest_font;
	struct work_struct font_work;
	struct work_struct wipe_work;
};

/**
 * struct pmoled_quirks - what the driver adds to DRM's emulation of fbdev
 * @pmoled: the panel
 * @ops: the emulation's operations, with the driver's in place of some
 * @emulation: the emulation's own
 * @defio: tracks mappings, in kernels whose emulation has one tracker for all devices
 * @show_work: puts the buffer on the panel after a program has drawn in it
 * @events: what has happened to the buffer since its last commit; changed atomically
 * @author: who had last drawn in it by that commit; under &pmoled_device.lock
 * @console: the console
 */
struct pmoled_quirks {
	struct pmoled_device *pmoled;
	struct fb_ops ops;
	const struct fb_ops *emulation;
	struct fb_deferred_io defio;
	struct work_struct show_work;
	unsigned long events;
	enum pmoled_author author;
	struct pmoled_console console;
};

static inline struct pmoled_quirks *to_quirks(struct fb_info *info)
{
	return container_of(info->fbops, struct pmoled_quirks, ops);
}

/* The bytes of the buffer. Linux 6.6 sets only the second of these. */
static inline size_t pmoled_fbdev_size(const struct fb_info *info)
{
	return info->screen_size ?: info->fix.smem_len;
}

/* console.c */
void pmoled_console_init(struct pmoled_console *console);
void pmoled_console_patch(struct fb_ops *ops);
void pmoled_console_drew(struct pmoled_device *pmoled);
void pmoled_console_release(struct pmoled_console *console);

/* console_draw.c */
void pmoled_console_fill(struct fb_info *info, const struct fb_fillrect *rect);
void pmoled_console_draw_text(struct fb_info *info, const struct fb_image *image);
void pmoled_console_report_damage(struct work_struct *work);

#endif
