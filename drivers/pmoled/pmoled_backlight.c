// SPDX-License-Identifier: GPL-2.0-only
/* An OLED has no backlight, but that is the interface for its contrast. */

#include <linux/backlight.h>

#include "pmoled.h"

/* This ignores the blanking that the backlight core derives from fbdev, as the CRTC does that. */
static int pmoled_backlight_update(struct backlight_device *backlight)
{
	struct pmoled_device *pmoled = bl_get_data(backlight);
	struct pmoled_wanted *wanted = &pmoled->wanted;
	bool power = !backlight->props.power;

	mutex_lock(&pmoled->lock);
	if (power && !wanted->power)
		wanted->idle_since = pmoled_now();
	wanted->power = power;
	wanted->contrast = backlight->props.brightness;
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);

	return 0;
}

/* Without this, blanking any other display would wait for our bus. */
static bool __maybe_unused pmoled_backlight_controls(struct backlight_device *backlight,
						     struct device *display)
{
	return display == backlight->dev.parent;
}

static const struct backlight_ops pmoled_backlight_ops = {
	PMOLED_CONTROLS_DEVICE(pmoled_backlight_controls)
	.update_status = pmoled_backlight_update,
};

int pmoled_backlight_init(struct pmoled_device *pmoled)
{
	struct device *dev = pmoled->drm.dev;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = pmoled->wanted.contrast,
		.max_brightness = U8_MAX,
	};

	pmoled->backlight = devm_backlight_device_register(dev, dev_name(dev), dev, pmoled,
							   &pmoled_backlight_ops, &props);
	if (IS_ERR(pmoled->backlight))
		return dev_err_probe(dev, PTR_ERR(pmoled->backlight),
				     "cannot register the backlight\n");

	return 0;
}
