/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_TEXT_COLORS_H
#define PMOLED_TEXT_COLORS_H

/*
 * How the console's 16 colours become lit and dark. They are numbered as on VGA:
 * 1 is blue, 2 green, 4 red and 8 bright.
 */

#include "../base.h"

/*
 * Green, cyan, brown and white are lit. Menus mark their choice in red or blue on
 * white, so it stands out. The text's colour has no say, as an erased cell has none.
 */
static inline bool pmoled_background_is_lit(unsigned int background)
{
	return background & 2;
}

/* Text is the opposite of its background, unless it was hidden in that very colour. */
static inline bool pmoled_text_is_lit(unsigned int text, unsigned int background)
{
	return pmoled_background_is_lit(background) == (text == background);
}

#endif
