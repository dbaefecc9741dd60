/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_KUNIT_RECORDER_H
#define PMOLED_KUNIT_RECORDER_H

#include <kunit/test.h>
#include <linux/seq_buf.h>

#include "core/chip/chip.h"

/**
 * struct recorder - a link that writes down what it is given
 * @link: costs as on I2C, until a test changes them
 * @text: "[b0 02]" for commands, "(ff 00)" for a little data and "(128 bytes)" for more
 * @messages: messages offered, whether or not they failed
 * @data_bytes: data bytes that got through
 * @longest: length of the longest message
 * @fail_at: the message that fails, counted from 1; 0 if none does
 * @panel: the glass of @chip
 * @chip: a chip on @link
 * @target: shows @frame
 * @frame: starts dark
 */
struct recorder {
	struct pmoled_link link;
	struct seq_buf text;
	unsigned int messages;
	unsigned int data_bytes;
	unsigned int longest;
	unsigned int fail_at;
	struct pmoled_panel panel;
	struct pmoled_chip chip;
	struct pmoled_chip_target target;
	u8 *frame;
};

struct recorder *recorder_new(struct kunit *test, const char *panel);
void recorder_clear(struct recorder *rec);
void recorder_start_chip(struct kunit *test, struct recorder *rec);

#define EXPECT_SENT(test, rec, expected) \
	KUNIT_EXPECT_STREQ(test, seq_buf_str(&(rec)->text), expected)

#endif
