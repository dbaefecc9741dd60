// SPDX-License-Identifier: GPL-2.0-only
/* Converts what is damaged in the plane's framebuffer into the canvas. */

#include <linux/iosys-map.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_rect.h>

#include "pmoled.h"

static enum pmoled_format core_format(const struct drm_framebuffer *fb)
{
	switch (fb->format->format) {
	case DRM_FORMAT_RGB565:
		return PMOLED_RGB565;
	case DRM_FORMAT_R8:
		return PMOLED_R8;
	case DRM_FORMAT_R1:
		return PMOLED_R1;
	case DRM_FORMAT_C1:
		/* The console and ssd1307fb's programs order a byte's pixels unlike DRM. */
		return pmoled_fb_is_fbdev(fb) ? PMOLED_R1_LOW_BIT_FIRST : PMOLED_R1;
	default:
		/* Colours come multiplied by their alpha, and black is all that lies behind. */
		return PMOLED_XRGB8888;
	}
}

/* An imported buffer may be in I/O memory, which is read through a copy of each row. */
static void convert_from_io(struct pmoled_device *pmoled,
			    const struct drm_shadow_plane_state *shadow,
			    const struct pmoled_source *src, struct pmoled_rect rect)
{
	unsigned int bpp = drm_format_info_bpp(shadow->base.fb->format, 0);
	size_t first = src->x * bpp / 8;
	size_t end = DIV_ROUND_UP((src->x + pmoled->orient.width) * bpp, 8);
	struct pmoled_source row = {
		.pixels = pmoled->canvas->row,
		.format = src->format,
		.x = src->x * bpp % 8,
	};
	int bottom = rect.y + rect.height;

	for (rect.height = 1; rect.y < bottom; rect.y++) {
		iosys_map_memcpy_from(pmoled->canvas->row, &shadow->data[0],
				      (src->y + rect.y) * src->pitch + first, end - first);
		pmoled_convert(pmoled->canvas->frame, &pmoled->orient, &row, rect,
			       pmoled->conversion);
	}
}

/* @damage is in framebuffer coordinates, within the plane's source. */
static void convert_damage(struct pmoled_device *pmoled, struct drm_plane_state *new,
			   struct drm_rect damage)
{
	const struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(new);
	struct pmoled_source src = {
		.pitch = new->fb->pitches[0],
		.format = core_format(new->fb),
		.x = new->src.x1 >> 16,
		.y = new->src.y1 >> 16,
	};
	struct drm_rect all = DRM_RECT_INIT(0, 0, pmoled->orient.width, pmoled->orient.height);
	struct pmoled_rect rect;

	/* A source that starts within a pixel has damage one pixel too large. */
	drm_rect_translate(&damage, -src.x, -src.y);
	if (!drm_rect_intersect(&damage, &all))
		return;

	rect = (struct pmoled_rect){
		damage.x1, damage.y1, drm_rect_width(&damage), drm_rect_height(&damage)
	};
	if (shadow->data[0].is_iomem) {
		convert_from_io(pmoled, shadow, &src, rect);
	} else {
		src.pixels = shadow->data[0].vaddr;
		pmoled_convert(pmoled->canvas->frame, &pmoled->orient, &src, rect,
			       pmoled->conversion);
	}
}

void pmoled_canvas_convert(struct pmoled_device *pmoled, struct drm_plane_state *old,
			   struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	if (!new->visible) {
		memset(pmoled->canvas->frame, 0, sizeof(pmoled->canvas->frame));
		return;
	}

	/* The canvas was cleared, so there is nothing that clips could be relative to. */
	if (!old->visible) {
		drm_rect_fp_to_int(&damage, &new->src);
		convert_damage(pmoled, new, damage);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage)
		convert_damage(pmoled, new, damage);
}

/* Makes the canvas the wanted picture. Returns whether any pixel changed. */
bool pmoled_canvas_show(struct pmoled_device *pmoled)
{
	pmoled->wanted.shows_console = pmoled->canvas->author == PMOLED_BY_CONSOLE;

	return pmoled_wanted_draw(&pmoled->wanted, pmoled->canvas->frame, pmoled_now());
}
