// SPDX-License-Identifier: GPL-2.0-only
/* fbdev emulation, and the two things that it needs help with. */

#include <linux/fs.h>
#include <linux/mm_types.h>
#include <linux/xarray.h>

#include <drm/drm_client.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_managed.h>

#include "compat.h"
#include "pmoled.h"

/*
 * In kernels such as 6.12, an mmap of /dev/fbN takes over folio->mapping of the
 * buffer's shmem pages and leaves it NULL. Freeing the buffer then waits for ever
 * for those pages to leave the page cache. So the driver keeps the buffer until
 * fbdev is gone, and gives the pages back to their file first.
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

void pmoled_fbdev_init(struct pmoled_device *pmoled)
{
	struct drm_device *drm = &pmoled->drm;
	struct drm_gem_object *gem;

	pmoled_fbdev_setup(drm);
	if (!drm->fb_helper || !drm->fb_helper->fb)
		return;

	gem = drm->fb_helper->fb->obj[0];
	drm_gem_object_get(gem);
	if (drmm_add_action_or_reset(drm, pmoled_fbdev_put_buffer, gem))
		return;

	/*
	 * fbdev sets a mode only when the console takes it over. Set one now, so
	 * that a plain write to /dev/fbN shows wherever the console is.
	 */
	drm_client_modeset_commit(&drm->fb_helper->client);
}
