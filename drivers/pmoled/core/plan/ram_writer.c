// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes pieces of RAM, sending only the address commands that the chip needs.
 * Each mode is used with its own family of commands alone, and wherever a
 * datasheet leaves the pointer open, it counts as unknown.
 */

#include "../tables/opcodes.h"
#include "ram_writer.h"

#define NEEDS_LOW	1
#define NEEDS_HIGH	2

void pmoled_pointer_forget(struct pmoled_pointer *pointer, enum pmoled_mode mode)
{
	*pointer = (struct pmoled_pointer){
		.mode = mode,
		.page = PMOLED_UNKNOWN,
		.column = PMOLED_UNKNOWN,
		.set_column = PMOLED_UNKNOWN,
		.columns = { PMOLED_UNKNOWN, PMOLED_UNKNOWN },
		.pages = { PMOLED_UNKNOWN, PMOLED_UNKNOWN },
	};
}

static bool same_range(struct pmoled_range a, struct pmoled_range b)
{
	return a.first == b.first && a.last == b.last;
}

/* A window left behind may confine page mode, where it cannot be changed. */
static void open_window(const struct pmoled_ram_writer *writer)
{
	const struct pmoled_controller *ctl = writer->panel->controller;
	struct pmoled_range columns = { 0, ctl->columns - 1 }, pages = { 0, ctl->pages - 1 };

	if (writer->pointer->mode != PMOLED_MODE_WINDOW)
		pmoled_send(writer->wire, OP_ADDRESS_MODE, ADDRESS_MODE_HORIZONTAL);
	if (!same_range(writer->pointer->columns, columns))
		pmoled_send(writer->wire, OP_COLUMN_WINDOW, 0, columns.last);
	if (!same_range(writer->pointer->pages, pages))
		pmoled_send(writer->wire, OP_PAGE_WINDOW, 0, pages.last);
}

void pmoled_ram_set_mode(const struct pmoled_ram_writer *writer, enum pmoled_mode mode)
{
	bool page_mode = mode == PMOLED_MODE_PAGE;

	if (writer->pointer->mode == mode)
		return;

	switch (writer->panel->controller->addressing) {
	case PMOLED_ADDRESS_PAGE:
		break;
	case PMOLED_ADDRESS_VERTICAL:
		pmoled_send(writer->wire, page_mode ? OP_SH_PAGE_MODE : OP_SH_VERTICAL_MODE);
		break;
	case PMOLED_ADDRESS_WINDOW:
		if (page_mode && !writer->panel->page_mode)
			open_window(writer);
		pmoled_send(writer->wire, OP_ADDRESS_MODE,
			    page_mode ? ADDRESS_MODE_PAGE : ADDRESS_MODE_HORIZONTAL);
		break;
	}
	pmoled_pointer_forget(writer->pointer, mode);
}

/*
 * A column is set by two commands, one for each nibble, and one that would change
 * nothing is left out. Where they set a start address, a nibble has to be right
 * both as it was last set (@from) and as the data has counted it on (@at).
 */
static unsigned int nibbles_to_send(const struct pmoled_ram_writer *writer,
				    int from, int at, int to)
{
	int differ = at ^ to;

	if (at == PMOLED_UNKNOWN)
		return NEEDS_LOW | NEEDS_HIGH;
	if (writer->panel->controller->flags & PMOLED_COLUMN_IS_START_ADDRESS)
		differ |= from ^ to;

	return (differ & 0x0f ? NEEDS_LOW : 0) | (differ & 0xf0 ? NEEDS_HIGH : 0);
}

/* Command bytes to reach column @to, after data has run from @from up to @at. */
unsigned int pmoled_ram_seek_bytes(const struct pmoled_ram_writer *writer, int from, int at, int to)
{
	return nibbles_to_send(writer, from, at, to) == (NEEDS_LOW | NEEDS_HIGH) ? 2 : 1;
}

