// SPDX-License-Identifier: GPL-2.0-only

#include <linux/module.h>
#include <linux/sizes.h>

#include "recorder.h"

static int record(void *context, u8 kind, const u8 *bytes, size_t len)
{
	struct recorder *rec = context;

	if (++rec->messages == rec->fail_at)
		return -EREMOTEIO;

	rec->longest = max_t(size_t, rec->longest, len);
	if (kind == PMOLED_DATA)
		rec->data_bytes += len;

	if (kind == PMOLED_COMMAND)
		seq_buf_printf(&rec->text, "[%*ph]", (int)len, bytes);
	else if (len <= 4)
		seq_buf_printf(&rec->text, "(%*ph)", (int)len, bytes);
	else
		seq_buf_printf(&rec->text, "(%zu bytes)", len);

	return 0;
}

struct recorder *recorder_new(struct kunit *test, const char *panel)
{
	const struct pmoled_panel *row = pmoled_panel_find(panel);
	struct recorder *rec = kunit_kzalloc(test, sizeof(*rec), GFP_KERNEL);
	char *text = kunit_kzalloc(test, SZ_4K, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, row);
	KUNIT_ASSERT_NOT_NULL(test, rec);
	KUNIT_ASSERT_NOT_NULL(test, text);

	/* No larger than the glass, so that KASAN sees a read past its end. */
	rec->frame = kunit_kzalloc(test, pmoled_frame_bytes(row), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, rec->frame);

	rec->link = (struct pmoled_link){
		.write = record,
		.context = rec,
		.max_payload = PMOLED_I2C_MAX_MESSAGE - 1,
		.byte_cost = PMOLED_I2C_BYTE_CLOCKS,
		.message_cost = PMOLED_I2C_MESSAGE_CLOCKS,
	};
	rec->panel = *row;
	rec->target.frame = rec->frame;
	rec->target.contrast = 0x55;
	seq_buf_init(&rec->text, text, SZ_4K);
	pmoled_chip_init(&rec->chip, &rec->panel, &rec->link);

	return rec;
}

void recorder_clear(struct recorder *rec)
{
	seq_buf_clear(&rec->text);
	rec->messages = 0;
	rec->data_bytes = 0;
	rec->longest = 0;
	rec->fail_at = 0;
}

/* Leaves a chip that is known to show the scene, and an empty record. */
void recorder_start_chip(struct kunit *test, struct recorder *rec)
{
	KUNIT_ASSERT_EQ(test, pmoled_chip_setup(&rec->chip), 0);
	KUNIT_ASSERT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
	recorder_clear(rec);
}

MODULE_DESCRIPTION("KUnit tests for pmoled");
MODULE_LICENSE("GPL");
