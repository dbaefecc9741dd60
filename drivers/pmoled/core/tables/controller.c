// SPDX-License-Identifier: GPL-2.0-only

#include "controller.h"
#include "opcodes.h"

/* Each command follows its length. */
#define COMMANDS(...)	((const u8[]){ __VA_ARGS__, 0 })

static const struct pmoled_hw_scroll_type ssd1305_hw_scroll = {
	.osc_khz = 360, .osc_setting = 0x70, .line_clocks = 50,
	.frames = { 6, 32, 64, 128, 3, 4, 2, 0 },
	.sideways = {
		PMOLED_ARG_COLUMNS_PER_STEP, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE,
	},
	.diagonal = {
		PMOLED_ARG_COLUMNS_PER_STEP, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_ROWS_PER_STEP,
	},
};

/*
 * Its diagonal scroll is not used. A board sold as an SSD1306 may have an
 * SSD1315, whose command for that is longer.
 */
static const struct pmoled_hw_scroll_type ssd1306_hw_scroll = {
	.osc_khz = 370, .osc_setting = 0x80, .line_clocks = 50,
	.frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
	.sideways = {
		PMOLED_ARG_DUMMY_00, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_DUMMY_00, PMOLED_ARG_DUMMY_FF,
	},
};

static const struct pmoled_hw_scroll_type ssd1309_hw_scroll = {
	.osc_khz = 450, .osc_setting = 0x70, .line_clocks = 65,
	.frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
	.sideways = {
		PMOLED_ARG_DUMMY_00, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_DUMMY_00, PMOLED_ARG_FIRST_COLUMN,
		PMOLED_ARG_LAST_COLUMN,
	},
	.diagonal = {
		PMOLED_ARG_COLUMNS_PER_STEP, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_ROWS_PER_STEP, PMOLED_ARG_FIRST_COLUMN,
		PMOLED_ARG_LAST_COLUMN,
	},
};

static const struct pmoled_hw_scroll_type ssd1315_hw_scroll = {
	.osc_khz = 688, .osc_setting = 0x80, .line_clocks = 99,
	.frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
	.sideways = {
		PMOLED_ARG_DUMMY_00, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_FIRST_COLUMN, PMOLED_ARG_LAST_COLUMN,
	},
	.diagonal = {
		PMOLED_ARG_COLUMNS_PER_STEP, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_ROWS_PER_STEP, PMOLED_ARG_FIRST_COLUMN,
		PMOLED_ARG_LAST_COLUMN,
	},
};

static const struct pmoled_hw_scroll_type ssd1316_hw_scroll = {
	.osc_khz = 425, .osc_setting = 0xc0, .line_clocks = 50,
	.frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
	.sideways = {
		PMOLED_ARG_DUMMY_00, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_DUMMY_00, PMOLED_ARG_FIRST_COLUMN,
		PMOLED_ARG_LAST_COLUMN,
	},
	.diagonal = {
		PMOLED_ARG_COLUMNS_PER_STEP, PMOLED_ARG_FIRST_PAGE, PMOLED_ARG_INTERVAL,
		PMOLED_ARG_LAST_PAGE, PMOLED_ARG_ROWS_PER_STEP, PMOLED_ARG_FIRST_COLUMN,
		PMOLED_ARG_LAST_COLUMN,
	},
};

