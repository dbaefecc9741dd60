// SPDX-License-Identifier: GPL-2.0-only
/* The plane: the picture of each commit goes through the canvas into the wanted state. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "pmoled.h"
#include "pmoled_hooks.h"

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

static struct pmoled_drawing describe_drawing(struct pmoled_device *pmoled,
					      const struct drm_plane_state *old,
					      const struct drm_plane_state *new)
{
	struct pmoled_drawing drawing;

	if (!new->visible)
		return (struct pmoled_drawing){ PMOLED_BY_NOBODY, false };
	if (!pmoled_fb_is_fbdev(new->fb))
		return (struct pmoled_drawing){ PMOLED_BY_KMS_PROGRAM, true };

	/* What was drawn in fbdev while it was out of the plane is old by now. */
	drawing = pmoled_quirks_fbdev_drawing(pmoled, new);
	drawing.is_new &= new->fb == old->fb;

	return drawing;
}

static void pmoled_plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct pmoled_device *pmoled = to_pmoled(plane->dev);
	struct pmoled_drawing drawing;
	int cookie;

	if (!drm_dev_enter(plane->dev, &cookie))
		return;
	if (new->visible && drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(plane->dev, "cannot read the imported buffer\n");
		goto exit;
	}

	mutex_lock(&pmoled->lock);
	drawing = describe_drawing(pmoled, old, new);
	pmoled->canvas->author = drawing.author;
	pmoled_canvas_convert(pmoled, old, new);
	if (pmoled_ioctl_admit_canvas(pmoled, new->fb, drawing.is_new))
		pmoled_count_frame(pmoled, pmoled_canvas_show(pmoled));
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
	unsigned int count = ARRAY_SIZE(pmoled_formats) - (pmoled->config.fbdev_depth != 1);
	struct drm_plane *plane = &pmoled->plane;
	int ret;

	pmoled->canvas = drmm_kzalloc(&pmoled->drm, sizeof(*pmoled->canvas), GFP_KERNEL);
	if (!pmoled->canvas)
		return -ENOMEM;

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
