// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Conversion
 *
 * A picture is converted in tiles of 8x8 pixels, each of which becomes eight
 * bytes of one page: a byte for each column, and in it a bit for each row.
 *
 * The pixels of a row are worked on side by side, in the lanes of a u64: two of
 * XRGB8888, four of RGB565, or eight of the other formats.
 */

#include "blit.h"
#include "convert.h"

/* The words in a row of a tile, at the most. */
#define ROW_WORDS	4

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

/* A tile's top left pixel in the picture. Part of a tile may lie outside the picture. */
struct corner {
	int x;
	int y;
};

/**
 * struct tiles - tiles that lie along one page of the glass
 * @pixels: the byte with the top left pixel of the first
 * @first_bit: where in that byte the pixel is, if it is one bit
 * @pitch: bytes from one row to the next
 * @step: bytes from one tile to the next
 * @count: how many there are
 */
struct tiles {
	const u8 *pixels;
	int first_bit;
	size_t pitch;
	long step;
	int count;
};

/* The shares of 256 that the channels have in a pixel's brightness. */
struct weights {
	u64 red;
	u64 green;
	u64 blue;
};

/**
 * struct tile_reader - what is the same for all tiles of one call
 * @src: the framebuffer
 * @orient: how the picture lies on the glass
 * @damage: the part of the picture that may be read
 * @conversion: how a colour becomes one bit
 * @weights: those of ITU-R BT.601. As constants, each product would be many shifts and sums.
 * @dither: for each word of a tile, what lifts the half brightness of a lit pixel to 0x80
 * @copy: room for a tile of which only a part may be read
 */
struct tile_reader {
	const struct pmoled_source *src;
	const struct pmoled_orientation *orient;
	struct pmoled_rect damage;
	enum pmoled_conversion conversion;
	struct weights weights;
	u64 dither[8][ROW_WORDS];
	u8 copy[8][8 * ROW_WORDS];
};

static __always_inline int pixel_bits(enum pmoled_format format)
{
	return format == PMOLED_XRGB8888 ? 32 : format == PMOLED_RGB565 ? 16 :
	       format == PMOLED_R8 ? 8 : 1;
}

static __always_inline int lane_bits(enum pmoled_format format)
{
	return pixel_bits(format) == 1 ? 8 : pixel_bits(format);
}

/* A word with @value in every lane. */
static __always_inline u64 lanes(enum pmoled_format format, u32 value)
{
	return ~0ULL / ((1ULL << lane_bits(format)) - 1) * value;
}

/* Each pixel's brightness, in the low byte of its lane. */
static __always_inline u64 luma(u64 word, struct weights of, enum pmoled_format format)
{
	u64 red, green, blue;

	if (format == PMOLED_R8)
		return word;

	/* One product has the shares of both red and blue, in the upper half of each lane. */
	if (format == PMOLED_XRGB8888)
		return ((word & lanes(format, 0xff00ff)) * (of.blue << 16 | of.red) +
			(word & lanes(format, 0x00ff00)) * (of.green << 8)) >> 24;

	/* Each channel is widened to eight bits by repeating its top ones. */
	red = (word >> 8 & lanes(format, 0xf8)) | (word >> 13 & lanes(format, 0x07));
	green = (word >> 3 & lanes(format, 0xfc)) | (word >> 9 & lanes(format, 0x03));
	blue = (word << 3 & lanes(format, 0xf8)) | (word >> 2 & lanes(format, 0x07));

	return (of.red * red + of.green * green + of.blue * blue) >> 8;
}

/* 0x80 in the lane of each lit pixel. For XRGB8888 it may be in the byte of any channel. */
static __always_inline u64 lit_lanes(const u8 *pixels, int first_bit, struct weights weights,
				     u64 dither, enum pmoled_format format,
				     enum pmoled_conversion conversion)
{
	u64 word, top = lanes(format, 0x80);

	if (pixel_bits(format) == 1) {
		unsigned int next = first_bit ? pixels[1] : 0;
		u8 byte = format == PMOLED_R1 ? (pixels[0] << 8 | next) >> (8 - first_bit) :
						(next << 8 | pixels[0]) >> first_bit;

		/* The product has the byte's bits at the tops of the lanes, the highest first. */
		word = byte * 0x8040201008040201ULL & top;
		return format == PMOLED_R1 ? word : swab64(word);
	}

