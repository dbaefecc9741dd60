// SPDX-License-Identifier: GPL-2.0-only

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "compat/compat.h"
#include "pmoled_bus.h"

static int pmoled_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct pmoled_bus *bus;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	/* This picks plain I2C or SMBus, and knows the adapter's declared limits. */
	bus->regmap = devm_regmap_init_i2c(client, &pmoled_regmap_config);
	if (IS_ERR(bus->regmap))
		return dev_err_probe(dev, PTR_ERR(bus->regmap), "cannot use this adapter\n");

	bus->type = PMOLED_BUS_I2C;
	bus->word_group = 1;
	if (regmap_can_raw_write(bus->regmap))
		bus->max_payload = regmap_get_raw_write_max(bus->regmap) ?: PMOLED_MAX_PAYLOAD;
	else
		bus->max_payload = 1;
	device_property_read_u32(&client->adapter->dev, "clock-frequency", &bus->hz);

	return pmoled_probe(dev, client->name, bus);
}

static void pmoled_i2c_remove(struct i2c_client *client)
{
	pmoled_remove(&client->dev);
}

static void pmoled_i2c_shutdown(struct i2c_client *client)
{
	pmoled_shutdown(&client->dev);
}

static const struct of_device_id pmoled_i2c_of_match[] = {
#define PANEL(_vendor, _name, ...) { .compatible = _vendor "," _name, .data = _name },
#include "core/tables/panel_list.h"
#undef PANEL
	{ }
};
MODULE_DEVICE_TABLE(of, pmoled_i2c_of_match);

static const struct i2c_device_id pmoled_i2c_ids[] = {
#define PANEL(_vendor, _name, ...) { .name = _name },
#include "core/tables/panel_list.h"
#undef PANEL
	{ }
};
MODULE_DEVICE_TABLE(i2c, pmoled_i2c_ids);

static struct i2c_driver pmoled_i2c_driver = {
	.driver = {
		.name = "pmoled-i2c",
		.of_match_table = pmoled_i2c_of_match,
		.pm = pm_sleep_ptr(&pmoled_pm_ops),
	},
	.id_table = pmoled_i2c_ids,
	.PMOLED_I2C_PROBE = pmoled_i2c_probe,
	.remove = pmoled_i2c_remove,
	.shutdown = pmoled_i2c_shutdown,
};
module_i2c_driver(pmoled_i2c_driver);

MODULE_DESCRIPTION("Small monochrome OLED panels on I2C");
MODULE_VERSION(PMOLED_VERSION);
MODULE_LICENSE("GPL");
