// SPDX-License-Identifier: GPL-2.0-only

#include "view.h"

/**
 * pmoled_view_init - mirror the picture, then turn it
 * @view: filled in
 * @panel: the glass
 * @rotation: 0, 90, 180 or 270 degrees, counter-clockwise
 * @mirror_x: exchange the picture's left and right
 * @mirror_y: exchange its top and bottom
 */
void pmoled_view_init(struct pmoled_view *view, const struct pmoled_panel *panel,
		      unsigned int rotation, bool mirror_x, bool mirror_y)
{
	bool transpose = rotation == 90 || rotation == 270;

	view->transpose = transpose;
	view->flip_x = (rotation == 180 || rotation == 270) != (transpose ? mirror_y : mirror_x);
	view->flip_y = (rotation == 90 || rotation == 180) != (transpose ? mirror_x : mirror_y);
	view->glass_width = panel->width;
	view->glass_height = panel->height;
	view->width = transpose ? panel->height : panel->width;
	view->height = transpose ? panel->width : panel->height;
}

/* Where a rectangle of the picture lies on the glass. */
struct pmoled_rect pmoled_view_rect(const struct pmoled_view *view, struct pmoled_rect rect)
{
	if (view->transpose)
		rect = (struct pmoled_rect){ rect.y, rect.x, rect.height, rect.width };
	if (view->flip_x)
		rect.x = view->glass_width - rect.x - rect.width;
	if (view->flip_y)
		rect.y = view->glass_height - rect.y - rect.height;

	return rect;
}

/* Turn a movement in the picture into one on the glass. */
void pmoled_view_direction(const struct pmoled_view *view, int *dx, int *dy)
{
	int across = view->transpose ? *dy : *dx;
	int down = view->transpose ? *dx : *dy;

	*dx = view->flip_x ? -across : across;
	*dy = view->flip_y ? -down : down;
}

/**
 * pmoled_view_read - turn a frame back into the picture
 * @view: the view
 * @frame: the frame
 * @invert: exchange lit and dark
 * @rows: gets rows of (width + 7) / 8 bytes, the leftmost pixel in the top bit
 */
void pmoled_view_read(const struct pmoled_view *view, const u8 *frame, bool invert, u8 *rows)
{
	int pitch = (view->width + 7) / 8;
	int row, column;

	memset(rows, 0, pitch * view->height);
	for (row = 0; row < view->glass_height; row++) {
		for (column = 0; column < view->glass_width; column++) {
			bool lit = frame[row / 8 * view->glass_width + column] >> row % 8 & 1;
			int x = column, y = row;

			pmoled_view_source(view, &x, &y);
			if (lit != invert)
				rows[y * pitch + x / 8] |= 0x80 >> x % 8;
		}
	}
}
