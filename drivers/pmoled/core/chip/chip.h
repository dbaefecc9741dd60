/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CHIP_H
#define PMOLED_CHIP_H

#include "hw_scroll.h"
#include "../tables/panel.h"
#include "../plan/plan.h"
#include "wire.h"

/* The wait after the panel supply is switched, on or off. */
#define PMOLED_SUPPLY_MS	100

/**
 * struct pmoled_chip_target - what the chip is wanted to show
 * @frame: the picture, pmoled_frame_bytes() long
 * @contrast: raised to the controller's minimum if need be
 * @invert: exchange lit and dark
 * @hw_scroll: how the chip is to scroll, starting from @frame; all zero if not
 */
struct pmoled_chip_target {
	const u8 *frame;
	u8 contrast;
	bool invert;
	struct pmoled_hw_scroll hw_scroll;
};

/**
 * struct pmoled_chip - what a chip is known to hold
 * @panel: the glass; has passed pmoled_panel_check()
 * @link: the way to the chip
 * @contrast: its contrast, or PMOLED_UNKNOWN
 * @invert: its inversion, or PMOLED_UNKNOWN
 * @start_line: the start line for which @ram is laid out
 * @start_line_known: the chip has that start line
 * @hw_scroll: the scroll that is running
 * @scroll_area_changed: its vertical scroll area may not be the whole RAM
 * @pointer: its address registers
 * @ram_known: the chip holds @ram
 * @ram: its RAM, page after page
 * @next: scratch: the RAM wanted
 * @plan: scratch: how to get there
 * @saved_plan: scratch: a plan set aside while another is tried
 * @message: scratch: the message being filled
 *
 * Starting a panel is: pmoled_chip_setup(), pmoled_chip_show(), pmoled_chip_pump(),
 * a wait of PMOLED_SUPPLY_MS, pmoled_chip_display(). Each returns 0 or the link's
 * error. After an error nothing is known: go on with pmoled_chip_setup() or
 * pmoled_chip_repair().
 */
struct pmoled_chip {
	const struct pmoled_panel *panel;
	const struct pmoled_link *link;
	int contrast;
	int invert;
	unsigned int start_line;
	bool start_line_known;
	struct pmoled_hw_scroll hw_scroll;
	bool scroll_area_changed;
	struct pmoled_pointer pointer;
	bool ram_known;
	u8 ram[PMOLED_MAX_BYTES];
	u8 next[PMOLED_MAX_BYTES];
	struct pmoled_plan plan;
	struct pmoled_plan saved_plan;
	u8 message[PMOLED_MAX_PAYLOAD];
};

void pmoled_chip_init(struct pmoled_chip *chip, const struct pmoled_panel *panel,
		      const struct pmoled_link *link);
void pmoled_chip_forget(struct pmoled_chip *chip);

/* Commands, in setup.c */
int pmoled_chip_setup(struct pmoled_chip *chip);
int pmoled_chip_repair(struct pmoled_chip *chip);
int pmoled_chip_resend_settings(struct pmoled_chip *chip, bool with_drive);
int pmoled_chip_darken(struct pmoled_chip *chip);
int pmoled_chip_hand_over(struct pmoled_chip *chip, unsigned int rotation);
int pmoled_chip_pump(struct pmoled_chip *chip);
int pmoled_chip_relight(struct pmoled_chip *chip);
int pmoled_chip_display(struct pmoled_chip *chip, bool on);
int pmoled_chip_nop(struct pmoled_chip *chip);
u8 pmoled_nop_opcode(const struct pmoled_panel *panel);

/* Pictures, in chip.c */
int pmoled_chip_show(struct pmoled_chip *chip, const struct pmoled_chip_target *target);
int pmoled_chip_rewrite_ram(struct pmoled_chip *chip, unsigned int *offset);
int pmoled_chip_seek(struct pmoled_chip *chip, unsigned int page, unsigned int column);
int pmoled_chip_write_page(struct pmoled_chip *chip, unsigned int page, const u8 *bytes);
void pmoled_send_start_line(const struct pmoled_controller *ctl, struct pmoled_wire *wire,
			    unsigned int line);

static inline struct pmoled_wire pmoled_chip_wire(struct pmoled_chip *chip)
{
	struct pmoled_wire wire = { chip->link, chip->message, 0, 0, 0, 0 };

	return wire;
}

#endif
