// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Finding movement
 *
 * When a picture has moved along the axis that the chip scans, most of it is
 * in RAM already and a new start line shows it. To plan all 64 or 128 start
 * lines would take more time than the bus does, so each is scored on a sample
 * of what changed. The result is a guess: the caller plans it in full, and the
 * picture is right whatever is chosen.
 */

#include "motion.h"

#define SAMPLES		32
/* Samples after which a start line that has gained nothing is dropped. */
#define FIRST_LOOK	4

/* Spread the samples over @count things, so that the first few are spread too. */
static unsigned int sample_index(unsigned int i, unsigned int samples, unsigned int count)
{
	/* A prime above SAMPLES has no factor in common with @samples. */
	return i * 43 % samples * count / samples;
}

static u64 read_column(const u8 *bytes, unsigned int stride, unsigned int pages)
{
	u64 column = 0;

	while (pages--)
		column = column << 8 | bytes[pages * stride];

	return column;
}

static u64 rotate(u64 column, unsigned int rows)
{
	return column << rows | column >> (-rows & 63);
}

static unsigned int nonzero_bytes(u64 value)
{
	const u64 low = 0x7f7f7f7f7f7f7f7fULL;

	value = (((value & low) + low) | value) >> 7 & 0x0101010101010101ULL;
	return value * 0x0101010101010101ULL >> 56;
}

/* For chips that scan their 64 rows: a column of RAM is one word. */
static unsigned int guess_row(const struct pmoled_chip *chip, const u8 *frame)
{
	const struct pmoled_panel *panel = chip->panel;
	const struct pmoled_controller *ctl = panel->controller;
	unsigned int i, x, line, count = 0, samples, now = 0, first_look = 0, least;
	u64 have[SAMPLES], want[SAMPLES], visible = ~0ULL >> (64 - panel->height);
	unsigned int best = chip->start_line;
	u8 changed[PMOLED_MAX_COLUMNS];

	for (x = 0; x < panel->width; x++)
		if (pmoled_line_test(&chip->plan.changes.any, panel->column_offset + x))
			changed[count++] = x;

	samples = count < SAMPLES ? count : SAMPLES;
	for (i = 0; i < samples; i++) {
		x = changed[sample_index(i, samples, count)];
		have[i] = read_column(chip->ram + panel->column_offset + x, ctl->columns, 8);
		want[i] = read_column(frame + x, panel->width, pmoled_panel_pages(panel));
		now += nonzero_bytes((rotate(want[i], best) ^ have[i]) & rotate(visible, best));
		if (i < FIRST_LOOK)
			first_look = now;
	}

	least = now - now / 4;
	for (line = 0; line < 64; line++) {
		u64 mask = rotate(visible, line);
		unsigned int score = 0;

		for (i = 0; i < samples && score < least; i++) {
			if (i == FIRST_LOOK && score > first_look - first_look / 8)
				break;
			score += nonzero_bytes((rotate(want[i], line) ^ have[i]) & mask);
		}
		if (i == samples && score < least) {
			least = score;
			best = line;
		}
	}

	return best;
}

/* For chips that scan their columns: the samples are changed bytes. */
static unsigned int guess_column(const struct pmoled_chip *chip)
{
	const struct pmoled_controller *ctl = chip->panel->controller;
	unsigned int i, at, move, count = 0, samples = 0, seen = 0, least, best = 0;
	unsigned int size = ctl->columns * ctl->pages, wrap = ctl->columns - 1;
	u16 place[2 * SAMPLES];

	/* A dark byte would match almost anywhere. */
	for (at = 0; at < size; at++)
		count += chip->next[at] && chip->next[at] != chip->ram[at];
	for (at = 0; at < size; at++)
		if (chip->next[at] && chip->next[at] != chip->ram[at] &&
		    seen++ * 2 * SAMPLES >= samples * count)
			place[samples++] = at;

	least = samples - samples / 4;
	for (move = 1; move <= wrap; move++) {
		unsigned int score = 0;

		for (i = 0; i < samples && score < least; i++) {
			at = (place[i] & ~wrap) | ((place[i] + move) & wrap);
			score += chip->ram[at] != chip->next[place[i]];
		}
		if (score < least) {
			least = score;
			best = move;
		}
	}

	return (chip->start_line + best) & wrap;
}

/**
 * pmoled_guess_start_line - find a start line under which less must be written
 * @chip: has a start line; its scratch holds @frame and its changes under the present one
 * @frame: the picture wanted
 *
 * Return: the most promising start line, which may be the present one.
 */
unsigned int pmoled_guess_start_line(const struct pmoled_chip *chip, const u8 *frame)
{
	if (chip->panel->controller->flags & PMOLED_SCANS_COLUMNS)
		return guess_column(chip);

	return guess_row(chip, frame);
}
