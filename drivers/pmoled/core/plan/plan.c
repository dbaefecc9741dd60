// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Planning
 *
 * Moving the chip's pointer takes a command message and a new data message, so
 * it is often cheaper to send a few bytes that have not changed. Each address
 * mode has its own way to cover the changes: runs along pages, runs down
 * columns, or rectangles. Every way that the chip has is written to a wire that
 * only counts, and the cheapest is then written for real by the same code.
 */

#include "plan.h"

/*
 * How many data bytes cost as much as moving the pointer with @commands command
 * bytes. A gap up to that long is cheaper to write than to skip. The cost of data
 * includes the extra messages that the length limit cuts it into.
 */
static int seek_cost_in_bytes(const struct pmoled_link *link, unsigned int commands)
{
	unsigned int most = link->max_payload;

	return (pmoled_link_cost(link, commands) * most + link->message_cost * (most - 1)) /
	       (link->byte_cost * most + link->message_cost);
}

static void write_along(const struct pmoled_plan *plan, const struct pmoled_ram_writer *writer)
{
	const struct pmoled_link *link = writer->wire->link;
	const int max_gap[] = { seek_cost_in_bytes(link, 1), seek_cost_in_bytes(link, 2) };
	int i, pages = writer->panel->controller->pages;
	/* The page that the pointer is on needs no page command. */
	int start = max(writer->pointer->page, 0);

	for (i = start; i < start + pages; i++) {
		int page = i < pages ? i : i - pages;
		const struct pmoled_line *line = &plan->changes.page[page];
		struct pmoled_range run, next;

		if (!pmoled_line_run(line, 0, max_gap[0], &run))
			continue;

		while (pmoled_line_run(line, run.last + 1, max_gap[0], &next)) {
			int at = run.last + 1;
			int commands = pmoled_ram_seek_bytes(writer, run.first, at, next.first);

			if (next.first - at > max_gap[commands - 1]) {
				pmoled_ram_write_along(writer, page, run);
				run.first = next.first;
			}
			run.last = next.last;
		}
		pmoled_ram_write_along(writer, page, run);
	}
}

/* Vertical mode has to seek between any two columns, which rules it out for most pictures. */
static unsigned int least_cost_down(const struct pmoled_changes *changes,
				    const struct pmoled_ram_writer *writer)
{
	const struct pmoled_link *link = writer->wire->link;
	unsigned int page, bytes = 0, seeks = pmoled_line_count(&changes->any) - 1;

	for (page = 0; page < writer->panel->controller->pages; page++)
		bytes += pmoled_line_count(&changes->page[page]);

	return (bytes + seeks) * link->byte_cost + 2 * seeks * link->message_cost;
}

static void write_down(const struct pmoled_plan *plan, const struct pmoled_ram_writer *writer,
		       unsigned int cost_to_beat)
{
	const struct pmoled_controller *ctl = writer->panel->controller;
	int max_gap = seek_cost_in_bytes(writer->wire->link,
					 ctl->flags & PMOLED_PAGE_ARGUMENT ? 2 : 1);
	int column, page;

	for (column = 0; column < ctl->columns && writer->wire->cost < cost_to_beat; column++) {
		struct pmoled_range run = { 0, -1 };
		struct pmoled_line line = { { 0 } };

		if (!pmoled_line_test(&plan->changes.any, column))
			continue;

		for (page = 0; page < ctl->pages; page++)
			if (pmoled_line_test(&plan->changes.page[page], column))
				pmoled_line_set(&line, page);
		while (pmoled_line_run(&line, run.last + 1, max_gap, &run))
			pmoled_ram_write_down(writer, column, run);
	}
}

/* A band of neighbouring pages, which is covered by rectangles side by side. */
struct band {
	const struct pmoled_changes *changes;
	struct pmoled_range pages;
	struct pmoled_line any;
	int max_gap;
};

static void band_grow(struct band *band)
{
	pmoled_line_merge(&band->any, &band->changes->page[++band->pages.last]);
}

static struct band band_at(const struct pmoled_plan *plan, int page, int max_gap)
{
	return (struct band){ &plan->changes, { page, page }, plan->changes.page[page], max_gap };
}

/* The next rectangle to the right of @window, no taller than its own changes. */
static __always_inline bool band_next(const struct band *band, struct pmoled_window *window)
{
	const struct pmoled_line *page = band->changes->page;

	if (!pmoled_line_run(&band->any, window->columns.last + 1,
			     band->max_gap / pmoled_range_len(band->pages), &window->columns))
		return false;

	window->pages = band->pages;
	while (!pmoled_line_touches(&page[window->pages.first], window->columns))
		window->pages.first++;
	while (!pmoled_line_touches(&page[window->pages.last], window->columns))
		window->pages.last--;
	window->spare = window->columns.last -
			pmoled_line_last(&page[window->pages.last], window->columns.last);

	return true;
}

/* This is an estimate, as it is not yet known where the band before will leave the pointer. */
static unsigned int band_cost(const struct band *band, const struct pmoled_link *link)
{
	struct pmoled_window window = { .columns.last = -1 };
	int page = band->pages.first;
	unsigned int cost = 0;

	while (band_next(band, &window)) {
		int bytes = pmoled_range_len(window.columns) * pmoled_range_len(window.pages);
		int commands = window.pages.first == page ? 1 : 2;

		cost += pmoled_link_cost(link, commands * PMOLED_WINDOW_COMMAND) +
			pmoled_link_cost(link, bytes - window.spare);
		page = window.spare ? window.pages.last : window.pages.first;
	}

	return cost;
}

/*
 * Whether the changes fill a rectangle as tall as the RAM, but for gaps of up to
 * @max_gap bytes and that many bytes in all at its edges.
 */
