// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: pmoled
 *
 * A driver for small monochrome OLED panels on I2C and SPI. The bus is their
 * bottleneck and noise upsets them, and one idea answers both.
 *
 * Commits, ioctls, the backlight and the clock only change what is wanted
 * (&struct pmoled_wanted). One writer (&struct pmoled_writer) brings the chip
 * from what it is known to hold to that, with the least traffic it can find.
 * Start-up, resume, a bus error and the periodic refresh are all the same
 * thing: some of what was known is forgotten.
 *
 * This directory and core/ are a whole driver. The private ioctls in ioctl/ and
 * the workarounds in quirks/ are optional, and reached only through
 * pmoled_hooks.h. compat/ gives older kernels the newest API.
 */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "pmoled.h"
#include "pmoled_hooks.h"

static const struct file_operations pmoled_fops = {
	PMOLED_FOP_FLAGS
	.owner = THIS_MODULE,
	.open = pmoled_ioctl_open,
	.release = drm_release,
	.unlocked_ioctl = drm_ioctl,
	.compat_ioctl = drm_compat_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.llseek = noop_llseek,
	.mmap = drm_gem_mmap,
};

static const struct drm_driver pmoled_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	PMOLED_FBDEV_PROBE(pmoled_fbdev_probe)
	PMOLED_IOCTL_DRIVER_OPS
	PMOLED_DRIVER_DATE
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &pmoled_fops,
	.name = "pmoled",
	.desc = "Passive-matrix OLED panels",
	.major = 1,
	.minor = 3,
};

static int pmoled_init(struct pmoled_device *pmoled, const char *name)
{
	struct drm_device *drm = &pmoled->drm;
	int ret;

	ret = drmm_mutex_init(drm, &pmoled->lock);
	if (ret)
		return ret;
	ret = drmm_mutex_init(drm, &pmoled->writer.lock);
	if (ret)
		return ret;

	ret = pmoled_read_properties(pmoled, name);
	if (ret)
		return ret;
	ret = pmoled_power_init(pmoled);
	if (ret)
		return ret;

	pmoled_link_init(pmoled);
	pmoled_writer_init(pmoled);

	ret = pmoled_kms_init(pmoled);
	if (ret)
		return dev_err_probe(drm->dev, ret, "cannot set up the display pipeline\n");

	ret = pmoled_ioctl_init(pmoled);
	if (ret)
		return ret;
	ret = pmoled_quirks_init(pmoled);
	if (ret)
		return ret;

	return pmoled_backlight_init(pmoled);
}

/**
 * pmoled_probe - bind a panel
 * @dev: the I2C or SPI device
 * @bus_name: its name on the bus, which names the panel if firmware does not
 * @bus: the way to it
 *
 * A panel that does not answer is no error: it comes up when it does.
 *
 * Return: 0 or a negative errno.
 */
int pmoled_probe(struct device *dev, const char *bus_name, struct pmoled_bus *bus)
{
	struct pmoled_device *pmoled;
	struct drm_device *drm;
	int ret;

	/* Only the CPU reads an imported dma-buf, but attaching one needs a mask. */
	if (!dev->dma_mask)
		dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));

	pmoled = pmoled_quirks_alloc(dev, &pmoled_driver);
	if (IS_ERR(pmoled))
		return PTR_ERR(pmoled);

	drm = &pmoled->drm;
	pmoled->bus = bus;
	dev_set_drvdata(dev, pmoled);

	ret = pmoled_init(pmoled, device_get_match_data(dev) ?: bus_name);
	if (ret)
		return ret;

	ret = drm_dev_register(drm, 0);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the DRM device\n");

	pmoled_fbdev_init(pmoled);
	pmoled_writer_resume(pmoled);

	return 0;
}
EXPORT_SYMBOL_GPL(pmoled_probe);

void pmoled_remove(struct device *dev)
{
	struct pmoled_device *pmoled = dev_get_drvdata(dev);

	pmoled_writer_halt(pmoled);
	drm_dev_unplug(&pmoled->drm);
	drm_atomic_helper_shutdown(&pmoled->drm);
	pmoled_ioctl_unbind(pmoled);
}
EXPORT_SYMBOL_GPL(pmoled_remove);

void pmoled_shutdown(struct device *dev)
{
	struct pmoled_device *pmoled = dev_get_drvdata(dev);

	pmoled_writer_halt(pmoled);
	drm_atomic_helper_shutdown(&pmoled->drm);
}
EXPORT_SYMBOL_GPL(pmoled_shutdown);

static int pmoled_suspend(struct device *dev)
{
	struct pmoled_device *pmoled = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&pmoled->drm);
	if (ret)
		return ret;

	/* Disabling the CRTC stops neither a test pattern nor a pending retry. */
	pmoled_writer_halt(pmoled);

	return 0;
}

static int pmoled_resume(struct device *dev)
{
	struct pmoled_device *pmoled = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_resume(&pmoled->drm);

	pmoled_writer_resume(pmoled);

	return ret;
}

const struct dev_pm_ops pmoled_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(pmoled_suspend, pmoled_resume)
};
EXPORT_SYMBOL_GPL(pmoled_pm_ops);

MODULE_DESCRIPTION("DRM driver for small monochrome OLED panels");
MODULE_VERSION(PMOLED_VERSION);
MODULE_LICENSE("GPL");
