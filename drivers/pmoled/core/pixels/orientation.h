/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_ORIENTATION_H
#define PMOLED_ORIENTATION_H

#include "../tables/panel.h"

/**
 * struct pmoled_orientation - where the picture that programs draw lies on the glass
 * @width: width of the picture
 * @height: height of the picture
 * @glass_width: width of the upright glass
 * @glass_height: height of the upright glass
 * @frame_bytes: the size of a frame for that glass
 * @transpose: the picture's x runs along the glass's y
 * @flip_x: after that, the glass's x runs backwards
 * @flip_y: after that, the glass's y runs backwards
 *
 * The chip always runs upright. Turning the picture while converting it costs
 * nothing, keeps off-centre glass in place, and leaves no doubt about what the
 * remap commands do to stored RAM or to a scroll.
 */
struct pmoled_orientation {
	int width;
	int height;
	int glass_width;
	int glass_height;
	unsigned int frame_bytes;
	bool transpose;
	bool flip_x;
	bool flip_y;
};

void pmoled_orientation_init(struct pmoled_orientation *orient, const struct pmoled_panel *panel,
			     unsigned int rotation, bool mirror_x, bool mirror_y);
struct pmoled_rect pmoled_rect_on_glass(const struct pmoled_orientation *orient,
					struct pmoled_rect rect);
void pmoled_direction_on_glass(const struct pmoled_orientation *orient, int *dx, int *dy);
void pmoled_turn_tiles(u8 *bytes, int count, const struct pmoled_orientation *orient);
void pmoled_frame_to_rows(const struct pmoled_orientation *orient, const u8 *frame, bool invert,
			  u8 *rows);

/* Turn a place on the glass into the pixel of the picture that it shows. */
static inline void pmoled_point_in_picture(const struct pmoled_orientation *orient, int *x, int *y)
{
	int across = orient->flip_x ? orient->glass_width - 1 - *x : *x;
	int down = orient->flip_y ? orient->glass_height - 1 - *y : *y;

	*x = orient->transpose ? down : across;
	*y = orient->transpose ? across : down;
}

#endif
