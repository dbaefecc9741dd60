/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CHANGES_H
#define PMOLED_CHANGES_H

#include "ram_writer.h"

/* One more bit than there are columns, so that a search may start after the last. */
#define PMOLED_LINE_WORDS	(PMOLED_MAX_COLUMNS / 32 + 1)

/* A bit for each byte of a page, or of a column. */
struct pmoled_line {
	u32 word[PMOLED_LINE_WORDS];
};

/**
 * struct pmoled_changes - the RAM bytes that must be written
 * @page: which of them, page by page
 * @any: the columns that have one
 */
struct pmoled_changes {
	struct pmoled_line page[PMOLED_MAX_PAGES];
	struct pmoled_line any;
};

bool pmoled_changes_find(struct pmoled_changes *changes, const struct pmoled_controller *ctl,
			 const u8 *have, const u8 *want);
void pmoled_changes_fill(struct pmoled_changes *changes, struct pmoled_range columns,
			 struct pmoled_range pages);
bool pmoled_line_run(const struct pmoled_line *line, int from, int max_gap,
		     struct pmoled_range *run);
bool pmoled_line_touches(const struct pmoled_line *line, struct pmoled_range range);
int pmoled_line_last(const struct pmoled_line *line, unsigned int limit);
void pmoled_line_merge(struct pmoled_line *line, const struct pmoled_line *other);

/* Turn each byte of @value that is not 0 into 1. */
static inline u64 pmoled_flag_nonzero_bytes(u64 value)
{
	const u64 low = 0x7f7f7f7f7f7f7f7fULL;

	/* The sum carries any low bit of a byte into its top one. */
	return (((value & low) + low) | value) >> 7 & 0x0101010101010101ULL;
}

static inline bool pmoled_line_test(const struct pmoled_line *line, unsigned int bit)
{
	return line->word[bit / 32] >> bit % 32 & 1;
}

static inline void pmoled_line_set(struct pmoled_line *line, unsigned int bit)
{
	line->word[bit / 32] |= 1U << bit % 32;
}

#endif
