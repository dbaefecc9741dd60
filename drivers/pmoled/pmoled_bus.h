/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_BUS_H
#define PMOLED_BUS_H

/* What the bus modules see of the driver. */

#include <linux/device.h>
#include <linux/pm.h>
#include <linux/regmap.h>

#include "core/chip/wire.h"

enum pmoled_bus_type {
	PMOLED_BUS_I2C,
	PMOLED_BUS_SPI_4WIRE,
	PMOLED_BUS_SPI_3WIRE,
};

/**
 * struct pmoled_bus - a way to a panel, in memory that lasts until it is unbound
 * @regmap: has the two registers PMOLED_COMMAND and PMOLED_DATA
 * @type: the kind of bus
 * @hz: clock, or 0 if unknown. pmoled_probe() lowers an SPI clock to the panel's limit.
 * @max_payload: most bytes that the host takes in one write
 * @word_group: the bus pads a message to a multiple of this many bytes
 */
struct pmoled_bus {
	struct regmap *regmap;
	enum pmoled_bus_type type;
	u32 hz;
	unsigned int max_payload;
	unsigned int word_group;
};

extern const struct regmap_config pmoled_regmap_config;
extern const struct dev_pm_ops pmoled_pm_ops;

int pmoled_probe(struct device *dev, const char *bus_name, struct pmoled_bus *bus);
void pmoled_remove(struct device *dev);
void pmoled_shutdown(struct device *dev);

#endif