	word = pmoled_load_word(pixels);
	if (conversion == PMOLED_DITHER)
		return ((luma(word, weights, format) >> 1 & lanes(format, 0x7f)) + dither) & top;
	if (conversion == PMOLED_LUMA || format == PMOLED_R8)
		return luma(word, weights, format) & top;
	if (format == PMOLED_RGB565)
		return (word >> 8 | word >> 3 | word << 3) & top;

	return word & lanes(format, 0x808080);
}

/* Store the byte that each lane has gathered. */
static __always_inline void store_lanes(u8 *out, u64 word, enum pmoled_format format)
{
	if (format == PMOLED_XRGB8888) {
		word |= word >> 16;
		word |= word >> 8;
		out[0] = word;
		out[1] = word >> 32;
	} else if (format == PMOLED_RGB565) {
		out[0] = word;
		out[1] = word >> 16;
		out[2] = word >> 32;
		out[3] = word >> 48;
	} else {
		pmoled_store_word(out, word);
	}
}

/* Shift row @y of the first of @tiles into the bytes that the lanes of @columns gather. */
static __always_inline void read_row(u64 *columns, const struct tile_reader *reader,
				     struct tiles tiles, int y, enum pmoled_format format,
				     enum pmoled_conversion conversion)
{
	const u8 *row = tiles.pixels + y * tiles.pitch;
	int x;

#pragma GCC unroll 4
	for (x = 0; x < lane_bits(format) / 8; x++)
		columns[x] = columns[x] >> 1 |
			     lit_lanes(row + 8 * x, tiles.first_bit, reader->weights,
				       reader->dither[y][x], format, conversion);
}

/* Inlined for each format and conversion, so that the loops have nothing to choose. */
static __always_inline void read_tiles_as(u8 *out, const struct tile_reader *reader,
					  struct tiles tiles, enum pmoled_format format,
					  enum pmoled_conversion conversion)
{
	int x, y, words = lane_bits(format) / 8;

	for (; tiles.count--; tiles.pixels += tiles.count ? tiles.step : 0, out += 8) {
		u64 columns[ROW_WORDS] = { 0 };

		/* With eight rows of products under way at once, the registers would run out. */
		if (conversion == PMOLED_BRIGHTEST) {
#pragma GCC unroll 8
			for (y = 0; y < 8; y++)
				read_row(columns, reader, tiles, y, format, conversion);
		} else {
			for (y = 0; y < 8; y++)
				read_row(columns, reader, tiles, y, format, conversion);
		}
#pragma GCC unroll 4
		for (x = 0; x < words; x++)
			store_lanes(out + 8 / words * x, columns[x], format);
	}
}

static __always_inline void read_colour_tiles(u8 *out, const struct tile_reader *reader,
					      struct tiles tiles, enum pmoled_format format)
{
	if (reader->conversion == PMOLED_BRIGHTEST)
		read_tiles_as(out, reader, tiles, format, PMOLED_BRIGHTEST);
	else if (reader->conversion == PMOLED_LUMA)
		read_tiles_as(out, reader, tiles, format, PMOLED_LUMA);
	else
		read_tiles_as(out, reader, tiles, format, PMOLED_DITHER);
}

/* Make eight bytes of each tile, as it lies in the picture. */
static void read_tiles(u8 *out, const struct tile_reader *reader, struct tiles tiles)
{
	switch (reader->src->format) {
	case PMOLED_XRGB8888:
		read_colour_tiles(out, reader, tiles, PMOLED_XRGB8888);
		break;
	case PMOLED_RGB565:
		read_colour_tiles(out, reader, tiles, PMOLED_RGB565);
		break;
	case PMOLED_R8:
		read_colour_tiles(out, reader, tiles, PMOLED_R8);
		break;
	case PMOLED_R1:
		read_tiles_as(out, reader, tiles, PMOLED_R1, PMOLED_BRIGHTEST);
		break;
	case PMOLED_R1_LOW_BIT_FIRST:
		read_tiles_as(out, reader, tiles, PMOLED_R1_LOW_BIT_FIRST, PMOLED_BRIGHTEST);
		break;
	}
}

