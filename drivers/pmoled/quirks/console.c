// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The console
 *
 * The console draws by the emulation's way, under its own lock. The driver adds
 * three things.
 *
 * It notes whether the console drew more than its cursor, as only that is a new
 * picture. It wipes the text that the console leaves behind when it moves away.
 *
 * And it guards against a font that is taller or wider than the whole panel,
 * from "fbcon=font:" or from the monitor that a terminal was on. fbcon then
 * works out a size of no rows, which the terminal takes to mean "as before", and
 * goes on to draw beyond the buffer. The kernel faults with the console's lock
 * held, and so stops without a word. Here such drawing is dropped, and the
 * terminal gets the font that the kernel would have chosen for the panel.
 */

#include <linux/console.h>
#include <linux/vt_kern.h>

#include "quirks.h"

/* Whether the terminal on show is too large, even if "fbcon=rotate:" has turned it. */
static bool terminal_needs_font(const struct pmoled_quirks *quirks)
{
	const struct pmoled_orientation *orient = &quirks->pmoled->orient;
	const struct vc_data *vc = vc_cons[fg_console].d;
	int width, height;

	if (!vc || vc->vc_mode != KD_TEXT || vc->vc_font.data == quirks->console.smallest_font)
		return false;

	width = vc->vc_cols * vc->vc_font.width;
	height = vc->vc_rows * vc->vc_font.height;

	return (width > orient->width || height > orient->height) &&
	       (width > orient->height || height > orient->width);
}

static void pmoled_console_fit_font(struct work_struct *work)
{
	struct pmoled_quirks *quirks = container_of(work, struct pmoled_quirks, console.font_work);
	struct console_font font = {};
	struct vc_data *vc;

	if (!IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE))
		return;

	console_lock();
	vc = vc_cons[fg_console].d;
	if (quirks->console.terminal == fg_console && terminal_needs_font(quirks) &&
	    vc->vc_sw->con_font_default && !vc->vc_sw->con_font_default(vc, &font, NULL))
		quirks->console.smallest_font = vc->vc_font.data;
	console_unlock();
}

static bool is_inside(const struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	return (u64)x + width <= info->var.xres_virtual &&
	       (u64)y + height <= info->var.yres_virtual;
}

/* Takes note that the console draws in this rectangle. Returns whether it may. */
static bool console_draws(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct pmoled_quirks *quirks = to_quirks(info);
	struct pmoled_console *console = &quirks->console;

	/* Only the terminal on show draws text. The cursor may be that of the one before it. */
	if (IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) && !console->cursor_is_next) {
		console->terminal = fg_console;
		if (!test_bit(PMOLED_CONSOLE_DREW, &quirks->events))
			set_bit(PMOLED_CONSOLE_DREW, &quirks->events);
		if (terminal_needs_font(quirks))
			schedule_work(&console->font_work);
	}
	console->cursor_is_next = false;

	return is_inside(info, x, y, width, height);
}

static void pmoled_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (console_draws(info, rect->dx, rect->dy, rect->width, rect->height))
		to_quirks(info)->emulation->fb_fillrect(info, rect);
}

static void pmoled_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (console_draws(info, area->dx, area->dy, area->width, area->height) &&
	    is_inside(info, area->sx, area->sy, area->width, area->height))
		to_quirks(info)->emulation->fb_copyarea(info, area);
}

static void blit_one_bit(struct fb_info *info, const struct fb_image *image)
{
	const u8 *from = (const u8 *)image->data;
	u32 x, y;

	for (y = 0; y < image->height; y++, from += DIV_ROUND_UP(image->width, 8)) {
		u8 *row = (u8 *)info->screen_buffer + (image->dy + y) * info->fix.line_length;

		for (x = 0; x < image->width; x++) {
			u32 color = from[x / 8] & 0x80 >> x % 8 ? image->fg_color : image->bg_color;
			u32 to = image->dx + x;

			row[to / 8] = (row[to / 8] & ~BIT(to % 8)) | (color & 1) << to % 8;
		}
	}
}

static void pmoled_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	const struct fb_ops *emulation = to_quirks(info)->emulation;
	struct fb_fillrect no_change = {
		image->dx, image->dy, image->width, image->height, 0, ROP_XOR
	};

	if (!console_draws(info, image->dx, image->dy, image->width, image->height))
		return;

	/* Kernels such as 6.12 scramble text unless a row is a whole number of words. */
	if (info->var.bits_per_pixel == 1 && image->depth == 1 && info->fix.line_length % 4) {
		blit_one_bit(info, image);
		/* The one way in every kernel to tell the emulation of the damage. */
		emulation->fb_fillrect(info, &no_change);
	} else {
		emulation->fb_imageblit(info, image);
	}
}

/* Refused, so the console goes on to draw the cursor as an image, unless it is suspended. */
static int pmoled_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	to_quirks(info)->console.cursor_is_next = info->state == FBINFO_STATE_RUNNING;

	return -ENXIO;
}

static void pmoled_console_show_wiped(struct work_struct *work)
{
	struct pmoled_quirks *quirks = container_of(work, struct pmoled_quirks, console.wipe_work);
	struct drm_device *drm = &quirks->pmoled->drm;
	int cookie;

	if (drm_dev_enter(drm, &cookie)) {
		pmoled_fbdev_dirty_all(drm->fb_helper);
		drm_dev_exit(cookie);
	}
}

/* The console closes the device, with @user 0, when its last terminal has moved away. */
static int pmoled_fb_release(struct fb_info *info, int user)
{
	struct pmoled_quirks *quirks = to_quirks(info);

	if (!user && quirks->console.terminal != PMOLED_NO_TERMINAL) {
		quirks->console.terminal = PMOLED_NO_TERMINAL;
		memset(info->screen_buffer, 0, pmoled_fbdev_size(info));
		clear_bit(PMOLED_CONSOLE_DREW, &quirks->events);
		set_bit(PMOLED_CONSOLE_LEFT, &quirks->events);
		/* A signal to this task would make the commit fail, and a worker gets none. */
		schedule_work(&quirks->console.wipe_work);
		flush_work(&quirks->console.wipe_work);
	}

	return quirks->emulation->fb_release(info, user);
}

void pmoled_console_patch(struct fb_ops *ops)
{
	ops->fb_fillrect = pmoled_fb_fillrect;
	ops->fb_copyarea = pmoled_fb_copyarea;
	ops->fb_imageblit = pmoled_fb_imageblit;
	ops->fb_cursor = pmoled_fb_cursor;
	ops->fb_release = pmoled_fb_release;
}

void pmoled_console_init(struct pmoled_console *console)
{
	console->terminal = PMOLED_NO_TERMINAL;
	INIT_WORK(&console->font_work, pmoled_console_fit_font);
	INIT_WORK(&console->wipe_work, pmoled_console_show_wiped);
}

void pmoled_console_release(struct pmoled_console *console)
{
	cancel_work_sync(&console->font_work);
}
