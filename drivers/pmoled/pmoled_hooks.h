/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_HOOKS_H
#define PMOLED_HOOKS_H

/**
 * DOC: Hooks
 *
 * These are all the calls that the driver makes into its two optional parts.
 * Each has its kernel-doc beside its code, and here what stands in for it.
 */

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_ioctl.h>

#include "pmoled.h"

struct fb_info;

/* ioctl/: the private interface */
#ifdef PMOLED_WITH_IOCTL
#define PMOLED_NUM_IOCTLS	12

extern const struct drm_ioctl_desc pmoled_ioctls[PMOLED_NUM_IOCTLS];

int pmoled_ioctl_init(struct pmoled_device *pmoled);
int pmoled_ioctl_open(struct inode *inode, struct file *filp);
void pmoled_ioctl_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);
void pmoled_ioctl_postclose(struct drm_device *drm, struct drm_file *file);
bool pmoled_ioctl_admit_canvas(struct pmoled_device *pmoled, const struct drm_framebuffer *fb,
			       bool is_new);
void pmoled_ioctl_unbind(struct pmoled_device *pmoled);

#define PMOLED_IOCTL_DRIVER_OPS				\
	.ioctls = pmoled_ioctls,			\
	.num_ioctls = PMOLED_NUM_IOCTLS,		\
	.master_set = pmoled_ioctl_master_set,		\
	.postclose = pmoled_ioctl_postclose,
#else
#define PMOLED_IOCTL_DRIVER_OPS
#define pmoled_ioctl_open	drm_open

static inline int pmoled_ioctl_init(struct pmoled_device *pmoled)
{
	return 0;
}

static inline bool pmoled_ioctl_admit_canvas(struct pmoled_device *pmoled,
					     const struct drm_framebuffer *fb, bool is_new)
{
	return true;
}

static inline void pmoled_ioctl_unbind(struct pmoled_device *pmoled) { }
#endif

/* quirks/: the card's number */
#ifdef PMOLED_WITH_QUIRKS
struct pmoled_device *pmoled_quirks_alloc(struct device *dev, const struct drm_driver *driver);
#else
static inline struct pmoled_device *pmoled_quirks_alloc(struct device *dev,
							const struct drm_driver *driver)
{
	return devm_drm_dev_alloc(dev, driver, struct pmoled_device, drm);
}
#endif

/* quirks/: fbdev and the console */
#if defined(PMOLED_WITH_QUIRKS) && defined(CONFIG_DRM_FBDEV_EMULATION)
int pmoled_quirks_init(struct pmoled_device *pmoled);
void pmoled_quirks_patch_fbdev(struct pmoled_device *pmoled, struct fb_info *info);
struct pmoled_drawing pmoled_quirks_fbdev_drawing(struct pmoled_device *pmoled,
						  const struct drm_plane_state *state);
#else
static inline int pmoled_quirks_init(struct pmoled_device *pmoled)
{
	return 0;
}

static inline void pmoled_quirks_patch_fbdev(struct pmoled_device *pmoled, struct fb_info *info) { }

/* The console and its cursor cannot be told from a program. */
static inline struct pmoled_drawing pmoled_quirks_fbdev_drawing(struct pmoled_device *pmoled,
								const struct drm_plane_state *state)
{
	return (struct pmoled_drawing){ PMOLED_BY_FBDEV_PROGRAM, !!state->fb_damage_clips };
}
#endif

#endif
