// SPDX-License-Identifier: GPL-2.0-only

#include "../chip/wire.h"
#include "../pixels/convert.h"
#include "config.h"

#define MEMBER(member)	.offset = offsetof(struct pmoled_config, member)
#define PERIOD(longest)	.zero_is_off = true, .min = PMOLED_MIN_PERIOD_MS, .max = (longest)

static const struct pmoled_choice rotations[] = {
	{ "0", 0 }, { "90", 90 }, { "180", 180 }, { "270", 270 }, { }
};

static const struct pmoled_choice depths[] = {
	{ "1", 1 }, { "16", 16 }, { "32", 32 }, { }
};

static const struct pmoled_choice conversions[] = {
	{ "brightest", PMOLED_BRIGHTEST }, { "luma", PMOLED_LUMA }, { "dither", PMOLED_DITHER }, { }
};

static const struct pmoled_choice com_layouts[] = {
	{ "sequential", PMOLED_COM_SEQUENTIAL },
	{ "alternate", PMOLED_COM_ALTERNATE },
	{ "sequential-swapped", PMOLED_COM_SEQUENTIAL_SWAPPED },
	{ "alternate-swapped", PMOLED_COM_ALTERNATE_SWAPPED },
	{ }
};

const struct pmoled_property pmoled_properties[] = {
	{ .name = "rotation", .parameter = "rotate", MEMBER(rotation),
	  .choices = rotations, .allowed = "0, 90, 180 or 270" },
	{ .name = "pmoled,mirror-x", .parameter = "mirror_x", MEMBER(mirror_x),
	  .type = PMOLED_PROPERTY_FLAG },
	{ .name = "pmoled,mirror-y", .parameter = "mirror_y", MEMBER(mirror_y),
	  .type = PMOLED_PROPERTY_FLAG },
	{ .name = "pmoled,conversion", .parameter = "conversion", MEMBER(conversion),
	  .type = PMOLED_PROPERTY_WORD, .choices = conversions,
	  .allowed = "brightest, luma or dither", .fallback = PMOLED_BRIGHTEST },
	{ .name = "pmoled,fbdev-depth", .parameter = "depth", MEMBER(fbdev_depth),
	  .choices = depths, .allowed = "1, 16 or 32", .fallback = 32 },

	{ .name = "pmoled,width", .parameter = "width", MEMBER(panel.width),
	  .min = 1, .max = PMOLED_MAX_COLUMNS },
	{ .name = "pmoled,height", .parameter = "height", MEMBER(panel.height),
	  .min = 1, .max = PMOLED_MAX_PAGES * 8 },
	{ .name = "width-mm", .parameter = "width_mm", MEMBER(panel.width_mm), .max = 65535 },
	{ .name = "height-mm", .parameter = "height_mm", MEMBER(panel.height_mm), .max = 65535 },
	{ .name = "pmoled,column-offset", .parameter = "col_offset", MEMBER(panel.column_offset),
	  .max = 159 },
	{ .name = "pmoled,com-offset", .parameter = "com_offset", MEMBER(panel.com_offset),
	  .max = 159 },
	{ .name = "pmoled,com-layout", .parameter = "com_layout", MEMBER(panel.com_layout),
	  .type = PMOLED_PROPERTY_WORD, .choices = com_layouts,
	  .allowed = "sequential, alternate, sequential-swapped or alternate-swapped" },

	{ .name = "pmoled,contrast", .parameter = "contrast", MEMBER(panel.contrast),
	  .max = 255 },
	{ .name = "pmoled,clock", .parameter = "clock", MEMBER(panel.clock), .max = 255 },
	{ .name = "pmoled,precharge", .parameter = "precharge", MEMBER(panel.precharge),
	  .max = 255 },
	{ .name = "pmoled,vcomh", .parameter = "vcomh", MEMBER(panel.vcomh), .max = 255 },
	{ .name = "pmoled,pump", .parameter = "pump", MEMBER(panel.pump), .max = 255 },
	{ .name = "pmoled,pump-voltage", .parameter = "pump_voltage", MEMBER(panel.pump_voltage),
	  .min = 0x30, .max = 0x33 },
	{ .name = "pmoled,discharge", .parameter = "discharge", MEMBER(panel.discharge),
	  .min = 0x30, .max = 0x3f },
	{ .name = "pmoled,vsegm", .parameter = "vsegm", MEMBER(panel.vsegm), .max = 255 },
	{ .name = "pmoled,low-power", .parameter = "low_power", MEMBER(panel.low_power),
	  .type = PMOLED_PROPERTY_FLAG },
	{ .name = "pmoled,iref-mode", .parameter = "iref_mode", MEMBER(panel.iref), .max = 255 },
	{ .name = "pmoled,internal-iref", .parameter = "iref", MEMBER(internal_iref),
	  .type = PMOLED_PROPERTY_FLAG },
	{ .name = "pmoled,page-mode", .parameter = "page_mode", MEMBER(panel.page_mode),
	  .type = PMOLED_PROPERTY_FLAG },

	{ .name = "pmoled,max-message-bytes", .parameter = "max_msg", MEMBER(max_message_bytes),
	  .min = 2, .max = PMOLED_I2C_MAX_MESSAGE, .fallback = PMOLED_I2C_MAX_MESSAGE,
	  .i2c_only = true },
	{ .name = "pmoled,refresh-ms", .parameter = "refresh_ms", MEMBER(refresh_ms),
	  PERIOD(PMOLED_MAX_REFRESH_MS), .fallback = 8000 },
	{ .name = "pmoled,full-refresh", .parameter = "full_refresh", MEMBER(full_refresh),
	  .type = PMOLED_PROPERTY_FLAG },
	{ .name = "pmoled,idle-dim-ms", .parameter = "dim_ms", MEMBER(idle_dim_ms),
	  PERIOD(PMOLED_MAX_PERIOD_MS) },
	{ .name = "pmoled,idle-blank-ms", .parameter = "blank_ms", MEMBER(idle_blank_ms),
	  PERIOD(PMOLED_MAX_PERIOD_MS) },
	{ .name = "pmoled,shift-period-ms", .parameter = "shift_ms", MEMBER(shift_period_ms),
	  PERIOD(PMOLED_MAX_PERIOD_MS) },
	{ .name = "pmoled,shift-pixels", .parameter = "shift_px", MEMBER(shift_pixels),
	  .min = 1, .max = PMOLED_MAX_SHIFT_PIXELS, .fallback = 1 },
	{ }
};