/* For tiles that lie a multiple of eight pixels from @corner. */
static void prepare_dither(struct tile_reader *reader, struct corner corner)
{
	int x, y, bits = lane_bits(reader->src->format);

	for (y = 0; y < 8; y++) {
		for (x = 0; x < 8; x++) {
			/* A pixel is lit from a brightness of four times its place, plus two. */
			u64 lift = 0x7f - 2 * dither_order[(corner.y + y) & 7][(corner.x + x) & 7];

			reader->dither[y][x * bits / 64] |= lift << x * bits % 64;
		}
	}
}

/* The corner of the tile that shows from @column on in @page. */
static struct corner corner_in_picture(const struct pmoled_orientation *orient, int column,
				       int page)
{
	struct corner corner = { column + 7 * orient->flip_x, page * 8 + 7 * orient->flip_y };

	pmoled_point_in_picture(orient, &corner.x, &corner.y);

	return corner;
}

/* Convert @count tiles that lie wholly in the damage, from @corner on along a page. */
static void convert_whole_tiles(u8 *out, const struct tile_reader *reader, struct corner corner,
				int count)
{
	const struct pmoled_orientation *orient = reader->orient;
	const struct pmoled_source *src = reader->src;
	int bits = pixel_bits(src->format), start = (src->x + corner.x) * bits;
	long step = orient->transpose ? 8 * (long)src->pitch : bits;

	read_tiles(out, reader, (struct tiles){
		.pixels = src->pixels + (src->y + corner.y) * src->pitch + start / 8,
		.first_bit = start % 8,
		.pitch = src->pitch,
		.step = orient->flip_x ? -step : step,
		.count = count,
	});
	pmoled_turn_tiles(out, count, orient);
}

/* Convert a tile of which only what lies in the damage may be read. The rest comes out wrong. */
static void convert_part_of_tile(u8 *out, struct tile_reader *reader, struct corner corner)
{
	const struct pmoled_source *src = reader->src;
	const struct pmoled_rect damage = reader->damage;
	int bits = pixel_bits(src->format), start = (src->x + corner.x) * bits;
	int first = (src->x + max(corner.x, damage.x)) * bits / 8;
	int end = ((src->x + min(corner.x + 8, damage.x + damage.width)) * bits + 7) / 8;
	int y, bottom = min(corner.y + 8, damage.y + damage.height);

	for (y = max(corner.y, damage.y); y < bottom; y++)
		memcpy(reader->copy[y - corner.y] + first - (start >> 3),
		       src->pixels + (src->y + y) * src->pitch + first, end - first);

	read_tiles(out, reader, (struct tiles){
		.pixels = reader->copy[0],
		.first_bit = start & 7,
		.pitch = sizeof(reader->copy[0]),
		.count = 1,
	});
	pmoled_turn_tiles(out, 1, reader->orient);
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
	int page = glass.y / 8, right = glass.x + glass.width, bottom = glass.y + glass.height;
	struct tile_reader reader = {
		.src = src, .orient = orient, .damage = damage, .conversion = conversion,
		.weights = { .red = 77, .green = 150, .blue = 29 },
	};

	if (conversion == PMOLED_DITHER)
		prepare_dither(&reader, corner_in_picture(orient, glass.x, page));

	for (; page * 8 < bottom; page++) {
		u8 *out = frame + page * orient->glass_width;
		u8 tile[8], mask = pmoled_row_mask(page, glass.y, bottom);
		int i, x, whole = mask == 0xff ? glass.width / 8 : 0;

		if (whole)
			convert_whole_tiles(out + glass.x, &reader,
					    corner_in_picture(orient, glass.x, page), whole);

		for (x = glass.x + 8 * whole; x < right; x += 8) {
			convert_part_of_tile(tile, &reader, corner_in_picture(orient, x, page));
			for (i = 0; i < 8 && x + i < right; i++)
				out[x + i] ^= (out[x + i] ^ tile[i]) & mask;
		}
	}
}
