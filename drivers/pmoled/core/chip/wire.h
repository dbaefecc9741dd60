/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_WIRE_H
#define PMOLED_WIRE_H

#include "../base.h"

/* The I2C control byte, which is also how the core names a kind of message. */
#define PMOLED_COMMAND		0x00
#define PMOLED_DATA		0x40

/* Longest I2C message, with its control byte: 13 ms of a 100 kHz bus. */
#define PMOLED_I2C_MAX_MESSAGE	140
/* Clocks on I2C: a byte with its acknowledge; start, address, control byte, stop. */
#define PMOLED_I2C_BYTE_CLOCKS		9
#define PMOLED_I2C_MESSAGE_CLOCKS	20

/* Longest message on any bus: all the RAM of a 132x64 chip. */
#define PMOLED_MAX_PAYLOAD	1056

/**
 * struct pmoled_link - the way to a chip, and what using it costs
 * @write: send one message of kind PMOLED_COMMAND or PMOLED_DATA; returns 0 or
 *	a negative errno
 * @context: passed to @write
 * @max_payload: most bytes in a message, 1 to PMOLED_MAX_PAYLOAD
 * @byte_cost: cost of a byte, in any unit
 * @message_cost: cost of a message besides its bytes, in the same unit
 */
struct pmoled_link {
	int (*write)(void *context, u8 kind, const u8 *bytes, size_t len);
	void *context;
	unsigned int max_payload;
	unsigned int byte_cost;
	unsigned int message_cost;
};

/* The cost of @bytes of one kind, in as few messages as the link allows. */
static inline unsigned int pmoled_link_cost(const struct pmoled_link *link, unsigned int bytes)
{
	return bytes * link->byte_cost +
	       (bytes + link->max_payload - 1) / link->max_payload * link->message_cost;
}

/**
 * struct pmoled_wire - packs commands and data into as few messages as may be
 * @link: where they go
 * @buffer: the message being filled, or NULL to count the cost and send nothing
 * @len: bytes in that message
 * @kind: its kind
 * @cost: cost of all that was queued
 * @error: first error; nothing is sent after one
 */
struct pmoled_wire {
	const struct pmoled_link *link;
	u8 *buffer;
	unsigned int len;
	u8 kind;
	unsigned int cost;
	int error;
};

void pmoled_wire_command(struct pmoled_wire *wire, const u8 *bytes, unsigned int len);
void pmoled_wire_commands(struct pmoled_wire *wire, const u8 *list);
void pmoled_wire_data(struct pmoled_wire *wire, const u8 *bytes, unsigned int len);
int pmoled_wire_flush(struct pmoled_wire *wire);

/* Queue one command: an opcode and its arguments. */
#define pmoled_send(wire, ...) do {				\
	const u8 _bytes[] = { __VA_ARGS__ };			\
	pmoled_wire_command(wire, _bytes, sizeof(_bytes));	\
} while (0)

#endif
