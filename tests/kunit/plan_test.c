// SPDX-License-Identifier: GPL-2.0-only

#include <linux/prandom.h>

#include "recorder.h"

/* What a transfer costs on a bus where it is far dearer than a byte. */
#define DEAR_MESSAGE	1000

struct block {
	u8 page, column, pages, columns;
};

/* Each case lights some blocks of a dark panel that has just been started. */
static const struct update_case {
	const char *name;
	const char *panel;
	struct block blocks[3];
	const char *sent;
	unsigned int message_cost;
	bool page_mode;
} update_cases[] = {
	{ "unchanged", "ssd1306-128x64", { }, "" },
	{ "column_offset", "sh1106-128x64", { { 3, 37, 1, 1 } }, "[b3 07 12](ff)" },
	{ "page_as_argument", "sh1108-128x160", { { 17, 5, 1, 2 } }, "[b0 11 05 11](ff ff)" },
	{
		"short_gap_is_bridged", "sh1106-128x64", { { 2, 0, 1, 1 }, { 2, 3, 1, 1 } },
		"[b2 02 10](ff 00 00 ff)",
	}, {
		"long_gap_is_jumped", "sh1106-128x64", { { 2, 0, 1, 1 }, { 2, 100, 1, 1 } },
		"[b2 02 10](ff)[06 16](ff)",
	}, {
		"dear_messages_bridge_more", "sh1106-128x64", { { 2, 0, 1, 1 }, { 2, 100, 1, 1 } },
		"[b2 02 10](101 bytes)", DEAR_MESSAGE,
	}, {
		"one_nibble_is_enough", "sh1106-128x64", { { 2, 0, 1, 1 }, { 2, 65, 1, 1 } },
		"[b2 02 10](ff)[14](ff)",
	}, {
		"pointer_runs_on_to_the_next_page", "sh1106-128x64",
		{ { 2, 0, 1, 2 }, { 3, 2, 1, 1 } }, "[b2 02 10](ff ff)[b3](ff)",
	}, {
		"rectangle_is_one_window", "ssd1306-128x64", { { 2, 10, 4, 20 } },
		"[21 0a 1d 22 02 05](80 bytes)",
	}, {
		"narrow_glass", "ssd1306-72x40", { { 1, 0, 3, 8 } },
		"[21 1c 23 22 01 03](24 bytes)",
	}, {
		"clone_gets_no_window", "ssd1306-128x64", { { 2, 10, 2, 20 } },
		"[b2 0a 10](20 bytes)[b3 0a 10](20 bytes)", .page_mode = true,
	}, {
		"column_in_vertical_mode", "sh1107-128x128", { { 0, 33, 16, 1 } },
		"[21 b0 01 12](16 bytes)",
	}, {
		"whole_frame_needs_no_address", "ssd1306-128x64", { { 0, 0, 8, 128 } },
		"(139 bytes)(139 bytes)(139 bytes)(139 bytes)(139 bytes)(139 bytes)(139 bytes)(51 bytes)",
	},
};

KUNIT_ARRAY_PARAM_DESC(update, update_cases, name);

static void test_update(struct kunit *test)
{
	const struct update_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);

	rec->panel.page_mode = p->page_mode;
	recorder_start_chip(test, rec);
	if (p->message_cost)
		rec->link.message_cost = p->message_cost;

	for (const struct block *b = p->blocks; b->pages; b++)
		for (int page = b->page; page < b->page + b->pages; page++)
			memset(rec->frame + page * rec->panel.width + b->column, 0xff, b->columns);

	KUNIT_EXPECT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
	EXPECT_SENT(test, rec, p->sent);

	recorder_clear(rec);
	KUNIT_EXPECT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
	EXPECT_SENT(test, rec, "");
}

/* Each case moves a picture of noise, as a console does, by so many bytes of its frame. */
static const struct movement_case {
	const char *name;
	const char *panel;
	unsigned int by;
	unsigned int moving_bytes;
	const char *start_line;	/* how the traffic ends; NULL if the start line stays */
	unsigned int most_data;
} movement_cases[] = {
	{ "one_text_line", "ssd1306-128x64", 128, 1024, "[48]", 128 },
	{ "two_text_lines", "sh1106-128x64", 256, 1024, "[50]", 256 },
	{ "glass_shorter_than_ram", "ssd1306-128x32", 128, 512, "[48]", 128 },
	{ "start_line_along_columns", "sh1107-128x128", 8, 2048, "[dc 08]", 128 },
	{ "most_stands_still", "ssd1306-128x64", 128, 384, NULL, 384 },
	{ "chip_has_no_start_line", "sh1108-160x160", 8, 3200, NULL, 3200 },
};

KUNIT_ARRAY_PARAM_DESC(movement, movement_cases, name);

static void test_movement(struct kunit *test)
{
	const struct movement_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, rec->frame, pmoled_frame_bytes(&rec->panel));
	recorder_start_chip(test, rec);

	memmove(rec->frame, rec->frame + p->by, p->moving_bytes - p->by);
	prandom_bytes_state(&random, rec->frame + p->moving_bytes - p->by, p->by);
	KUNIT_EXPECT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);

	KUNIT_EXPECT_LE(test, rec->data_bytes, p->most_data);
	if (p->start_line)
		KUNIT_EXPECT_STREQ(test, strrchr(seq_buf_str(&rec->text), '[') ?: "",
				   p->start_line);
	else
		KUNIT_EXPECT_EQ(test, rec->chip.start_line, 0);
}

static const struct limit_case {
	const char *name;
	unsigned int max_payload;
} limit_cases[] = {
	{ "smbus_byte", 1 },
	{ "eight_byte_adapter", 7 },
	{ "smbus_block", 32 },
	{ "i2c", PMOLED_I2C_MAX_MESSAGE - 1 },
	{ "spi", PMOLED_MAX_PAYLOAD },
};

KUNIT_ARRAY_PARAM_DESC(limit, limit_cases, name);

static void test_limit_holds_on_every_panel(struct kunit *test)
{
	const struct limit_case *p = test->param_value;
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (const struct pmoled_panel *panel = pmoled_panels; panel->name; panel++) {
		struct recorder *rec = recorder_new(test, panel->name);
		unsigned int size = pmoled_frame_bytes(panel);

		rec->link.max_payload = p->max_payload;
		KUNIT_ASSERT_EQ(test, pmoled_chip_setup(&rec->chip), 0);
		for (int changes = 1; changes < 300; changes *= 4) {
			for (int i = 0; i < changes; i++)
				rec->frame[prandom_u32_state(&random) % size]++;
			KUNIT_EXPECT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
		}
		KUNIT_EXPECT_LE_MSG(test, rec->longest, p->max_payload, "%s", panel->name);
	}
}

static struct kunit_case plan_tests[] = {
	KUNIT_CASE_PARAM(test_update, update_gen_params),
	KUNIT_CASE_PARAM(test_movement, movement_gen_params),
	KUNIT_CASE_PARAM(test_limit_holds_on_every_panel, limit_gen_params),
	{ }
};

static struct kunit_suite plan_suite = {
	.name = "pmoled_plan",
	.test_cases = plan_tests,
};

kunit_test_suite(plan_suite);
