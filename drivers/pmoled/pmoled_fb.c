// SPDX-License-Identifier: GPL-2.0-only
/* Framebuffers, and whose they are. */

#include <linux/iosys-map.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "pmoled.h"

/* Room for a picture of the largest panel, at 32 bits a pixel. */
#define PMOLED_MAX_KEPT_BYTES		SZ_128K
/* A 32-bit kernel has little address space, and any user of the card can make framebuffers. */
#define PMOLED_MAX_KEPT_MAPPINGS	32

/**
 * struct pmoled_fb - a framebuffer
 * @base: DRM's part, which is first because DRM frees it
 * @is_mapped: its buffer stays mapped for as long as it lasts
 * @map: that mapping
 */
struct pmoled_fb {
	struct drm_framebuffer base;
	bool is_mapped;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
};

static void pmoled_fb_destroy(struct drm_framebuffer *base)
{
	struct pmoled_fb *fb = container_of(base, struct pmoled_fb, base);

	if (fb->is_mapped) {
		drm_gem_fb_vunmap(base, fb->map);
		atomic_dec(&to_pmoled(base->dev)->kept_mappings);
	}
	drm_gem_fb_destroy(base);
}

static const struct drm_framebuffer_funcs pmoled_fb_funcs = {
	.destroy = pmoled_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = drm_atomic_helper_dirtyfb,
};

/*
 * Each commit maps the buffer, which takes a twentieth of its work unless a mapping
 * exists already. So keep one, but not of a large buffer or of another device's.
 */
static void keep_mapping(struct pmoled_fb *fb)
{
	atomic_t *kept = &to_pmoled(fb->base.dev)->kept_mappings;
	const struct drm_gem_object *gem = fb->base.obj[0];

	if (gem->import_attach || gem->size > PMOLED_MAX_KEPT_BYTES ||
	    !atomic_add_unless(kept, 1, PMOLED_MAX_KEPT_MAPPINGS))
		return;

	fb->is_mapped = !drm_gem_fb_vmap(&fb->base, fb->map, NULL);
	if (!fb->is_mapped)
		atomic_dec(kept);
}

struct drm_framebuffer *pmoled_fb_create(struct drm_device *drm, struct drm_file *file,
					 const struct drm_format_info *info,
					 const struct drm_mode_fb_cmd2 *cmd)
{
	struct pmoled_fb *fb = kzalloc(sizeof(*fb), GFP_KERNEL);
	int ret;

	if (!fb)
		return ERR_PTR(-ENOMEM);

	ret = drm_gem_fb_init_with_funcs(drm, &fb->base, file, info, cmd, &pmoled_fb_funcs);
	if (ret) {
		kfree(fb);
		return ERR_PTR(ret);
	}

	keep_mapping(fb);

	return &fb->base;
}

bool pmoled_fb_is_fbdev(const struct drm_framebuffer *fb)
{
	struct drm_device *drm = fb->dev;
	bool is_fbdev;
	int cookie;

	/* Unbinding frees the helper. */
	if (!drm_dev_enter(drm, &cookie))
		return false;
	is_fbdev = drm->fb_helper && drm->fb_helper->fb == fb;
	drm_dev_exit(cookie);

	return is_fbdev;
}

/* A framebuffer that a program has left in the plane with CLOSEFB is on no file's list. */
bool pmoled_fb_is_programs(const struct drm_framebuffer *fb)
{
	return fb && !pmoled_fb_is_fbdev(fb) && !list_empty(&fb->filp_head);
}
