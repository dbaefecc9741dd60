// SPDX-License-Identifier: GPL-2.0-only
/* Carries the core's messages over the regmap, and tells it what they cost. */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/workqueue.h>

#include <drm/drm_print.h>

#include "pmoled.h"

/*
 * What a transfer takes besides its clocks. These are rough figures, and only
 * decide how long a gap is worth bridging. A USB bridge waits for a frame.
 */
#define PMOLED_SPI_TRANSFER_US	20
#define PMOLED_USB_TRANSFER_US	1000
#define PMOLED_I2C_USUAL_HZ	100000

/* The MCP2221 fails longer writes with -EIO, like a real fault. The control byte counts. */
#define PMOLED_USB_MAX_MESSAGE	60
/* So does the CH341. No USB adapter is known to take less, so -EIO never shortens them further. */
#define PMOLED_CH341_MAX_MESSAGE 26

#define PMOLED_LOG_LINE_BYTES	32

/* Writes that fail may take one part in this many of the time. */
#define PMOLED_FAILING_SHARE	50
/* They may be this far ahead of their share, which covers one of the usual timeouts of 1 s. */
#define PMOLED_FAILING_GRACE_NS	(1200ULL * NSEC_PER_MSEC)
#define PMOLED_MAX_DEBT_NS	(PMOLED_FAILING_GRACE_NS * PMOLED_FAILING_SHARE)
#define PMOLED_MAX_RESTS_ENDED	4

static bool pmoled_is_port(struct device *dev, unsigned int reg)
{
	return reg == PMOLED_COMMAND || reg == PMOLED_DATA;
}

/*
 * The "register" is the I2C control byte: it must never count up. The writer's
 * lock guards the map, which so has no debugfs files to reach the chip by.
 */
const struct regmap_config pmoled_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.disable_locking = true,
	.writeable_noinc_reg = pmoled_is_port,
	.readable_noinc_reg = pmoled_is_port,
};
EXPORT_SYMBOL_GPL(pmoled_regmap_config);

/* One read or write. */
struct pmoled_transfer {
	struct work_struct work;
	struct regmap *regmap;
	u8 kind;
	const u8 *from;
	u8 *to;
	size_t len;
	int result;
};

/* A single byte goes as a register's value, as the simplest SMBus adapters have nothing else. */
static int run_transfer(const struct pmoled_transfer *xfer)
{
	unsigned int value;
	int ret;

	if (xfer->from && xfer->len > 1)
		return regmap_noinc_write(xfer->regmap, xfer->kind, xfer->from, xfer->len);
	if (xfer->from)
		return regmap_write(xfer->regmap, xfer->kind, *xfer->from);
	if (xfer->len > 1)
		return regmap_noinc_read(xfer->regmap, xfer->kind, xfer->to, xfer->len);

	ret = regmap_read(xfer->regmap, xfer->kind, &value);
	if (!ret)
		*xfer->to = value;

	return ret;
}

static void pmoled_transfer_work(struct work_struct *work)
{
	struct pmoled_transfer *xfer = container_of(work, struct pmoled_transfer, work);

	xfer->result = run_transfer(xfer);
}

/*
 * Some adapters, such as the CP2112, give up on a message when the task that
 * sends it gets a signal. On those a worker sends it, as it gets none. USB
 * bridges are taken to be of that kind, and any other once it has been so.
 */
static int transfer(struct pmoled_writer *writer, struct pmoled_transfer *xfer)
{
	if (!writer->bus_heeds_signals || (current->flags & PF_KTHREAD)) {
		int ret = run_transfer(xfer);

		if (ret != -ERESTARTSYS && ret != -EINTR)
			return ret;
		writer->bus_heeds_signals = true;
		return -EINTR;
	}

	INIT_WORK_ONSTACK(&xfer->work, pmoled_transfer_work);
	schedule_work(&xfer->work);
	flush_work(&xfer->work);
	destroy_work_on_stack(&xfer->work);

	return xfer->result;
}

static bool is_i2c(const struct pmoled_bus *bus)
{
	return bus->type == PMOLED_BUS_I2C;
}

static unsigned int byte_clocks(const struct pmoled_bus *bus)
{
	return bus->type == PMOLED_BUS_SPI_4WIRE ? 8 : 9;
}

