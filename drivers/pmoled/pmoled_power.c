// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Power
 *
 * The order is that of the module sheets. Up: VDD, reset, display off,
 * initialise, write all RAM, panel supply, 100 ms, display on. Down: display
 * off, pump and panel supply off, 100 ms, VDD off. The writer's lock is held
 * throughout.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_print.h>

#include "pmoled.h"

/* The chips need a reset pulse of only 10 us, but boards put a capacitor on the line. */
#define PMOLED_RESET_MS		1
#define PMOLED_DARKEN_TRIES	3

/* msleep() counts ticks, and can end early by the real clock when those are late. */
void pmoled_wait_ms(unsigned long ms)
{
	usleep_range(ms * USEC_PER_MSEC, (ms + 1) * USEC_PER_MSEC);
}

static int get_rail(struct device *dev, struct pmoled_rail *rail, const char *name)
{
	char property[sizeof("vbat-supply")];

	/* Without the property, the lookup would find any regulator of that name. */
	snprintf(property, sizeof(property), "%s-supply", name);
	if (!device_property_present(dev, property))
		return 0;

	rail->name = name;
	rail->regulator = devm_regulator_get(dev, name);
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator), "cannot get %s\n", property);

	return 0;
}

int pmoled_power_init(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	struct device *dev = pmoled->drm.dev;
	int ret;

	ret = get_rail(dev, &writer->vdd, "vdd");
	if (ret)
		return ret;
	ret = get_rail(dev, &writer->supply, pmoled->config.panel.external_vcc ? "vcc" : "vbat");
	if (ret)
		return ret;

	writer->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(writer->reset))
		return dev_err_probe(dev, PTR_ERR(writer->reset), "cannot get reset-gpios\n");

	return 0;
}

int pmoled_rail_set(struct pmoled_rail *rail, bool on)
{
	int ret = 0;

	if (rail->regulator && rail->on != on)
		ret = on ? regulator_enable(rail->regulator) : regulator_disable(rail->regulator);
	if (!ret)
		rail->on = on;

	return ret;
}

/* Unlike gpiod_set_value_cansleep(), this reports a failure on every kernel. */
static int set_reset(struct pmoled_writer *writer, bool asserted)
{
	return writer->reset ? gpiod_direction_output(writer->reset, asserted) : 0;
}

/* Make the chip ready for commands. */
int pmoled_power_logic_on(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret;

	drm_dbg(&pmoled->drm, "powering up\n");
	writer->power = PMOLED_POWER_UNKNOWN;

	ret = set_reset(writer, true) ?: pmoled_rail_set(&writer->vdd, true);
	if (ret)
		return ret;

	pmoled_wait_ms(pmoled->config.panel.controller->vdd_ms + PMOLED_RESET_MS);
	ret = set_reset(writer, false);
	if (ret)
		return ret;

	if (writer->reset)
		drm_dbg(&pmoled->drm, "wire: reset\n");
	writer->listening = true;
	pmoled_wait_ms(PMOLED_RESET_MS);

	return 0;
}

/* Light a chip that is set up and has its picture. */
int pmoled_power_panel_on(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret;

	ret = pmoled_rail_set(&writer->supply, true) ?: pmoled_chip_pump(&writer->chip);
	if (ret)
		return ret;

	pmoled_wait_ms(PMOLED_SUPPLY_MS);
	ret = pmoled_chip_display(&writer->chip, true);
	if (!ret)
		writer->power = PMOLED_POWER_ON;

	return ret;
}

/* A chip that takes no commands can still be darkened by its reset line. */
static int darken(struct pmoled_writer *writer)
{
	int ret = -ENXIO, tries = PMOLED_DARKEN_TRIES;

	while (ret && tries-- && writer->listening)
		ret = pmoled_chip_darken(&writer->chip);
	writer->listening = false;

	return ret && writer->reset ? set_reset(writer, true) : ret;
}

/* An SSD1316 needs its pump's input for as long as its logic power, once the pump is off. */
void pmoled_power_let_pump_settle(struct pmoled_device *pmoled, const struct pmoled_rail *supply)
{
	const struct pmoled_panel *panel = &pmoled->config.panel;
	unsigned int extra_ms = panel->controller->extra_off_ms;

	if (extra_ms && supply->regulator && supply->on && pmoled_panel_has_pump(panel))
		pmoled_wait_ms(PMOLED_SUPPLY_MS + extra_ms);
}

/**
 * pmoled_power_off - power down, from any point of the way up
 * @pmoled: the panel
 *
 * It goes as far as it safely can whatever fails, and may be called again.
 *
 * Return: 0 if the panel is sure to be off, else a negative errno.
 */
int pmoled_power_off(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	bool was_listening = writer->listening;
	int ret, dark;

	if (writer->power == PMOLED_POWER_OFF)
		return 0;

	drm_dbg(&pmoled->drm, "powering down\n");
	writer->power = PMOLED_POWER_UNKNOWN;
	dark = darken(writer);

	/* If an earlier call got this far, the pump has settled by now. */
	if (was_listening)
		pmoled_power_let_pump_settle(pmoled, &writer->supply);

	/* VDD must outlast the panel supply. */
	ret = pmoled_rail_set(&writer->supply, false);
	if (ret)
		return ret;

	pmoled_wait_ms(PMOLED_SUPPLY_MS);
	if (writer->vdd.regulator && pmoled->config.panel.controller->extra_off_ms)
		pmoled_wait_ms(pmoled->config.panel.controller->extra_off_ms);
	ret = set_reset(writer, true);
	ret = pmoled_rail_set(&writer->vdd, false) ?: ret ?: dark;
	if (!ret)
		writer->power = PMOLED_POWER_OFF;

	return ret;
}
