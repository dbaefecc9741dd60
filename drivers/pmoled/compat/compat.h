/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_COMPAT_H
#define PMOLED_COMPAT_H

/*
 * The driver is written for the newest kernel; this header bridges to older
 * ones. Vendors backport, so it asks the headers what they have and never
 * looks at a version number. features.mk defines the PMOLED_HAVE_* macros.
 */

#include <linux/backlight.h>
#include <linux/fb.h>
#include <linux/fs.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#ifdef PMOLED_HAVE_FBDEV_SHMEM
#include <drm/drm_fbdev_shmem.h>
#elif defined(PMOLED_HAVE_FBDEV_GENERIC)
#include <drm/drm_fbdev_generic.h>
#endif

/* Some 6.12 kernels have drm_client_setup() without this macro, and cannot use it. */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#ifdef PMOLED_HAVE_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define pmoled_fbdev_setup(drm, bpp)	drm_client_setup_with_color_mode(drm, bpp)
#elif defined(PMOLED_HAVE_FBDEV_SHMEM)
#define pmoled_fbdev_setup(drm, bpp)	drm_fbdev_shmem_setup(drm, bpp)
#else
#define pmoled_fbdev_setup(drm, bpp)	drm_fbdev_generic_setup(drm, bpp)
#endif

#ifndef CONFIG_DRM_FBDEV_EMULATION
#define PMOLED_FBDEV_PROBE(probe)
#define pmoled_compat_set_fbdev_probe(drm, probe)	do { } while (0)
#elif defined(DRM_FBDEV_SHMEM_DRIVER_OPS)
#define PMOLED_FBDEV_PROBE(probe)			.fbdev_probe = (probe),
#define pmoled_compat_set_fbdev_probe(drm, probe)	do { } while (0)
#else
#define PMOLED_FBDEV_PROBE(probe)
#define drm_fbdev_shmem_driver_fbdev_probe		pmoled_compat_fbdev_probe

typedef int (*pmoled_fbdev_probe_t)(struct drm_fb_helper *helper,
				    struct drm_fb_helper_surface_size *sizes);

void pmoled_compat_set_fbdev_probe(struct drm_device *drm, pmoled_fbdev_probe_t probe);
int pmoled_compat_fbdev_probe(struct drm_fb_helper *helper,
			      struct drm_fb_helper_surface_size *sizes);
#endif

/* In these kernels fbdev maps shmem's own pages, and clears their folio->mapping afterwards. */
#if defined(PMOLED_HAVE_FBDEV_SHMEM) && !defined(PMOLED_HAVE_WRPROTECT_RANGE)
#define PMOLED_FBDEV_CLEARS_MAPPING
void pmoled_compat_keep_fbdev_buffer(struct drm_framebuffer *fb);
#else
static inline void pmoled_compat_keep_fbdev_buffer(struct drm_framebuffer *fb) { }
#endif

#ifdef PMOLED_HAVE_FB_DIRTY
#define pmoled_fbdev_info(helper)	((helper)->info)

static inline void pmoled_fbdev_dirty_all(struct drm_fb_helper *helper)
{
	struct drm_clip_rect all = { .x2 = helper->fb->width, .y2 = helper->fb->height };

	helper->funcs->fb_dirty(helper, &all);
}

static inline void pmoled_fbdev_unshare_defio(struct fb_info *info, struct fb_deferred_io *own)
{
}
#elif defined(CONFIG_DRM_FBDEV_EMULATION)
#define pmoled_fbdev_info(helper)	((helper)->fbdev)

static inline void pmoled_fbdev_dirty_all(struct drm_fb_helper *helper)
{
	struct drm_clip_rect all = { .x2 = helper->fb->width, .y2 = helper->fb->height };

	spin_lock_irq(&helper->damage_lock);
	helper->damage_clip = all;
	spin_unlock_irq(&helper->damage_lock);
	schedule_work(&helper->damage_work);
	flush_work(&helper->damage_work);
}

/* These kernels share one fb_deferred_io among DRM devices, so make a copy to change. */
static inline void pmoled_fbdev_unshare_defio(struct fb_info *info, struct fb_deferred_io *own)
{
	own->deferred_io = info->fbdefio->deferred_io;
	INIT_LIST_HEAD(&own->pagereflist);
#ifndef PMOLED_HAVE_DEFIO_STATE
	mutex_init(&own->lock);
#endif
	info->fbdefio = own;
}
#endif

/* These kernels hand no format to the hook that makes a framebuffer. */
#ifndef PMOLED_HAVE_FB_CREATE_INFO
#define pmoled_fb_create(drm, file, info, cmd)	pmoled_fb_create(drm, file, cmd)
#define drm_gem_fb_init_with_funcs(drm, fb, file, info, cmd, funcs) \
	drm_gem_fb_init_with_funcs(drm, fb, file, cmd, funcs)
#endif

#ifdef PMOLED_HAVE_CONTROLS_DEVICE
#define PMOLED_CONTROLS_DEVICE(hook)	.controls_device = (hook),
#else
#define PMOLED_CONTROLS_DEVICE(hook)	.check_fb = pmoled_backlight_check_fb,

/* The hook that came before it returns int in some kernels, and bool in others. */
static inline typeof(((struct backlight_ops *)NULL)->check_fb(NULL, NULL))
pmoled_backlight_check_fb(struct backlight_device *backlight, struct fb_info *info)
{
	return info->device == backlight->dev.parent;
}
#endif

#ifndef PMOLED_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Old kernels warn about a driver without a date. */
#ifdef PMOLED_HAVE_DRIVER_DATE
#define PMOLED_DRIVER_DATE		.date = "0",
#else
#define PMOLED_DRIVER_DATE
#endif

/* Where this flag exists, drm_open() insists on it. */
#ifdef FOP_UNSIGNED_OFFSET
#define PMOLED_FOP_FLAGS		.fop_flags = FOP_UNSIGNED_OFFSET,
#else
#define PMOLED_FOP_FLAGS
#endif

/* This renames the struct. The driver never calls the function drm_atomic_commit(). */
#ifndef PMOLED_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit		drm_atomic_state
#endif

#ifdef PMOLED_HAVE_I2C_PROBE_NEW
#define PMOLED_I2C_PROBE		probe_new
#else
#define PMOLED_I2C_PROBE		probe
#endif

#ifndef PMOLED_HAVE_SPI_GET_CSGPIOD
#define spi_get_csgpiod(spi, index)	((spi)->cs_gpiod)
#endif

static inline int pmoled_gpio_set(struct gpio_desc *gpio, int value)
{
#ifdef PMOLED_HAVE_GPIO_SET_RESULT
	return gpiod_set_value_cansleep(gpio, value);
#else
	gpiod_set_value_cansleep(gpio, value);
	return 0;
#endif
}

#endif
