/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_RAM_WRITER_H
#define PMOLED_RAM_WRITER_H

#include "../tables/panel.h"
#include "../chip/wire.h"

enum pmoled_mode {
	PMOLED_MODE_UNKNOWN,
	/* Data runs along a page. Every controller has this one. */
	PMOLED_MODE_PAGE,
	/* Data runs down a column. */
	PMOLED_MODE_VERTICAL,
	/* Data fills a window, page by page. */
	PMOLED_MODE_WINDOW,
};

/* Columns or pages, from @first to @last inclusive. */
struct pmoled_range {
	int first;
	int last;
};

/* Bytes of a command that sets one axis of the window. */
#define PMOLED_WINDOW_COMMAND	3

/* A rectangle of RAM, whose last @spare bytes need not be written. */
struct pmoled_window {
	struct pmoled_range columns;
	struct pmoled_range pages;
	int spare;
};

/**
 * struct pmoled_pointer - a chip's address registers; any may be PMOLED_UNKNOWN
 * @mode: address mode
 * @page: page that the next data byte goes to
 * @column: column that it goes to
 * @set_column: the column as last set by nibbles, before data moved it on
 * @columns: columns of the window
 * @pages: pages of the window
 */
struct pmoled_pointer {
	enum pmoled_mode mode;
	int page;
	int column;
	int set_column;
	struct pmoled_range columns;
	struct pmoled_range pages;
};

/* All that it takes to write RAM, or to count what that would cost. */
struct pmoled_ram_writer {
	const struct pmoled_panel *panel;
	struct pmoled_pointer *pointer;
	struct pmoled_wire *wire;
	const u8 *ram;
};

void pmoled_pointer_forget(struct pmoled_pointer *pointer, enum pmoled_mode mode);
void pmoled_ram_set_mode(const struct pmoled_ram_writer *writer, enum pmoled_mode mode);
unsigned int pmoled_ram_seek_bytes(const struct pmoled_ram_writer *writer, int from, int at,
				   int to);
void pmoled_ram_seek(const struct pmoled_ram_writer *writer, int page, int column);
void pmoled_ram_write_along(const struct pmoled_ram_writer *writer, int page,
			    struct pmoled_range columns);
void pmoled_ram_write_down(const struct pmoled_ram_writer *writer, int column,
			   struct pmoled_range pages);
void pmoled_ram_write_window(const struct pmoled_ram_writer *writer,
			     const struct pmoled_window *window,
			     int next_page);

static inline int pmoled_range_len(struct pmoled_range range)
{
	return range.last - range.first + 1;
}

#endif
