/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CONVERT_H
#define PMOLED_CONVERT_H

#include "orientation.h"

/* As the DRM formats of the same names. */
enum pmoled_format {
	PMOLED_XRGB8888,
	PMOLED_RGB565,
	PMOLED_R8,
	PMOLED_R1,
	/* Not a DRM format: as R1, with the leftmost pixel in the lowest bit. */
	PMOLED_R1_LOW_BIT_FIRST,
};

/* The values are those of DRM_PMOLED_CONVERT_*. */
enum pmoled_conversion {
	PMOLED_BRIGHTEST,
	PMOLED_LUMA,
	PMOLED_DITHER,
};

/**
 * struct pmoled_source - a framebuffer to read
 * @pixels: its first row; need not be aligned
 * @pitch: bytes from one row to the next
 * @format: its format
 * @x: column at which the picture starts
 * @y: row at which the picture starts
 */
struct pmoled_source {
	const u8 *pixels;
	size_t pitch;
	enum pmoled_format format;
	int x;
	int y;
};

void pmoled_convert(u8 *frame, const struct pmoled_orientation *orient,
		    const struct pmoled_source *src,
		    struct pmoled_rect damage, enum pmoled_conversion conversion);

#endif
