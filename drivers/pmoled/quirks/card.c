// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The card's number
 *
 * A DRM device gets the lowest free N of /dev/dri/cardN, and Raspberry Pi's
 * tools take the first card that has a CRTC for the monitor's. So a panel leaves
 * one number free for each of the Pi's own DRM devices that the device tree has
 * switched on, whether or not their drivers have been loaded yet.
 *
 * Loading vc4 first would not do. Its probe may be deferred, and it removes the
 * firmware's framebuffer, so a panel that has been /dev/fb1 would become fb0.
 */

#include <linux/device.h>
#include <linux/of.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "../pmoled_hooks.h"

#define PMOLED_MAX_OWN_CARDS	8U

static const struct of_device_id boards_own_cards[] = {
	{ .compatible = "brcm,bcm2835-vc4" },
	{ .compatible = "brcm,bcm2711-vc5" },
	{ .compatible = "brcm,bcm2712-vc6" },
	{ .compatible = "brcm,bcm2712d0-vc6" },
	{ .compatible = "brcm,2711-v3d" },
	{ .compatible = "brcm,2712-v3d" },
	{ .compatible = "raspberrypi,rp1dpi" },
	{ .compatible = "raspberrypi,rp1dsi" },
	{ .compatible = "raspberrypi,rp1vec" },
#if IS_ENABLED(CONFIG_DRM_SIMPLEDRM)
	/* This card still has its number when vc4, which replaces it, takes one. */
	{ .compatible = "simple-framebuffer" },
#endif
	{ }
};

static unsigned int lowest_panel_number(void)
{
	struct device_node *node;
	unsigned int count = 0;

	for_each_matching_node(node, boards_own_cards)
		count += of_device_is_available(node);

	return min(count, PMOLED_MAX_OWN_CARDS);
}

/* A DRM device that has the lowest free number. It is never registered, so it has no node. */
static struct drm_device *make_placeholder(unsigned int nth)
{
	static const struct drm_driver no_driver = { .name = "pmoled-placeholder" };
	struct drm_device *placeholder;
	struct device *parent;
	char name[32];

	/* DRM names a directory in debugfs after the parent, so each needs its own. */
	snprintf(name, sizeof(name), "%s.%u", no_driver.name, nth);
	parent = root_device_register(name);
	if (IS_ERR(parent))
		return ERR_CAST(parent);

	placeholder = drm_dev_alloc(&no_driver, parent);
	root_device_unregister(parent);

	return placeholder;
}

/**
 * pmoled_quirks_alloc - allocate a panel's DRM device, numbered after the board's own
 * @dev: the I2C or SPI device, which owns the result
 * @driver: the DRM driver
 *
 * Return: the panel, or an error pointer.
 */
struct pmoled_device *pmoled_quirks_alloc(struct device *dev, const struct drm_driver *driver)
{
	struct drm_device *placeholders[PMOLED_MAX_OWN_CARDS];
	unsigned int held = 0, lowest = lowest_panel_number();
	struct pmoled_device *pmoled;
	/* Another panel must not take the numbers that this one lets go. */
	static DEFINE_MUTEX(lock);

	mutex_lock(&lock);
	while (held < lowest) {
		struct drm_device *placeholder = make_placeholder(held);

		/* A panel with a low number is better than none. */
		if (IS_ERR(placeholder))
			break;
		if (placeholder->primary->index >= lowest) {
			drm_dev_put(placeholder);
			break;
		}
		placeholders[held++] = placeholder;
	}

	pmoled = devm_drm_dev_alloc(dev, driver, struct pmoled_device, drm);

	while (held--)
		drm_dev_put(placeholders[held]);
	mutex_unlock(&lock);

	return pmoled;
}
