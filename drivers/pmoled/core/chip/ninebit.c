// SPDX-License-Identifier: GPL-2.0-only
/* 3-wire SPI has no D/C line: each byte follows a bit that is 1 for data. */

#include "ninebit.h"
#include "../tables/opcodes.h"

static u16 word(u8 kind, u8 byte)
{
	return (kind == PMOLED_DATA ? 0x100 : 0) | byte;
}

/**
 * pmoled_widen_9bit - encode a message for a host that has 9-bit words
 * @out: room for @len words
 * @kind: PMOLED_COMMAND or PMOLED_DATA
 * @bytes: the message
 * @len: its length
 *
 * Return: bytes written to @out.
 */
size_t pmoled_widen_9bit(u16 *out, u8 kind, const u8 *bytes, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++)
		out[i] = word(kind, bytes[i]);

	return len * sizeof(*out);
}

/**
 * pmoled_pack_9bit - encode a message for a host that has only 8-bit words
 * @out: room for nine bytes for every eight of @len, rounded up
 * @kind: PMOLED_COMMAND or PMOLED_DATA
 * @bytes: the message, which does not end inside a command
 * @len: its length
 *
 * Not every datasheet says what becomes of a partial word when chip select
 * rises, so NOP commands fill the message up to a whole number of bytes.
 *
 * Return: bytes written to @out.
 */
size_t pmoled_pack_9bit(u8 *out, u8 kind, const u8 *bytes, size_t len)
{
	unsigned int spare = 0;
	size_t i, size = 0;
	u32 bits = 0;

	for (i = 0; i < len || spare; i++) {
		bits = bits << 9 | (i < len ? word(kind, bytes[i]) : (u16)OP_NOP);
		out[size++] = bits >> ++spare;
		if (spare == 8) {
			out[size++] = bits;
			spare = 0;
		}
	}

	return size;
}
