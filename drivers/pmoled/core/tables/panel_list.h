/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every panel, once. The includer defines PANEL() to make its own table: the
 * settings in panel.c, the device IDs in the bus modules. After the fixed
 * columns come any other members of struct pmoled_panel.
 *
 * A name must fit I2C_NAME_SIZE, and must not be a bare chip name, which an
 * in-tree driver would claim.
 *
 * The columns: vendor, name, controller, width, height, width_mm, height_mm,
 * column_offset, com_layout, contrast, clock, precharge, vcomh.
 */

/* Named modules, from their makers' sheets. */

	/* The sheet's VCOMH of 0x40 is not in the SSD1306's datasheet; 0x30 is its highest. */
	PANEL("topwin", "tw-ol069s1", SSD1306, 96, 16, 17, 3, 0, 0x02, 0xaf, 0x80, 0x22, 0x30)
	PANEL("pmoled", "sh1108-128x160", SH1108, 128, 160, 29, 39, 16, 0, 0xd0, 0x40, 0x2f, 0x3f)
	PANEL("jlx", "jlx12864oled-24202w", SSD1309, 128, 64, 55, 27, 0, 0x12,
	      0x7f, 0xa0, 0xd3, 0x34)
	PANEL("allshore", "asi-o-04274", SSD1315, 72, 40, 9, 5, 28, 0x12, 0xaf, 0xf0, 0x1f, 0x20,
	      .pump_on = 0x95, .iref = PMOLED_IREF_30UA, .max_spi_hz = 3333333)
	PANEL("truly", "oel9m0083", SH1106, 128, 64, 22, 11, 2, 0x12, 0x14, 0x90, 0x1f, 0x40,
	      .max_spi_hz = 2000000)

/* Unbranded boards. The size in mm is that of the most common glass. */

	PANEL("pmoled", "ssd1305-128x32", SSD1305, 128, 32, 55, 13, 4, 0x12, 0xcf, 0x80, 0xf1, 0x34)
	PANEL("pmoled", "ssd1305-128x64", SSD1305, 128, 64, 55, 27, 4, 0x12, 0x32, 0xf0, 0xf1, 0x34)
	PANEL("pmoled", "ssd1306-128x64", SSD1306, 128, 64, 22, 11, 0, 0x12, 0xcf, 0x80, 0xf1, 0x30)
	PANEL("pmoled", "ssd1306-128x32", SSD1306, 128, 32, 22, 6, 0, 0x02, 0x8f, 0x80, 0xf1, 0x30)
	PANEL("pmoled", "ssd1306-96x16", SSD1306, 96, 16, 17, 3, 0, 0x02, 0xaf, 0x80, 0xf1, 0x20)
	PANEL("pmoled", "ssd1306-72x40", SSD1306, 72, 40, 9, 5, 28, 0x12, 0xaf, 0x80, 0x22, 0x20,
	      .iref = PMOLED_IREF_30UA)
	PANEL("pmoled", "ssd1306-64x48", SSD1306, 64, 48, 13, 10, 32, 0x12, 0xcf, 0x80, 0x22, 0x00)
	PANEL("pmoled", "ssd1306-64x32", SSD1306, 64, 32, 11, 6, 32, 0x12, 0xcf, 0x80, 0x22, 0x00)
	PANEL("pmoled", "ssd1309-128x64", SSD1309, 128, 64, 55, 27, 0, 0x12, 0x6f, 0xa0, 0xd3, 0x34)
	PANEL("pmoled", "ssd1315-128x64", SSD1315, 128, 64, 22, 11, 0, 0x12, 0x7f, 0x90, 0x22, 0x30,
	      .iref = PMOLED_IREF_19UA)
	PANEL("pmoled", "sh1106-128x64", SH1106, 128, 64, 29, 15, 2, 0x12, 0x80, 0x80, 0x1f, 0x40)
	PANEL("pmoled", "sh1107-64x128", SH1107, 64, 128, 15, 29, 0, 0, 0x4f, 0x51, 0x22, 0x35,
	      .com_offset = 32)
	PANEL("pmoled", "sh1107-128x128", SH1107, 128, 128, 27, 27, 0, 0, 0x4f, 0x51, 0x22, 0x35)
	PANEL("pmoled", "sh1108-160x160", SH1108, 160, 160, 35, 35, 0, 0, 0x1f, 0x60, 0x28, 0x35)
