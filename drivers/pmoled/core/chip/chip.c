// SPDX-License-Identifier: GPL-2.0-only
/* Brings a chip from what it is known to hold to what it is wanted to show. */

#include "../pixels/blit.h"
#include "chip.h"
#include "../plan/motion.h"
#include "../tables/opcodes.h"

/* On an adapter that takes a byte at a time, smaller pieces would be mostly addresses. */
#define MIN_REWRITE_BYTES	16U

void pmoled_chip_init(struct pmoled_chip *chip, const struct pmoled_panel *panel,
		      const struct pmoled_link *link)
{
	chip->panel = panel;
	chip->link = link;
	chip->start_line = 0;
	chip->scroll_area_changed = false;
	pmoled_chip_forget(chip);
}

/* The start line keeps its value, so that rewriting a healthy chip moves nothing on the glass. */
void pmoled_chip_forget(struct pmoled_chip *chip)
{
	chip->contrast = PMOLED_UNKNOWN;
	chip->invert = PMOLED_UNKNOWN;
	chip->start_line_known = false;
	chip->ram_known = false;
	memset(&chip->hw_scroll, 0, sizeof(chip->hw_scroll));
	pmoled_pointer_forget(&chip->pointer, PMOLED_MODE_UNKNOWN);
}

static unsigned int ram_bytes(const struct pmoled_chip *chip)
{
	return chip->panel->controller->columns * chip->panel->controller->pages;
}

/* Make the RAM that shows @frame from start line @line. Hidden RAM stays as it is. */
static void lay_out(struct pmoled_chip *chip, const u8 *frame, int line)
{
	const struct pmoled_panel *panel = chip->panel;
	const struct pmoled_controller *ctl = panel->controller;
	struct pmoled_surface ram = { chip->next, ctl->columns, ctl->pages * 8 };
	struct pmoled_rect all = { 0, 0, panel->width, panel->height };
	int x = panel->column_offset;

	if (chip->ram_known)
		memcpy(chip->next, chip->ram, ram_bytes(chip));
	else
		memset(chip->next, 0, ram_bytes(chip));

	/* The second copy is the part that wraps round the end of RAM. */
	if (ctl->flags & PMOLED_SCANS_COLUMNS) {
		pmoled_blit(&ram, x + line, 0, frame, all.width, all);
		pmoled_blit(&ram, x + line - ram.width, 0, frame, all.width, all);
	} else {
		pmoled_blit(&ram, x, line, frame, all.width, all);
		pmoled_blit(&ram, x, line - ram.height, frame, all.width, all);
	}
}

static bool find_changes(struct pmoled_chip *chip, const u8 *frame, unsigned int line)
{
	lay_out(chip, frame, line);
	return pmoled_changes_find(&chip->plan.changes, chip->panel->controller,
				   chip->ram, chip->next);
}

/* Plan only what differs under start line @line. */
static unsigned int plan_changes(struct pmoled_chip *chip, const struct pmoled_ram_writer *writer,
				 const u8 *frame, unsigned int line)
{
	if (find_changes(chip, frame, line))
		pmoled_plan_choose(&chip->plan, writer);
	else
		chip->plan.cost = 0;

	return chip->plan.cost;
}

/* Plan every byte of the first @pages pages, from @column for @width. */
static unsigned int plan_block(struct pmoled_chip *chip, const struct pmoled_ram_writer *writer,
			       int column, int width, int pages)
{
	pmoled_changes_fill(&chip->plan.changes,
			    (struct pmoled_range){ column, column + width - 1 },
			    (struct pmoled_range){ 0, pages - 1 });
	pmoled_plan_choose(&chip->plan, writer);

	return chip->plan.cost;
}

void pmoled_send_start_line(const struct pmoled_controller *ctl, struct pmoled_wire *wire,
			    unsigned int line)
{
	if (ctl->flags & PMOLED_SCANS_COLUMNS)
		pmoled_send(wire, OP_SH1107_START_LINE, line);
	else
		pmoled_send(wire, OP_START_LINE | line);
}

