/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CHANGES_H
#define PMOLED_CHANGES_H

#include "line.h"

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

/* Turn each byte of @value that is not 0 into 1. */
static inline u64 pmoled_flag_nonzero_bytes(u64 value)
{
	const u64 low = PMOLED_EACH_BYTE(0x7f);

	/* The sum carries any low bit of a byte into its top one. */
	return (((value & low) + low) | value) >> 7 & PMOLED_EACH_BYTE(1);
}

/* The sum must be below 256. */
static inline unsigned int pmoled_sum_of_bytes(u64 value)
{
	return value * PMOLED_EACH_BYTE(1) >> 56;
}

#endif
