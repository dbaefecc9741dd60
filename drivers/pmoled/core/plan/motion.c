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

/* How many bytes of @count samples would have to be written under start line @line. */
static __always_inline unsigned int bytes_to_write(const struct column_sample *sample,
						   unsigned int count, u64 visible_rows,
						   unsigned int line)
{
	u64 visible = rotate(visible_rows, line);
	u64 flags = 0;

	for (; count--; sample++)
		flags += pmoled_flag_nonzero_bytes((rotate(sample->want, line) ^ sample->have) &
						   visible);

	/* The product has the sum of all eight bytes in its top one, so @count must be below 32. */
	return flags * 0x0101010101010101ULL >> 56;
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
	unsigned int i, x, line, count = 0, samples, least = 0, best = chip->start_line;
	struct column_sample sample[SAMPLES];
	u8 changed[PMOLED_MAX_COLUMNS];

	for (x = 0; x < panel->width; x++)
		if (pmoled_line_test(&chip->plan.changes.any, panel->column_offset + x))
			changed[count++] = x;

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

/* For chips that scan their columns: the samples are changed bytes. */
static unsigned int guess_column(const struct pmoled_chip *chip)
{
	const struct pmoled_controller *ctl = chip->panel->controller;
	unsigned int i, at, move, count = 0, samples = 0, seen = 0, least, best = 0;
	unsigned int size = ctl->columns * ctl->pages, wrap = ctl->columns - 1;
	u16 place[2 * SAMPLES];

	/* Bytes with no lit pixel are not sampled, as they would match almost anywhere. */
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
