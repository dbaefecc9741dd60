// SPDX-License-Identifier: GPL-2.0-only
/* Reads the device tree. Every refusal names the property. */

#include <linux/property.h>

#include "pmoled.h"
#include "pmoled_validate.h"

#define PMOLED_DEFAULT_REFRESH_MS	8000

static const char *const com_layout_names[] = {
	"sequential", "alternate", "sequential-swapped", "alternate-swapped", NULL
};

static const u8 com_layouts[] = {
	PMOLED_COM_SEQUENTIAL, PMOLED_COM_ALTERNATE,
	PMOLED_COM_SEQUENTIAL_SWAPPED, PMOLED_COM_ALTERNATE_SWAPPED,
};

static const char *const conversion_names[] = {
	[PMOLED_BRIGHTEST] = "brightest",
	[PMOLED_LUMA] = "luma",
	[PMOLED_DITHER] = "dither",
	NULL
};

/* Leaves @value alone if the property is absent. */
int pmoled_read_number(struct device *dev, const char *name, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;
	if (device_property_count_u32(dev, name) != 1)
		return dev_err_probe(dev, -EINVAL, "%s must be one number\n", name);

	return device_property_read_u32(dev, name, value);
}

static int read_period(struct device *dev, const char *name, u32 *value, u32 longest)
{
	int ret = pmoled_read_number(dev, name, value);

	if (ret || pmoled_period_valid(*value, longest))
		return ret;

	return dev_err_probe(dev, -EINVAL, "%s must be 0, or %u to %u\n", name,
			     DRM_PMOLED_MIN_PERIOD_MS, longest);
}

/* Returns the index of the property's value in @choices, or -ENOENT if it is absent. */
static int read_choice(struct device *dev, const char *name, const char *const *choices)
{
	const char *value = "";
	int index;

	if (!device_property_present(dev, name))
		return -ENOENT;

	device_property_read_string(dev, name, &value);
	index = match_string(choices, -1, value);
	if (index < 0)
		return dev_err_probe(dev, -EINVAL, "%s cannot be \"%s\"\n", name, value);

	return index;
}

static int read_glass(struct device *dev, struct pmoled_panel *panel)
{
	const struct {
		const char *name;
		u32 *value;
	} numbers[] = {
		{ "width-mm", &panel->width_mm },
		{ "height-mm", &panel->height_mm },
		{ "pmoled,width", &panel->width },
		{ "pmoled,height", &panel->height },
		{ "pmoled,column-offset", &panel->column_offset },
		{ "pmoled,com-offset", &panel->com_offset },
		{ "pmoled,contrast", &panel->contrast },
		{ "pmoled,clock", &panel->clock },
		{ "pmoled,precharge", &panel->precharge },
		{ "pmoled,vcomh", &panel->vcomh },
	};
	const char *problem;
	int i, ret;

	for (i = 0; i < ARRAY_SIZE(numbers); i++) {
		ret = pmoled_read_number(dev, numbers[i].name, numbers[i].value);
		if (ret)
			return ret;
	}

	ret = read_choice(dev, "pmoled,com-layout", com_layout_names);
	if (ret >= 0)
		panel->com_layout = com_layouts[ret];
	else if (ret != -ENOENT)
		return ret;

	if (device_property_read_bool(dev, "pmoled,internal-iref"))
		panel->iref = PMOLED_IREF_30UA;
	panel->page_mode = device_property_read_bool(dev, "pmoled,page-mode");
	panel->external_vcc = device_property_present(dev, "vcc-supply");

	if (panel->width_mm > U16_MAX || panel->height_mm > U16_MAX)
		problem = "width-mm or height-mm is more than 65535";
	else
		problem = pmoled_panel_check(panel);
	if (problem)
		return dev_err_probe(dev, -EINVAL, "%s (%s, RAM of %ux%u)\n", problem,
				     panel->controller->name, panel->controller->columns,
				     panel->controller->pages * 8);

	return 0;
}

static int read_mounting(struct device *dev, struct pmoled_device *pmoled)
{
	bool mirror_x = device_property_read_bool(dev, "pmoled,mirror-x");
	bool mirror_y = device_property_read_bool(dev, "pmoled,mirror-y");
	struct drm_pmoled_info *info = &pmoled->info;
	const char *label = "";
	int ret;

	ret = pmoled_read_number(dev, "rotation", &info->rotation);
	if (ret)
		return ret;
	if (info->rotation % 90 || info->rotation > 270)
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270, not %u\n",
				     info->rotation);

	device_property_read_string(dev, "label", &label);
	if (strscpy(info->label, label, sizeof(info->label)) < 0)
		return dev_err_probe(dev, -EINVAL, "label is longer than %zu bytes\n",
				     sizeof(info->label) - 1);

	info->mirror = (mirror_x ? DRM_PMOLED_MIRROR_X : 0) | (mirror_y ? DRM_PMOLED_MIRROR_Y : 0);
	pmoled_orientation_init(&pmoled->orient, &pmoled->panel, info->rotation, mirror_x, mirror_y);

	return 0;
}

static int read_settings(struct device *dev, struct pmoled_device *pmoled)
{
	struct pmoled_wanted *wanted = &pmoled->wanted;
	const struct {
		const char *name;
		u32 *value;
		u32 longest;
	} periods[] = {
		{ "pmoled,refresh-ms", &pmoled->refresh_ms, DRM_PMOLED_MAX_REFRESH_MS },
		{ "pmoled,idle-dim-ms", &wanted->idle_dim_ms, DRM_PMOLED_MAX_PERIOD_MS },
		{ "pmoled,idle-blank-ms", &wanted->idle_blank_ms, DRM_PMOLED_MAX_PERIOD_MS },
		{ "pmoled,shift-period-ms", &wanted->shift_period_ms, DRM_PMOLED_MAX_PERIOD_MS },
	};
	int i, ret;

	pmoled->refresh_ms = PMOLED_DEFAULT_REFRESH_MS;
	wanted->orient = &pmoled->orient;
	wanted->power = true;
	wanted->contrast = pmoled->panel.contrast;
	wanted->shift_pixels = 1;
	wanted->idle_since = pmoled_now();
	wanted->shift_since = wanted->idle_since;

	for (i = 0; i < ARRAY_SIZE(periods); i++) {
		ret = read_period(dev, periods[i].name, periods[i].value, periods[i].longest);
		if (ret)
			return ret;
	}

	ret = pmoled_read_number(dev, "pmoled,shift-pixels", &wanted->shift_pixels);
	if (ret)
		return ret;
	if (!pmoled_shift_valid(wanted->shift_pixels))
		return dev_err_probe(dev, -EINVAL, "pmoled,shift-pixels must be 1 or 2\n");

	ret = read_choice(dev, "pmoled,conversion", conversion_names);
	if (ret >= 0)
		pmoled->conversion = ret;
	else if (ret != -ENOENT)
		return ret;

	return 0;
}

int pmoled_read_properties(struct pmoled_device *pmoled, const char *name)
{
	const struct pmoled_panel *panel = pmoled_panel_find(name);
	struct device *dev = pmoled->drm.dev;
	int ret;

	if (!panel)
		return dev_err_probe(dev, -ENODEV, "no panel is called %s\n", name);

	pmoled->panel = *panel;
	ret = read_glass(dev, &pmoled->panel);
	if (ret)
		return ret;
	ret = read_mounting(dev, pmoled);
	if (ret)
		return ret;

	return read_settings(dev, pmoled);
}