static unsigned int message_clocks(const struct pmoled_bus *bus)
{
	return is_i2c(bus) ? PMOLED_I2C_MESSAGE_CLOCKS : 0;
}

/* drm.debug=0x2 enables these lines, and "oledsim --kernel-log" turns them into a picture. */
static void log_message(struct pmoled_device *pmoled, u8 kind, const u8 *bytes, size_t len)
{
	size_t at;

	for (at = 0; at < len; at += PMOLED_LOG_LINE_BYTES)
		drm_dbg(&pmoled->drm, "%s: %*ph\n", kind == PMOLED_DATA ? "data" : "command",
			min_t(int, len - at, PMOLED_LOG_LINE_BYTES), bytes + at);
}

/*
 * With nothing wired, i2c-gpio spins for 0.8 s on each message before it fails,
 * and a stuck controller times out and logs a line. So the time of a
 * failed write is a debt that is paid by leaving the bus alone, and while the
 * debt is too large, writes fail without being tried. A NAK is too quick to
 * build one up.
 */
static bool bus_must_rest(const struct pmoled_writer *writer, u64 now)
{
	return writer->bus_paid_at > now + PMOLED_MAX_DEBT_NS;
}

/*
 * Let a resting bus be tried once more. Anyone who can open the card may ask for
 * that, so it is granted only a few times until a write succeeds.
 */
void pmoled_bus_end_rest(struct pmoled_writer *writer)
{
	u64 now = ktime_get_ns();

	if (!bus_must_rest(writer, now) || writer->rests_ended == PMOLED_MAX_RESTS_ENDED)
		return;

	writer->rests_ended++;
	writer->bus_paid_at = now + PMOLED_MAX_DEBT_NS;
}

static void note_result(struct pmoled_writer *writer, int error, u64 start, u64 took)
{
	writer->bus_error = error;
	if (error) {
		writer->bus_paid_at = max(writer->bus_paid_at, start) + took * PMOLED_FAILING_SHARE;
	} else {
		writer->bus_paid_at = 0;
		writer->rests_ended = 0;
	}
}

static int write_message(struct pmoled_device *pmoled, u8 kind, const u8 *bytes, size_t len)
{
	const struct pmoled_bus *bus = pmoled->bus;
	struct pmoled_transfer xfer = { .regmap = bus->regmap, .kind = kind,
					.from = bytes, .len = len };
	struct pmoled_stats *stats = &pmoled->stats;
	u64 took, start = ktime_get_ns();
	int ret;

	if (bus_must_rest(&pmoled->writer, start))
		return pmoled->writer.bus_error;

	ret = transfer(&pmoled->writer, &xfer);
	took = ktime_get_ns() - start;
	note_result(&pmoled->writer, ret, start, took);

	mutex_lock(&pmoled->lock);
	stats->busy_ns += took;
	if (!ret) {
		stats->messages++;
		stats->clocks += message_clocks(bus) +
				 round_up(len, bus->word_group) * byte_clocks(bus);
		if (kind == PMOLED_DATA)
			stats->data_bytes += len;
		else
			stats->command_bytes += len;
	}
	mutex_unlock(&pmoled->lock);

	if (ret)
		drm_dbg(&pmoled->drm, "a write of %zu bytes failed: %pe\n", len, ERR_PTR(ret));
	else if (drm_debug_enabled(DRM_UT_DRIVER))
		log_message(pmoled, kind, bytes, len);

	return ret;
}

static bool behind_usb(struct device *dev)
{
	for (; dev; dev = dev->parent)
		if (dev->bus && !strcmp(dev->bus->name, "usb"))
			return true;

	return false;
}

/* Whether a write of @len bytes, and the control byte, may have failed for its length. */
static bool is_refusal(struct pmoled_device *pmoled, size_t len, int error)
{
	if (error == -EIO)
		return len + 1 > PMOLED_CH341_MAX_MESSAGE && behind_usb(pmoled->drm.dev);

	return error == -EINVAL || error == -EOPNOTSUPP;
}

/* See whether the adapter takes @len bytes. They are NOPs, so any part of them is harmless. */
static int try_length(struct pmoled_device *pmoled, size_t len)
{
	u8 nops[PMOLED_I2C_MAX_MESSAGE];

	memset(nops, pmoled_nop_opcode(&pmoled->config.panel), sizeof(nops));

	return write_message(pmoled, PMOLED_COMMAND, nops, len);
}

