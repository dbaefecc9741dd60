// SPDX-License-Identifier: GPL-2.0-only
/* A board's I2C adapter, plain or SMBus only. */

#include <linux/delay.h>
#include <linux/freezer.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/sched/signal.h>

#include "board.h"

#define ANSWER_TIMEOUT	(20 * HZ)
/* This USB bridge declares no limit, and fails a longer write as if the bus had. */
#define MCP2221_MAX_WRITE	60
/* Behind USB, this hidden limit stands for the CH341, which does the same. */
#define CH341_MAX_MESSAGE	26

struct vbus_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
};

/* The simulator is a program, so once programs are being frozen it may never answer. */
static void wait_for_answer(struct vbus_board *board)
{
	unsigned long deadline = jiffies + ANSWER_TIMEOUT;

	while (!wait_for_completion_timeout(&board->answered, HZ / 10))
		if (static_key_enabled(&freezer_active) || time_after(jiffies, deadline))
			return;
}

static int read_message(struct vbus_board *board, struct vbus_event *event, struct i2c_msg *msg)
{
	bool asked;

	mutex_lock(&board->lock);
	reinit_completion(&board->answered);
	board->answer.length = 0;
	asked = !board->closing;
	board->wants_answer = asked;
	vbus_record(board, event, NULL);
	mutex_unlock(&board->lock);

	if (asked)
		wait_for_answer(board);

	mutex_lock(&board->lock);
	board->late_answers += board->wants_answer;
	board->wants_answer = false;
	mutex_unlock(&board->lock);
	if (board->answer.length != msg->len)
		return -EREMOTEIO;
	memcpy(msg->buf, board->answer.bytes, msg->len);
	return 0;
}

static bool is_acknowledged(struct vbus_board *board, u16 address)
{
	if (address == board->config.address)
		return !READ_ONCE(board->knob[VBUS_UNPLUGGED]);
	return address && address == READ_ONCE(board->knob[VBUS_SECOND_ADDRESS]);
}

static int transfer_message(struct vbus_board *board, struct i2c_msg *msg)
{
	bool read = msg->flags & I2C_M_RD;
	unsigned int limit = read ? VBUS_MAX_READ : board->config.hidden_limit;
	unsigned int hz = READ_ONCE(board->knob[VBUS_REAL_TIME_HZ]);
	unsigned int stuck_ms = READ_ONCE(board->knob[VBUS_STUCK_MS]);
	struct vbus_event event = {
		.type = read ? VBUS_EVENT_I2C_READ : VBUS_EVENT_I2C_WRITE,
		.target = msg->addr,
		.value = read ? msg->len : 0,
	};
	int ret;

	if (limit && msg->len > limit)
		return board->config.behind_usb && limit == CH341_MAX_MESSAGE ? -EIO : -EINVAL;
	if (board->config.behind_usb && !read && msg->len > MCP2221_MAX_WRITE)
		return -EIO;

	if (stuck_ms) {
		usleep_range(stuck_ms * USEC_PER_MSEC, stuck_ms * USEC_PER_MSEC + 10);
		event.flags = VBUS_NAK | VBUS_STUCK;
		vbus_send(board, &event, NULL, 0, 0);
		return -ETIMEDOUT;
	}
	if (!is_acknowledged(board, msg->addr)) {
		event.flags = VBUS_NAK;
		vbus_send(board, &event, NULL, 9 + 2, hz);
		return -EREMOTEIO;
	}
	if (read)
		return read_message(board, &event, msg);

	event.length = msg->len;
	ret = vbus_send(board, &event, msg->buf, 9 * (msg->len + 1) + 2, hz);
	if (READ_ONCE(board->knob[VBUS_HEEDS_SIGNALS]) && signal_pending(current))
		return -ERESTARTSYS;
	return ret;
}

static int vbus_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int i, ret = 0;

	for (i = 0; i < count && !ret; i++)
		ret = transfer_message(i2c_get_adapdata(adapter), &msgs[i]);
	return ret ?: count;
}

static int vbus_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			   char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	struct vbus_board *board = i2c_get_adapdata(adapter);
	u8 out[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg write = { .addr = address, .buf = out, .len = 1 };
	struct i2c_msg payload = { .addr = address, .flags = I2C_M_RD, .len = 1 };
	bool read = read_write == I2C_SMBUS_READ;

	switch (size) {
	case I2C_SMBUS_QUICK:
		write.len = 0;
		return transfer_message(board, &write);
	case I2C_SMBUS_BYTE:
		payload.buf = read ? &data->byte : NULL;
		return transfer_message(board, read ? &payload : &write);
	case I2C_SMBUS_BYTE_DATA:
		payload.buf = &data->byte;
		break;
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (board->config.host != VBUS_SMBUS_BLOCK)
			return -EOPNOTSUPP;
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		payload.buf = &data->block[1];
		payload.len = data->block[0];
		break;
	default:
		return -EOPNOTSUPP;
	}

	if (read)
		return transfer_message(board, &write) ?: transfer_message(board, &payload);
	memcpy(out + 1, payload.buf, payload.len);
	write.len += payload.len;
	return transfer_message(board, &write);
}

static u32 vbus_i2c_functionality(struct i2c_adapter *adapter)
{
	struct vbus_board *board = i2c_get_adapdata(adapter);
	u32 bytes = I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA;

	switch (board->config.host) {
	case VBUS_SMBUS_BYTE:
		return bytes;
	case VBUS_SMBUS_BLOCK:
		return bytes | I2C_FUNC_SMBUS_I2C_BLOCK;
	default:
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	}
}

static const struct i2c_algorithm plain_algorithm = {
	.master_xfer = vbus_i2c_xfer,
	.functionality = vbus_i2c_functionality,
};

static const struct i2c_algorithm smbus_algorithm = {
	.smbus_xfer = vbus_smbus_xfer,
	.functionality = vbus_i2c_functionality,
};

int vbus_add_i2c(struct vbus_board *board, struct device *parent, struct device_node *node)
{
	struct vbus_i2c *i2c = devm_kzalloc(board->dev, sizeof(*i2c), GFP_KERNEL);
	struct i2c_adapter *adapter;

	if (!i2c)
		return -ENOMEM;
	adapter = &i2c->adapter;
	adapter->owner = THIS_MODULE;
	adapter->algo = board->config.host == VBUS_I2C ? &plain_algorithm : &smbus_algorithm;
	adapter->dev.parent = parent;
	adapter->dev.of_node = node;
	strscpy(adapter->name, "pmoled virtual bus", sizeof(adapter->name));
	i2c_set_adapdata(adapter, board);
	i2c->quirks.max_write_len = board->config.declared_limit;
	if (i2c->quirks.max_write_len)
		adapter->quirks = &i2c->quirks;

	board->host = &adapter->dev;
	return devm_i2c_add_adapter(board->dev, adapter) ?: adapter->nr;
}
