/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_ENGINE_H
#define PMOLED_ENGINE_H

#include "panel.h"
#include "wire.h"

/* A band of the glass that moves by @dx and @dy, each -1, 0 or 1, and wraps round. */
struct pmoled_movement {
	struct pmoled_rect band;
	int dx;
	int dy;
};

/* A movement that the chip makes by itself, a step every so many frames. */
struct pmoled_engine {
	struct pmoled_movement movement;
	int interval;
};

u32 pmoled_engine_fit(struct pmoled_engine *engine, const struct pmoled_panel *panel,
		      const struct pmoled_movement *movement, u32 speed);
void pmoled_engine_start(const struct pmoled_engine *engine, const struct pmoled_panel *panel,
			 struct pmoled_wire *wire);
void pmoled_engine_stop(const struct pmoled_panel *panel, struct pmoled_wire *wire);
void pmoled_engine_reset_area(const struct pmoled_panel *panel, struct pmoled_wire *wire);

static inline bool pmoled_moves(const struct pmoled_movement *movement)
{
	return movement->dx || movement->dy;
}

static inline bool pmoled_engine_same(const struct pmoled_engine *a, const struct pmoled_engine *b)
{
	return !memcmp(a, b, sizeof(*a));
}

#endif