const struct pmoled_controller pmoled_controllers[PMOLED_NUM_CONTROLLERS] = {
	[PMOLED_SSD1305] = {
		.name = "SSD1305", .columns = 132, .pages = 8,
		.addressing = PMOLED_ADDRESS_WINDOW,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_COM_SWAP |
			 PMOLED_COLUMN_IS_START_ADDRESS | PMOLED_HAS_LOW_POWER,
		.min_mux = 16, .vcomh_mask = 0x3c, .max_spi_hz = 4000000,
		.defaults = COMMANDS(1, OP_END_READ_MODIFY,
				     2, OP_SSD1305_SUPPLY, 0x8e,
				     2, OP_SSD1305_BRIGHTNESS, 0x80,
				     5, OP_SSD1305_PULSE_WIDTHS, 0x31, 0x3f, 0x3f, 0x3f),
		.hw_scroll = &ssd1305_hw_scroll,
	},
	[PMOLED_SSD1306] = {
		.name = "SSD1306", .columns = 128, .pages = 8,
		.addressing = PMOLED_ADDRESS_WINDOW,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_3WIRE | PMOLED_HAS_COM_SWAP |
			 PMOLED_COLUMN_IS_START_ADDRESS,
		.min_mux = 16, .vcomh_mask = 0x70, .iref = 0x30, .max_spi_hz = 10000000,
		.pump_opcode = OP_CHARGE_PUMP, .pump_off = 0x10, .pump_enable = 0x04,
		.pump_bits = { 0x10, 0x85 }, .iref_bits = { 0x00, 0x30 },
		.defaults = COMMANDS(2, OP_FADE, 0x00, 2, OP_ZOOM, 0x00),
		.hw_scroll = &ssd1306_hw_scroll,
	},
	[PMOLED_SSD1309] = {
		.name = "SSD1309", .columns = 128, .pages = 8,
		.addressing = PMOLED_ADDRESS_WINDOW,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_3WIRE | PMOLED_HAS_COM_SWAP |
			 PMOLED_COLUMN_IS_START_ADDRESS,
		.min_mux = 16, .vcomh_mask = 0x3c, .max_spi_hz = 10000000,
		.unlock = COMMANDS(2, OP_LOCK, 0x12),
		.hw_scroll = &ssd1309_hw_scroll,
	},
	/*
	 * Sources disagree about its other address modes, so a window is only
	 * opened, never used. The SSD1306's 8D 10 may leave its pump running.
	 */
	[PMOLED_SSD1312] = {
		.name = "SSD1312", .columns = 128, .pages = 8,
		.addressing = PMOLED_ADDRESS_PAGE,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_3WIRE | PMOLED_FIXED_START_LINE |
			 PMOLED_COLUMN_IS_START_ADDRESS,
		.min_mux = 16, .min_contrast = 1, .vcomh_mask = 0x70, .iref = 0x50,
		.max_spi_hz = 8000000,
		.pump_opcode = OP_CHARGE_PUMP, .pump_off = 0x02, .pump_enable = 0x10,
		.pump_bits = { 0x00, 0xf6 }, .iref_bits = { 0x40, 0x10 },
		.defaults = COMMANDS(1, OP_SCROLL_STOP,
				     2, OP_ADDRESS_MODE, ADDRESS_MODE_HORIZONTAL,
				     3, OP_COLUMN_WINDOW, 0, 127,
				     3, OP_PAGE_WINDOW, 0, 7,
				     2, OP_ADDRESS_MODE, ADDRESS_MODE_PAGE),
	},
	[PMOLED_SSD1315] = {
		.name = "SSD1315", .columns = 128, .pages = 8,
		.addressing = PMOLED_ADDRESS_WINDOW,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_3WIRE | PMOLED_ALWAYS_HAS_IREF |
			 PMOLED_HAS_COM_SWAP | PMOLED_COLUMN_IS_START_ADDRESS,
		.min_mux = 16, .min_contrast = 1, .vcomh_mask = 0x30, .iref = 0x30,
		.vdd_ms = 20, .max_spi_hz = 10000000,
		.pump_opcode = OP_CHARGE_PUMP, .pump_off = 0x10, .pump_enable = 0x04,
		.pump_bits = { 0x10, 0x85 }, .iref_bits = { 0x00, 0x30 },
		.defaults = COMMANDS(2, OP_FADE, 0x00, 2, OP_ZOOM, 0x00),
		.hw_scroll = &ssd1315_hw_scroll,
	},
	[PMOLED_SSD1316] = {
		.name = "SSD1316", .columns = 128, .pages = 5, .missing_rows = 1,
		.addressing = PMOLED_ADDRESS_WINDOW,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_3WIRE | PMOLED_ALWAYS_HAS_IREF |
			 PMOLED_HAS_COM_SWAP | PMOLED_COLUMN_IS_START_ADDRESS |
			 PMOLED_FIXED_START_LINE,
		.min_mux = 9, .min_contrast = 1, .vcomh_mask = 0x70, .iref = 0x10,
		.extra_off_ms = 400, .max_spi_hz = 10000000,
		.pump_opcode = OP_CHARGE_PUMP, .pump_off = 0x10, .pump_enable = 0x04,
		.pump_bits = { 0x10, 0x05 }, .iref_bits = { 0x00, 0x12 },
		.defaults = COMMANDS(2, OP_FADE, 0x00, 2, OP_ZOOM, 0x00),
		.hw_scroll = &ssd1316_hw_scroll,
	},
	[PMOLED_SH1106] = {
		.name = "SH1106", .columns = 132, .pages = 8,
		.addressing = PMOLED_ADDRESS_PAGE,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_HAS_3WIRE | PMOLED_READS_RAM |
			 PMOLED_PUMP_WHILE_OFF |
			 PMOLED_BLINKS_AT_SETTINGS,
		.min_mux = 1, .vcomh_mask = 0xff, .max_spi_hz = 4000000,
		.pump_opcode = OP_SH_CONVERTER, .pump_off = 0x8a, .pump_enable = 0x01,
		.pump_bits = { 0x8a, 0x01 }, .pump_voltage_bits = { 0x30, 0x03 },
		.unlock = COMMANDS(1, OP_END_READ_MODIFY),
	},
	/* The converter of the SH1107 and SH1108 needs a coil, which no known module has. */
	[PMOLED_SH1107] = {
		.name = "SH1107", .columns = 128, .pages = 16,
		.addressing = PMOLED_ADDRESS_VERTICAL,
		.flags = PMOLED_SCANS_COLUMNS | PMOLED_HAS_3WIRE | PMOLED_READS_RAM |
			 PMOLED_PUMP_WHILE_OFF | PMOLED_PRECHARGE_MAY_BE_ZERO |
			 PMOLED_BLINKS_AT_SETTINGS | PMOLED_NO_COM_LAYOUT,
		.min_mux = 1, .vcomh_mask = 0xff, .max_spi_hz = 4000000,
		.pump_opcode = OP_SH_CONVERTER, .pump_off = 0x8a, .pump_enable = 0x01,
		.pump_bits = { 0x80, 0x0f },
		.unlock = COMMANDS(1, OP_END_READ_MODIFY),
	},
	[PMOLED_SH1108] = {
		.name = "SH1108", .columns = 160, .pages = 20,
		.addressing = PMOLED_ADDRESS_VERTICAL,
		.flags = PMOLED_SCANS_COLUMNS | PMOLED_FIXED_SIZES | PMOLED_PAGE_ARGUMENT |
			 PMOLED_HAS_3WIRE | PMOLED_READS_RAM | PMOLED_PUMP_WHILE_OFF |
			 PMOLED_PRECHARGE_MAY_BE_ZERO |
			 PMOLED_BLINKS_AT_SETTINGS | PMOLED_NO_COM_LAYOUT,
		.min_mux = 1, .vcomh_mask = 0xff, .max_spi_hz = 5000000,
		.pump_opcode = OP_SH_CONVERTER, .pump_off = 0x80, .pump_enable = 0x01,
		.pump_bits = { 0x80, 0x0f },
		.discharge_bits = { 0x30, 0x0f }, .vsegm_bits = { 0x00, 0xff },
		.unlock = COMMANDS(1, OP_END_READ_MODIFY),
	},
	/* The CH1115 and CH1116 are taken to have the limits of the SH1106 that they replace. */
	[PMOLED_CH1115] = {
		.name = "CH1115", .columns = 128, .pages = 8,
		.addressing = PMOLED_ADDRESS_PAGE,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_PUMP_WHILE_OFF | PMOLED_NO_NOP |
			 PMOLED_BLINKS_AT_SETTINGS | PMOLED_FIXED_START_LINE |
			 PMOLED_NO_COM_LAYOUT,
		.min_mux = 1, .vcomh_mask = 0xff, .max_spi_hz = 4000000,
		.pump_opcode = OP_SH_CONVERTER, .pump_off = 0x8a, .pump_enable = 0x01,
		.pump_bits = { 0x8a, 0x01 }, .pump_voltage_bits = { 0x30, 0x03 },
		.defaults = COMMANDS(1, OP_SCROLL_STOP,
				     2, OP_FADE, 0x00,
				     2, OP_CH1115_IREF_RESISTOR, 0x00,
				     1, OP_CH1115_SEGMENT_PADS),
	},
	[PMOLED_CH1116] = {
		.name = "CH1116", .columns = 132, .pages = 8,
		.addressing = PMOLED_ADDRESS_PAGE,
		.flags = PMOLED_UPRIGHT_REMAPPED | PMOLED_PUMP_WHILE_OFF | PMOLED_NO_NOP |
			 PMOLED_BLINKS_AT_SETTINGS | PMOLED_FIXED_START_LINE,
		.min_mux = 1, .vcomh_mask = 0xff, .max_spi_hz = 4000000,
		.pump_opcode = OP_SH_CONVERTER, .pump_off = 0x8a, .pump_enable = 0x01,
		.pump_bits = { 0x8a, 0x01 }, .pump_voltage_bits = { 0x30, 0x03 },
		.defaults = COMMANDS(1, OP_SCROLL_STOP, 2, OP_FADE, 0x00),
	},
};
