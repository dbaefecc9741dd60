// SPDX-License-Identifier: GPL-2.0-only

#include "recorder.h"

/* Enough NOPs to complete the longest command of any controller. */
#define NOPS "e3 e3 e3 e3 e3 e3 e3 "

/* A repair is a set-up without @off, which would blink a healthy panel. */
static const struct setup_case {
	const char *panel;
	const char *unlock;
	const char *off;
	const char *settings;
	const char *pump;
	const char *no_pump;
} setup_cases[] = {
	{
		"ssd1305-128x32", "", "ae",
		"2e ee ad 8e 82 80 91 31 3f 3f 3f d8 00 a1 c8 a8 1f d3 00 da 12 d5 80 d9 f1 db 34 a4",
		"", "",
	}, {
		"ssd1306-128x64", "", "ae 8d 10",
		"2e 23 00 d6 00 a1 c8 a8 3f d3 00 da 12 d5 80 d9 f1 db 30 a4",
		"[8d 14]", "[8d 10]",
	}, {
		"tw-ol069s1", "", "ae 8d 10",
		"2e 23 00 d6 00 a1 c8 a8 0f d3 00 da 02 d5 80 d9 22 db 30 a4",
		"[8d 14]", "[8d 10]",
	}, {
		"ssd1309-128x64", "fd 12 ", "ae",
		"2e a1 c8 a8 3f d3 00 da 12 d5 a0 d9 d3 db 34 a4",
		"", "",
	}, {
		"asi-o-04274", "", "ae 8d 10",
		"2e 23 00 d6 00 a1 c8 a8 27 d3 00 da 12 d5 f0 d9 1f db 20 ad 30 a4",
		"[8d 95]", "[8d 10]",
	}, {
		"oel9m0083", "ee ", "ae ad 8a",
		"33 a1 c8 a8 3f d3 00 da 12 d5 90 d9 1f db 40 a4",
		"[ad 8b]", "[ad 8a]",
	}, {
		"sh1107-64x128", "ee ", "ae ad 8a",
		"a0 c0 a8 3f d3 60 d5 51 d9 22 db 35 a4",
		"[ad 8a]", "[ad 8a]",
	}, {
		"sh1108-128x160", "ee ", "ae ad 80",
		"dc 35 30 a0 c0 a9 02 d5 40 d9 2f db 3f a4",
		"[ad 80]", "[ad 80]",
	},
};

KUNIT_ARRAY_PARAM_DESC(setup, setup_cases, panel);

static void test_setup_repair_and_darken(struct kunit *test)
{
	const struct setup_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);
	char expected[200];

	KUNIT_EXPECT_EQ(test, pmoled_chip_setup(&rec->chip), 0);
	snprintf(expected, sizeof(expected), "[" NOPS "%s%s %s]", p->unlock, p->off, p->settings);
	EXPECT_SENT(test, rec, expected);

	recorder_clear(rec);
	KUNIT_EXPECT_EQ(test, pmoled_chip_repair(&rec->chip), 0);
	snprintf(expected, sizeof(expected), "[" NOPS "%s%s]", p->unlock, p->settings);
	EXPECT_SENT(test, rec, expected);

	recorder_clear(rec);
	KUNIT_EXPECT_EQ(test, pmoled_chip_darken(&rec->chip), 0);
	snprintf(expected, sizeof(expected), "[" NOPS "%s%s]", p->unlock, p->off);
	EXPECT_SENT(test, rec, expected);
}

static void test_pump(struct kunit *test)
{
	const struct setup_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);

	KUNIT_EXPECT_EQ(test, pmoled_chip_pump(&rec->chip), 0);
	EXPECT_SENT(test, rec, p->pump);

	recorder_clear(rec);
	rec->panel.external_vcc = true;
	KUNIT_EXPECT_EQ(test, pmoled_chip_pump(&rec->chip), 0);
	EXPECT_SENT(test, rec, p->no_pump);
}

static void test_any_error_forgets_all_ram(struct kunit *test)
{
	const struct setup_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);
	const struct pmoled_controller *ctl = rec->panel.controller;
	int message;

	recorder_start_chip(test, rec);
	for (message = 1; ; message++) {
		memset(rec->frame, message, pmoled_frame_bytes(&rec->panel));
		recorder_clear(rec);
		rec->fail_at = message;
		if (!pmoled_chip_show(&rec->chip, &rec->target))
			break;
		KUNIT_ASSERT_EQ(test, rec->messages, message);

		recorder_clear(rec);
		KUNIT_ASSERT_EQ(test, pmoled_chip_repair(&rec->chip), 0);
		KUNIT_ASSERT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
		KUNIT_EXPECT_EQ(test, rec->data_bytes, ctl->columns * ctl->pages);
	}

	KUNIT_EXPECT_GT(test, message, 1);
	KUNIT_EXPECT_LT_MSG(test, rec->messages, message, "an error was dropped");
}