static bool is_legal(const struct pmoled_property *property, u32 value)
{
	const struct pmoled_choice *choice = property->choices;

	if (property->type == PMOLED_PROPERTY_FLAG)
		return value <= 1;
	if (!choice)
		return value >= property->min ? value <= property->max :
						!value && property->zero_is_off;

	while (choice->word && choice->value != value)
		choice++;

	return choice->word;
}

/* Returns false, and changes nothing, if @value is not legal. A flag's value is 0 or 1. */
bool pmoled_config_set(struct pmoled_config *config, const struct pmoled_property *property,
		       u32 value)
{
	void *member = (u8 *)config + property->offset;

	if (!is_legal(property, value))
		return false;

	if (property->type == PMOLED_PROPERTY_FLAG)
		*(bool *)member = value;
	else
		*(u32 *)member = value;

	return true;
}

/* As pmoled_config_set(), for a property of type PMOLED_PROPERTY_WORD. */
bool pmoled_config_set_word(struct pmoled_config *config, const struct pmoled_property *property,
			    const char *word)
{
	const struct pmoled_choice *choice;

	for (choice = property->choices; choice->word; choice++)
		if (!strcmp(choice->word, word))
			return pmoled_config_set(config, property, choice->value);

	return false;
}

/* Gives @config the values of a node that has no properties but its compatible. */
void pmoled_config_init(struct pmoled_config *config, const struct pmoled_panel *panel)
{
	const struct pmoled_property *property;

	*config = (struct pmoled_config){ .panel = *panel };
	for (property = pmoled_properties; property->name; property++)
		if (!pmoled_property_overrides_panel(property))
			pmoled_config_set(config, property, property->fallback);
}

/**
 * pmoled_config_finish - judge the settings together, once all are set
 * @config: the settings
 *
 * Return: NULL if the controller can take them, else the reason, which names
 * the device-tree property.
 */
const char *pmoled_config_finish(struct pmoled_config *config)
{
	const struct pmoled_controller *ctl = config->panel.controller;

	/* Makers' code sets bits of VCOMH that the chip lacks, and so ignores. */
	config->panel.vcomh &= ctl->vcomh_mask;
	if (config->internal_iref && !ctl->iref)
		return "pmoled,internal-iref is not a feature of this controller";
	if (config->internal_iref)
		config->panel.iref = ctl->iref;
	if (config->three_wire && !(ctl->flags & PMOLED_HAS_3WIRE))
		return "dc-gpios is needed: the controller has no 3-wire SPI";

	return pmoled_panel_check(&config->panel);
}
