// SPDX-License-Identifier: GPL-2.0-only
/* Reads the device tree. Every refusal names the property. */

#include <linux/math.h>
#include <linux/property.h>

#include "pmoled.h"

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

/* Glass with another number of pixels is taken to have the same pitch as the row's. */
static void scale_size(struct device *dev, struct pmoled_panel *panel,
		       const struct pmoled_panel *row)
{
	if (!device_property_present(dev, "width-mm"))
		panel->width_mm = DIV_ROUND_CLOSEST(row->width_mm * panel->width, row->width);
	if (!device_property_present(dev, "height-mm"))
		panel->height_mm = DIV_ROUND_CLOSEST(row->height_mm * panel->height, row->height);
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
	config->three_wire = pmoled->bus->type == PMOLED_BUS_SPI_3WIRE;

	problem = pmoled_config_finish(config);
	if (problem)
		return dev_err_probe(dev, -EINVAL, "%s (%s, RAM of %ux%u)\n", problem, ctl->name,
				     ctl->columns, pmoled_ram_rows(ctl));

	return 0;
}

static void apply_config(struct pmoled_device *pmoled)
{
	const struct pmoled_config *config = &pmoled->config;
	struct pmoled_wanted *wanted = &pmoled->wanted;

	pmoled->conversion = config->conversion;
	pmoled->refresh_ms = config->refresh_ms;
	pmoled_orientation_init(&pmoled->orient, &config->panel, config->rotation,
				config->mirror_x, config->mirror_y);

	wanted->orient = &pmoled->orient;
	wanted->power = true;
	wanted->contrast = config->panel.contrast;
	wanted->idle_dim_ms = config->idle_dim_ms;
	wanted->idle_blank_ms = config->idle_blank_ms;
	if (!device_property_present(pmoled->drm.dev, "pmoled,idle-blank-ms"))
		wanted->console_blank_ms = PMOLED_CONSOLE_BLANK_MS;
	wanted->idle_since = pmoled_now();
	wanted->shift_period_ms = config->shift_period_ms;
	wanted->shift_pixels = config->shift_pixels;
	wanted->shift_since = wanted->idle_since;
}

int pmoled_read_properties(struct pmoled_device *pmoled, const char *name)
{
	const struct pmoled_panel *panel = pmoled_panel_find(name);
	int ret;

	if (!panel)
		return dev_err_probe(pmoled->drm.dev, -ENODEV, "no panel is called %s\n", name);

	pmoled_config_init(&pmoled->config, panel);
	ret = read_config(pmoled, &pmoled->config);
	if (ret)
		return ret;

	scale_size(pmoled->drm.dev, &pmoled->config.panel, panel);
	apply_config(pmoled);

	return 0;
}
