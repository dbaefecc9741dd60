// SPDX-License-Identifier: GPL-2.0-only
/* Makes the frame for the glass: picture, scroll, notice and shift, or else a test pattern. */

#include "../pixels/blit.h"
#include "wanted.h"

/* Side of the triangle that marks the top left corner. */
#define CORNER_MARK	12

static bool pattern_lit(enum pmoled_pattern pattern, const struct pmoled_orientation *orient, int x,
			int y)
{
	switch (pattern) {
	case PMOLED_PATTERN_LIT:
		return true;
	case PMOLED_PATTERN_EVEN_ROWS:
	case PMOLED_PATTERN_ODD_ROWS:
		return y % 2 == (pattern == PMOLED_PATTERN_ODD_ROWS);
	case PMOLED_PATTERN_EVEN_COLUMNS:
	case PMOLED_PATTERN_ODD_COLUMNS:
		return x % 2 == (pattern == PMOLED_PATTERN_ODD_COLUMNS);
	case PMOLED_PATTERN_EVEN_CHECKER:
	case PMOLED_PATTERN_ODD_CHECKER:
		return (x + y) % 2 == (pattern == PMOLED_PATTERN_ODD_CHECKER);
	case PMOLED_PATTERN_BORDER:
		return !x || !y || x == orient->width - 1 || y == orient->height - 1 ||
		       x + y < CORNER_MARK;
	default:
		return false;
	}
}

static void draw_pattern(u8 *frame, const struct pmoled_orientation *orient,
			 enum pmoled_pattern pattern)
{
	int row, column;

	for (row = 0; row < orient->glass_height; row++) {
		for (column = 0; column < orient->glass_width; column++) {
			int x = column, y = row;

			pmoled_point_in_picture(orient, &x, &y);
			if (pattern_lit(pattern, orient, x, y))
				frame[row / 8 * orient->glass_width + column] |= 1 << row % 8;
		}
	}
}

/* Where the band's first pixel is after @steps, from 0 to @size. */
static int travelled(u64 steps, int direction, int size)
{
	u32 within;

	div_u64_rem(steps, size, &within);

	return direction < 0 ? size - (int)within : direction * (int)within;
}

/* The band falls into four parts, by whether they have wrapped across and down. */
static void draw_band(const struct pmoled_surface *glass, const struct pmoled_wanted *wanted,
		      const struct pmoled_output *output)
{
	const struct pmoled_movement *movement = &wanted->scroll.movement;
	const struct pmoled_rect *band = &movement->band;
	int x = travelled(output->steps, movement->dx, band->width);
	int y = travelled(output->steps, movement->dy, band->height);
	int part;

	for (part = 0; part < 4; part++) {
		bool across = part & 1, down = part & 2;
		struct pmoled_rect from = {
			.x = band->x + (across ? band->width - x : 0),
			.y = band->y + (down ? band->height - y : 0),
			.width = across ? x : band->width - x,
			.height = down ? y : band->height - y,
		};

		pmoled_blit(glass, output->shift_x + band->x + (across ? 0 : x),
			    output->shift_y + band->y + (down ? 0 : y),
			    wanted->picture, glass->width, from);
	}
}

void pmoled_compose(u8 *frame, const struct pmoled_wanted *wanted,
		    const struct pmoled_output *output)
{
	const struct pmoled_orientation *orient = wanted->orient;
	struct pmoled_surface glass = { frame, orient->glass_width, orient->glass_height };
	struct pmoled_rect all = { 0, 0, glass.width, glass.height };
	const struct pmoled_notice *notice = &wanted->notice;

	memset(frame, 0, orient->frame_bytes);
	if (output->pattern == PMOLED_PATTERN_PICTURE) {
		pmoled_blit(&glass, 0, 0, wanted->pattern_frame, glass.width, all);
		return;
	}
	if (output->pattern) {
		draw_pattern(frame, orient, output->pattern);
		return;
	}

	pmoled_blit(&glass, output->shift_x, output->shift_y, wanted->picture, glass.width, all);
	if (pmoled_is_moving(&wanted->scroll.movement))
		draw_band(&glass, wanted, output);
	if (output->notice)
		pmoled_blit(&glass, output->shift_x + notice->area.x,
			    output->shift_y + notice->area.y, notice->frame, glass.width,
			    notice->area);
}
