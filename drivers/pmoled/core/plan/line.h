/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_LINE_H
#define PMOLED_LINE_H

/* A row of bits, and the searches in it on which planning spends most of its time. */

#include "ram_writer.h"

/* There are more bits than columns, so a line always ends in a clear one. */
#define PMOLED_LINE_WORDS	(PMOLED_MAX_COLUMNS / PMOLED_LONG_BITS + 1)
#define PMOLED_LINE_END		(PMOLED_LINE_WORDS * PMOLED_LONG_BITS)

/* A bit for each byte of a page, or of a column. */
struct pmoled_line {
	unsigned long word[PMOLED_LINE_WORDS];
};

#ifndef __cplusplus
static inline bool pmoled_line_test(const struct pmoled_line *line, unsigned int bit)
{
	return line->word[bit / PMOLED_LONG_BITS] >> bit % PMOLED_LONG_BITS & 1;
}

static inline void pmoled_line_set(struct pmoled_line *line, unsigned int bit)
{
	line->word[bit / PMOLED_LONG_BITS] |= 1UL << bit % PMOLED_LONG_BITS;
}

static inline void pmoled_line_merge(struct pmoled_line *line, const struct pmoled_line *other)
{
	int i;

	for (i = 0; i < PMOLED_LINE_WORDS; i++)
		line->word[i] |= other->word[i];
}

static inline unsigned int pmoled_line_count(const struct pmoled_line *line)
{
	unsigned int i, count = 0;

	for (i = 0; i < PMOLED_LINE_WORDS; i++)
		count += hweight_long(line->word[i]);

	return count;
}

/* The first bit from @from on that has @value, or PMOLED_LINE_END. */
static __always_inline int pmoled_line_next(const struct pmoled_line *line, unsigned int from,
					    bool value)
{
	unsigned long flip = value ? 0 : ~0UL;
	unsigned int i = from / PMOLED_LONG_BITS;
	unsigned long word = (line->word[i] ^ flip) >> from % PMOLED_LONG_BITS;

	while (!word) {
		if (++i == PMOLED_LINE_WORDS)
			return PMOLED_LINE_END;
		word = line->word[i] ^ flip;
		from = i * PMOLED_LONG_BITS;
	}

	return from + __ffs(word);
}

/* The last set bit that is not past @limit. There must be one. */
static __always_inline int pmoled_line_last(const struct pmoled_line *line, unsigned int limit)
{
	unsigned int i = limit / PMOLED_LONG_BITS;
	unsigned long word = line->word[i] & ~0UL >> ~limit % PMOLED_LONG_BITS;

	while (!word)
		word = line->word[--i];

	return i * PMOLED_LONG_BITS + __fls(word);
}

static inline bool pmoled_line_touches(const struct pmoled_line *line, struct pmoled_range range)
{
	return pmoled_line_next(line, range.first, true) <= range.last;
}

/**
 * pmoled_line_run - find the next run of set bits
 * @line: the bits
 * @from: where to start, at most PMOLED_MAX_COLUMNS
 * @max_gap: a run goes on over this many clear bits
 * @run: gets the run
 *
 * Return: whether there is one.
 */
static __always_inline bool pmoled_line_run(const struct pmoled_line *line, int from, int max_gap,
					    struct pmoled_range *run)
{
	int first = pmoled_line_next(line, from, true), last = first, end;

	if (first == PMOLED_LINE_END)
		return false;

	/* Go straight to the furthest bit within reach, however many gaps lie before it. */
	do {
		end = pmoled_line_next(line, last, false);
		last = pmoled_line_last(line, min(end + max_gap, PMOLED_MAX_COLUMNS));
	} while (last > end);
	*run = (struct pmoled_range){ first, last };

	return true;
}
#endif

#endif
