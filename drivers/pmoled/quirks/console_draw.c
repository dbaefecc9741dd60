// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The console's pixels
 *
 * By brightness alone, most pairs of the console's colours would be both lit or
 * both dark. So its text is written here in pure black and white, which every
 * conversion keeps. The palette plays no part, as programs may change it.
 *
 * The emulation hears of the damage only once the console has let go of its lock.
 * Its worker would otherwise send a picture that has scrolled half way, which
 * costs more than the whole scroll.
 */

#include <linux/console.h>

#include "../core/pixels/text_colors.h"
#include "quirks.h"

static bool is_monochrome(const struct fb_info *info)
{
	return info->var.bits_per_pixel == 1;
}

static bool background_is_lit(const struct fb_info *info, u32 background)
{
	return is_monochrome(info) ? background & 1 : pmoled_background_is_lit(background);
}

static void put_pixel(const struct fb_info *info, u32 x, u32 y, bool lit)
{
	u8 *row = (u8 *)info->screen_buffer + y * info->fix.line_length;

	switch (info->var.bits_per_pixel) {
	case 1:
		row[x / 8] = (row[x / 8] & ~BIT(x % 8)) | lit << x % 8;
		break;
	case 16:
		((u16 *)row)[x] = lit ? 0xffff : 0;
		break;
	case 32:
		((u32 *)row)[x] = lit ? 0xffffff : 0;
		break;
	}
}

static void add_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct pmoled_console *console = &to_quirks(info)->console;
	struct drm_rect *damage = &console->damage;

	if (!console->damaged)
		drm_rect_init(damage, x, y, width, height);
	damage->x1 = min_t(int, damage->x1, x);
	damage->y1 = min_t(int, damage->y1, y);
	damage->x2 = max_t(int, damage->x2, x + width);
	damage->y2 = max_t(int, damage->y2, y + height);
	console->damaged = info;

	/* A CPU that a panic has stopped may hold the workers' lock, and the reboot would hang. */
	if (!oops_in_progress)
		schedule_work(&console->damage_work);
}

void pmoled_console_report_damage(struct work_struct *work)
{
	struct pmoled_quirks *quirks =
		container_of(work, struct pmoled_quirks, console.damage_work);
	struct pmoled_console *console = &quirks->console;
	const struct drm_rect *damage = &console->damage;

	console_lock();
	if (console->damaged) {
		/* A copy onto itself is the one way in every kernel to report only damage. */
		struct fb_copyarea no_change = {
			.dx = damage->x1,
			.dy = damage->y1,
			.sx = damage->x1,
			.sy = damage->y1,
			.width = drm_rect_width(damage),
			.height = drm_rect_height(damage),
		};

		quirks->emulation->fb_copyarea(console->damaged, &no_change);
		console->damaged = NULL;
	}
	console_unlock();
}

/* @rect lies within the buffer. */
void pmoled_console_fill(struct fb_info *info, const struct fb_fillrect *rect)
{
	bool lit = background_is_lit(info, rect->color);
	u32 x, y;

	for (y = 0; y < rect->height; y++)
		for (x = 0; x < rect->width; x++)
			put_pixel(info, rect->dx + x, rect->dy + y, lit);

	add_damage(info, rect->dx, rect->dy, rect->width, rect->height);
}

/* @image has one bit a pixel, and lies within the buffer. */
void pmoled_console_draw_text(struct fb_info *info, const struct fb_image *image)
{
	bool background = background_is_lit(info, image->bg_color);
	bool text = is_monochrome(info) ? image->fg_color & 1 :
		    pmoled_text_is_lit(image->fg_color, image->bg_color);
	const u8 *row = (const u8 *)image->data;
	u32 x, y;

	for (y = 0; y < image->height; y++, row += DIV_ROUND_UP(image->width, 8))
		for (x = 0; x < image->width; x++)
			put_pixel(info, image->dx + x, image->dy + y,
				  row[x / 8] & 0x80 >> x % 8 ? text : background);

	add_damage(info, image->dx, image->dy, image->width, image->height);
}
