// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>
#include <linux/bitops.h>
#include <linux/prandom.h>
#include <linux/unaligned.h>

#include "core/pixels/convert.h"

/* Two whole pages and a part of one, so that every path through a page is taken. */
#define WIDTH	24
#define HEIGHT	20
#define BYTES	(WIDTH * 3)

static const int bits_per_pixel[] = {
	[PMOLED_XRGB8888] = 32, [PMOLED_RGB565] = 16, [PMOLED_R8] = 8, [PMOLED_R1] = 1,
};

struct canvas {
	struct pmoled_orientation orient;
	struct pmoled_source source;
	struct pmoled_rect all;
	u8 *pixels;
	u8 *frame;
};

/* The buffer is unaligned, and ends with the last pixel so that KASAN sees an overrun. */
static void canvas_allocate(struct kunit *test, struct canvas *c, int padding)
{
	int columns = c->source.x + c->orient.width, rows = c->source.y + c->orient.height;
	size_t row = DIV_ROUND_UP(columns * bits_per_pixel[c->source.format], 8);

	c->source.pitch = row + padding;
	c->pixels = kunit_kzalloc(test, 1 + rows * c->source.pitch - padding, GFP_KERNEL);
	c->frame = kunit_kzalloc(test, BYTES, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, c->pixels);
	KUNIT_ASSERT_NOT_NULL(test, c->frame);
	c->source.pixels = ++c->pixels;
	c->all = (struct pmoled_rect){ 0, 0, c->orient.width, c->orient.height };
}

static struct canvas canvas_of(enum pmoled_format format, int rotation, bool mirror_x,
			       bool mirror_y)
{
	const struct pmoled_panel panel = { .width = WIDTH, .height = HEIGHT };
	struct canvas c = { .source.format = format };

	pmoled_orientation_init(&c.orient, &panel, rotation, mirror_x, mirror_y);

	return c;
}

static void put(struct canvas *c, int x, int y, u32 pixel)
{
	u8 *row = c->pixels + (c->source.y + y) * c->source.pitch;

	x += c->source.x;
	switch (c->source.format) {
	case PMOLED_XRGB8888:
		put_unaligned_le32(pixel, row + 4 * x);
		break;
	case PMOLED_RGB565:
		put_unaligned_le16(pixel, row + 2 * x);
		break;
	case PMOLED_R8:
		row[x] = pixel;
		break;
	case PMOLED_R1:
		row[x / 8] |= (pixel & 1) << (7 - x % 8);
		break;
	case PMOLED_R1_LOW_BIT_FIRST:
		row[x / 8] |= (pixel & 1) << x % 8;
		break;
	}
}

static void fill(struct canvas *c, u32 pixel)
{
	for (int y = 0; y < c->orient.height; y++)
		for (int x = 0; x < c->orient.width; x++)
			put(c, x, y, pixel);
}

static bool lit(const struct canvas *c, int x, int y)
{
	return c->frame[y / 8 * WIDTH + x] & BIT(y % 8);
}

static int count_lit(const struct canvas *c, int width, int height)
{
	int count = 0;

	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			count += lit(c, x, y);

	return count;
}

static const struct colour_case {
	const char *name;
	enum pmoled_format format;
	u32 pixel;
	bool brightest;
	bool luma;
	int dither;	/* pixels lit in a tile of 64 */
} colour_cases[] = {
	{ "black", PMOLED_XRGB8888, 0x000000, false, false, 0 },
	{ "white", PMOLED_XRGB8888, 0xffffff, true, true, 64 },
	{ "x_is_not_a_channel", PMOLED_XRGB8888, 0xff000000, false, false, 0 },
	{ "grey_127", PMOLED_XRGB8888, 0x7f7f7f, false, false, 32 },
	{ "grey_128", PMOLED_XRGB8888, 0x808080, true, true, 32 },
	{ "red", PMOLED_XRGB8888, 0xff0000, true, false, 19 },
	{ "green", PMOLED_XRGB8888, 0x00ff00, true, true, 37 },
	{ "blue", PMOLED_XRGB8888, 0x0000ff, true, false, 7 },
	{ "console_blue", PMOLED_XRGB8888, 0x0000aa, true, false, 5 },
	{ "rgb565_white", PMOLED_RGB565, 0xffff, true, true, 64 },
	{ "rgb565_below_half", PMOLED_RGB565, 0x7bef, false, false, 31 },
	{ "rgb565_above_half", PMOLED_RGB565, 0x8410, true, true, 33 },
	{ "rgb565_red", PMOLED_RGB565, 0xf800, true, false, 19 },
	{ "rgb565_green", PMOLED_RGB565, 0x07e0, true, true, 37 },
	{ "rgb565_blue", PMOLED_RGB565, 0x001f, true, false, 7 },
	{ "r8_64", PMOLED_R8, 64, false, false, 16 },
	{ "r8_127", PMOLED_R8, 127, false, false, 32 },
	{ "r8_128", PMOLED_R8, 128, true, true, 32 },
	{ "r8_255", PMOLED_R8, 255, true, true, 64 },
	{ "r1_dark", PMOLED_R1, 0, false, false, 0 },
	{ "r1_lit", PMOLED_R1, 1, true, true, 64 },
};

KUNIT_ARRAY_PARAM_DESC(colour, colour_cases, name);

