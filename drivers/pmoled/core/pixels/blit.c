// SPDX-License-Identifier: GPL-2.0-only

#include "blit.h"

/* Shorten one axis of a copy so that it starts at or after 0 and ends by @limit. */
static void clip(int *to, int *from, int *len, int limit)
{
	if (*to < 0) {
		*from -= *to;
		*len += *to;
		*to = 0;
	}
	*len = min(*len, limit - *to);
}

/**
 * pmoled_blit - copy a rectangle between two pictures in page format
 * @dst: the picture to change; what falls outside it is dropped
 * @x: where the left edge goes
 * @y: where the top edge goes
 * @src: the picture to read
 * @src_width: its width
 * @from: the rectangle, which lies within @src
 */
void pmoled_blit(const struct pmoled_surface *dst, int x, int y,
		 const u8 *src, int src_width, struct pmoled_rect from)
{
	int page, first, last, i;

	clip(&x, &from.x, &from.width, dst->width);
	clip(&y, &from.y, &from.height, dst->height);
	if (from.width <= 0 || from.height <= 0)
		return;

	first = from.y / 8;
	last = (from.y + from.height - 1) / 8;

	for (page = y / 8; page * 8 < y + from.height; page++) {
		u8 mask = pmoled_row_mask(page, y, y + from.height);
		u8 *out = dst->bytes + page * dst->width + x;
		/* The source row of bit 0, plus 8 to keep it positive. */
		int row = page * 8 - y + from.y + 8;
		int shift = row % 8;
		/* A page outside @from gives only bits that the mask drops. */
		const u8 *upper = src + max(row / 8 - 1, first) * src_width + from.x;
		const u8 *lower = src + min(row / 8, last) * src_width + from.x;

		if (!shift && mask == 0xff) {
			memcpy(out, upper, from.width);
			continue;
		}
		for (i = 0; i + 8 <= from.width; i += 8) {
			u64 old = pmoled_load_word(out + i);
			u64 from_upper = PMOLED_EACH_BYTE(0xff >> shift);
			u64 new = (pmoled_load_word(upper + i) >> shift & from_upper) |
				  (pmoled_load_word(lower + i) << (8 - shift) & ~from_upper);

			pmoled_store_word(out + i, old ^ ((old ^ new) & PMOLED_EACH_BYTE(mask)));
		}
		for (; i < from.width; i++)
			out[i] ^= (out[i] ^ ((lower[i] << 8 | upper[i]) >> shift)) & mask;
	}
}
