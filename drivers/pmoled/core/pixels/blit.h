/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_BLIT_H
#define PMOLED_BLIT_H

#include "../base.h"

/* A picture in page format, to be written to. */
struct pmoled_surface {
	u8 *bytes;
	int width;
	int height;
};

/* The bits of @page that lie in the rows from @top up to, but without, @bottom. */
static inline u8 pmoled_row_mask(int page, int top, int bottom)
{
	int first = top > page * 8 ? top - page * 8 : 0;
	int end = bottom < page * 8 + 8 ? bottom - page * 8 : 8;

	return first < end ? (1U << end) - (1U << first) : 0;
}

void pmoled_blit(const struct pmoled_surface *dst, int x, int y,
		 const u8 *src, int src_width, struct pmoled_rect from);

#endif
