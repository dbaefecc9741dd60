// SPDX-License-Identifier: GPL-2.0-only

#include "core/chip/ninebit.h"
#include "recorder.h"

#define C PMOLED_COMMAND
#define D PMOLED_DATA

/* The pieces are cut from the bytes 01, 02, 03 and so on. */
static const struct packing_case {
	const char *name;
	unsigned int max_payload;
	struct { u8 kind, len; } pieces[4];
	const char *sent;
	unsigned int clocks;
} packing_cases[] = {
	{ "nothing", 139, { }, "", 0 },
	{ "commands_share_a_message", 139, { { C, 1 }, { C, 3 } }, "[01 02 03 04]", 56 },
	{ "data_shares_a_message", 139, { { D, 2 }, { D, 2 } }, "(01 02 03 04)", 56 },
	{ "kinds_never_share", 139, { { C, 1 }, { D, 1 }, { C, 1 } }, "[01](02)[03]", 87 },
	{ "exactly_full", 4, { { C, 2 }, { C, 2 } }, "[01 02 03 04]", 56 },
	{ "command_stays_whole", 4, { { C, 2 }, { C, 3 } }, "[01 02][03 04 05]", 85 },
	{ "command_over_the_limit", 2, { { C, 5 } }, "[01 02][03 04][05]", 105 },
	{ "data_fills_each_message", 4, { { D, 3 }, { D, 3 } }, "(01 02 03 04)(05 06)", 94 },
	{ "a_byte_at_a_time", 1, { { C, 2 }, { D, 2 } }, "[01][02](03)(04)", 116 },
	{ "longest_on_i2c", 139, { { D, 140 } }, "(139 bytes)(8c)", 1300 },
};

KUNIT_ARRAY_PARAM_DESC(packing, packing_cases, name);

static int queue_pieces(struct pmoled_wire *wire, const struct packing_case *p)
{
	u8 bytes[U8_MAX], *next = bytes;

	for (int i = 0; i < sizeof(bytes); i++)
		bytes[i] = i + 1;

	for (int i = 0; p->pieces[i].len; next += p->pieces[i++].len) {
		if (p->pieces[i].kind == C)
			pmoled_wire_command(wire, next, p->pieces[i].len);
		else
			pmoled_wire_data(wire, next, p->pieces[i].len);
	}

	return pmoled_wire_flush(wire);
}

static void test_packing(struct kunit *test)
{
	const struct packing_case *p = test->param_value;
	struct recorder *rec = recorder_new(test, "ssd1306-128x64");
	struct pmoled_wire dry = { .link = &rec->link }, wire = dry;

	rec->link.max_payload = p->max_payload;
	wire.buffer = kunit_kmalloc(test, p->max_payload, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, wire.buffer);

	/* The planner chooses by the cost of a dry run, which must send nothing. */
	KUNIT_EXPECT_EQ(test, queue_pieces(&dry, p), 0);
	KUNIT_EXPECT_EQ(test, dry.cost, p->clocks);

	KUNIT_EXPECT_EQ(test, queue_pieces(&wire, p), 0);
	KUNIT_EXPECT_EQ(test, wire.cost, p->clocks);
	EXPECT_SENT(test, rec, p->sent);
}

static void test_nothing_follows_an_error(struct kunit *test)
{
	static const struct packing_case p = { .pieces = { { C, 1 }, { D, 1 }, { C, 1 } } };
	struct recorder *rec = recorder_new(test, "ssd1306-128x64");
	struct pmoled_wire wire = pmoled_chip_wire(&rec->chip);

	rec->fail_at = 2;
	KUNIT_EXPECT_EQ(test, queue_pieces(&wire, &p), -EREMOTEIO);
	EXPECT_SENT(test, rec, "[01]");
}

static const struct ninebit_case {
	const char *name;
	u8 kind;
	u8 len;
	u8 bytes[9];
	u16 words[9];
	u8 packed_len;
	u8 packed[18];
} ninebit_cases[] = {
	{ "nothing", C, 0 },
	{
		"command_padded_with_nops", C, 1, { 0xaf }, { 0x0af },
		9, { 0x57, 0xb8, 0xdc, 0x6e, 0x37, 0x1b, 0x8d, 0xc6, 0xe3 },
	}, {
		"data_padded_with_commands", D, 1, { 0x00 }, { 0x100 },
		9, { 0x80, 0x38, 0xdc, 0x6e, 0x37, 0x1b, 0x8d, 0xc6, 0xe3 },
	}, {
		"eight_commands", C, 8, { [0 ... 7] = 0xff }, { [0 ... 7] = 0x0ff },
		9, { 0x7f, 0xbf, 0xdf, 0xef, 0xf7, 0xfb, 0xfd, 0xfe, 0xff },
	}, {
		"eight_of_data", D, 8, { }, { [0 ... 7] = 0x100 },
		9, { 0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01, 0x00 },
	}, {
		"nine_of_data", D, 9, { [0 ... 8] = 0xff }, { [0 ... 8] = 0x1ff },
		18, { [0 ... 9] = 0xff, 0xb8, 0xdc, 0x6e, 0x37, 0x1b, 0x8d, 0xc6, 0xe3 },
	},
};

KUNIT_ARRAY_PARAM_DESC(ninebit, ninebit_cases, name);

static void test_ninebit(struct kunit *test)
{
	const struct ninebit_case *p = test->param_value;
	u16 *words = kunit_kmalloc_array(test, p->len, sizeof(*words), GFP_KERNEL);
	u8 *packed = kunit_kmalloc(test, p->packed_len, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, words);
	KUNIT_ASSERT_NOT_NULL(test, packed);

	KUNIT_EXPECT_EQ(test, pmoled_widen_9bit(words, p->kind, p->bytes, p->len), 2 * p->len);
	KUNIT_EXPECT_MEMEQ(test, words, p->words, 2 * p->len);
	KUNIT_EXPECT_EQ(test, pmoled_pack_9bit(packed, p->kind, p->bytes, p->len), p->packed_len);
	KUNIT_EXPECT_MEMEQ(test, packed, p->packed, p->packed_len);
}

static struct kunit_case encoding_tests[] = {
	KUNIT_CASE_PARAM(test_packing, packing_gen_params),
	KUNIT_CASE(test_nothing_follows_an_error),
	KUNIT_CASE_PARAM(test_ninebit, ninebit_gen_params),
	{ }
};

static struct kunit_suite encoding_suite = {
	.name = "pmoled_encoding",
	.test_cases = encoding_tests,
};

kunit_test_suite(encoding_suite);
