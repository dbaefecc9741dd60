// SPDX-License-Identifier: GPL-2.0-only

#include "changes.h"

/* A bit for each of eight bytes, set where the two differ. */
static inline unsigned long differing(const u8 *a, const u8 *b)
{
	u64 flags = pmoled_flag_nonzero_bytes(pmoled_load_word(a) ^ pmoled_load_word(b));

	/* The product has the eight flags side by side in its top byte. */
	return flags * 0x0102040810204080ULL >> 56;
}

static void compare_page(struct pmoled_line *line, const u8 *have, const u8 *want,
			 unsigned int columns)
{
	unsigned int at, i;

	for (at = 0; at + 32 <= columns; at += 32) {
		unsigned long bits = 0;

#pragma GCC unroll 4
		for (i = 0; i < 32; i += 8)
			bits |= differing(have + at + i, want + at + i) << i;
		line->word[at / PMOLED_LONG_BITS] |= bits << at % PMOLED_LONG_BITS;
	}
	for (; at < columns; at++)
		if (have[at] != want[at])
			pmoled_line_set(line, at);
}

/**
 * pmoled_changes_find - compare two states of a chip's RAM
 * @changes: gets the bytes that differ
 * @ctl: the controller
 * @have: one state
 * @want: the other
 *
 * Return: whether any byte differs.
 */
bool pmoled_changes_find(struct pmoled_changes *changes, const struct pmoled_controller *ctl,
			 const u8 *have, const u8 *want)
{
	unsigned int page, columns = ctl->columns;
	bool found = false;

	memset(changes, 0, sizeof(*changes));
	for (page = 0; page < ctl->pages; page++, have += columns, want += columns) {
		struct pmoled_line *line = &changes->page[page];

		if (!memcmp(have, want, columns))
			continue;

		compare_page(line, have, want, columns);
		pmoled_line_merge(&changes->any, line);
		found = true;
	}

	return found;
}

/* Mark just @columns of @pages. */
void pmoled_changes_fill(struct pmoled_changes *changes, struct pmoled_range columns,
			 struct pmoled_range pages)
{
	int column, page;

	memset(changes, 0, sizeof(*changes));
	for (column = columns.first; column <= columns.last; column++)
		pmoled_line_set(&changes->any, column);
	for (page = pages.first; page <= pages.last; page++)
		changes->page[page] = changes->any;
}
