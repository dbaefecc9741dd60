// SPDX-License-Identifier: GPL-2.0-only

#include "panel.h"

#define USUAL_LINE_CLOCKS		50

#define CHIP(id)			(&pmoled_controllers[PMOLED_##id])
#define PANEL(_vendor, _name, ...)	{ .vendor = _vendor, .name = _name, __VA_ARGS__ },

const struct pmoled_panel pmoled_panels[] = {
#include "panel_list.h"
	{ .name = NULL }
};

const struct pmoled_panel *pmoled_panel_find(const char *name)
{
	const struct pmoled_panel *panel;

	for (panel = pmoled_panels; panel->name; panel++)
		if (!strcmp(panel->name, name))
			return panel;

	return NULL;
}

static const char *check_geometry(const struct pmoled_panel *panel)
{
	const struct pmoled_controller *ctl = panel->controller;
	bool scans_columns = ctl->flags & PMOLED_SCANS_COLUMNS;
	unsigned int lines = pmoled_ram_lines(ctl);

	if (!panel->width || panel->width > ctl->columns)
		return "pmoled,width does not fit the controller's RAM";
	if (!panel->height || panel->height > pmoled_ram_rows(ctl))
		return "pmoled,height does not fit the controller's RAM";
	if (pmoled_panel_mux(panel) < ctl->min_mux)
		return "pmoled,height is less than the controller can scan";
	if (panel->column_offset > ctl->columns - panel->width)
		return "pmoled,column-offset plus pmoled,width is past the end of the RAM";
	if (panel->column_offset && scans_columns && pmoled_has_start_line(ctl))
		return "pmoled,column-offset must be 0 on this controller: use pmoled,com-offset";
	if (panel->com_offset && (ctl->flags & PMOLED_FIXED_SIZES))
		return "pmoled,com-offset must be 0 on this controller: use pmoled,column-offset";
	/* Some SH1107 glass starts in the middle of the COM lines and wraps round. */
	if (panel->com_offset > lines - (scans_columns ? 1 : panel->height))
		return "pmoled,com-offset puts the glass past the last COM line";
	if (panel->com_layout && (ctl->flags & PMOLED_NO_COM_LAYOUT))
		return "pmoled,com-layout cannot be set on this controller";
	if ((panel->com_layout & PMOLED_COM_SWAPPED) && !(ctl->flags & PMOLED_HAS_COM_SWAP))
		return "pmoled,com-layout cannot be a swapped one on this controller";

	return NULL;
}

static bool fits(u32 value, struct pmoled_bits bits)
{
	return (value & ~(u32)bits.free) == bits.fixed;
}

static const char *check_drive(const struct pmoled_panel *panel)
{
	const struct pmoled_controller *ctl = panel->controller;
	bool may_skip_phase = ctl->flags & PMOLED_PRECHARGE_MAY_BE_ZERO;

	if (!(panel->precharge & 0xf0) || (!(panel->precharge & 0x0f) && !may_skip_phase))
		return "pmoled,precharge has a phase of length 0";
	if (panel->vcomh & ~(u32)ctl->vcomh_mask)
		return "pmoled,vcomh has bits that the controller lacks";
	if (!fits(panel->pump, ctl->pump_bits))
		return "pmoled,pump is not one that the controller has";
	if (!fits(panel->pump_voltage, ctl->pump_voltage_bits))
		return "pmoled,pump-voltage is not one that the controller has";
	if (!fits(panel->discharge, ctl->discharge_bits))
		return "pmoled,discharge is not one that the controller has";
	if (!fits(panel->vsegm, ctl->vsegm_bits))
		return "pmoled,vsegm is not a feature of this controller";
	if (panel->iref && !fits(panel->iref, ctl->iref_bits))
		return "pmoled,iref-mode is not one that the controller has";
	if (panel->low_power && !(ctl->flags & PMOLED_HAS_LOW_POWER))
		return "pmoled,low-power is not a feature of this controller";

	return NULL;
}

/**
 * pmoled_panel_check - see that the controller can drive a panel
 * @panel: a row of the table, with any overrides within the limits of pmoled_properties[]
 *
 * Return: NULL if so, else the reason, which names the device-tree property.
 */
const char *pmoled_panel_check(const struct pmoled_panel *panel)
{
	return check_geometry(panel) ?: check_drive(panel);
}

u32 pmoled_panel_max_spi_hz(const struct pmoled_panel *panel)
{
	return panel->max_spi_hz ?: panel->controller->max_spi_hz;
}

/* The SH1108 scans the middle 64, 96, 128 or 160 columns: take the fewest that serve. */
unsigned int pmoled_panel_scanned_lines(const struct pmoled_panel *panel)
{
	unsigned int all = panel->controller->columns, margin;

	if (!(panel->controller->flags & PMOLED_FIXED_SIZES))
		return pmoled_panel_mux(panel);

	margin = min(panel->column_offset, all - panel->column_offset - panel->width);

	return margin >= 48 ? 64 : all - margin / 16 * 32;
}

/* How many cycles of the chip's oscillator one scan of the glass takes. */
u32 pmoled_panel_frame_clocks(const struct pmoled_panel *panel)
{
	const struct pmoled_hw_scroll_type *type = panel->controller->hw_scroll;
	u32 phases = (panel->precharge >> 4) + (panel->precharge & 0x0f);
	u32 line_clocks = (type ? type->line_clocks : USUAL_LINE_CLOCKS) + phases;

	return ((panel->clock & 0x0f) + 1) * line_clocks * pmoled_panel_scanned_lines(panel);
}
