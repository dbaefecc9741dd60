// SPDX-License-Identifier: GPL-2.0-only
/* The command sequences that start, repair and stop a chip. */

#include "chip.h"
#include "../tables/opcodes.h"

static u8 segment_remap(const struct pmoled_panel *panel)
{
	bool usual = panel->controller->flags & PMOLED_UPRIGHT_REMAPPED;

	return usual != panel->mirrored_segments ? OP_SEGMENT_REMAP : OP_SEGMENT_NORMAL;
}

/* A command of one byte that changes nothing: NOP, or else the remap that the chip has already. */
u8 pmoled_nop_opcode(const struct pmoled_panel *panel)
{
	return panel->controller->flags & PMOLED_NO_NOP ? segment_remap(panel) : OP_NOP;
}

/*
 * Make the chip take the next byte as an opcode. A failed transfer or a warm
 * reboot may have left it waiting for arguments, which NOPs supply, or locked.
 */
static void resync_commands(struct pmoled_chip *chip, struct pmoled_wire *wire)
{
	int i;

	for (i = 0; i < PMOLED_MAX_ARGUMENTS; i++)
		pmoled_send(wire, pmoled_nop_opcode(chip->panel));
	pmoled_wire_commands(wire, chip->panel->controller->unlock);
}

static void darken(struct pmoled_chip *chip, struct pmoled_wire *wire)
{
	const struct pmoled_controller *ctl = chip->panel->controller;

	pmoled_chip_forget(chip);
	resync_commands(chip, wire);
	pmoled_send(wire, OP_DISPLAY_OFF);
	if (ctl->pump_opcode)
		pmoled_send(wire, ctl->pump_opcode, ctl->pump_off);
}

static void send_geometry(const struct pmoled_panel *panel, struct pmoled_wire *wire)
{
	const struct pmoled_controller *ctl = panel->controller;
	bool usually_reversed = ctl->flags & PMOLED_UPRIGHT_REMAPPED;
	bool reversed = usually_reversed != panel->mirrored_scan;
	unsigned int lines = pmoled_ram_lines(ctl);

	pmoled_send(wire, segment_remap(panel));
	pmoled_send(wire, reversed ? OP_SCAN_REVERSE : OP_SCAN_NORMAL);

	if (ctl->flags & PMOLED_FIXED_SIZES) {
		/* 0 to 3 stand for 64, 96, 128 and 160 lines. */
		pmoled_send(wire, OP_RESOLUTION, (pmoled_panel_scanned_lines(panel) - 64) / 32);
		return;
	}

	pmoled_send(wire, OP_MUX, pmoled_panel_mux(panel) - 1);
	/* The offset counts against the direction of the scan. */
	pmoled_send(wire, OP_COM_OFFSET,
		    reversed ? panel->com_offset : (lines - panel->com_offset) % lines);
	if (panel->com_layout)
		pmoled_send(wire, OP_COM_LAYOUT, panel->com_layout);
}

/* Every register that pmoled_chip_show() does not look after, but for power. */
static void send_settings(const struct pmoled_panel *panel, struct pmoled_wire *wire)
{
	const struct pmoled_controller *ctl = panel->controller;

	if (ctl->hw_scroll)
		pmoled_send(wire, OP_SCROLL_STOP);
	pmoled_wire_commands(wire, ctl->defaults);
	if (ctl->flags & PMOLED_HAS_LOW_POWER)
		pmoled_send(wire, OP_SSD1305_COLOUR_MODE,
			    panel->low_power ? COLOUR_MODE_LOW_POWER : 0);
	if (ctl->vsegm_bits.free)
		pmoled_send(wire, OP_SH1108_VSEGM, panel->vsegm);
	if (panel->discharge)
		pmoled_send(wire, panel->discharge);
	if (panel->pump_voltage)
		pmoled_send(wire, panel->pump_voltage);
	send_geometry(panel, wire);
	pmoled_send(wire, OP_CLOCK, panel->clock);
	pmoled_send(wire, OP_PRECHARGE, panel->precharge);
	pmoled_send(wire, OP_VCOMH, panel->vcomh);
	if (panel->iref || (ctl->flags & PMOLED_ALWAYS_HAS_IREF))
		pmoled_send(wire, OP_IREF, panel->iref);
	pmoled_send(wire, OP_SHOW_RAM);
}

/**
 * pmoled_chip_setup - switch a chip in any state off, and initialise it
 * @chip: the chip
 *
 * The next pmoled_chip_show() writes all of RAM.
 *
 * Return: 0, or the link's error.
 */
