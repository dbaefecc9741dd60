// SPDX-License-Identifier: GPL-2.0-only

#include "changes.h"

#define NONE	(PMOLED_LINE_WORDS * 32)

/* A bit for each of up to eight bytes, set where the two differ. */
static __always_inline u32 differing(const u8 *a, const u8 *b, size_t count)
{
	__le64 left = 0, right = 0;

	memcpy(&left, a, count);
	memcpy(&right, b, count);

	/* The product has the eight flags side by side in its top byte. */
	return pmoled_flag_nonzero_bytes(le64_to_cpu(left ^ right)) * 0x0102040810204080ULL >> 56;
}

/**
 * pmoled_changes_find - compare two states of a chip's RAM
 * @changes: gets the bytes that differ
 * @ctl: the controller, whose columns are a multiple of four
 * @have: one state
 * @want: the other
 *
 * Return: whether any byte differs.
 */
bool pmoled_changes_find(struct pmoled_changes *changes, const struct pmoled_controller *ctl,
			 const u8 *have, const u8 *want)
{
	unsigned int page, column, columns = ctl->columns;
	bool found = false;

	memset(changes, 0, sizeof(*changes));
	for (page = 0; page < ctl->pages; page++, have += columns, want += columns) {
		struct pmoled_line *line = &changes->page[page];

		if (!memcmp(have, want, columns))
			continue;

		for (column = 0; column + 8 <= columns; column += 8)
			line->word[column / 32] |=
				differing(have + column, want + column, 8) << column % 32;
		if (column < columns)
			line->word[column / 32] |=
				differing(have + column, want + column, 4) << column % 32;
		pmoled_line_merge(&changes->any, line);
		found = true;
	}

	return found;
}

/* Mark just @columns of @pages. */
void pmoled_changes_fill(struct pmoled_changes *changes, struct pmoled_range columns,
			 struct pmoled_range pages)
{
	int column, page;

	memset(changes, 0, sizeof(*changes));
	for (column = columns.first; column <= columns.last; column++)
		pmoled_line_set(&changes->any, column);
	for (page = pages.first; page <= pages.last; page++)
		changes->page[page] = changes->any;
}

void pmoled_line_merge(struct pmoled_line *line, const struct pmoled_line *other)
{
	int i;

	for (i = 0; i < PMOLED_LINE_WORDS; i++)
		line->word[i] |= other->word[i];
}

/* The first set bit from @from on. */
static inline int next_bit(const struct pmoled_line *line, unsigned int from)
{
	unsigned int i = from / 32;
	u32 word = line->word[i] & ~0U << from % 32;

	while (!word) {
		if (++i == PMOLED_LINE_WORDS)
			return NONE;
		word = line->word[i];
	}

	return i * 32 + __ffs(word);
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
bool pmoled_line_run(const struct pmoled_line *line, int from, int max_gap,
		     struct pmoled_range *run)
{
	int first = next_bit(line, from), end = first, i = first / 32;
	u32 word;

	if (first == NONE)
		return false;

	for (word = line->word[i] & ~0U << first % 32;; word = line->word[i]) {
		while (word) {
			/* Adding its lowest bit carries through a run, to the bit after it. */
			u32 carried = word + (word & -word);

			if (i * 32 + (int)__ffs(word) - end > max_gap)
				goto found;
			end = i * 32 + (carried ? __ffs(carried) : 32);
			word &= carried;
		}
		if (++i == PMOLED_LINE_WORDS)
			break;
	}
found:
	*run = (struct pmoled_range){ first, end - 1 };

	return true;
}

bool pmoled_line_touches(const struct pmoled_line *line, struct pmoled_range range)
{
	return next_bit(line, range.first) <= range.last;
}

/* The last set bit that is not past @limit. There must be one. */
int pmoled_line_last(const struct pmoled_line *line, unsigned int limit)
{
	unsigned int i = limit / 32;
	u32 word = line->word[i] & ~0U >> (31 - limit % 32);

	while (!word)
		word = line->word[--i];

	return i * 32 + fls(word) - 1;
}