static bool is_solid(const struct pmoled_changes *changes, int pages, int max_gap)
{
	struct pmoled_range all, run;
	int page, waste = 0;

	if (!pmoled_line_run(&changes->any, 0, PMOLED_MAX_COLUMNS, &all))
		return false;

	for (page = 0; page < pages && waste <= max_gap; page++) {
		if (!pmoled_line_run(&changes->page[page], 0, max_gap, &run))
			return false;
		waste += pmoled_range_len(all) - pmoled_range_len(run);
	}

	return waste <= max_gap;
}

/* Cut the pages into bands, by dynamic programming from the bottom up. */
static void choose_bands(struct pmoled_plan *plan, const struct pmoled_ram_writer *writer)
{
	const struct pmoled_range whole = { 0, PMOLED_MAX_COLUMNS - 1 };
	const struct pmoled_link *link = writer->wire->link;
	int first, pages = writer->panel->controller->pages;
	int max_gap = seek_cost_in_bytes(link, PMOLED_WINDOW_COMMAND);
	unsigned int rest[PMOLED_MAX_PAGES + 1];

	if (is_solid(&plan->changes, pages, max_gap)) {
		plan->band_end[0] = pages - 1;
		return;
	}

	rest[pages] = 0;
	for (first = pages - 1; first >= 0; first--) {
		struct band band = band_at(plan, first, max_gap);

		plan->band_end[first] = first;
		rest[first] = band_cost(&band, link) + rest[first + 1];
		if (!pmoled_line_touches(&band.any, whole))
			continue;

		while (band.pages.last + 1 < pages) {
			unsigned int cost;

			band_grow(&band);
			if (!pmoled_line_touches(&plan->changes.page[band.pages.last], whole))
				continue;

			cost = band_cost(&band, link) + rest[band.pages.last + 1];
			if (cost <= rest[first]) {
				rest[first] = cost;
				plan->band_end[first] = band.pages.last;
			}
		}
	}
}

/* Each rectangle is held back until the next is known, to leave the pointer ready. */
static void write_windows(const struct pmoled_plan *plan, const struct pmoled_ram_writer *writer)
{
	int page, max_gap = seek_cost_in_bytes(writer->wire->link, PMOLED_WINDOW_COMMAND);
	struct pmoled_window held = { .pages.first = PMOLED_UNKNOWN };

	for (page = 0; page < writer->panel->controller->pages; page = plan->band_end[page] + 1) {
		struct pmoled_window window = { .columns.last = -1 };
		struct band band = band_at(plan, page, max_gap);

		while (band.pages.last < plan->band_end[page])
			band_grow(&band);

		while (band_next(&band, &window)) {
			if (held.pages.first != PMOLED_UNKNOWN)
				pmoled_ram_write_window(writer, &held, window.pages.first);
			held = window;
		}
	}

	/* The next picture tends to change where this one did. */
	if (held.pages.first != PMOLED_UNKNOWN)
		pmoled_ram_write_window(writer, &held, held.pages.first);
}

static void write_in_mode(enum pmoled_mode mode, const struct pmoled_plan *plan,
			  const struct pmoled_ram_writer *writer, unsigned int cost_to_beat)
{
	pmoled_ram_set_mode(writer, mode);
	if (mode == PMOLED_MODE_WINDOW)
		write_windows(plan, writer);
	else if (mode == PMOLED_MODE_VERTICAL)
		write_down(plan, writer, cost_to_beat);
	else
		write_along(plan, writer);
}

static void keep_if_cheaper(enum pmoled_mode mode, struct pmoled_plan *plan,
			    const struct pmoled_ram_writer *writer)
{
	struct pmoled_pointer pointer = *writer->pointer;
	struct pmoled_wire wire = *writer->wire;
	struct pmoled_ram_writer dry_run = { writer->panel, &pointer, &wire, writer->ram };

	wire.buffer = NULL;
	wire.cost = 0;
	write_in_mode(mode, plan, &dry_run, plan->cost);

	if (wire.cost < plan->cost) {
		plan->cost = wire.cost;
		plan->mode = mode;
	}
}

/**
 * pmoled_plan_choose - find the cheapest way to write @plan's changes
 * @plan: has the changes, and gets the rest
 * @writer: where the chip's pointer and the wire stand; neither is changed
 */
void pmoled_plan_choose(struct pmoled_plan *plan, const struct pmoled_ram_writer *writer)
{
	const struct pmoled_controller *ctl = writer->panel->controller;
	enum pmoled_addressing addressing =
		writer->panel->page_mode ? PMOLED_ADDRESS_PAGE : ctl->addressing;

	plan->cost = ~0U;

	/* Video leaves no gap that page mode could skip, so one window is cheapest. */
	if (addressing == PMOLED_ADDRESS_WINDOW &&
	    is_solid(&plan->changes, ctl->pages, seek_cost_in_bytes(writer->wire->link, 1))) {
		plan->band_end[0] = ctl->pages - 1;
		keep_if_cheaper(PMOLED_MODE_WINDOW, plan, writer);
		return;
	}

	keep_if_cheaper(PMOLED_MODE_PAGE, plan, writer);
	if (addressing == PMOLED_ADDRESS_VERTICAL) {
		if (least_cost_down(&plan->changes, writer) < plan->cost)
			keep_if_cheaper(PMOLED_MODE_VERTICAL, plan, writer);
	} else if (addressing == PMOLED_ADDRESS_WINDOW) {
		choose_bands(plan, writer);
		keep_if_cheaper(PMOLED_MODE_WINDOW, plan, writer);
	}
}

void pmoled_plan_write(const struct pmoled_plan *plan, const struct pmoled_ram_writer *writer)
{
	write_in_mode(plan->mode, plan, writer, ~0U);
}
