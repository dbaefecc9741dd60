// SPDX-License-Identifier: GPL-2.0-only
/* Hardware scrolling: the Solomon controllers can move a band of the picture by themselves. */

#include "hw_scroll.h"
#include "../tables/opcodes.h"

static bool has_argument(const u8 *arguments, enum pmoled_scroll_argument argument)
{
	return memchr(arguments, argument, PMOLED_MAX_ARGUMENTS);
}

/* Whether the hardware scroll wraps round exactly the band, and moves nothing else. */
static bool can_move(const struct pmoled_panel *panel, const struct pmoled_movement *movement)
{
	const struct pmoled_controller *ctl = panel->controller;
	const struct pmoled_rect *band = &movement->band;
	int left = panel->column_offset + band->x, right = ctl->columns - left - band->width;
	unsigned int bottom = band->y + band->height;

	if (movement->dx) {
		if (band->y % 8 || (bottom % 8 && bottom != panel->height) || band->width < 2)
			return false;
		/*
		 * No sheet says from which side column bounds count under the
		 * segment remap. For a band in the middle it does not matter.
		 */
		if (left != right ||
		    (left && !has_argument(ctl->hw_scroll->sideways, PMOLED_ARG_FIRST_COLUMN)))
			return false;
	}
	if (movement->dy && !has_argument(ctl->hw_scroll->diagonal, PMOLED_ARG_ROWS_PER_STEP))
		return false;

	/* Vertical movement takes in every column. */
	return !movement->dy || (band->width == (int)panel->width && band->height > 1);
}

/**
 * pmoled_hw_scroll_fit - see whether the chip can make a movement by itself
 * @hw_scroll: gets the settings if so, and is zeroed if not
 * @panel: the glass
 * @movement: the movement
 * @speed: thousandths of a pixel a second
 *
 * Return: the chip's nearest speed, or 0 if none is within a quarter of @speed
 * or the result would not be the one asked for.
 */
u32 pmoled_hw_scroll_fit(struct pmoled_hw_scroll *hw_scroll, const struct pmoled_panel *panel,
			 const struct pmoled_movement *movement, u32 speed)
{
	const struct pmoled_hw_scroll_type *type = panel->controller->hw_scroll;
	u32 frame_rate, best = 0, least_error = speed / 4 + 1;
	int interval;

	memset(hw_scroll, 0, sizeof(*hw_scroll));
	if (!pmoled_panel_has_hw_scroll(panel) || !can_move(panel, movement))
		return 0;

	frame_rate = type->osc_khz * 1000000U / pmoled_panel_frame_clocks(panel);

	for (interval = 0; interval < 8; interval++) {
		u32 actual = type->frames[interval] ? frame_rate / type->frames[interval] : 0;
		u32 error = actual > speed ? actual - speed : speed - actual;

		if (actual && error < least_error) {
			least_error = error;
			best = actual;
			hw_scroll->movement = *movement;
			hw_scroll->interval = interval;
		}
	}

	return best;
}

static u8 argument_value(const struct pmoled_hw_scroll *hw_scroll, const struct pmoled_panel *panel,
			 enum pmoled_scroll_argument which)
{
	const struct pmoled_movement *movement = &hw_scroll->movement;
	const struct pmoled_rect *band = &movement->band;

	switch (which) {
	case PMOLED_ARG_COLUMNS_PER_STEP:
		return movement->dx != 0;
	case PMOLED_ARG_FIRST_PAGE:
		return band->y / 8;
	case PMOLED_ARG_LAST_PAGE:
		return (band->y + band->height - 1) / 8;
	case PMOLED_ARG_INTERVAL:
		return hw_scroll->interval;
	case PMOLED_ARG_ROWS_PER_STEP:
		/* The chip only scrolls up. To go one row down, go up by all rows but one. */
		return movement->dy < 0 ? 1 : band->height - 1;
	case PMOLED_ARG_FIRST_COLUMN:
		return panel->column_offset + band->x;
	case PMOLED_ARG_LAST_COLUMN:
		return panel->column_offset + band->x + band->width - 1;
	case PMOLED_ARG_DUMMY_FF:
		return 0xff;
	default:
		return 0;
	}
}

/* The start line must be 0. RAM may not be touched until pmoled_hw_scroll_stop(). */
void pmoled_hw_scroll_start(const struct pmoled_hw_scroll *hw_scroll,
			    const struct pmoled_panel *panel,
			    struct pmoled_wire *wire)
{
	const struct pmoled_hw_scroll_type *type = panel->controller->hw_scroll;
	const struct pmoled_movement *movement = &hw_scroll->movement;
	const u8 *arguments = movement->dy ? type->diagonal : type->sideways;
	u8 command[1 + PMOLED_MAX_ARGUMENTS];
	unsigned int len = 1;

	/* The speed is known only at the one frequency that the datasheet gives. */
	pmoled_send(wire, OP_CLOCK, type->osc_setting | (panel->clock & 0x0f));

	if (movement->dy) {
		pmoled_send(wire, OP_SCROLL_AREA, movement->band.y, movement->band.height);
		command[0] = movement->dx < 0 ? OP_SCROLL_DIAGONAL_LEFT : OP_SCROLL_DIAGONAL_RIGHT;
	} else {
		command[0] = movement->dx < 0 ? OP_SCROLL_LEFT : OP_SCROLL_RIGHT;
	}
	while (*arguments != PMOLED_ARG_END)
		command[len++] = argument_value(hw_scroll, panel, *arguments++);

	pmoled_wire_command(wire, command, len);
	pmoled_send(wire, OP_SCROLL_START);
}

/* Afterwards neither RAM nor the start line is known. */
void pmoled_hw_scroll_stop(const struct pmoled_panel *panel, struct pmoled_wire *wire)
{
	pmoled_send(wire, OP_SCROLL_STOP);
	pmoled_send(wire, OP_CLOCK, panel->clock);
}

/*
 * The start line has to stay within the vertical scroll area, so that goes back
 * to all of RAM after use. It may not be set larger than the mux ratio.
 */
void pmoled_hw_scroll_reset_area(const struct pmoled_panel *panel, struct pmoled_wire *wire)
{
	unsigned int lines = pmoled_ram_lines(panel->controller);

	pmoled_send(wire, OP_MUX, lines - 1);
	pmoled_send(wire, OP_SCROLL_AREA, 0, lines);
	pmoled_send(wire, OP_MUX, panel->height - 1);
}