/*
 * Some I2C adapters refuse a long message without having declared a limit. It
 * has then not reached the wire, and can be sent again in parts. The same errors
 * have passing causes too, so a limit is believed only if the adapter takes a
 * shorter message and then refuses the long one again.
 */
static bool shorten_messages(struct pmoled_device *pmoled, size_t refused, int error)
{
	/* These lengths include the control byte. 61 is the CP2112's limit. */
	static const u8 usual_limits[] = { 61, 32, PMOLED_CH341_MAX_MESSAGE, 16, 8, 4, 2 };
	int i;

	if (!is_i2c(pmoled->bus) || !is_refusal(pmoled, refused, error))
		return false;

	for (i = 0; i < ARRAY_SIZE(usual_limits); i++) {
		if (error == -EIO && usual_limits[i] < PMOLED_CH341_MAX_MESSAGE)
			break;
		if (usual_limits[i] > refused || try_length(pmoled, usual_limits[i] - 1))
			continue;
		if (!is_refusal(pmoled, refused, try_length(pmoled, refused)))
			return false;

		drm_info(&pmoled->drm, "the adapter refused %zu bytes, sending at most %u\n",
			 refused + 1, usual_limits[i]);
		WRITE_ONCE(pmoled->writer.link.max_payload, usual_limits[i] - 1);
		return true;
	}

	return false;
}

static int pmoled_link_write(void *context, u8 kind, const u8 *bytes, size_t len)
{
	struct pmoled_device *pmoled = context;

	while (len) {
		size_t part = min_t(size_t, len, pmoled->writer.link.max_payload);
		int ret = write_message(pmoled, kind, bytes, part);

		if (ret && shorten_messages(pmoled, part, ret)) {
			/* A loose wire gives -EIO too, after a part has reached the chip. */
			if (ret == -EIO)
				return -ERESTART;
			continue;
		}
		if (ret)
			return ret;

		bytes += part;
		len -= part;
	}

	return 0;
}

/* The longest read that may work, or 0. */
size_t pmoled_bus_max_read(const struct pmoled_device *pmoled)
{
	struct regmap *regmap = pmoled->bus->regmap;
	size_t len = min_t(size_t, pmoled->writer.link.max_payload + 1, PMOLED_MAX_READ);

	if (!is_i2c(pmoled->bus))
		return 0;
	if (!regmap_can_raw_write(regmap))
		return 1;

	return min_not_zero(len, regmap_get_raw_read_max(regmap));
}

int pmoled_bus_read(struct pmoled_device *pmoled, u8 kind, u8 *bytes, size_t len)
{
	struct pmoled_transfer xfer = { .regmap = pmoled->bus->regmap, .kind = kind,
					.to = bytes, .len = len };

	return transfer(&pmoled->writer, &xfer);
}

void pmoled_link_init(struct pmoled_device *pmoled)
{
	struct pmoled_link *link = &pmoled->writer.link;
	struct device *dev = pmoled->drm.dev;
	struct pmoled_bus *bus = pmoled->bus;
	u32 transfer_us;

	if (is_i2c(bus)) {
		link->max_payload = min(bus->max_payload, pmoled->config.max_message_bytes - 1);
		transfer_us = 0;
	} else {
		bus->hz = min_not_zero(bus->hz, pmoled_panel_max_spi_hz(&pmoled->config.panel));
		link->max_payload = bus->max_payload;
		transfer_us = PMOLED_SPI_TRANSFER_US;
	}
	if (behind_usb(dev)) {
		transfer_us = PMOLED_USB_TRANSFER_US;
		pmoled->writer.bus_heeds_signals = true;
		if (is_i2c(bus) && !device_property_present(dev, "pmoled,max-message-bytes"))
			link->max_payload = min(link->max_payload, PMOLED_USB_MAX_MESSAGE - 1U);
	}

	link->write = pmoled_link_write;
	link->context = pmoled;
	link->byte_cost = byte_clocks(bus);
	link->message_cost = message_clocks(bus) +
			     (bus->hz ?: PMOLED_I2C_USUAL_HZ) / 1000 * transfer_us / 1000;
}
