/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_PANEL_H
#define PMOLED_PANEL_H

#include "controller.h"

/*
 * How scan lines reach the COM pads; the values are the argument of DA. On the
 * SSD1312 and SSD1316 it is how columns reach the SEG pads.
 */
enum pmoled_com_layout {
	PMOLED_COM_SEQUENTIAL = 0x02,
	PMOLED_COM_ALTERNATE = 0x12,
	PMOLED_COM_SEQUENTIAL_SWAPPED = 0x22,
	PMOLED_COM_ALTERNATE_SWAPPED = 0x32,
};

/* The bit of a layout that swaps the left and right COM pads. */
#define PMOLED_COM_SWAPPED	0x20

/* Internal current references, for modules with no resistor on IREF. */
#define PMOLED_IREF_19UA	0x10
#define PMOLED_IREF_30UA	0x30

/**
 * struct pmoled_panel - a piece of glass on a controller
 * @vendor: the compatible's text before the comma
 * @name: its text after the comma
 * @controller: the chip
 * @width: pixels along the RAM's columns
 * @height: pixels along the RAM's pages
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @column_offset: RAM column of the leftmost pixel
 * @com_offset: first COM line that the glass is wired to
 * @com_layout: an enum pmoled_com_layout; 0 on chips that have no choice
 * @contrast: contrast at start-up
 * @clock: argument of D5
 * @precharge: argument of D9
 * @vcomh: argument of DB
 * @pump: argument of the pump's command, 8D or AD, while the panel is lit
 * @pump_voltage: the command, from 30 to 33, that sets the voltage of an SH1106's pump
 * @discharge: the command, from 30 to 3F, that sets an SH1108's discharge level
 * @vsegm: argument of DC on an SH1108, its pre-charge level
 * @iref: argument of AD on a Solomon chip, which selects the current reference
 * @low_power: the low-power display mode of an SSD1305
 * @mirrored_segments: upright glass needs the other segment remap than is usual for the chip
 * @mirrored_scan: it needs the other scan direction
 * @page_mode: use no address mode but page mode, which some clones need
 * @external_vcc: the panel rail comes from outside, so the pump stays off
 * @no_spi: the module brings out I2C only; for the manual
 * @no_3wire: it cannot be set for 3-wire SPI; for the manual
 * @max_spi_hz: the module's SPI limit, if below the controller's
 *
 * A setting that the chip does not have is 0.
 *
 * Users of the table copy a row, override what their glass needs and have the
 * result checked by pmoled_panel_check().
 */
struct pmoled_panel {
	const char *vendor;
	const char *name;
	const struct pmoled_controller *controller;
	u32 width;
	u32 height;
	u32 width_mm;
	u32 height_mm;
	u32 column_offset;
	u32 com_offset;
	u32 com_layout;
	u32 contrast;
	u32 clock;
	u32 precharge;
	u32 vcomh;
	u32 pump;
	u32 pump_voltage;
	u32 discharge;
	u32 vsegm;
	u32 iref;
	bool low_power;
	bool mirrored_segments;
	bool mirrored_scan;
	bool page_mode;
	bool external_vcc;
	bool no_spi;
	bool no_3wire;
	u32 max_spi_hz;
};

/* Ends with a row whose name is NULL. */
extern const struct pmoled_panel pmoled_panels[];

const struct pmoled_panel *pmoled_panel_find(const char *name);
const char *pmoled_panel_check(const struct pmoled_panel *panel);
u32 pmoled_panel_max_spi_hz(const struct pmoled_panel *panel);
unsigned int pmoled_panel_scanned_lines(const struct pmoled_panel *panel);
u32 pmoled_panel_frame_clocks(const struct pmoled_panel *panel);

/* Lines that the chip scans for this glass. */
static inline unsigned int pmoled_panel_mux(const struct pmoled_panel *panel)
{
	return panel->controller->flags & PMOLED_SCANS_COLUMNS ? panel->width : panel->height;
}

/* No RAM is hidden along the scanned axis. */
static inline bool pmoled_panel_fills_ram(const struct pmoled_panel *panel)
{
	return pmoled_panel_mux(panel) == pmoled_ram_lines(panel->controller);
}

static inline unsigned int pmoled_panel_pages(const struct pmoled_panel *panel)
{
	return (panel->height + 7) / 8;
}

/*
 * A "frame" is the picture on the upright glass in page format: pixel (x, y) is
 * bit y % 8 of byte y / 8 * width + x.
 */
static inline unsigned int pmoled_frame_bytes(const struct pmoled_panel *panel)
{
	return pmoled_panel_pages(panel) * panel->width;
}

/* A clone that has only page mode has no hardware scrolling either. */
static inline bool pmoled_panel_has_hw_scroll(const struct pmoled_panel *panel)
{
	return panel->controller->hw_scroll && !panel->page_mode;
}

static inline bool pmoled_panel_has_pump(const struct pmoled_panel *panel)
{
	return (panel->pump & panel->controller->pump_enable) && !panel->external_vcc;
}

/* The argument of the pump's command that a lit panel gets. */
static inline u8 pmoled_panel_pump(const struct pmoled_panel *panel)
{
	const struct pmoled_controller *ctl = panel->controller;

	return panel->external_vcc && (panel->pump & ctl->pump_enable) ? ctl->pump_off :
									 panel->pump;
}

#endif
