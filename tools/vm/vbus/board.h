/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_VBUS_BOARD_H
#define PMOLED_VBUS_BOARD_H

#include <linux/completion.h>
#include <linux/device.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "vbus.h"

struct vbus_board {
	struct device *dev;
	unsigned int slot;
	atomic_t open;

	struct mutex attach_lock;	/* guards config and host */
	struct vbus_attach config;
	struct device *host;		/* the adapter or controller, while attached */

	struct mutex lock;		/* guards the rest, and writing to events */
	u32 knob[VBUS_KNOBS];
	bool level[VBUS_SIGNALS];
	bool closing;
	struct kfifo events;
	wait_queue_head_t readable;
	bool wants_answer;
	unsigned int late_answers;	/* still to come, for reads that have given up */
	struct completion answered;
	struct vbus_answer answer;
};

void vbus_record(struct vbus_board *board, struct vbus_event *event, const void *bytes);
int vbus_send(struct vbus_board *board, struct vbus_event *event, const void *bytes,
	      unsigned int clocks, unsigned int hz);

/* What these register is a managed resource of board->dev. */
int vbus_add_gpio(struct vbus_board *board);
int vbus_add_rails(struct vbus_board *board);
int vbus_add_i2c(struct vbus_board *board, struct device *parent, struct device_node *node);
int vbus_add_spi(struct vbus_board *board, struct device *parent, struct device_node *node);

#endif
