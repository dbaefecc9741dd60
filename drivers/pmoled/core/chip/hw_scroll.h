/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_HW_SCROLL_H
#define PMOLED_HW_SCROLL_H

#include "../tables/panel.h"
#include "wire.h"

/* A band of the glass that moves by @dx and @dy, each -1, 0 or 1, and wraps round. */
struct pmoled_movement {
	struct pmoled_rect band;
	int dx;
	int dy;
};

/* A movement that the chip makes by itself, a step every so many frames. */
struct pmoled_hw_scroll {
	struct pmoled_movement movement;
	int interval;
};

u32 pmoled_hw_scroll_fit(struct pmoled_hw_scroll *hw_scroll, const struct pmoled_panel *panel,
			 const struct pmoled_movement *movement, u32 speed);
void pmoled_hw_scroll_start(const struct pmoled_hw_scroll *hw_scroll,
			    const struct pmoled_panel *panel,
			    struct pmoled_wire *wire);
void pmoled_hw_scroll_stop(const struct pmoled_panel *panel, struct pmoled_wire *wire);
void pmoled_hw_scroll_reset_area(const struct pmoled_panel *panel, struct pmoled_wire *wire);

static inline bool pmoled_is_moving(const struct pmoled_movement *movement)
{
	return movement->dx || movement->dy;
}

static inline bool pmoled_hw_scroll_same(const struct pmoled_hw_scroll *a,
					 const struct pmoled_hw_scroll *b)
{
	return !memcmp(a, b, sizeof(*a));
}

#endif
