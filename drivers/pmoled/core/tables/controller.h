/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_CONTROLLER_H
#define PMOLED_CONTROLLER_H

#include "../base.h"

enum pmoled_controller_id {
	PMOLED_SSD1305,
	PMOLED_SSD1306,
	PMOLED_SSD1309,
	PMOLED_SSD1312,
	PMOLED_SSD1315,
	PMOLED_SSD1316,
	PMOLED_SH1106,
	PMOLED_SH1107,
	PMOLED_SH1108,
	PMOLED_CH1115,
	PMOLED_CH1116,
	PMOLED_NUM_CONTROLLERS
};

/**
 * enum pmoled_addressing - how a controller is told where data goes
 * @PMOLED_ADDRESS_PAGE: page and column commands only
 * @PMOLED_ADDRESS_VERTICAL: those, and a mode in which data runs down a column
 * @PMOLED_ADDRESS_WINDOW: those, or a mode in which data fills a window
 */
enum pmoled_addressing {
	PMOLED_ADDRESS_PAGE,
	PMOLED_ADDRESS_VERTICAL,
	PMOLED_ADDRESS_WINDOW,
};

/* RAM columns are the scanned lines: mux, offset and start line act on x. */
#define PMOLED_SCANS_COLUMNS	0x001
/* Sizes come from a short list (A9); there is no mux, offset or start line. */
#define PMOLED_FIXED_SIZES	0x002
/* The page is an argument of B0, not part of it. */
#define PMOLED_PAGE_ARGUMENT	0x004
/* RAM can be read over I2C. */
#define PMOLED_READS_RAM	0x008
/* Every revision has the IREF command, so it is sent for the external reference too. */
#define PMOLED_ALWAYS_HAS_IREF	0x010
/* There is a 3-wire SPI interface. */
#define PMOLED_HAS_3WIRE	0x020
/* The pump command is legal only while the display is off. */
#define PMOLED_PUMP_WHILE_OFF	0x040
/* Upright glass usually needs both the segment remap and the reverse scan. */
#define PMOLED_UPRIGHT_REMAPPED	0x080
/* DA can swap the two banks of pads. */
#define PMOLED_HAS_COM_SWAP	0x100
/* The pre-charge phase of D9, its low nibble, may have length 0. */
#define PMOLED_PRECHARGE_MAY_BE_ZERO	0x200
/* The column commands set a start address, rather than load the running counter. */
#define PMOLED_COLUMN_IS_START_ADDRESS	0x400
/* While lit, it may go dark for a moment at AF or a drive setting, even an unchanged one. */
#define PMOLED_BLINKS_AT_SETTINGS	0x800
/* There is no DA command. */
#define PMOLED_NO_COM_LAYOUT	0x1000
/* It is not known to have the NOP command. Do not combine this with 3-wire SPI, which needs it. */
#define PMOLED_NO_NOP		0x2000
/* The start line stays at 0: no other is known to work, or the RAM does not have 64 rows. */
#define PMOLED_FIXED_START_LINE	0x4000
/* D8 selects a low-power display mode. */
#define PMOLED_HAS_LOW_POWER	0x8000

/* The most arguments that any command takes: the SSD1309's scroll set-up. */
#define PMOLED_MAX_ARGUMENTS	7

/* What an argument of a scroll set-up command holds. */
enum pmoled_scroll_argument {
	PMOLED_ARG_END,
	PMOLED_ARG_DUMMY_00,
	PMOLED_ARG_DUMMY_FF,
	PMOLED_ARG_COLUMNS_PER_STEP,
	PMOLED_ARG_ROWS_PER_STEP,
	PMOLED_ARG_INTERVAL,
	PMOLED_ARG_FIRST_PAGE,
	PMOLED_ARG_LAST_PAGE,
	PMOLED_ARG_FIRST_COLUMN,
	PMOLED_ARG_LAST_COLUMN,
};

