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
 */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "compat.h"
#include "pmoled.h"

static const struct drm_driver pmoled_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	PMOLED_FBDEV_DRIVER_OPS
	PMOLED_DRIVER_DATE
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &pmoled_fops,
	.ioctls = pmoled_ioctls,
	.num_ioctls = PMOLED_NUM_IOCTLS,
	.master_set = pmoled_master_set,
	.postclose = pmoled_postclose,
	.name = "pmoled",
	.desc = "Passive-matrix OLED panels",
	.major = 1,
	.minor = 3,
};

static void pmoled_describe(struct pmoled_device *pmoled)
{
	const struct pmoled_panel *panel = &pmoled->panel;
	const struct pmoled_controller *ctl = panel->controller;
	struct drm_pmoled_info *info = &pmoled->info;
	bool turned = pmoled->orient.transpose;

	strscpy(info->panel, panel->name, sizeof(info->panel));
	strscpy(info->controller, ctl->name, sizeof(info->controller));
	strscpy(info->device, dev_name(pmoled->drm.dev), sizeof(info->device));
	info->width = pmoled->orient.width;
	info->height = pmoled->orient.height;
	info->width_mm = turned ? panel->height_mm : panel->width_mm;
	info->height_mm = turned ? panel->width_mm : panel->height_mm;
	info->bus = pmoled->bus->type;
	info->bus_hz = pmoled->bus->hz;
	info->min_contrast = ctl->min_contrast;
	info->default_contrast = panel->contrast;

	if (pmoled_panel_has_hw_scroll(panel))
		info->caps |= DRM_PMOLED_CAP_SCROLL_ENGINE;
	if (pmoled_can_move_start_line(ctl))
		info->caps |= DRM_PMOLED_CAP_START_LINE;
	if (pmoled_bus_max_read(pmoled))
		info->caps |= DRM_PMOLED_CAP_READ_STATUS;
	/* A read of RAM starts with a dummy byte. */
	if (pmoled_bus_max_read(pmoled) > 1 && (ctl->flags & PMOLED_READS_RAM))
		info->caps |= DRM_PMOLED_CAP_READ_RAM;
	if (pmoled->writer.reset)
		info->caps |= DRM_PMOLED_CAP_RESET;
	if (pmoled_panel_has_pump(panel))
		info->caps |= DRM_PMOLED_CAP_PUMP;
}

static int pmoled_init(struct pmoled_device *pmoled, const char *name)
{
	struct drm_device *drm = &pmoled->drm;
	int ret;

	ret = drmm_mutex_init(drm, &pmoled->ioctl_throttle);
	if (ret)
		return ret;
	ret = drmm_mutex_init(drm, &pmoled->lock);
	if (ret)
		return ret;
	ret = drmm_mutex_init(drm, &pmoled->writer.lock);
	if (ret)
		return ret;

	ret = pmoled_read_properties(pmoled, name);
	if (ret)
		return ret;
	ret = pmoled_link_init(pmoled);
	if (ret)
		return ret;
	ret = pmoled_power_init(pmoled);
	if (ret)
		return ret;

	pmoled_writer_init(pmoled);
	pmoled_describe(pmoled);

	ret = pmoled_kms_init(pmoled);
	if (ret)
		return dev_err_probe(drm->dev, ret, "cannot set up the display pipeline\n");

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

	pmoled = pmoled_card_alloc(dev, &pmoled_driver);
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
	pmoled_power_hand_over(pmoled);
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
