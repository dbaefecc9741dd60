// SPDX-License-Identifier: GPL-2.0-only
/* A board's SPI controller. It writes only, as the panels have no output. */

#include <linux/mm.h>
#include <linux/of.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "board.h"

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

	board->host = &host->dev;
	return devm_spi_register_controller(board->dev, host) ?: host->bus_num;
}
