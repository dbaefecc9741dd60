// SPDX-License-Identifier: GPL-2.0-only
/* What the fbdev emulation of older kernels lacks or gets wrong. */

#include <linux/mm_types.h>
#include <linux/xarray.h>

#include <drm/drm_gem.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "compat.h"

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
struct pmoled_helper_funcs {
	struct drm_fb_helper_funcs own;
	const struct drm_fb_helper_funcs *emulation;
};

/*
 * These kernels have no &drm_driver.fbdev_probe. But the emulation asks for the
 * connector's modes just before it makes the device, and by then its helper
 * exists, with a hook of the same kind.
 */
void pmoled_compat_set_fbdev_probe(struct drm_device *drm, pmoled_fbdev_probe_t probe)
{
	struct pmoled_helper_funcs *funcs;
	struct drm_fb_helper *helper;
	int cookie;

	if (!drm_dev_enter(drm, &cookie))
		return;

	helper = drm->fb_helper;
	if (helper && helper->funcs->fb_probe != probe) {
		funcs = drmm_kmalloc(drm, sizeof(*funcs), GFP_KERNEL | __GFP_NOFAIL);
		funcs->emulation = helper->funcs;
		funcs->own = *helper->funcs;
		funcs->own.fb_probe = probe;
		helper->funcs = &funcs->own;
	}

	drm_dev_exit(cookie);
}

int pmoled_compat_fbdev_probe(struct drm_fb_helper *helper,
			      struct drm_fb_helper_surface_size *sizes)
{
	const struct pmoled_helper_funcs *funcs =
		container_of(helper->funcs, struct pmoled_helper_funcs, own);

	return funcs->emulation->fb_probe(helper, sizes);
}
#endif

#ifdef PMOLED_FBDEV_CLEARS_MAPPING
/*
 * An mmap of /dev/fbN takes over folio->mapping of the buffer's shmem pages and
 * leaves it NULL. Freeing the buffer then waits for ever for those pages to
 * leave the page cache. So the driver keeps the buffer until fbdev is gone, and
 * gives the pages back to their file first.
 */
static void pmoled_fbdev_put_buffer(struct drm_device *drm, void *data)
{
	struct drm_gem_object *gem = data;
	struct address_space *mapping = gem->filp->f_mapping;
	struct folio *folio;
	unsigned long index;

	xa_lock_irq(&mapping->i_pages);
	xa_for_each(&mapping->i_pages, index, folio)
		if (!xa_is_value(folio) && !folio->mapping)
			folio->mapping = mapping;
	xa_unlock_irq(&mapping->i_pages);

	drm_gem_object_put(gem);
}

void pmoled_compat_keep_fbdev_buffer(struct drm_framebuffer *fb)
{
	drm_gem_object_get(fb->obj[0]);
	if (drmm_add_action_or_reset(fb->dev, pmoled_fbdev_put_buffer, fb->obj[0]))
		drm_warn(fb->dev, "out of memory: unbinding may hang after an mmap of fbdev\n");
}
#endif
