// SPDX-License-Identifier: GPL-2.0-only
/* What the panel is, and how it is doing. */

#include <linux/property.h>

#include "ioctl.h"

static u32 capabilities(const struct pmoled_device *pmoled)
{
	const struct pmoled_panel *panel = &pmoled->config.panel;
	size_t max_read = pmoled_bus_max_read(pmoled);
	u32 caps = 0;

	if (pmoled_panel_has_hw_scroll(panel))
		caps |= DRM_PMOLED_CAP_SCROLL_ENGINE;
	if (pmoled_can_move_start_line(panel->controller))
		caps |= DRM_PMOLED_CAP_START_LINE;
	if (max_read)
		caps |= DRM_PMOLED_CAP_READ_STATUS;
	/* A read of RAM starts with a dummy byte. */
	if (max_read > 1 && (panel->controller->flags & PMOLED_READS_RAM))
		caps |= DRM_PMOLED_CAP_READ_RAM;
	if (pmoled->writer.reset)
		caps |= DRM_PMOLED_CAP_RESET;
	if (pmoled_panel_has_pump(panel))
		caps |= DRM_PMOLED_CAP_PUMP;

	return caps;
}

int pmoled_info_init(struct pmoled_device *pmoled)
{
	const struct pmoled_config *config = &pmoled->config;
	const struct pmoled_controller *ctl = config->panel.controller;
	struct drm_pmoled_info *info = &pmoled->ioctl->info;
	struct device *dev = pmoled->drm.dev;
	const char *label = "";

	device_property_read_string(dev, "label", &label);
	if (strscpy(info->label, label, sizeof(info->label)) < 0)
		return dev_err_probe(dev, -EINVAL, "label is longer than %zu bytes\n",
				     sizeof(info->label) - 1);

	strscpy(info->panel, config->panel.name, sizeof(info->panel));
	strscpy(info->controller, ctl->name, sizeof(info->controller));
	strscpy(info->device, dev_name(dev), sizeof(info->device));
	info->width = pmoled->mode.hdisplay;
	info->height = pmoled->mode.vdisplay;
	info->width_mm = pmoled->mode.width_mm;
	info->height_mm = pmoled->mode.height_mm;
	info->rotation = config->rotation;
	info->mirror = (config->mirror_x ? DRM_PMOLED_MIRROR_X : 0) |
		       (config->mirror_y ? DRM_PMOLED_MIRROR_Y : 0);
	info->bus = pmoled->bus->type;
	info->bus_hz = pmoled->bus->hz;
	info->caps = capabilities(pmoled);
	info->min_contrast = ctl->min_contrast;
	info->default_contrast = config->panel.contrast;

	return 0;
}

static u32 state(const struct pmoled_device *pmoled)
{
	const struct pmoled_wanted *wanted = &pmoled->wanted;
	bool never_blanks = !wanted->idle_blank_ms && !wanted->console_blank_ms;
	struct pmoled_output output;

	pmoled_wanted_at(wanted, pmoled_now(), &output);

	return (pmoled->lit && !pmoled->lost ? DRM_PMOLED_STATE_ON : 0) |
	       (pmoled->lost ? DRM_PMOLED_STATE_LOST : 0) |
	       (output.dimmed ? DRM_PMOLED_STATE_IDLE_DIM : 0) |
	       (output.blanked ? DRM_PMOLED_STATE_IDLE_BLANK : 0) |
	       (pmoled->ioctl->hold.showing == PMOLED_SHOWING_HELD ? DRM_PMOLED_STATE_HELD : 0) |
	       (wanted->pattern ? DRM_PMOLED_STATE_PATTERN : 0) |
	       (never_blanks ? DRM_PMOLED_STATE_NEVER_BLANKS : 0);
}

int pmoled_get_info_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_info *args = data;

	if (args->pad || !pmoled_reserved_clear(args))
		return -EINVAL;

	*args = pmoled->ioctl->info;
	args->max_message = READ_ONCE(pmoled->writer.link.max_payload) +
			    (args->bus == DRM_PMOLED_BUS_I2C);

	mutex_lock(&pmoled->lock);
	args->state = state(pmoled);
	mutex_unlock(&pmoled->lock);

	return 0;
}

int pmoled_get_stats_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	const struct pmoled_stats *stats = &pmoled->stats;
	struct drm_pmoled_stats *args = data;

	if (!pmoled_reserved_clear(args))
		return -EINVAL;

	mutex_lock(&pmoled->lock);
	args->frames = stats->frames;
	args->unchanged_frames = stats->unchanged_frames;
	args->messages = stats->messages;
	args->command_bytes = stats->command_bytes;
	args->data_bytes = stats->data_bytes;
	args->clocks = stats->clocks;
	args->busy_ns = stats->busy_ns;
	args->start_line_moves = stats->start_line_moves;
	args->refreshes = stats->refreshes;
	args->errors = stats->errors;
	args->losses = stats->losses;
	args->recoveries = stats->recoveries;
	mutex_unlock(&pmoled->lock);

	return 0;
}