static const struct level_case {
	const char *name;
	const char *panel;
	u8 contrast;
	bool invert;
	const char *sent;
} level_cases[] = {
	{ "contrast", "ssd1306-128x64", 0xc0, false, "[81 c0]" },
	{ "invert", "sh1106-128x64", 0x55, true, "[a7]" },
	{ "both_in_one_message", "sh1107-64x128", 0xff, true, "[81 ff a7]" },
	{ "lowest", "ssd1306-128x64", 0, false, "[81 00]" },
	{ "lowest_where_0_is_illegal", "ssd1315-128x64", 0, false, "[81 01]" },
};

KUNIT_ARRAY_PARAM_DESC(level, level_cases, name);

static void test_level(struct kunit *test)
{
	const struct level_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);

	recorder_start_chip(test, rec);
	rec->target.contrast = p->contrast;
	rec->target.invert = p->invert;
	KUNIT_EXPECT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
	EXPECT_SENT(test, rec, p->sent);
}

/* Each has a speed near that of a step every 4 frames. */
static const struct hw_scroll_case {
	const char *name;
	const char *panel;
	struct pmoled_movement movement;
	u32 speed;
	const char *start;	/* how the traffic ends; NULL if the driver has to scroll */
} hw_scroll_cases[] = {
	{
		"ssd1306_left", "ssd1306-128x64", { { 0, 0, 128, 64 }, -1, 0 }, 22000,
		"27 00 00 05 07 00 ff 2f]",
	}, {
		"ssd1309_diagonal", "ssd1309-128x64", { { 0, 0, 128, 64 }, 1, -1 }, 22000,
		"a3 00 40 29 01 00 06 07 01 00 7f 2f]",
	}, {
		"ssd1309_band", "ssd1309-128x64", { { 0, 16, 128, 24 }, 1, 0 }, 22000,
		"26 00 02 06 04 00 00 7f 2f]",
	}, {
		"ssd1309_down", "ssd1309-128x64", { { 0, 0, 128, 64 }, 0, 1 }, 22000,
		"a3 00 40 29 00 00 06 07 3f 00 7f 2f]",
	}, {
		"ssd1315_narrow_glass", "asi-o-04274", { { 0, 0, 72, 40 }, -1, 0 }, 37000,
		"27 00 00 05 04 1c 63 2f]",
	}, {
		"ssd1305_up", "ssd1305-128x64", { { 0, 0, 128, 64 }, 0, -1 }, 21000,
		"a3 00 40 29 00 00 05 07 01 2f]",
	},
	{ "hidden_columns", "ssd1306-72x40", { { 0, 0, 72, 40 }, -1, 0 }, 43000 },
	{ "ssd1306_cannot_go_straight_up", "ssd1306-128x64", { { 0, 0, 128, 64 }, 0, -1 }, 22000 },
	{ "ssd1306_may_be_an_ssd1315", "ssd1306-128x64", { { 0, 0, 128, 64 }, 1, -1 }, 22000 },
	{ "band_inside_a_page", "ssd1309-128x64", { { 0, 3, 128, 8 }, 1, 0 }, 22000 },
	{ "too_fast", "ssd1306-128x64", { { 0, 0, 128, 64 }, -1, 0 }, 400000 },
	{ "no_hw_scroll", "sh1106-128x64", { { 0, 0, 128, 64 }, -1, 0 }, 22000 },
};

KUNIT_ARRAY_PARAM_DESC(hw_scroll, hw_scroll_cases, name);

static void test_hw_scroll(struct kunit *test)
{
	const struct hw_scroll_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, p->panel);
	u32 speed = pmoled_hw_scroll_fit(&rec->target.hw_scroll, &rec->panel, &p->movement,
					 p->speed);
	const char *sent;

	KUNIT_ASSERT_EQ(test, !speed, !p->start);
	if (!speed)
		return;

	KUNIT_ASSERT_EQ(test, pmoled_chip_setup(&rec->chip), 0);
	KUNIT_ASSERT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
	sent = seq_buf_str(&rec->text);
	KUNIT_EXPECT_STREQ(test, sent + strlen(sent) - strlen(p->start), p->start);

	/* RAM may not be touched before the scroll stops, and is then worth nothing. */
	recorder_clear(rec);
	rec->frame[0] = 1;
	KUNIT_ASSERT_EQ(test, pmoled_chip_show(&rec->chip, &rec->target), 0);
	KUNIT_EXPECT_MEMEQ(test, seq_buf_str(&rec->text), "[2e", 3);
	KUNIT_EXPECT_EQ(test, rec->data_bytes, rec->panel.controller->columns * 8);
}

static struct kunit_case sequence_tests[] = {
	KUNIT_CASE_PARAM(test_setup_repair_and_darken, setup_gen_params),
	KUNIT_CASE_PARAM(test_pump, setup_gen_params),
	KUNIT_CASE_PARAM(test_any_error_forgets_all_ram, setup_gen_params),
	KUNIT_CASE_PARAM(test_level, level_gen_params),
	KUNIT_CASE_PARAM(test_hw_scroll, hw_scroll_gen_params),
	{ }
};

static struct kunit_suite sequence_suite = {
	.name = "pmoled_sequence",
	.test_cases = sequence_tests,
};

kunit_test_suite(sequence_suite);
