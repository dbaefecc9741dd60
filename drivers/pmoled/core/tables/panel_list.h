/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every panel, once: its vendor, its name, and members of struct pmoled_panel.
 * The includer defines PANEL() to make its own table: the settings in panel.c,
 * the device IDs in the bus modules. After a change, run "make generate".
 *
 * A name must fit I2C_NAME_SIZE, and must not be a bare chip name, which an
 * in-tree driver would claim.
 */

/* Named modules, from their makers' sheets. */

	/* The sheet's VCOMH of 0x40 is not in the SSD1306's datasheet; 0x30 is its highest. */
	PANEL("topwin", "tw-ol069s1", .controller = CHIP(SSD1306),
	      .width = 96, .height = 16, .width_mm = 17, .height_mm = 3,
	      .com_layout = PMOLED_COM_SEQUENTIAL,
	      .contrast = 0xaf, .clock = 0x80, .precharge = 0x22, .vcomh = 0x30, .pump = 0x14,
	      .no_spi = true)
	PANEL("pmoled", "sh1108-128x160", .controller = CHIP(SH1108),
	      .width = 128, .height = 160, .width_mm = 29, .height_mm = 39,
	      .column_offset = 16,
	      .contrast = 0xd0, .clock = 0x40, .precharge = 0x2f, .vcomh = 0x3f,
	      .pump = 0x80, .discharge = 0x30, .vsegm = 0x35)
	PANEL("jlx", "jlx12864oled-24202w", .controller = CHIP(SSD1309),
	      .width = 128, .height = 64, .width_mm = 55, .height_mm = 27,
	      .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x7f, .clock = 0xa0, .precharge = 0xd3, .vcomh = 0x34,
	      .no_3wire = true)
	PANEL("allshore", "asi-o-04274", .controller = CHIP(SSD1315),
	      .width = 72, .height = 40, .width_mm = 9, .height_mm = 5,
	      .column_offset = 28, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xaf, .clock = 0xf0, .precharge = 0x1f, .vcomh = 0x20,
	      .pump = 0x95, .iref = PMOLED_IREF_30UA, .max_spi_hz = 3333333, .no_3wire = true)
	PANEL("truly", "oel9m0083", .controller = CHIP(SH1106),
	      .width = 128, .height = 64, .width_mm = 22, .height_mm = 11,
	      .column_offset = 2, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x14, .clock = 0x90, .precharge = 0x1f, .vcomh = 0x40,
	      .pump = 0x8b, .pump_voltage = 0x33,
	      .max_spi_hz = 2000000)

