// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>

#include "ioctl/validate.h"

#define WIDTH	100
#define HEIGHT	40

/* A table of arguments, each either accepted or refused, and the test that goes through it. */
#define VALIDATION_TEST(type, call, ...)						\
	static const struct type##_case {						\
		const char *name;							\
		bool valid;								\
		struct drm_pmoled_##type args;						\
	} type##_cases[] = { __VA_ARGS__ };						\
											\
	KUNIT_ARRAY_PARAM_DESC(type, type##_cases, name);				\
											\
	static void test_##type(struct kunit *test)					\
	{										\
		const struct type##_case *p = test->param_value;			\
		const struct drm_pmoled_##type *args = &p->args;			\
											\
		KUNIT_EXPECT_EQ(test, call, p->valid);					\
	}

#define SET(what)	.mask = DRM_PMOLED_SET_##what

VALIDATION_TEST(settings, pmoled_settings_valid(args),
		{ "nothing", true },
		{ "fields_outside_the_mask", true, { SET(INVERT), .contrast = 999, .power = 7 } },
		{ "unknown_mask_bit", false, { .mask = BIT(9) } },
		{ "top_mask_bit", false, { .mask = BIT(31) } },
		{ "contrast_255", true, { SET(CONTRAST), .contrast = 255 } },
		{ "contrast_256", false, { SET(CONTRAST), .contrast = 256 } },
		{ "invert_1", true, { SET(INVERT), .invert = 1 } },
		{ "invert_2", false, { SET(INVERT), .invert = 2 } },
		{ "last_conversion", true, { SET(CONVERSION), .conversion = 2 } },
		{ "unknown_conversion", false, { SET(CONVERSION), .conversion = 3 } },
		{ "power_1", true, { SET(POWER), .power = 1 } },
		{ "power_2", false, { SET(POWER), .power = 2 } },
		{ "refresh_off", true, { SET(REFRESH) } },
		{ "refresh_99", false, { SET(REFRESH), .refresh_ms = 99 } },
		{ "refresh_100", true, { SET(REFRESH), .refresh_ms = 100 } },
		{ "refresh_an_hour", true, { SET(REFRESH), .refresh_ms = 3600000 } },
		{ "refresh_too_long", false, { SET(REFRESH), .refresh_ms = 3600001 } },
		{ "dim_a_day", true, { SET(IDLE_DIM), .idle_dim_ms = 86400000 } },
		{ "dim_too_long", false, { SET(IDLE_DIM), .idle_dim_ms = 86400001 } },
		{ "blank_100", true, { SET(IDLE_BLANK), .idle_blank_ms = 100 } },
		{ "blank_1", false, { SET(IDLE_BLANK), .idle_blank_ms = 1 } },
		{ "shift_off", true, { SET(SHIFT_PERIOD) } },
		{ "shift_for_ever", false, { SET(SHIFT_PERIOD), .shift_period_ms = U32_MAX } },
		{ "shift_by_0", false, { SET(SHIFT_PIXELS) } },
		{ "shift_by_2", true, { SET(SHIFT_PIXELS), .shift_pixels = 2 } },
		{ "shift_by_3", false, { SET(SHIFT_PIXELS), .shift_pixels = 3 } },
		{ "first_reserved_bit", false, { .reserved[0] = 1 } },
		{ "last_reserved_bit", false, { .reserved[3] = BIT_ULL(63) } })

#define LEFT	.dx = -1, .speed = 1000

VALIDATION_TEST(scroll, pmoled_scroll_valid(args, WIDTH, HEIGHT),
		{ "stop", true },
		{ "stop_with_a_speed", false, { .speed = 1000 } },
		{ "stop_with_a_band", false, { .height = 8 } },
		{ "whole_picture", true, { LEFT } },
		{ "diagonal", true, { LEFT, .dy = 1 } },
		{ "no_engine", true, { LEFT, .flags = DRM_PMOLED_SCROLL_NO_ENGINE } },
		{ "unknown_flag", false, { LEFT, .flags = BIT(1) } },
		{ "two_steps", false, { .dx = 2, .speed = 1000 } },
		{ "most_negative_step", false, { LEFT, .dy = S32_MIN } },
		{ "too_slow", false, { .dy = 1, .speed = 99 } },
		{ "slowest", true, { .dy = 1, .speed = 100 } },
		{ "fastest", true, { .dy = 1, .speed = 500000 } },
		{ "too_fast", false, { .dy = 1, .speed = 500001 } },
		{ "last_pixel", true, { LEFT, .x = 99, .y = 39, .width = 1, .height = 1 } },
		{ "starts_past_the_right", false, { LEFT, .x = WIDTH } },
		{ "starts_past_the_bottom", false, { LEFT, .y = HEIGHT } },
		{ "too_wide", false, { LEFT, .x = 1, .width = WIDTH } },
		{ "too_tall", false, { LEFT, .height = HEIGHT + 1 } },
		{ "end_overflows", false, { LEFT, .x = 2, .width = U32_MAX } },
		{ "results_are_ignored", true, { LEFT, .actual_speed = 5, .scroller = 9 } },
		{ "reserved", false, { LEFT, .reserved[3] = 1 } })

VALIDATION_TEST(pattern, pmoled_pattern_valid(args),
		{ "none", true },
		{ "last", true, { .pattern = DRM_PMOLED_PATTERN_PICTURE, .contrast = 255 } },
		{ "unknown", false, { .pattern = DRM_PMOLED_PATTERN_PICTURE + 1 } },
		{ "stray_data", false, { .pattern = DRM_PMOLED_PATTERN_LIT, .data = 1 } },
		{ "contrast_256", false, { .contrast = 256 } },
		{ "power_up", true, { .flags = DRM_PMOLED_PATTERN_POWER_UP } },
		{ "flag", false, { .flags = 2 } },
		{ "pad", false, { .pad = 1 } },
		{ "reserved", false, { .reserved[1] = 1 } })

VALIDATION_TEST(picture, pmoled_picture_valid(args, WIDTH, HEIGHT),
		{ "rows_are_rounded_up", true, { .size = 13 * HEIGHT } },
		{ "a_byte_short", false, { .size = 13 * HEIGHT - 1 } },
		{ "plenty", true, { .size = U32_MAX } },
		{ "as_drawn", true, { .size = U32_MAX, .flags = DRM_PMOLED_PICTURE_AS_DRAWN } },
		{ "flag", false, { .size = U32_MAX, .flags = 2 } },
		{ "reserved", false, { .size = U32_MAX, .reserved[1] = 1 } })

VALIDATION_TEST(hold, pmoled_hold_valid(args),
		{ "let_go", true },
		{ "hold", true, { .hold = 1 } },
		{ "hold_2", false, { .hold = 2 } },
		{ "flag", false, { .flags = 1 } },
		{ "reserved", false, { .reserved[1] = 1 } })

#define NOTICE	.size = U32_MAX, .flags = DRM_PMOLED_COVER_NOTICE

VALIDATION_TEST(cover, pmoled_cover_valid(args, WIDTH, HEIGHT),
		{ "only_asks", true },
		{ "changes", true, { .size = 13 * HEIGHT } },
		{ "begins", true, { .flags = DRM_PMOLED_COVER_BEGIN, .size = U32_MAX } },
		{ "terminal", true, { .flags = DRM_PMOLED_COVER_TERMINAL, .size = U32_MAX } },
		{ "begins_with_no_picture", false, { .flags = DRM_PMOLED_COVER_BEGIN } },
		{ "a_byte_short", false, { .size = 13 * HEIGHT - 1 } },
		{ "results_are_ignored", true, { .result = U32_MAX, .pictures_left = 1 } },
		{ "flag", false, { .size = U32_MAX, .flags = BIT(31) } },
		{ "longest_notice", true, { NOTICE, .notice_ms = DRM_PMOLED_MAX_PERIOD_MS } },
		{ "too_long", false, { NOTICE, .notice_ms = DRM_PMOLED_MAX_PERIOD_MS + 1 } },
		{ "notice_in_a_corner", true, { NOTICE, .x = WIDTH - 1, .y = HEIGHT - 1 } },
		{ "too_wide", false, { NOTICE, .x = 1, .width = WIDTH } },
		{ "too_low", false, { NOTICE, .y = HEIGHT } },
		{ "notice_with_no_picture", false, { .flags = DRM_PMOLED_COVER_NOTICE } },
		{ "cover_with_a_time", false, { .size = U32_MAX, .notice_ms = 1 } },
		{ "while_open", false, { .size = U32_MAX, .flags = DRM_PMOLED_COVER_WHILE_OPEN } },
		{ "reserved", false, { .reserved[1] = 1 } })

static struct kunit_case validate_tests[] = {
	KUNIT_CASE_PARAM(test_settings, settings_gen_params),
	KUNIT_CASE_PARAM(test_scroll, scroll_gen_params),
	KUNIT_CASE_PARAM(test_pattern, pattern_gen_params),
	KUNIT_CASE_PARAM(test_picture, picture_gen_params),
	KUNIT_CASE_PARAM(test_hold, hold_gen_params),
	KUNIT_CASE_PARAM(test_cover, cover_gen_params),
	{ }
};

static struct kunit_suite validate_suite = {
	.name = "pmoled_validate",
	.test_cases = validate_tests,
};

kunit_test_suite(validate_suite);
