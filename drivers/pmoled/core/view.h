/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_VIEW_H
#define PMOLED_VIEW_H

#include "panel.h"

/**
 * struct pmoled_view - where the picture that programs draw lies on the glass
 * @width: width of the picture
 * @height: height of the picture
 * @glass_width: width of the upright glass
 * @glass_height: height of the upright glass
 * @transpose: the picture's x runs along the glass's y
 * @flip_x: after that, the glass's x runs backwards
 * @flip_y: after that, the glass's y runs backwards
 *
 * The chip always runs upright. Turning the picture while converting it costs
 * nothing, keeps off-centre glass in place, and leaves no doubt about what the
 * remap commands do to stored RAM or to a scroll.
 */
struct pmoled_view {
	int width;
	int height;
	int glass_width;
	int glass_height;
	bool transpose;
	bool flip_x;
	bool flip_y;
};

void pmoled_view_init(struct pmoled_view *view, const struct pmoled_panel *panel,
		      unsigned int rotation, bool mirror_x, bool mirror_y);
struct pmoled_rect pmoled_view_rect(const struct pmoled_view *view, struct pmoled_rect rect);
void pmoled_view_direction(const struct pmoled_view *view, int *dx, int *dy);
void pmoled_view_read(const struct pmoled_view *view, const u8 *frame, bool invert, u8 *rows);

/* Turn a place on the glass into the pixel of the picture that it shows. */
static inline void pmoled_view_source(const struct pmoled_view *view, int *x, int *y)
{
	int across = view->flip_x ? view->glass_width - 1 - *x : *x;
	int down = view->flip_y ? view->glass_height - 1 - *y : *y;

	*x = view->transpose ? down : across;
	*y = view->transpose ? across : down;
}

#endif
