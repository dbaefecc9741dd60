/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_COMPAT_H
#define PMOLED_COMPAT_H

/*
 * The driver is written for the newest kernel; this header bridges to older
 * ones. Vendors backport, so it asks the headers what they have and never
 * looks at a version number. Kbuild defines the PMOLED_HAVE_* macros.
 */

#include <linux/gpio/consumer.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>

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
#define PMOLED_FBDEV_DRIVER_OPS		DRM_FBDEV_SHMEM_DRIVER_OPS,
#define pmoled_fbdev_setup(drm)		drm_client_setup(drm, NULL)
#elif defined(PMOLED_HAVE_FBDEV_SHMEM)
#define PMOLED_FBDEV_DRIVER_OPS
#define pmoled_fbdev_setup(drm)		drm_fbdev_shmem_setup(drm, 32)
#else
#define PMOLED_FBDEV_DRIVER_OPS
#define pmoled_fbdev_setup(drm)		drm_fbdev_generic_setup(drm, 32)
#endif

/* Old kernels warn about a driver without a date. */
#ifdef PMOLED_HAVE_DRIVER_DATE
#define PMOLED_DRIVER_DATE		.date = "0",
#else
#define PMOLED_DRIVER_DATE
#endif

/* Only the type is meant: the driver does not call the function of this name. */
#ifndef PMOLED_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit		drm_atomic_state
#endif

#ifdef PMOLED_HAVE_I2C_PROBE_NEW
#define PMOLED_I2C_PROBE		probe_new
#else
#define PMOLED_I2C_PROBE		probe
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