static unsigned int start_line_cost(const struct pmoled_chip *chip, unsigned int line)
{
	struct pmoled_wire wire = { .link = chip->link };

	if (line != chip->start_line)
		pmoled_send_start_line(chip->panel->controller, &wire, line);

	return wire.cost;
}

/*
 * Scattered changes, or a picture that straddles one more page than it needs,
 * can cost more than the whole picture in its plain place. Returns the start
 * line of the plan that it leaves.
 */
static unsigned int plan_at_most_whole(struct pmoled_chip *chip,
				       const struct pmoled_ram_writer *writer,
				       const u8 *frame, unsigned int line)
{
	const struct pmoled_panel *panel = chip->panel;
	unsigned int plain = pmoled_panel_fills_ram(panel) ? chip->start_line : 0;
	unsigned int cost = chip->plan.cost + start_line_cost(chip, line);

	if (cost <= pmoled_link_cost(chip->link, pmoled_frame_bytes(panel)))
		return line;

	chip->saved_plan = chip->plan;
	if (plan_block(chip, writer, panel->column_offset, panel->width,
		       pmoled_panel_pages(panel)) +
	    start_line_cost(chip, plain) >= cost) {
		chip->plan = chip->saved_plan;
		return line;
	}

	if (plain != line)
		lay_out(chip, frame, plain);

	return plain;
}

/* Plan the way from known RAM to @frame, and return the start line that it needs. */
static unsigned int plan_update(struct pmoled_chip *chip, const struct pmoled_ram_writer *writer,
				const u8 *frame)
{
	unsigned int line = chip->start_line, guess = line;
	unsigned int cost = plan_changes(chip, writer, frame, line);

	if (cost && pmoled_can_move_start_line(chip->panel->controller))
		guess = pmoled_guess_start_line(chip, frame);

	if (guess != line) {
		chip->saved_plan = chip->plan;
		/*
		 * Move the start line only if that halves the cost, as still
		 * content jumps while RAM is rewritten.
		 */
		if (plan_changes(chip, writer, frame, guess) +
		    start_line_cost(chip, guess) <= cost / 2) {
			line = guess;
		} else {
			chip->plan = chip->saved_plan;
			lay_out(chip, frame, line);
		}
	}

	return plan_at_most_whole(chip, writer, frame, line);
}

static void show_frame(struct pmoled_chip *chip, struct pmoled_wire *wire, const u8 *frame,
		       bool for_hw_scroll)
{
	const struct pmoled_controller *ctl = chip->panel->controller;
	struct pmoled_ram_writer writer = { chip->panel, &chip->pointer, wire, chip->next };
	unsigned int line = for_hw_scroll ? 0 : chip->start_line;

	if (!chip->ram_known) {
		lay_out(chip, frame, line);
		plan_block(chip, &writer, 0, ctl->columns, ctl->pages);
	} else if (for_hw_scroll) {
		plan_changes(chip, &writer, frame, line);
	} else {
		line = plan_update(chip, &writer, frame);
	}

	if (chip->plan.cost) {
		pmoled_plan_write(&chip->plan, &writer);
		memcpy(chip->ram, chip->next, ram_bytes(chip));
		chip->ram_known = true;
	}

	/* Last, so that what leaves at one edge is never seen at the other. */
	if (pmoled_has_start_line(ctl) && (line != chip->start_line || !chip->start_line_known))
		pmoled_send_start_line(ctl, wire, line);
	chip->start_line = line;
	chip->start_line_known = true;
}

static void show_contrast_and_invert(struct pmoled_chip *chip, struct pmoled_wire *wire,
				     const struct pmoled_chip_target *target)
{
	int contrast = max(target->contrast, chip->panel->controller->min_contrast);

	if (chip->contrast != contrast)
		pmoled_send(wire, OP_CONTRAST, contrast);
	if (chip->invert != target->invert)
		pmoled_send(wire, target->invert ? OP_INVERSE : OP_NORMAL);
	chip->contrast = contrast;
	chip->invert = target->invert;
}

static int flush_or_forget(struct pmoled_chip *chip, struct pmoled_wire *wire)
{
	int ret = pmoled_wire_flush(wire);

	if (ret)
		pmoled_chip_forget(chip);

	return ret;
}

