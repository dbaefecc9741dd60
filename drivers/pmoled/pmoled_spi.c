// SPDX-License-Identifier: GPL-2.0-only

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "compat/compat.h"
#include "core/chip/ninebit.h"
#include "pmoled_bus.h"

/**
 * struct pmoled_spi - a panel on SPI
 * @bus: what the driver sees
 * @spi: the device
 * @dc: the data/command line, or NULL for 3-wire
 * @bits_per_word: 9 for 3-wire on a host that can; else 8
 * @buffer: the message as it goes out; an allocation of its own, for DMA
 */
struct pmoled_spi {
	struct pmoled_bus bus;
	struct spi_device *spi;
	struct gpio_desc *dc;
	u8 bits_per_word;
	void *buffer;
};

static int pmoled_spi_gather_write(void *context, const void *reg, size_t reg_len,
				   const void *bytes, size_t len)
{
	struct pmoled_spi *port = context;
	struct spi_transfer transfer = {
		.tx_buf = port->buffer,
		.speed_hz = port->bus.hz,
		.bits_per_word = port->bits_per_word,
	};
	u8 kind = *(const u8 *)reg;
	int ret;

	if (len > port->bus.max_payload)
		return -EMSGSIZE;

	if (port->dc) {
		ret = pmoled_gpio_set(port->dc, kind == PMOLED_DATA);
		if (ret)
			return ret;

		memcpy(port->buffer, bytes, len);
		transfer.len = len;
	} else if (port->bits_per_word == 9) {
		transfer.len = pmoled_widen_9bit(port->buffer, kind, bytes, len);
	} else {
		transfer.len = pmoled_pack_9bit(port->buffer, kind, bytes, len);
	}

	return spi_sync_transfer(port->spi, &transfer, 1);
}

static int pmoled_spi_write(void *context, const void *data, size_t len)
{
	return pmoled_spi_gather_write(context, data, 1, data + 1, len - 1);
}

/* The chips have no data output on SPI. */
static int pmoled_spi_read(void *context, const void *reg, size_t reg_len, void *bytes, size_t len)
{
	return -EOPNOTSUPP;
}

static const struct regmap_bus pmoled_spi_regmap_bus = {
	.write = pmoled_spi_write,
	.gather_write = pmoled_spi_gather_write,
	.read = pmoled_spi_read,
};

static void pmoled_spi_choose_encoding(struct pmoled_spi *port)
{
	size_t room = spi_max_transfer_size(port->spi);
	struct pmoled_bus *bus = &port->bus;

	bus->type = port->dc ? PMOLED_BUS_SPI_4WIRE : PMOLED_BUS_SPI_3WIRE;
	bus->word_group = 1;
	port->bits_per_word = 8;

	if (!port->dc && spi_is_bpw_supported(port->spi, 9)) {
		port->bits_per_word = 9;
		room /= sizeof(u16);
	} else if (!port->dc) {
		bus->word_group = PMOLED_PACKED_WORDS;
		room = room / PMOLED_PACKED_BYTES * PMOLED_PACKED_WORDS;
	}

	bus->max_payload = min_t(size_t, room, PMOLED_MAX_PAYLOAD);
}

static int pmoled_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct pmoled_spi *port;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->spi = spi;
	port->bus.hz = spi->max_speed_hz;
	port->dc = devm_gpiod_get_optional(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(port->dc))
		return dev_err_probe(dev, PTR_ERR(port->dc), "cannot get dc-gpios\n");

	/* A program that had the device through spidev may have left its chip select an input. */
	if (spi_get_csgpiod(spi, 0))
		gpiod_direction_output(spi_get_csgpiod(spi, 0), 0);

	pmoled_spi_choose_encoding(port);
	if (!port->bus.max_payload)
		return dev_err_probe(dev, -EINVAL,
				     "dc-gpios is needed: the host's transfers are too short\n");

	/* The buffer is large enough for any encoding, and devm_kmalloc() aligns it for DMA. */
	port->buffer = devm_kmalloc_array(dev, port->bus.max_payload, sizeof(u16), GFP_KERNEL);
	if (!port->buffer)
		return -ENOMEM;

	port->bus.regmap = devm_regmap_init(dev, &pmoled_spi_regmap_bus, port,
					    &pmoled_regmap_config);
	if (IS_ERR(port->bus.regmap))
		return PTR_ERR(port->bus.regmap);

	return pmoled_probe(dev, spi->modalias, &port->bus);
}

static void pmoled_spi_remove(struct spi_device *spi)
{
	pmoled_remove(&spi->dev);
}

static void pmoled_spi_shutdown(struct spi_device *spi)
{
	pmoled_shutdown(&spi->dev);
}

static const struct of_device_id pmoled_spi_of_match[] = {
#define PANEL(_vendor, _name, ...) { .compatible = _vendor "," _name, .data = _name },
#include "core/tables/panel_list.h"
#undef PANEL
	{ }
};
MODULE_DEVICE_TABLE(of, pmoled_spi_of_match);

/* SPI loads modules by these names, even for a device from the device tree. */
static const struct spi_device_id pmoled_spi_ids[] = {
#define PANEL(_vendor, _name, ...) { .name = _name },
#include "core/tables/panel_list.h"
#undef PANEL
	{ }
};
MODULE_DEVICE_TABLE(spi, pmoled_spi_ids);

static struct spi_driver pmoled_spi_driver = {
	.driver = {
		.name = "pmoled-spi",
		.of_match_table = pmoled_spi_of_match,
		.pm = pm_sleep_ptr(&pmoled_pm_ops),
	},
	.id_table = pmoled_spi_ids,
	.probe = pmoled_spi_probe,
	.remove = pmoled_spi_remove,
	.shutdown = pmoled_spi_shutdown,
};
module_spi_driver(pmoled_spi_driver);

MODULE_DESCRIPTION("Small monochrome OLED panels on SPI");
MODULE_VERSION(PMOLED_VERSION);
MODULE_LICENSE("GPL");