int pmoled_chip_setup(struct pmoled_chip *chip)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	darken(chip, &wire);
	send_settings(chip->panel, &wire);
	chip->start_line = 0;
	chip->scroll_area_changed = pmoled_panel_has_hw_scroll(chip->panel);

	return pmoled_wire_flush(&wire);
}

/**
 * pmoled_chip_resend_settings - send the registers of a chip that may be lit again
 * @chip: the chip, with no hardware scroll
 * @with_drive: also contrast, clock, voltages and the like, at which some chips blink
 *
 * RAM stays known. The next pmoled_chip_show() sends the registers that it looks after.
 *
 * Return: 0, or the link's error.
 */
int pmoled_chip_resend_settings(struct pmoled_chip *chip, bool with_drive)
{
	const struct pmoled_panel *panel = chip->panel;
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	resync_commands(chip, &wire);
	if (with_drive) {
		send_settings(panel, &wire);
		chip->contrast = PMOLED_UNKNOWN;
	} else {
		send_geometry(panel, &wire);
	}
	chip->invert = PMOLED_UNKNOWN;
	chip->start_line_known = false;
	pmoled_pointer_forget(&chip->pointer, PMOLED_MODE_UNKNOWN);
	/* On shorter glass, setting the scroll area means a visible change of mux. */
	if (pmoled_panel_has_hw_scroll(panel) && pmoled_panel_fills_ram(panel))
		chip->scroll_area_changed = true;

	return pmoled_wire_flush(&wire);
}

/**
 * pmoled_chip_repair - initialise a chip that may be lit, without switching it off
 * @chip: the chip
 *
 * The next pmoled_chip_show() writes all of RAM.
 *
 * Return: 0, or the link's error.
 */
int pmoled_chip_repair(struct pmoled_chip *chip)
{
	pmoled_chip_forget(chip);

	return pmoled_chip_resend_settings(chip, true);
}

/* Switch off the display and the pump of a chip in any state. */
int pmoled_chip_darken(struct pmoled_chip *chip)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	darken(chip, &wire);

	return pmoled_wire_flush(&wire);
}

/**
 * pmoled_chip_hand_over - set a chip up for a program that drives it itself
 * @chip: the chip, in any state
 * @rotation: how the panel is mounted, in degrees; the chip itself can only do 180
 *
 * Some programs never initialise their chip, and others count on the addressing
 * that a reset gives. So it is left off, blank and upright, in page mode, and at
 * the start of its RAM.
 *
 * Return: 0, or the link's error.
 */
int pmoled_chip_hand_over(struct pmoled_chip *chip, unsigned int rotation)
{
	static const u8 dark[PMOLED_MAX_BYTES];
	struct pmoled_chip_target blank = { .frame = dark, .contrast = chip->panel->contrast };
	struct pmoled_wire wire = pmoled_chip_wire(chip);
	struct pmoled_panel mounted = *chip->panel;
	int ret = pmoled_chip_setup(chip);

	if (ret)
		return ret;

	mounted.mirrored_segments ^= rotation == 180;
	mounted.mirrored_scan ^= rotation == 180;
	send_geometry(&mounted, &wire);

	return pmoled_wire_flush(&wire) ?: pmoled_chip_show(chip, &blank) ?:
	       pmoled_chip_seek(chip, 0, 0);
}

static void send_pump(const struct pmoled_panel *panel, struct pmoled_wire *wire)
{
	const struct pmoled_controller *ctl = panel->controller;

	if (ctl->pump_opcode)
		pmoled_send(wire, ctl->pump_opcode, pmoled_panel_pump(panel));
}

/* Start the pump if the panel runs on it, and else see that it is off. */
int pmoled_chip_pump(struct pmoled_chip *chip)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	send_pump(chip->panel, &wire);

	return pmoled_wire_flush(&wire);
}

/* The same for a lit chip that takes that command only while off. It is off for two bytes. */
int pmoled_chip_relight(struct pmoled_chip *chip)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	pmoled_send(&wire, OP_DISPLAY_OFF);
	send_pump(chip->panel, &wire);
	pmoled_send(&wire, OP_DISPLAY_ON);

	return pmoled_wire_flush(&wire);
}

int pmoled_chip_display(struct pmoled_chip *chip, bool on)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	pmoled_send(&wire, on ? OP_DISPLAY_ON : OP_DISPLAY_OFF);

	return pmoled_wire_flush(&wire);
}

/* Does nothing, but fails if the chip is gone. */
int pmoled_chip_nop(struct pmoled_chip *chip)
{
	struct pmoled_wire wire = pmoled_chip_wire(chip);

	pmoled_send(&wire, pmoled_nop_opcode(chip->panel));

	return pmoled_wire_flush(&wire);
}
