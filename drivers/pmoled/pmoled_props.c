// SPDX-License-Identifier: GPL-2.0-only
/* Reads the device tree. Every refusal names the property. */

#include <linux/build_bug.h>
#include <linux/property.h>

#include "core/tables/config.h"
#include "pmoled.h"

static_assert(PMOLED_MIN_PERIOD_MS == DRM_PMOLED_MIN_PERIOD_MS);
static_assert(PMOLED_MAX_REFRESH_MS == DRM_PMOLED_MAX_REFRESH_MS);
static_assert(PMOLED_MAX_PERIOD_MS == DRM_PMOLED_MAX_PERIOD_MS);
static_assert(PMOLED_MAX_SHIFT_PIXELS == DRM_PMOLED_MAX_SHIFT_PIXELS);

static int read_property(struct device *dev, const struct pmoled_property *property,
			 struct pmoled_config *config)
{
	const char *name = property->name, *word;
	bool legal;
	u32 number;

	if (!device_property_present(dev, name))
		return 0;

	if (property->type == PMOLED_PROPERTY_FLAG)
		legal = pmoled_config_set(config, property, true);
	else if (property->type == PMOLED_PROPERTY_WORD)
		legal = !device_property_read_string(dev, name, &word) &&
			pmoled_config_set_word(config, property, word);
	else
		legal = device_property_count_u32(dev, name) == 1 &&
			!device_property_read_u32(dev, name, &number) &&
			pmoled_config_set(config, property, number);
	if (legal)
		return 0;
	if (property->choices)
		return dev_err_probe(dev, -EINVAL, "%s must be %s\n", name, property->allowed);

	return dev_err_probe(dev, -EINVAL, "%s must be %s%u to %u\n", name,
			     property->zero_is_off ? "0, or " : "", property->min, property->max);
}

static int read_config(struct pmoled_device *pmoled, struct pmoled_config *config)
{
	const struct pmoled_controller *ctl = config->panel.controller;
	const struct pmoled_property *property;
	struct device *dev = pmoled->drm.dev;
	const char *problem;
	int ret;

	for (property = pmoled_properties; property->name; property++) {
		ret = read_property(dev, property, config);
		if (ret)
			return ret;
	}

	config->panel.external_vcc = device_property_present(dev, "vcc-supply");
	config->three_wire = pmoled->bus->type == DRM_PMOLED_BUS_SPI_3WIRE;

	problem = pmoled_config_finish(config);
	if (problem)
		return dev_err_probe(dev, -EINVAL, "%s (%s, RAM of %ux%u)\n", problem, ctl->name,
				     ctl->columns, pmoled_ram_rows(ctl));

	return 0;
}

static void apply_config(struct pmoled_device *pmoled, const struct pmoled_config *config)
{
	struct pmoled_wanted *wanted = &pmoled->wanted;

	pmoled->panel = config->panel;
	pmoled->conversion = config->conversion;
	pmoled->refresh_ms = config->refresh_ms;
	pmoled->full_refresh = config->full_refresh;
	pmoled->fbdev_depth = config->fbdev_depth;
	pmoled->max_message_bytes = config->max_message_bytes;

	pmoled->info.rotation = config->rotation;
	pmoled->info.mirror = (config->mirror_x ? DRM_PMOLED_MIRROR_X : 0) |
			      (config->mirror_y ? DRM_PMOLED_MIRROR_Y : 0);
	pmoled_orientation_init(&pmoled->orient, &pmoled->panel, config->rotation,
				config->mirror_x, config->mirror_y);

	wanted->orient = &pmoled->orient;
	wanted->power = true;
	wanted->contrast = config->panel.contrast;
	wanted->idle_dim_ms = config->idle_dim_ms;
	wanted->idle_blank_ms = config->idle_blank_ms;
	wanted->idle_since = pmoled_now();
	wanted->shift_period_ms = config->shift_period_ms;
	wanted->shift_pixels = config->shift_pixels;
	wanted->shift_since = wanted->idle_since;
}

int pmoled_read_properties(struct pmoled_device *pmoled, const char *name)
{
	const struct pmoled_panel *panel = pmoled_panel_find(name);
	struct drm_pmoled_info *info = &pmoled->info;
	struct device *dev = pmoled->drm.dev;
	struct pmoled_config config;
	const char *label = "";
	int ret;

	if (!panel)
		return dev_err_probe(dev, -ENODEV, "no panel is called %s\n", name);

	pmoled_config_init(&config, panel);
	ret = read_config(pmoled, &config);
	if (ret)
		return ret;

	device_property_read_string(dev, "label", &label);
	if (strscpy(info->label, label, sizeof(info->label)) < 0)
		return dev_err_probe(dev, -EINVAL, "label is longer than %zu bytes\n",
				     sizeof(info->label) - 1);

	apply_config(pmoled, &config);

	return 0;
}
