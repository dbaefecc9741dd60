// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN, which DRM's emulation makes. */

#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_print.h>

#include "pmoled.h"
#include "pmoled_hooks.h"

/* Makes the device. DRM registers it next, and the console may then draw on it at once. */
int pmoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	int ret = drm_fbdev_shmem_driver_fbdev_probe(helper, sizes);

	if (!ret)
		pmoled_quirks_patch_fbdev(to_pmoled(helper->dev), pmoled_fbdev_info(helper));

	return ret;
}

/* KMS works without fbdev, so nothing here fails the probe. */
void pmoled_fbdev_init(struct pmoled_device *pmoled)
{
	unsigned int wanted_depth = pmoled->config.fbdev_depth;
	struct drm_device *drm = &pmoled->drm;
	struct drm_fb_helper *helper;
	unsigned int depth;

	pmoled_fbdev_setup(drm, wanted_depth);
	helper = drm->fb_helper;
	if (!helper || !helper->fb) {
		drm_info(drm, "this kernel made no /dev/fbN of depth %u; only KMS can draw\n",
			 wanted_depth);
		return;
	}

	depth = drm_format_info_bpp(helper->fb->format, 0);
	if (depth != wanted_depth)
		drm_warn(drm, "pmoled,fbdev-depth is %u, but this kernel or its video= option gives %u\n",
			 wanted_depth, depth);

	pmoled_compat_keep_fbdev_buffer(helper->fb);

	/*
	 * fbdev sets a mode only when the console takes it over. Set one now, so
	 * that the panel is ready wherever the console is.
	 */
	drm_client_modeset_commit(&helper->client);
}