/* For page mode and vertical mode. */
void pmoled_ram_seek(const struct pmoled_ram_writer *writer, int page, int column)
{
	struct pmoled_pointer *at = writer->pointer;
	unsigned int needs;

	if (at->page == page && at->column == column)
		return;

	if (at->page != page) {
		if (writer->panel->controller->flags & PMOLED_PAGE_ARGUMENT)
			pmoled_send(writer->wire, OP_PAGE, page);
		else
			pmoled_send(writer->wire, OP_PAGE | page);
	}

	needs = nibbles_to_send(writer, at->set_column, at->column, column);
	if (needs & NEEDS_LOW)
		pmoled_send(writer->wire, OP_COLUMN_LOW | (column & 0x0f));
	if (needs & NEEDS_HIGH)
		pmoled_send(writer->wire, OP_COLUMN_HIGH | column >> 4);

	at->page = page;
	at->column = column;
	at->set_column = column;
}

static void send_ram(const struct pmoled_ram_writer *writer, int page, int column, int len)
{
	pmoled_wire_data(writer->wire,
			 writer->ram + page * writer->panel->controller->columns + column,
			 len);
}

/* Write a run in page mode. */
void pmoled_ram_write_along(const struct pmoled_ram_writer *writer, int page,
			    struct pmoled_range columns)
{
	int next = columns.last + 1;

	pmoled_ram_seek(writer, page, columns.first);
	send_ram(writer, page, columns.first, pmoled_range_len(columns));
	writer->pointer->column = next < writer->panel->controller->columns ? next : PMOLED_UNKNOWN;
}

/* Write a run in vertical mode. */
void pmoled_ram_write_down(const struct pmoled_ram_writer *writer, int column,
			   struct pmoled_range pages)
{
	const struct pmoled_controller *ctl = writer->panel->controller;
	u8 bytes[PMOLED_MAX_PAGES];
	int page;

	for (page = pages.first; page <= pages.last; page++)
		bytes[page] = writer->ram[page * ctl->columns + column];
	pmoled_ram_seek(writer, pages.first, column);
	pmoled_wire_data(writer->wire, bytes + pages.first, pmoled_range_len(pages));
	writer->pointer->page = page % ctl->pages;
}

/**
 * pmoled_ram_write_window - write a rectangle in window mode
 * @writer: where to write
 * @window: the rectangle
 * @next_page: the page on which the next one is likely to start
 *
 * The chip's window may reach further than the data. Its far edges, and where
 * the data stops, are chosen so that the next rectangle needs no page command.
 */
void pmoled_ram_write_window(const struct pmoled_ram_writer *writer,
			     const struct pmoled_window *window,
			     int next_page)
{
	const struct pmoled_controller *ctl = writer->panel->controller;
	struct pmoled_range columns = window->columns, pages = window->pages;
	int page, width = pmoled_range_len(columns), spare = window->spare;
	struct pmoled_pointer *at = writer->pointer;
	bool rewind = next_page == pages.first;

	/* Data that ends at the window's edge takes the pointer off its page. */
	if (pages.first == pages.last && rewind && columns.last < ctl->columns - 1) {
		spare = ctl->columns - 1 - columns.last;
		columns.last += spare;
		rewind = false;
	} else if (spare < PMOLED_WINDOW_COMMAND && (rewind || next_page == pages.last + 1)) {
		spare = 0;
	}

	if (at->column != columns.first || !same_range(at->columns, columns)) {
		pmoled_send(writer->wire, OP_COLUMN_WINDOW, columns.first, columns.last);
		at->columns = columns;
	}
	if (at->page != pages.first || at->pages.last < pages.last) {
		at->pages.first = pages.first;
		at->pages.last = rewind && !spare ? pages.last : ctl->pages - 1;
		pmoled_send(writer->wire, OP_PAGE_WINDOW, at->pages.first, at->pages.last);
	}

	for (page = pages.first; page < pages.last; page++)
		send_ram(writer, page, columns.first, width);
	send_ram(writer, page, columns.first, pmoled_range_len(columns) - spare);

	if (spare) {
		at->column = columns.last + 1 - spare;
		at->page = page;
	} else {
		at->column = columns.first;
		at->page = page == at->pages.last ? at->pages.first : page + 1;
	}
}