/* Unbranded boards. The size in mm is that of the most common glass. */

	PANEL("pmoled", "ssd1305-128x32", .controller = CHIP(SSD1305),
	      .width = 128, .height = 32, .width_mm = 55, .height_mm = 13,
	      .column_offset = 4, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xcf, .clock = 0x80, .precharge = 0xf1, .vcomh = 0x34)
	PANEL("pmoled", "ssd1305-128x64", .controller = CHIP(SSD1305),
	      .width = 128, .height = 64, .width_mm = 55, .height_mm = 27,
	      .column_offset = 4, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x32, .clock = 0xf0, .precharge = 0xf1, .vcomh = 0x34)
	PANEL("pmoled", "ssd1306-128x64", .controller = CHIP(SSD1306),
	      .width = 128, .height = 64, .width_mm = 22, .height_mm = 11,
	      .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xcf, .clock = 0x80, .precharge = 0xf1, .vcomh = 0x30, .pump = 0x14)
	PANEL("pmoled", "ssd1306-128x32", .controller = CHIP(SSD1306),
	      .width = 128, .height = 32, .width_mm = 22, .height_mm = 6,
	      .com_layout = PMOLED_COM_SEQUENTIAL,
	      .contrast = 0x8f, .clock = 0x80, .precharge = 0xf1, .vcomh = 0x30, .pump = 0x14)
	PANEL("pmoled", "ssd1306-96x16", .controller = CHIP(SSD1306),
	      .width = 96, .height = 16, .width_mm = 17, .height_mm = 3,
	      .com_layout = PMOLED_COM_SEQUENTIAL,
	      .contrast = 0xaf, .clock = 0x80, .precharge = 0xf1, .vcomh = 0x20, .pump = 0x14)
	PANEL("pmoled", "ssd1306-72x40", .controller = CHIP(SSD1306),
	      .width = 72, .height = 40, .width_mm = 9, .height_mm = 5,
	      .column_offset = 28, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xaf, .clock = 0x80, .precharge = 0x22, .vcomh = 0x20, .pump = 0x14,
	      .iref = PMOLED_IREF_30UA)
	PANEL("pmoled", "ssd1306-64x48", .controller = CHIP(SSD1306),
	      .width = 64, .height = 48, .width_mm = 13, .height_mm = 10,
	      .column_offset = 32, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xcf, .clock = 0x80, .precharge = 0x22, .vcomh = 0x00, .pump = 0x14)
	PANEL("pmoled", "ssd1306-64x32", .controller = CHIP(SSD1306),
	      .width = 64, .height = 32, .width_mm = 11, .height_mm = 6,
	      .column_offset = 32, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xcf, .clock = 0x80, .precharge = 0x22, .vcomh = 0x00, .pump = 0x14)
	/* u8g2's clock of 0x40 would scan an SSD1306 at only 76 Hz. */
	PANEL("pmoled", "ssd1306-102x64", .controller = CHIP(SSD1306),
	      .width = 102, .height = 64, .width_mm = 39, .height_mm = 25,
	      .column_offset = 13, .com_layout = PMOLED_COM_ALTERNATE,
	      .mirrored_segments = true, .mirrored_scan = true,
	      .contrast = 0xff, .clock = 0x80, .precharge = 0xf1, .vcomh = 0x20,
	      .pump = 0x95, .iref = PMOLED_IREF_30UA)
	PANEL("pmoled", "ssd1306-96x40", .controller = CHIP(SSD1306),
	      .width = 96, .height = 40, .width_mm = 19, .height_mm = 8,
	      .com_layout = PMOLED_COM_SEQUENTIAL,
	      .contrast = 0xaf, .clock = 0x80, .precharge = 0xf1, .vcomh = 0x20, .pump = 0x14)
	PANEL("pmoled", "ssd1306-48x64", .controller = CHIP(SSD1306),
	      .width = 48, .height = 64, .width_mm = 11, .height_mm = 14,
	      .column_offset = 40, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x7f, .clock = 0x80, .precharge = 0x22, .vcomh = 0x30, .pump = 0x14)
	PANEL("pmoled", "ssd1309-128x64", .controller = CHIP(SSD1309),
	      .width = 128, .height = 64, .width_mm = 55, .height_mm = 27,
	      .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x6f, .clock = 0xa0, .precharge = 0xd3, .vcomh = 0x34)
	PANEL("pmoled", "ssd1312-128x64", .controller = CHIP(SSD1312),
	      .width = 128, .height = 64, .width_mm = 22, .height_mm = 11,
	      .com_layout = PMOLED_COM_ALTERNATE, .mirrored_segments = true,
	      .contrast = 0x7f, .clock = 0x80, .precharge = 0x22, .vcomh = 0x20, .pump = 0x14)
	PANEL("pmoled", "ssd1315-128x64", .controller = CHIP(SSD1315),
	      .width = 128, .height = 64, .width_mm = 22, .height_mm = 11,
	      .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x7f, .clock = 0x90, .precharge = 0x22, .vcomh = 0x30, .pump = 0x14,
	      .iref = PMOLED_IREF_19UA)
	PANEL("pmoled", "ssd1316-128x32", .controller = CHIP(SSD1316),
	      .width = 128, .height = 32, .width_mm = 21, .height_mm = 5,
	      .com_layout = PMOLED_COM_ALTERNATE, .mirrored_scan = true,
	      .contrast = 0x45, .clock = 0x80, .precharge = 0x22, .vcomh = 0x20, .pump = 0x15)
	PANEL("pmoled", "ssd1316-96x32", .controller = CHIP(SSD1316),
	      .width = 96, .height = 32, .width_mm = 16, .height_mm = 5,
	      .com_layout = PMOLED_COM_ALTERNATE, .mirrored_scan = true,
	      .contrast = 0x45, .clock = 0x80, .precharge = 0x22, .vcomh = 0x20, .pump = 0x15)
	PANEL("pmoled", "sh1106-128x64", .controller = CHIP(SH1106),
	      .width = 128, .height = 64, .width_mm = 29, .height_mm = 15,
	      .column_offset = 2, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x80, .clock = 0x80, .precharge = 0x1f, .vcomh = 0x40,
	      .pump = 0x8b, .pump_voltage = 0x33)
	PANEL("pmoled", "sh1106-72x40", .controller = CHIP(SH1106),
	      .width = 72, .height = 40, .width_mm = 9, .height_mm = 5,
	      .column_offset = 30, .com_offset = 12, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x80, .clock = 0x80, .precharge = 0x22, .vcomh = 0x28,
	      .pump = 0x8b, .pump_voltage = 0x33)
	PANEL("pmoled", "sh1106-64x32", .controller = CHIP(SH1106),
	      .width = 64, .height = 32, .width_mm = 11, .height_mm = 6,
	      .column_offset = 32, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0x80, .clock = 0x80, .precharge = 0x22, .vcomh = 0x28,
	      .pump = 0x8b, .pump_voltage = 0x33)
	PANEL("pmoled", "sh1107-64x128", .controller = CHIP(SH1107),
	      .width = 64, .height = 128, .width_mm = 15, .height_mm = 29,
	      .com_offset = 32,
	      .contrast = 0x4f, .clock = 0x51, .precharge = 0x22, .vcomh = 0x35, .pump = 0x8a)
	PANEL("pmoled", "sh1107-128x128", .controller = CHIP(SH1107),
	      .width = 128, .height = 128, .width_mm = 27, .height_mm = 27,
	      .contrast = 0x4f, .clock = 0x50, .precharge = 0x22, .vcomh = 0x35, .pump = 0x8a)
	PANEL("pmoled", "sh1107-80x128", .controller = CHIP(SH1107),
	      .width = 80, .height = 128, .width_mm = 11, .height_mm = 17,
	      .com_offset = 24,
	      .contrast = 0x6f, .clock = 0x91, .precharge = 0x22, .vcomh = 0x3f, .pump = 0x8a)
	PANEL("pmoled", "sh1107-96x96", .controller = CHIP(SH1107),
	      .width = 96, .height = 96, .width_mm = 20, .height_mm = 20,
	      .com_offset = 32, .mirrored_segments = true, .mirrored_scan = true,
	      .contrast = 0x80, .clock = 0x50, .precharge = 0x1f, .vcomh = 0x27, .pump = 0x8a)
	PANEL("pmoled", "sh1108-160x160", .controller = CHIP(SH1108),
	      .width = 160, .height = 160, .width_mm = 35, .height_mm = 35,
	      .contrast = 0x1f, .clock = 0x60, .precharge = 0x28, .vcomh = 0x35,
	      .pump = 0x80, .discharge = 0x30, .vsegm = 0x35)
	PANEL("pmoled", "ch1115-128x64", .controller = CHIP(CH1115),
	      .width = 128, .height = 64, .width_mm = 25, .height_mm = 12,
	      .contrast = 0x80, .clock = 0xa0, .precharge = 0x22, .vcomh = 0x40,
	      .pump = 0x8b, .pump_voltage = 0x31)
	PANEL("pmoled", "ch1116-128x64", .controller = CHIP(CH1116),
	      .width = 128, .height = 64, .width_mm = 29, .height_mm = 15,
	      .column_offset = 2, .com_layout = PMOLED_COM_ALTERNATE,
	      .contrast = 0xcf, .clock = 0xc0, .precharge = 0x1f, .vcomh = 0x40,
	      .pump = 0x8b, .pump_voltage = 0x33)