/**
 * pmoled_chip_show - send what it takes for the chip to show a target
 * @chip: the chip
 * @target: what to show. A running hardware scroll goes on if it and the frame are as before.
 *
 * Return: 0, or the link's error.
 */
int pmoled_chip_show(struct pmoled_chip *chip, const struct pmoled_chip_target *target)
{
	bool for_hw_scroll = pmoled_is_moving(&target->hw_scroll.movement);
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	show_contrast_and_invert(chip, &wire, target);

	if (pmoled_is_moving(&chip->hw_scroll.movement)) {
		if (pmoled_hw_scroll_same(&chip->hw_scroll, &target->hw_scroll) &&
		    !find_changes(chip, target->frame, 0))
			return flush_or_forget(chip, &wire);

		pmoled_hw_scroll_stop(chip->panel, &wire);
		chip->ram_known = false;
		chip->start_line_known = false;
	}

	if (chip->scroll_area_changed && !target->hw_scroll.movement.dy) {
		pmoled_hw_scroll_reset_area(chip->panel, &wire);
		chip->scroll_area_changed = pmoled_wire_flush(&wire) != 0;
	}

	show_frame(chip, &wire, target->frame, for_hw_scroll);

	if (for_hw_scroll)
		pmoled_hw_scroll_start(&target->hw_scroll, chip->panel, &wire);
	chip->hw_scroll = target->hw_scroll;
	if (target->hw_scroll.movement.dy)
		chip->scroll_area_changed = true;

	return flush_or_forget(chip, &wire);
}

/**
 * pmoled_chip_rewrite_ram - send one message's worth of RAM again, as it is known to be
 * @chip: shows a target, with no hardware scroll
 * @offset: the byte to start at; gets the byte to go on with, or 0 after the last
 *
 * Return: 0, or the link's error.
 */
int pmoled_chip_rewrite_ram(struct pmoled_chip *chip, unsigned int *offset)
{
	int columns = chip->panel->controller->columns;
	int page = *offset / columns, column = *offset % columns;
	struct pmoled_wire wire = pmoled_chip_wire(chip);
	struct pmoled_ram_writer writer = { chip->panel, &chip->pointer, &wire, chip->ram };
	int len = max(chip->link->max_payload, MIN_REWRITE_BYTES);

	len = min(len, columns - column);
	pmoled_changes_fill(&chip->plan.changes, (struct pmoled_range){ column, column + len - 1 },
			    (struct pmoled_range){ page, page });
	pmoled_plan_choose(&chip->plan, &writer);
	pmoled_plan_write(&chip->plan, &writer);
	*offset = (*offset + len) % ram_bytes(chip);

	return flush_or_forget(chip, &wire);
}

/* Point at a byte of RAM, in page mode, for a read that will move the pointer on. */
int pmoled_chip_seek(struct pmoled_chip *chip, unsigned int page, unsigned int column)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);
	struct pmoled_ram_writer writer = { chip->panel, &chip->pointer, &wire, chip->ram };

	pmoled_ram_set_mode(&writer, PMOLED_MODE_PAGE);
	pmoled_ram_seek(&writer, page, column);
	pmoled_pointer_forget(&chip->pointer, PMOLED_MODE_PAGE);

	return flush_or_forget(chip, &wire);
}

/* Fill a page of RAM, hidden columns too. The next pmoled_chip_show() undoes it. */
int pmoled_chip_write_page(struct pmoled_chip *chip, unsigned int page, const u8 *bytes)
{
	int columns = chip->panel->controller->columns;
	struct pmoled_wire wire = pmoled_chip_wire(chip);
	struct pmoled_ram_writer writer = { chip->panel, &chip->pointer, &wire, chip->ram };

	memcpy(chip->ram + page * columns, bytes, columns);
	pmoled_ram_set_mode(&writer, PMOLED_MODE_PAGE);
	pmoled_ram_write_along(&writer, page, (struct pmoled_range){ 0, columns - 1 });

	return flush_or_forget(chip, &wire);
}
