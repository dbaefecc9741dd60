/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_OPCODES_H
#define PMOLED_OPCODES_H

/* Not every controller has each of these, and some opcodes have two meanings. */
enum pmoled_opcode {
	OP_COLUMN_LOW = 0x00,
	OP_COLUMN_HIGH = 0x10,
	OP_ADDRESS_MODE = 0x20,
	OP_SH_PAGE_MODE = 0x20,
	OP_SH_VERTICAL_MODE = 0x21,
	OP_COLUMN_WINDOW = 0x21,
	OP_PAGE_WINDOW = 0x22,
	OP_FADE = 0x23,
	OP_SCROLL_RIGHT = 0x26,
	OP_SCROLL_LEFT = 0x27,
	OP_SCROLL_DIAGONAL_RIGHT = 0x29,
	OP_SCROLL_DIAGONAL_LEFT = 0x2a,
	OP_SCROLL_STOP = 0x2e,
	OP_SCROLL_START = 0x2f,
	OP_START_LINE = 0x40,
	OP_CONTRAST = 0x81,
	OP_SSD1305_BRIGHTNESS = 0x82,
	OP_CH1115_IREF_RESISTOR = 0x82,
	OP_CHARGE_PUMP = 0x8d,
	OP_SSD1305_PULSE_WIDTHS = 0x91,
	OP_SEGMENT_NORMAL = 0xa0,
	OP_SEGMENT_REMAP = 0xa1,
	OP_CH1115_SEGMENT_PADS = 0xa2,
	OP_SCROLL_AREA = 0xa3,
	OP_SHOW_RAM = 0xa4,
	OP_NORMAL = 0xa6,
	OP_INVERSE = 0xa7,
	OP_MUX = 0xa8,
	OP_RESOLUTION = 0xa9,
	OP_IREF = 0xad,
	OP_SSD1305_SUPPLY = 0xad,
	OP_SH_CONVERTER = 0xad,
	OP_DISPLAY_OFF = 0xae,
	OP_DISPLAY_ON = 0xaf,
	OP_PAGE = 0xb0,
	OP_SCAN_NORMAL = 0xc0,
	OP_SCAN_REVERSE = 0xc8,
	OP_COM_OFFSET = 0xd3,
	OP_CLOCK = 0xd5,
	OP_ZOOM = 0xd6,
	OP_SSD1305_COLOUR_MODE = 0xd8,
	OP_PRECHARGE = 0xd9,
	OP_COM_LAYOUT = 0xda,
	OP_VCOMH = 0xdb,
	OP_SH1107_START_LINE = 0xdc,
	OP_SH1108_VSEGM = 0xdc,
	OP_NOP = 0xe3,
	OP_END_READ_MODIFY = 0xee,
	OP_LOCK = 0xfd,
};

/* Arguments of OP_ADDRESS_MODE */
#define ADDRESS_MODE_HORIZONTAL	0x00
#define ADDRESS_MODE_PAGE	0x02

/* The argument of OP_SSD1305_COLOUR_MODE, where it is not 0 */
#define COLOUR_MODE_LOW_POWER	0x05

/* Arguments as a reset leaves them */
#define COM_LAYOUT_AT_RESET	0x12
#define CONTRAST_AT_RESET	0x80
#define SH_CONVERTER_ON		0x01

/* In the status byte */
#define STATUS_DISPLAY_OFF	0x40
/* What a data line that nothing drives reads as. */
#define STATUS_NO_ANSWER	0xff

#endif
