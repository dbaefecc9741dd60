// SPDX-License-Identifier: GPL-2.0-only
/* The plane: converts what is damaged in its framebuffer into the canvas. */

#include <linux/dma-direction.h>
#include <linux/iosys-map.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "compat.h"
#include "pmoled.h"

/* C1 is all that fbdev can use for one bit a pixel. It is last, and offered only for that. */
static const u32 pmoled_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_C1,
};

static const u64 pmoled_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

bool pmoled_fb_is_fbdev(const struct drm_framebuffer *fb)
{
	return fb->dev->fb_helper && fb->dev->fb_helper->fb == fb;
}

/* A framebuffer that a program has left in the plane with CLOSEFB is on no file's list. */
bool pmoled_fb_is_programs(const struct drm_framebuffer *fb)
{
	return fb && !pmoled_fb_is_fbdev(fb) && !list_empty(&fb->filp_head);
}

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
		.pixels = pmoled->row,
		.format = src->format,
		.x = src->x * bpp % 8,
	};
	int bottom = rect.y + rect.height;

	for (rect.height = 1; rect.y < bottom; rect.y++) {
		iosys_map_memcpy_from(pmoled->row, &shadow->data[0],
				      (src->y + rect.y) * src->pitch + first, end - first);
		pmoled_convert(pmoled->canvas, &pmoled->orient, &row, rect, pmoled->conversion);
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
		pmoled_convert(pmoled->canvas, &pmoled->orient, &src, rect, pmoled->conversion);
	}
}

static void convert_plane(struct pmoled_device *pmoled, struct drm_plane_state *old,
			  struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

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

static void pmoled_plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct pmoled_device *pmoled = to_pmoled(plane->dev);
	int cookie;

	if (!drm_dev_enter(plane->dev, &cookie))
		return;
	if (new->visible && drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(plane->dev, "cannot read the imported buffer\n");
		goto exit;
	}

	mutex_lock(&pmoled->lock);
	if (new->visible)
		convert_plane(pmoled, old, new);
	else
		memset(pmoled->canvas, 0, sizeof(pmoled->canvas));
	pmoled_hold_commit(pmoled, old, new);
	mutex_unlock(&pmoled->lock);

	if (new->visible)
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
exit:
	drm_dev_exit(cookie);
}

static int pmoled_plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	/* The plane cannot be moved, but may keep its framebuffer while the CRTC is disabled. */
	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static const struct drm_plane_helper_funcs pmoled_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = pmoled_plane_check,
	.atomic_update = pmoled_plane_update,
};

static const struct drm_plane_funcs pmoled_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

int pmoled_plane_init(struct pmoled_device *pmoled)
{
	unsigned int count = ARRAY_SIZE(pmoled_formats) - (pmoled->fbdev_depth != 1);
	struct drm_plane *plane = &pmoled->plane;
	int ret;

	ret = drm_universal_plane_init(&pmoled->drm, plane, 0, &pmoled_plane_funcs,
				       pmoled_formats, count, pmoled_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &pmoled_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	/* Linux 7.3 asks this of every plane that has a format with alpha. */
	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
}

/* Convert the framebuffer on show afresh, for an ioctl that a signal may interrupt. */
int pmoled_plane_redraw(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct drm_plane *plane = &pmoled->plane;
	struct drm_framebuffer *fb;
	int ret;

	if (drm_modeset_lock_single_interruptible(&plane->mutex))
		return -ERESTARTSYS;

	fb = plane->state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&plane->mutex);
	if (!fb)
		return 0;

	ret = drm_atomic_helper_dirtyfb(fb, file, 0, 0, NULL, 0);
	drm_framebuffer_put(fb);

	/* The locks say EINTR even to the freezer, which a program must not notice. */
	return ret == -EINTR ? -ERESTARTSYS : ret;
}
