// SPDX-License-Identifier: GPL-2.0-only

#include "wire.h"

/**
 * pmoled_wire_flush - send the message being filled
 * @wire: the wire
 *
 * Return: 0, or the first error since @wire was made.
 */
int pmoled_wire_flush(struct pmoled_wire *wire)
{
	const struct pmoled_link *link = wire->link;

	if (wire->len && wire->buffer && !wire->error)
		wire->error = link->write(link->context, wire->kind, wire->buffer, wire->len);
	wire->len = 0;

	return wire->error;
}

static void queue(struct pmoled_wire *wire, u8 kind, const u8 *bytes, unsigned int len)
{
	const struct pmoled_link *link = wire->link;

	wire->cost += len * link->byte_cost;
	while (len) {
		unsigned int part;

		if (wire->kind != kind || wire->len >= link->max_payload)
			pmoled_wire_flush(wire);
		if (!wire->len) {
			wire->kind = kind;
			wire->cost += link->message_cost;
		}

		part = min(len, link->max_payload - wire->len);
		if (wire->buffer)
			memcpy(wire->buffer + wire->len, bytes, part);
		wire->len += part;
		bytes += part;
		len -= part;
	}
}

/*
 * A command stays in one message if it fits in one. 3-wire SPI relies on that:
 * its padding would otherwise be taken for the missing arguments.
 */
void pmoled_wire_command(struct pmoled_wire *wire, const u8 *bytes, unsigned int len)
{
	if (wire->len + len > wire->link->max_payload && len <= wire->link->max_payload)
		pmoled_wire_flush(wire);
	queue(wire, PMOLED_COMMAND, bytes, len);
}

/* @list is NULL, or commands that each follow their length, and then a 0. */
void pmoled_wire_commands(struct pmoled_wire *wire, const u8 *list)
{
	for (; list && *list; list += 1 + *list)
		pmoled_wire_command(wire, list + 1, *list);
}

void pmoled_wire_data(struct pmoled_wire *wire, const u8 *bytes, unsigned int len)
{
	queue(wire, PMOLED_DATA, bytes, len);
}
