/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CONFIG_H
#define PMOLED_CONFIG_H

/**
 * DOC: Properties
 *
 * Each device-tree property that carries a value is one row of
 * pmoled_properties[], with its limits. The probe and "oledctl setup" both fill
 * a &struct pmoled_config through these rows, so they refuse the same settings.
 * "make generate" writes the binding's limits and the overlays' parameters from
 * them.
 */

#include "panel.h"

/* The ioctl header promises the same limits to programs. */
#define PMOLED_MIN_PERIOD_MS	100
#define PMOLED_MAX_REFRESH_MS	3600000
#define PMOLED_MAX_PERIOD_MS	86400000
#define PMOLED_MAX_SHIFT_PIXELS	2

/**
 * struct pmoled_config - all that the device tree says about one panel
 * @panel: its row of the panel table, with the overrides
 * @three_wire: the bus is SPI with no data/command line
 * @internal_iref: the module has no resistor on IREF
 * @mirror_x: swap left and right
 * @mirror_y: swap top and bottom
 * @full_refresh: the refresh sends everything, even where that may be seen
 * @rotation: in degrees, counter-clockwise
 * @conversion: an enum pmoled_conversion
 * @fbdev_depth: bits a pixel of the fbdev device
 * @max_message_bytes: the longest I2C message, with its control byte
 * @refresh_ms: period of the refresh, or 0
 * @idle_dim_ms: dim after this long with no new picture, or 0
 * @idle_blank_ms: blank after this long with no new picture, or 0
 * @shift_period_ms: move the picture this often, or 0
 * @shift_pixels: how far it may move
 */
struct pmoled_config {
	struct pmoled_panel panel;
	bool three_wire;
	bool internal_iref;
	bool mirror_x;
	bool mirror_y;
	bool full_refresh;
	u32 rotation;
	u32 conversion;
	u32 fbdev_depth;
	u32 max_message_bytes;
	u32 refresh_ms;
	u32 idle_dim_ms;
	u32 idle_blank_ms;
	u32 shift_period_ms;
	u32 shift_pixels;
};

enum pmoled_property_type {
	PMOLED_PROPERTY_NUMBER,
	PMOLED_PROPERTY_WORD,
	PMOLED_PROPERTY_FLAG,
};

/* One legal value, and how it is written. */
struct pmoled_choice {
	const char *word;
	u32 value;
};

/**
 * struct pmoled_property - a device-tree property and its legal values
 * @name: in the device tree
 * @parameter: the Raspberry Pi overlays' name for it
 * @type: how the device tree holds it
 * @offset: of its member in &struct pmoled_config: a bool for a flag, else a u32
 * @min: the lowest value, if there are no @choices
 * @max: the highest
 * @zero_is_off: 0 is legal too
 * @i2c_only: it has no effect on SPI
 * @choices: the legal values, ending with a NULL word; or NULL
 * @allowed: those choices, as a message gives them
 * @fallback: its value if it is absent, unless the panel's row gives that
 */
struct pmoled_property {
	const char *name;
	const char *parameter;
	enum pmoled_property_type type;
	size_t offset;
	u32 min;
	u32 max;
	bool zero_is_off;
	bool i2c_only;
	const struct pmoled_choice *choices;
	const char *allowed;
	u32 fallback;
};

/* Ends with a row whose name is NULL. */
extern const struct pmoled_property pmoled_properties[];

/* The panel's row gives its default. */
static inline bool pmoled_property_overrides_panel(const struct pmoled_property *property)
{
	return property->offset < sizeof(struct pmoled_panel);
}

void pmoled_config_init(struct pmoled_config *config, const struct pmoled_panel *panel);
bool pmoled_config_set(struct pmoled_config *config, const struct pmoled_property *property,
		       u32 value);
bool pmoled_config_set_word(struct pmoled_config *config, const struct pmoled_property *property,
			    const char *word);
const char *pmoled_config_finish(struct pmoled_config *config);

#endif
