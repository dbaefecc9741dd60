// SPDX-License-Identifier: GPL-2.0-only

#include "blit.h"
#include "convert.h"

/* The order in which the pixels of a tile light up: Bayer's matrix. */
static const u8 dither_order[8][8] = {
	{  0, 32,  8, 40,  2, 34, 10, 42 },
	{ 48, 16, 56, 24, 50, 18, 58, 26 },
	{ 12, 44,  4, 36, 14, 46,  6, 38 },
	{ 60, 28, 52, 20, 62, 30, 54, 22 },
	{  3, 35, 11, 43,  1, 33,  9, 41 },
	{ 51, 19, 59, 27, 49, 17, 57, 25 },
	{ 15, 47,  7, 39, 13, 45,  5, 37 },
	{ 63, 31, 55, 23, 61, 29, 53, 21 },
};

/* A row of page bytes to make: where it starts in the picture, and its two axes. */
struct strip {
	u8 *out;
	int columns;
	u8 mask;
	int x, y;
	int column_dx, column_dy;
	int bit_dx, bit_dy;
};

/*
 * A pixel's brightness, from 0 to 255. PMOLED_BRIGHTEST is only ever compared
 * with 0x80, so for that the channels are ORed instead of compared.
 */
static __always_inline unsigned int level(const u8 *row, int x, enum pmoled_format format,
					  enum pmoled_conversion conversion)
{
	unsigned int red, green, blue, pixel;

	switch (format) {
	case PMOLED_R1:
		return row[x >> 3] & 0x80 >> (x & 7) ? 0xff : 0;
	case PMOLED_R1_LOW_BIT_FIRST:
		return row[x >> 3] & 1 << (x & 7) ? 0xff : 0;
	case PMOLED_R8:
		return row[x];
	case PMOLED_RGB565:
		pixel = row[2 * x] | row[2 * x + 1] << 8;
		red = (pixel >> 8 & 0xf8) | pixel >> 13;
		green = (pixel >> 3 & 0xfc) | (pixel >> 9 & 0x03);
		blue = (pixel << 3 & 0xf8) | (pixel >> 2 & 0x07);
		break;
	default:
		red = row[4 * x + 2];
		green = row[4 * x + 1];
		blue = row[4 * x];
		break;
	}

	if (conversion == PMOLED_BRIGHTEST)
		return red | green | blue;

	/* ITU-R BT.601 */
	return (77 * red + 150 * green + 29 * blue) >> 8;
}

/* Inlined once for each format, so that the loop does not have to choose. */
static __always_inline void convert_strip(struct strip s, struct pmoled_source src,
					  enum pmoled_format format,
					  enum pmoled_conversion conversion)
{
	for (; s.columns--; s.out++, s.x += s.column_dx, s.y += s.column_dy) {
		unsigned int byte = *s.out & ~s.mask, bit;
		int x = s.x, y = s.y;

		for (bit = s.mask & -s.mask; bit & s.mask; bit <<= 1) {
			const u8 *row = src.pixels + (src.y + y) * src.pitch;
			unsigned int threshold = 0x80;

			if (conversion == PMOLED_DITHER)
				threshold = dither_order[y & 7][x & 7] * 4 + 2;
			if (level(row, src.x + x, format, conversion) >= threshold)
				byte |= bit;
			x += s.bit_dx;
			y += s.bit_dy;
		}
		*s.out = byte;
	}
}

/* The top bit of each channel of one XRGB8888 pixel, or of two that lie side by side. */
static __always_inline u64 top_bits(const u8 *pixel, int count)
{
	__le64 value = 0;

	memcpy(&value, pixel, 4 * count);
	return le64_to_cpu(value) & 0x0080808000808080ULL;
}

/*
 * Make a page byte of eight pixels that are @step bytes apart. Their top bits
 * gather in three bytes, one for each channel, which are then merged. If @count
 * is 2, the byte for the next pixels in memory is made too, 32 bits higher.
 */
static __always_inline u64 page_bytes(const u8 *pixel, long step, int count)
{
	u64 bits = top_bits(pixel, count);

	bits = bits >> 1 | top_bits(pixel + step, count);
	bits = bits >> 1 | top_bits(pixel + 2 * step, count);
	bits = bits >> 1 | top_bits(pixel + 3 * step, count);
	bits = bits >> 1 | top_bits(pixel + 4 * step, count);
	bits = bits >> 1 | top_bits(pixel + 5 * step, count);
	bits = bits >> 1 | top_bits(pixel + 6 * step, count);
	bits = bits >> 1 | top_bits(pixel + 7 * step, count);
	bits |= bits >> 16;

	return bits | bits >> 8;
}

/* Nearly all drawing is XRGB8888 by its brightest channel, so whole pages of it have this loop. */
static void convert_strip_fast(struct strip s, struct pmoled_source src)
{
	long column_step = s.column_dy * (long)src.pitch + s.column_dx * 4;
	long step = s.bit_dy * (long)src.pitch + s.bit_dx * 4;
	long at = (src.y + s.y) * src.pitch + (src.x + s.x) * 4;

	/* Where the columns run the way that memory does, take two at a time. */
	for (; column_step == 4 && s.columns >= 2; s.columns -= 2, at += 8) {
		u64 bytes = page_bytes(src.pixels + at, step, 2);

		*s.out++ = bytes;
		*s.out++ = bytes >> 32;
	}
	for (; s.columns--; at += column_step)
		*s.out++ = page_bytes(src.pixels + at, step, 1);
}

/**
 * pmoled_convert - bring part of a frame up to date from a framebuffer
 * @frame: the frame
 * @orient: how the picture lies on it
 * @src: the framebuffer; no pixel outside @damage is read
 * @damage: the part, in picture coordinates and within the picture
 * @conversion: how a colour becomes one bit
 */
void pmoled_convert(u8 *frame, const struct pmoled_orientation *orient,
		    const struct pmoled_source *src,
		    struct pmoled_rect damage, enum pmoled_conversion conversion)
{
	struct pmoled_rect glass = pmoled_rect_on_glass(orient, damage);
	int across = orient->flip_x ? -1 : 1, down = orient->flip_y ? -1 : 1;
	int page, bottom = glass.y + glass.height;
	struct strip s = {
		.columns = glass.width,
		.column_dx = orient->transpose ? 0 : across,
		.column_dy = orient->transpose ? across : 0,
		.bit_dx = orient->transpose ? down : 0,
		.bit_dy = orient->transpose ? 0 : down,
	};

	for (page = glass.y / 8; page * 8 < bottom; page++) {
		s.out = frame + page * orient->glass_width + glass.x;
		s.mask = pmoled_row_mask(page, glass.y, bottom);
		s.x = glass.x;
		s.y = max(glass.y, page * 8);
		pmoled_point_in_picture(orient, &s.x, &s.y);

		switch (src->format) {
		case PMOLED_XRGB8888:
			if (conversion == PMOLED_BRIGHTEST && s.mask == 0xff)
				convert_strip_fast(s, *src);
			else
				convert_strip(s, *src, PMOLED_XRGB8888, conversion);
			break;
		case PMOLED_RGB565:
			convert_strip(s, *src, PMOLED_RGB565, conversion);
			break;
		case PMOLED_R8:
			convert_strip(s, *src, PMOLED_R8, conversion);
			break;
		case PMOLED_R1:
			convert_strip(s, *src, PMOLED_R1, PMOLED_BRIGHTEST);
			break;
		case PMOLED_R1_LOW_BIT_FIRST:
			convert_strip(s, *src, PMOLED_R1_LOW_BIT_FIRST, PMOLED_BRIGHTEST);
			break;
		}
	}
}
