// SPDX-License-Identifier: GPL-2.0-only
/* A board's SPI controller. It writes only, as the panels have no output. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "board.h"

/*
 * A panel whose node has "vbus,gpio-chip-select" is selected by a GPIO, as on a Raspberry Pi.
 * Setting this makes that an input behind the kernel's back, as a program with /dev/gpiomem can.
 */
static bool chip_select_is_input;
module_param(chip_select_is_input, bool, 0644);

struct chip_select {
	struct gpio_chip chip;
	struct gpio_desc *line;
};

static int chip_select_output(struct gpio_chip *chip, unsigned int line, int level)
{
	chip_select_is_input = false;
	return 0;
}

static int chip_select_set(struct gpio_chip *chip, unsigned int line, int level)
{
	return 0;
}

static void chip_select_set_quietly(struct gpio_chip *chip, unsigned int line, int level)
{
}

static void free_chip_select(void *line)
{
	gpiochip_free_own_desc(line);
}

static int add_chip_select(struct device *dev, struct spi_controller *host)
{
	struct chip_select *select = devm_kzalloc(dev, sizeof(*select), GFP_KERNEL);
	int ret;

	if (!select)
		return -ENOMEM;
	select->chip.label = "chip-select";
	select->chip.base = -1;
	select->chip.ngpio = 1;
	select->chip.direction_output = chip_select_output;
	select->chip.set = __builtin_choose_expr(__same_type(select->chip.set, &chip_select_set),
						 chip_select_set, chip_select_set_quietly);
	ret = devm_gpiochip_add_data(dev, &select->chip, NULL);
	if (ret)
		return ret;

	select->line = gpiochip_request_own_desc(&select->chip, 0, "CS0", GPIO_ACTIVE_LOW,
						 GPIOD_OUT_LOW);
	host->cs_gpiods = &select->line;

	return PTR_ERR_OR_ZERO(select->line) ?:
	       devm_add_action_or_reset(dev, free_chip_select, select->line);
}

static size_t vbus_spi_max_transfer_size(struct spi_device *spi)
{
	struct vbus_board *board = spi_controller_get_devdata(spi->controller);

	return board->config.declared_limit ?: SIZE_MAX;
}

/* Not on a stack, in vmalloc space, or in a module's own data. */
static bool is_dma_safe(const void *buffer)
{
	return virt_addr_valid(buffer) && !is_vmalloc_addr(buffer) && !object_is_on_stack(buffer);
}

static int vbus_spi_transfer_one(struct spi_controller *host, struct spi_device *spi,
				 struct spi_transfer *transfer)
{
	struct vbus_board *board = spi_controller_get_devdata(host);
	bool last = spi_transfer_is_last(host, transfer);
	unsigned int words = transfer->len / DIV_ROUND_UP(transfer->bits_per_word, 8);
	struct vbus_event event = {
		.type = VBUS_EVENT_SPI,
		.length = transfer->len,
		.hz = transfer->speed_hz,
		.value = board->level[VBUS_DC],
		.flags = last == (bool)transfer->cs_change ? VBUS_MORE : 0,
		.word_bits = transfer->bits_per_word,
		.spi_mode = spi->mode,
	};

	if (!transfer->tx_buf)
		return -EINVAL;
	if (transfer->len > vbus_spi_max_transfer_size(spi))
		return -EMSGSIZE;
	WARN(!is_dma_safe(transfer->tx_buf), "an SPI buffer is not safe for DMA\n");
	if (host->cs_gpiods && chip_select_is_input)
		return 0;

	return vbus_send(board, &event, transfer->tx_buf, words * transfer->bits_per_word,
			 transfer->speed_hz);
}

int vbus_add_spi(struct vbus_board *board, struct device *parent, struct device_node *node)
{
	/* The wrappers of this function have had two names. */
	struct spi_controller *host = __devm_spi_alloc_controller(board->dev, 0, false);

	if (!host)
		return -ENOMEM;
	spi_controller_set_devdata(host, board);
	host->dev.parent = parent;
	device_set_node(&host->dev, of_fwnode_handle(node));
	host->num_chipselect = 1;
	host->mode_bits = SPI_CPOL | SPI_CPHA;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	if (board->config.host == VBUS_SPI_9BIT)
		host->bits_per_word_mask |= SPI_BPW_MASK(9);
	host->max_transfer_size = vbus_spi_max_transfer_size;
	host->transfer_one = vbus_spi_transfer_one;
	/* Chosen here, so that tests and their logs can tell the boards apart. */
	host->bus_num = board->slot;

	if (of_find_property(node->child, "vbus,gpio-chip-select", NULL)) {
		int ret = add_chip_select(board->dev, host);

		if (ret)
			return ret;
	}

	board->host = &host->dev;
	return devm_spi_register_controller(board->dev, host) ?: host->bus_num;
}
