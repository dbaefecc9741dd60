/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_PLAN_H
#define PMOLED_PLAN_H

#include "changes.h"

/**
 * struct pmoled_plan - the cheapest way found to write some bytes of RAM
 * @changes: the bytes
 * @mode: the address mode to do it in
 * @band_end: window mode: for each page that starts a band, the band's last page
 * @cost: the exact cost, by the link's measure
 */
struct pmoled_plan {
	struct pmoled_changes changes;
	enum pmoled_mode mode;
	u8 band_end[PMOLED_MAX_PAGES];
	unsigned int cost;
};

void pmoled_plan_choose(struct pmoled_plan *plan, const struct pmoled_ram_writer *writer);
void pmoled_plan_write(const struct pmoled_plan *plan, const struct pmoled_ram_writer *writer);

#endif