/**
 * struct pmoled_hw_scroll_type - how a controller scrolls by itself
 * @osc_khz: oscillator frequency after reset, the only one that is specified
 * @osc_setting: the high nibble of D5 that gives it
 * @line_clocks: clocks a scanned line, besides the two phases of D9
 * @frames: frames a step for each interval code; 0 marks an invalid code
 * @sideways: arguments of 26/27: each an enum pmoled_scroll_argument, up to PMOLED_ARG_END
 * @diagonal: arguments of 29/2A; none if those are not used
 */
struct pmoled_hw_scroll_type {
	u16 osc_khz;
	u8 osc_setting;
	u8 line_clocks;
	u16 frames[8];
	u8 sideways[PMOLED_MAX_ARGUMENTS + 1];
	u8 diagonal[PMOLED_MAX_ARGUMENTS + 1];
};

/**
 * struct pmoled_bits - the legal values of a setting; both are 0 if the chip lacks it
 * @fixed: the bits that are always set
 * @free: those that may be set or clear
 */
struct pmoled_bits {
	u8 fixed;
	u8 free;
};

/**
 * struct pmoled_controller - all that differs between controllers
 * @name: as on the datasheet
 * @columns: RAM columns
 * @pages: RAM pages, of 8 rows each
 * @missing_rows: how many rows the last page lacks
 * @addressing: the address modes that are used
 * @flags: PMOLED_* above
 * @min_mux: fewest lines it can scan
 * @min_contrast: lowest legal contrast
 * @vcomh_mask: bits that the DB argument may have
 * @iref: argument of AD that selects its internal current reference, or 0
 * @vdd_ms: wait between logic power and reset
 * @extra_off_ms: how much longer than other chips it needs power after the panel goes off
 * @max_spi_hz: fastest SPI clock
 * @pump_opcode: command that switches the pump or converter, or 0
 * @pump_off: its argument for off
 * @pump_enable: the bit of its argument that switches it on
 * @pump_bits: its legal arguments
 * @pump_voltage_bits: the commands that set its voltage
 * @discharge_bits: the commands that set the discharge level
 * @vsegm_bits: the legal arguments of the command that sets the pre-charge level
 * @iref_bits: those of the command that selects the current reference
 * @unlock: undoes any state in which other commands would not work
 * @defaults: puts back the registers that only this controller has
 * @hw_scroll: its hardware scroll, or NULL
 *
 * @unlock and @defaults are lists of commands, each after its length; 0 ends them.
 */
struct pmoled_controller {
	const char *name;
	u8 columns;
	u8 pages;
	u8 missing_rows;
	enum pmoled_addressing addressing;
	u16 flags;
	u8 min_mux;
	u8 min_contrast;
	u8 vcomh_mask;
	u8 iref;
	u8 vdd_ms;
	u16 extra_off_ms;
	u32 max_spi_hz;
	u8 pump_opcode;
	u8 pump_off;
	u8 pump_enable;
	struct pmoled_bits pump_bits;
	struct pmoled_bits pump_voltage_bits;
	struct pmoled_bits discharge_bits;
	struct pmoled_bits vsegm_bits;
	struct pmoled_bits iref_bits;
	const u8 *unlock;
	const u8 *defaults;
	const struct pmoled_hw_scroll_type *hw_scroll;
};

extern const struct pmoled_controller pmoled_controllers[PMOLED_NUM_CONTROLLERS];

static inline unsigned int pmoled_ram_rows(const struct pmoled_controller *ctl)
{
	return ctl->pages * 8 - ctl->missing_rows;
}

/* Lines of RAM along the scanned axis; the start line wraps here. */
static inline unsigned int pmoled_ram_lines(const struct pmoled_controller *ctl)
{
	return ctl->flags & PMOLED_SCANS_COLUMNS ? ctl->columns : pmoled_ram_rows(ctl);
}

static inline bool pmoled_has_start_line(const struct pmoled_controller *ctl)
{
	return !(ctl->flags & PMOLED_FIXED_SIZES);
}

static inline bool pmoled_can_move_start_line(const struct pmoled_controller *ctl)
{
	return pmoled_has_start_line(ctl) && !(ctl->flags & PMOLED_FIXED_START_LINE);
}

#endif
