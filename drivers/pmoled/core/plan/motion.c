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
/* A start line that saves nothing on this many samples is not tried on the rest. */
#define FIRST_LOOK	3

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

/* A changed column of a chip that scans its 64 rows, as RAM has it and as the frame does. */
struct column_sample {
	u64 have;
	u64 want;
};

static struct column_sample sample_column(const struct pmoled_chip *chip, const u8 *frame,
					  unsigned int x)
{
	const struct pmoled_panel *panel = chip->panel;

	return (struct column_sample){
		.have = read_column(chip->ram + panel->column_offset + x,
				    panel->controller->columns, 8),
		.want = read_column(frame + x, panel->width, pmoled_panel_pages(panel)),
	};
}

/* How many bytes of @count samples, fewer than 32, would be written under start line @line. */
static __always_inline unsigned int bytes_to_write(const struct column_sample *sample,
						   unsigned int count, u64 visible_rows,
						   unsigned int line)
{
	u64 visible = rotate(visible_rows, line);
	u64 flags = 0;

#pragma GCC unroll 4
	for (; count--; sample++)
		flags += pmoled_flag_nonzero_bytes((rotate(sample->want, line) ^ sample->have) &
						   visible);

	return pmoled_sum_of_bytes(flags);
}

/* A bit for each other start line that saves an eighth on the first few samples. */
static u64 promising_lines(const struct column_sample *sample, u64 visible_rows,
			   unsigned int present)
{
	unsigned int line, now = bytes_to_write(sample, FIRST_LOOK, visible_rows, present);
	u64 lines = 0;

	for (line = 0; line < 64; line++)
		if (bytes_to_write(sample, FIRST_LOOK, visible_rows, line) <= now - now / 8)
			lines |= 1ULL << line;

	return lines & ~(1ULL << present);
}

/* For chips that scan their 64 rows: a column of RAM is one word. */
static unsigned int guess_row(const struct pmoled_chip *chip, const u8 *frame)
{
	const struct pmoled_panel *panel = chip->panel;
	u64 lines = ~0ULL, visible_rows = ~0ULL >> (64 - panel->height);
	unsigned int i, line, count = 0, samples, least = 0, best = chip->start_line;
	struct column_sample sample[SAMPLES];
	struct pmoled_range run = { 0, -1 };
	u8 changed[PMOLED_MAX_COLUMNS];
	int x;

	while (pmoled_line_run(&chip->plan.changes.any, run.last + 1, 0, &run))
		for (x = run.first; x <= run.last; x++)
			changed[count++] = x - panel->column_offset;

	samples = count < SAMPLES ? count : SAMPLES;
	for (i = 0; i < samples && lines; i++) {
		sample[i] = sample_column(chip, frame, changed[sample_index(i, samples, count)]);
		if (i == FIRST_LOOK)
			lines = promising_lines(sample, visible_rows, best);
	}
	if (!lines)
		return best;

	for (i = 0; i < samples; i++)
		least += bytes_to_write(&sample[i], 1, visible_rows, best);
	least -= least / 4;
	for (line = 0; lines; line++, lines >>= 1) {
		unsigned int score = 0;

		if (!(lines & 1))
			continue;

		for (i = 0; i < samples && score < least; i++)
			score += bytes_to_write(&sample[i], 1, visible_rows, line);
		if (score < least) {
			least = score;
			best = line;
		}
	}

	return best;
}

/* A 1 in each of eight bytes that has changed, but for dark ones, which match almost anywhere. */
static inline u64 worth_sampling(const struct pmoled_chip *chip, unsigned int at)
{
	u64 want = pmoled_load_word(chip->next + at);

	return pmoled_flag_nonzero_bytes(want) &
	       pmoled_flag_nonzero_bytes(want ^ pmoled_load_word(chip->ram + at));
}

/* Count a miss for each move of the start line under which RAM would not have byte @at. */
static void count_misses(u8 *misses, const struct pmoled_chip *chip, unsigned int at)
{
	unsigned int move, columns = chip->panel->controller->columns, column = at & (columns - 1);
	u64 want = PMOLED_EACH_BYTE(chip->next[at]);
	u8 have[PMOLED_MAX_COLUMNS];

	memcpy(have, chip->ram + at, columns - column);
	memcpy(have + columns - column, chip->ram + at - column, column);
	for (move = 0; move < columns; move += 8)
		pmoled_store_word(misses + move,
				  pmoled_load_word(misses + move) +
				  pmoled_flag_nonzero_bytes(pmoled_load_word(have + move) ^ want));
}

/* For chips that scan their columns, which are a power of two: the samples are changed bytes. */
static unsigned int guess_column(const struct pmoled_chip *chip)
{
	const struct pmoled_controller *ctl = chip->panel->controller;
	unsigned int at, move, count = 0, samples = 0, seen = 0, least, best = 0;
	unsigned int size = ctl->columns * ctl->pages;
	u8 misses[PMOLED_MAX_COLUMNS] = { 0 };

	for (at = 0; at < size; at += 8)
		count += pmoled_sum_of_bytes(worth_sampling(chip, at));

	/* Spread the samples evenly over those bytes. Most words hold none, and are passed over. */
	for (at = 0; at < size; at += 8) {
		u64 flags = worth_sampling(chip, at);
		unsigned int nth = seen;

		seen += pmoled_sum_of_bytes(flags);
		for (; seen * 2 * SAMPLES > samples * count && flags; flags &= flags - 1, nth++) {
			if (nth * 2 * SAMPLES >= samples * count) {
				count_misses(misses, chip, at + __ffs64(flags) / 8);
				samples++;
			}
		}
	}

	least = samples - samples / 4;
	for (move = 1; move < ctl->columns; move++) {
		if (misses[move] < least) {
			least = misses[move];
			best = move;
		}
	}

	return (chip->start_line + best) & (ctl->columns - 1);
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
