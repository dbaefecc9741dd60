// SPDX-License-Identifier: GPL-2.0-only

#include "blit.h"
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

/* Exchange the bits in @mask with those @distance above them. */
static u64 exchange(u64 tile, u64 mask, int distance)
{
	u64 differ = (tile ^ tile >> distance) & mask;

	return tile ^ differ ^ differ << distance;
}

/**
 * pmoled_turn_tiles - turn and mirror tiles, from the picture to the glass
 * @bytes: eight for each tile of 8x8 pixels, in page format
 * @count: how many tiles there are
 * @orient: how the picture lies on the glass
 */
void pmoled_turn_tiles(u8 *bytes, int count, const struct pmoled_orientation *orient)
{
	bool transpose = orient->transpose, flip_x = orient->flip_x, flip_y = orient->flip_y;

	for (; count-- && (transpose || flip_x || flip_y); bytes += 8) {
		u64 tile = pmoled_load_word(bytes);

		if (transpose) {
			tile = exchange(tile, 0x00aa00aa00aa00aaULL, 7);
			tile = exchange(tile, 0x0000cccc0000ccccULL, 14);
			tile = exchange(tile, 0x00000000f0f0f0f0ULL, 28);
		}
		if (flip_y) {
			tile = exchange(tile, 0x5555555555555555ULL, 1);
			tile = exchange(tile, 0x3333333333333333ULL, 2);
			tile = exchange(tile, 0x0f0f0f0f0f0f0f0fULL, 4);
		}
		pmoled_store_word(bytes, flip_x ? swab64(tile) : tile);
	}
}

/* Copy the picture's tile at @x, @y as it lies on the glass. What is past the edge stays. */
static void fetch_tile(u8 *tile, const struct pmoled_orientation *orient, const u8 *frame,
		       int x, int y)
{
	struct pmoled_rect whole = { x, y, 8, 8 };
	struct pmoled_rect part = { x, y, min(8, orient->width - x), min(8, orient->height - y) };

	whole = pmoled_rect_on_glass(orient, whole);
	part = pmoled_rect_on_glass(orient, part);
	pmoled_blit(&(struct pmoled_surface){ tile, 8, 8 }, part.x - whole.x, part.y - whole.y,
		    frame, orient->glass_width, part);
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
	/* This turn gives a tile a byte for each row of the picture, read from the top bit. */
	const struct pmoled_orientation to_rows = {
		.transpose = !orient->transpose,
		.flip_x = orient->transpose ? orient->flip_x : orient->flip_y,
		.flip_y = !(orient->transpose ? orient->flip_y : orient->flip_x),
	};
	int x, y, row, pitch = (orient->width + 7) / 8;
	u8 tile[8], dark = invert ? 0xff : 0;

	for (y = 0; y < orient->height; y += 8) {
		int height = min(8, orient->height - y);

		for (x = 0; x < orient->width; x += 8) {
			memset(tile, dark, sizeof(tile));
			fetch_tile(tile, orient, frame, x, y);
			pmoled_turn_tiles(tile, 1, &to_rows);
			for (row = 0; row < height; row++)
				rows[(y + row) * pitch + x / 8] = tile[row] ^ dark;
		}
	}
}
