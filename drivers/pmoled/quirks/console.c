// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The console
 *
 * The console draws under its own lock, and console_draw.c makes its pixels.
 *
 * The driver notes whether the console drew more than its cursor, as only that is
 * a new picture. It wipes the text that the console leaves behind when it moves
 * away. It keeps the console's cursor and its blanking off other programs' pictures.
 *
 * And it guards against a font that is taller or wider than the whole panel,
 * from "fbcon=font:" or from the monitor that a terminal was on. fbcon then
 * works out a size of no rows, which the terminal takes to mean "as before", and
 * goes on to draw beyond the buffer. The kernel faults with the console's lock
 * held, and so stops without a word. Here such drawing is dropped, and the
 * terminal gets the font that the kernel would have chosen for the panel.
 */

#include <linux/console.h>
#include <linux/selection.h>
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

	return info->state == FBINFO_STATE_RUNNING && is_inside(info, x, y, width, height);
}

static void pmoled_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (!console_draws(info, rect->dx, rect->dy, rect->width, rect->height))
		return;

	if (rect->rop == ROP_COPY)
		pmoled_console_fill(info, rect);
	else
		to_quirks(info)->emulation->fb_fillrect(info, rect);
}

static void pmoled_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (console_draws(info, area->dx, area->dy, area->width, area->height) &&
	    is_inside(info, area->sx, area->sy, area->width, area->height))
		to_quirks(info)->emulation->fb_copyarea(info, area);
}

static void pmoled_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (!console_draws(info, image->dx, image->dy, image->width, image->height))
		return;

	/* Only the logo has more bits. */
	if (image->depth == 1)
		pmoled_console_draw_text(info, image);
	else
		to_quirks(info)->emulation->fb_imageblit(info, image);
}

/*
 * If this refuses, the console goes on to draw the cursor as an image. A cursor
 * that nobody could see is accepted instead, so that it is not drawn at all. The
 * panel's lock cannot be taken here, but a stale answer lasts for only one blink.
 */
static int pmoled_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	struct pmoled_quirks *quirks = to_quirks(info);
	struct pmoled_console *console = &quirks->console;
	struct pmoled_device *pmoled = quirks->pmoled;
	bool needed;

	if (info->state != FBINFO_STATE_RUNNING)
		return 0;

	if (cursor->enable)
		needed = READ_ONCE(pmoled->lit) && READ_ONCE(pmoled->wanted.shows_console);
	else
		needed = console->cursor_is_drawn && READ_ONCE(quirks->author) == PMOLED_BY_CONSOLE;

	console->cursor_is_drawn = cursor->enable && (needed || console->cursor_is_drawn);
	console->cursor_is_next = needed;

	return needed ? -ENXIO : 0;
}

/*
 * The console's timer ("consoleblank=") blanks from a worker, and that is to darken
 * only the console's own picture. A program that asks has the display switched off.
 */
static int pmoled_fb_blank(int blank, struct fb_info *info)
{
	struct pmoled_quirks *quirks = to_quirks(info);
	struct pmoled_device *pmoled = quirks->pmoled;

	if (blank == FB_BLANK_UNBLANK || !current_work())
		return quirks->emulation->fb_blank(blank, info);

	mutex_lock(&pmoled->lock);
	pmoled->wanted.console_sleeps = true;
	mutex_unlock(&pmoled->lock);
	pmoled_update(pmoled);

	return 0;
}

/* The console redraws as it wakes. It may have been on another display when it was woken. */
void pmoled_console_drew(struct pmoled_device *pmoled)
{
	struct pmoled_wanted *wanted = &pmoled->wanted;

	if (IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) && wanted->console_sleeps &&
	    !READ_ONCE(console_blanked)) {
		wanted->console_sleeps = false;
		wanted->idle_since = pmoled_now();
	}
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

	if (!user) {
		quirks->console.cursor_is_drawn = false;
		quirks->console.damaged = NULL;
		mutex_lock(&quirks->pmoled->lock);
		quirks->pmoled->wanted.console_sleeps = false;
		mutex_unlock(&quirks->pmoled->lock);
	}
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
	ops->fb_blank = pmoled_fb_blank;
	ops->fb_release = pmoled_fb_release;
}

void pmoled_console_init(struct pmoled_console *console)
{
	console->terminal = PMOLED_NO_TERMINAL;
	INIT_WORK(&console->damage_work, pmoled_console_report_damage);
	INIT_WORK(&console->font_work, pmoled_console_fit_font);
	INIT_WORK(&console->wipe_work, pmoled_console_show_wiped);
}

void pmoled_console_release(struct pmoled_console *console)
{
	cancel_work_sync(&console->damage_work);
	cancel_work_sync(&console->font_work);
}