static void test_colour(struct kunit *test)
{
	const struct colour_case *p = test->param_value;
	struct canvas c = canvas_of(p->format, 0, false, false);

	canvas_allocate(test, &c, 0);
	fill(&c, p->pixel);

	pmoled_convert(c.frame, &c.orient, &c.source, c.all, PMOLED_BRIGHTEST);
	KUNIT_EXPECT_EQ(test, count_lit(&c, WIDTH, HEIGHT), p->brightest * WIDTH * HEIGHT);
	pmoled_convert(c.frame, &c.orient, &c.source, c.all, PMOLED_LUMA);
	KUNIT_EXPECT_EQ(test, count_lit(&c, WIDTH, HEIGHT), p->luma * WIDTH * HEIGHT);
	pmoled_convert(c.frame, &c.orient, &c.source, c.all, PMOLED_DITHER);
	KUNIT_EXPECT_EQ(test, count_lit(&c, 8, 8), p->dither);
}

/* Where on the glass the picture's pixel (2, 1) lands. */
static const struct turn_case {
	const char *name;
	int rotation;
	bool mirror_x, mirror_y;
	int x, y;
} turn_cases[] = {
	{ "upright", 0, false, false, 2, 1 },
	{ "90", 90, false, false, 1, 17 },
	{ "180", 180, false, false, 21, 18 },
	{ "270", 270, false, false, 22, 2 },
	{ "mirror_x", 0, true, false, 21, 1 },
	{ "mirror_y", 0, false, true, 2, 18 },
	{ "mirror_x_then_90", 90, true, false, 1, 2 },
	{ "mirror_y_then_90", 90, false, true, 22, 17 },
	{ "both_mirrors_then_180", 180, true, true, 2, 1 },
};

KUNIT_ARRAY_PARAM_DESC(turn, turn_cases, name);

static void test_turn(struct kunit *test)
{
	const struct turn_case *p = test->param_value;

	for (int format = 0; format < ARRAY_SIZE(bits_per_pixel); format++) {
		struct canvas c = canvas_of(format, p->rotation, p->mirror_x, p->mirror_y);

		/* As for a plane that shows the middle of a larger framebuffer. */
		c.source.x = 5;
		c.source.y = 3;
		canvas_allocate(test, &c, 7);
		put(&c, 2, 1, ~0U);

		pmoled_convert(c.frame, &c.orient, &c.source, c.all, PMOLED_BRIGHTEST);
		KUNIT_EXPECT_TRUE_MSG(test, lit(&c, p->x, p->y), "format %d", format);
		KUNIT_EXPECT_EQ_MSG(test, count_lit(&c, WIDTH, HEIGHT), 1, "format %d", format);
	}
}

static const struct damage_case {
	const char *name;
	struct pmoled_rect damage;
	u8 page[3];	/* each damaged column afterwards */
} damage_cases[] = {
	{ "one_pixel", { 3, 9, 1, 1 }, { 0x00, 0x02, 0x00 } },
	{ "inside_a_page", { 0, 2, 5, 3 }, { 0x1c, 0x00, 0x00 } },
	{ "whole_page", { 7, 8, 9, 8 }, { 0x00, 0xff, 0x00 } },
	{ "across_pages", { 1, 7, 22, 10 }, { 0x80, 0xff, 0x01 } },
	{ "last_corner", { 23, 19, 1, 1 }, { 0x00, 0x00, 0x08 } },
};

KUNIT_ARRAY_PARAM_DESC(damage, damage_cases, name);

static void test_damage(struct kunit *test)
{
	const struct damage_case *p = test->param_value;
	struct canvas c = canvas_of(PMOLED_XRGB8888, 0, false, false);
	u8 expected[BYTES] = { };

	for (int page = 0; page < 3; page++)
		memset(expected + page * WIDTH + p->damage.x, p->page[page], p->damage.width);

	canvas_allocate(test, &c, 0);
	fill(&c, 0xffffff);
	pmoled_convert(c.frame, &c.orient, &c.source, p->damage, PMOLED_BRIGHTEST);
	KUNIT_EXPECT_MEMEQ(test, c.frame, expected, BYTES);

	/* The other way round, so that bits outside the damage are seen to be kept. */
	for (int i = 0; i < BYTES; i++)
		expected[i] = ~expected[i];
	memset(c.frame, 0xff, BYTES);
	fill(&c, 0);
	pmoled_convert(c.frame, &c.orient, &c.source, p->damage, PMOLED_BRIGHTEST);
	KUNIT_EXPECT_MEMEQ(test, c.frame, expected, BYTES);
}

/* Otherwise a partial update would leave a seam. */
static void test_dither_depends_on_position_only(struct kunit *test)
{
	const struct turn_case *p = test->param_value;
	struct canvas c = canvas_of(PMOLED_R8, p->rotation, p->mirror_x, p->mirror_y);
	struct rnd_state random;
	u8 whole[BYTES] = { };

	canvas_allocate(test, &c, 0);
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, c.pixels, WIDTH * HEIGHT);

	pmoled_convert(whole, &c.orient, &c.source, c.all, PMOLED_DITHER);
	for (int y = 0; y < c.orient.height; y += 2)
		for (int x = 0; x < c.orient.width; x++)
			pmoled_convert(c.frame, &c.orient, &c.source,
				       (struct pmoled_rect){ x, y, 1, 2 }, PMOLED_DITHER);

	KUNIT_EXPECT_MEMEQ(test, c.frame, whole, BYTES);
}

static struct kunit_case convert_tests[] = {
	KUNIT_CASE_PARAM(test_colour, colour_gen_params),
	KUNIT_CASE_PARAM(test_turn, turn_gen_params),
	KUNIT_CASE_PARAM(test_damage, damage_gen_params),
	KUNIT_CASE_PARAM(test_dither_depends_on_position_only, turn_gen_params),
	{ }
};

static struct kunit_suite convert_suite = {
	.name = "pmoled_convert",
	.test_cases = convert_tests,
};

kunit_test_suite(convert_suite);
