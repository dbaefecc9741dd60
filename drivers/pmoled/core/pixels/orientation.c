// SPDX-License-Identifier: GPL-2.0-only

#include "orientation.h"

/**
 * pmoled_orientation_init - mirror the picture, then turn it
 * @orient: filled in
 * @panel: the glass
 * @rotation: 0, 90, 180 or 270 degrees, counter-clockwise
 * @mirror_x: exchange the picture's left and right
 * @mirror_y: exchange its top and bottom
 */
void pmoled_orientation_init(struct pmoled_orientation *orient, const struct pmoled_panel *panel,
			     unsigned int rotation, bool mirror_x, bool mirror_y)
{
	bool transpose = rotation == 90 || rotation == 270;

	orient->transpose = transpose;
	orient->flip_x = (rotation == 180 || rotation == 270) != (transpose ? mirror_y : mirror_x);
	orient->flip_y = (rotation == 90 || rotation == 180) != (transpose ? mirror_x : mirror_y);
	orient->glass_width = panel->width;
	orient->glass_height = panel->height;
	orient->frame_bytes = pmoled_frame_bytes(panel);
	orient->width = transpose ? panel->height : panel->width;
	orient->height = transpose ? panel->width : panel->height;
}

/* Where a rectangle of the picture lies on the glass. */
struct pmoled_rect pmoled_rect_on_glass(const struct pmoled_orientation *orient,
					struct pmoled_rect rect)
{
	if (orient->transpose)
		rect = (struct pmoled_rect){ rect.y, rect.x, rect.height, rect.width };
	if (orient->flip_x)
		rect.x = orient->glass_width - rect.x - rect.width;
	if (orient->flip_y)
		rect.y = orient->glass_height - rect.y - rect.height;

	return rect;
}

/* Turn a movement in the picture into one on the glass. */
void pmoled_direction_on_glass(const struct pmoled_orientation *orient, int *dx, int *dy)
{
	int across = orient->transpose ? *dy : *dx;
	int down = orient->transpose ? *dx : *dy;

	*dx = orient->flip_x ? -across : across;
	*dy = orient->flip_y ? -down : down;
}

/**
 * pmoled_frame_to_rows - turn a frame back into the picture
 * @orient: how the picture lies on the glass
 * @frame: the frame
 * @invert: exchange lit and dark
 * @rows: gets rows of (width + 7) / 8 bytes, the leftmost pixel in the top bit
 */
void pmoled_frame_to_rows(const struct pmoled_orientation *orient, const u8 *frame, bool invert,
			  u8 *rows)
{
	int pitch = (orient->width + 7) / 8;
	int row, column;

	memset(rows, 0, pitch * orient->height);
	for (row = 0; row < orient->glass_height; row++) {
		for (column = 0; column < orient->glass_width; column++) {
			bool lit = frame[row / 8 * orient->glass_width + column] >> row % 8 & 1;
			int x = column, y = row;

			pmoled_point_in_picture(orient, &x, &y);
			if (lit != invert)
				rows[y * pitch + x / 8] |= 0x80 >> x % 8;
		}
	}
}
