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
static void wait_ms(unsigned long ms)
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
	ret = get_rail(dev, &writer->supply, pmoled->panel.external_vcc ? "vcc" : "vbat");
	if (ret)
		return ret;

	writer->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(writer->reset))
		return dev_err_probe(dev, PTR_ERR(writer->reset), "cannot get reset-gpios\n");

	return 0;
}

static int set_rail(struct pmoled_rail *rail, bool on)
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

	ret = set_reset(writer, true) ?: set_rail(&writer->vdd, true);
	if (ret)
		return ret;

	wait_ms(pmoled->panel.controller->vdd_ms + PMOLED_RESET_MS);
	ret = set_reset(writer, false);
	if (ret)
		return ret;

	if (writer->reset)
		drm_dbg(&pmoled->drm, "wire: reset\n");
	writer->listening = true;
	wait_ms(PMOLED_RESET_MS);

	return 0;
}

/* Light a chip that is set up and has its picture. */
int pmoled_power_panel_on(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret;

	ret = set_rail(&writer->supply, true) ?: pmoled_chip_pump(&writer->chip);
	if (ret)
		return ret;

	wait_ms(PMOLED_SUPPLY_MS);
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
	int ret, dark;

	if (writer->power == PMOLED_POWER_OFF)
		return 0;

	drm_dbg(&pmoled->drm, "powering down\n");
	writer->power = PMOLED_POWER_UNKNOWN;
	dark = darken(writer);

	/* VDD must outlast the panel supply. */
	ret = set_rail(&writer->supply, false);
	if (ret)
		return ret;

	wait_ms(PMOLED_SUPPLY_MS);
	if (writer->vdd.regulator && pmoled->panel.controller->extra_off_ms)
		wait_ms(pmoled->panel.controller->extra_off_ms);
	ret = set_reset(writer, true);
	ret = set_rail(&writer->vdd, false) ?: ret ?: dark;
	if (!ret)
		writer->power = PMOLED_POWER_OFF;

	return ret;
}

int pmoled_power_lend(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret = 0;

	mutex_lock(&writer->lock);
	if (writer->lender && writer->lender != file)
		ret = -EBUSY;
	else
		WRITE_ONCE(writer->lender, file);
	mutex_unlock(&writer->lock);

	return ret;
}

/* Take a reference of our own, as the managed one ends with the binding. */
static void keep_rail(struct device *dev, struct pmoled_rail *rail)
{
	struct regulator *kept = rail->regulator ? regulator_get(dev, rail->name) : NULL;

	rail->regulator = IS_ERR(kept) ? NULL : kept;
	rail->on = false;
}

static void put_rail(struct pmoled_rail *rail)
{
	set_rail(rail, false);
	regulator_put(rail->regulator);
}

/* The last step of unbinding: see &struct drm_pmoled_lend. */
void pmoled_power_hand_over(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	mutex_lock(&writer->lock);
	writer->handed_over = writer->lender;
	if (writer->handed_over) {
		keep_rail(pmoled->drm.dev, &writer->vdd);
		keep_rail(pmoled->drm.dev, &writer->supply);
		if (!pmoled_power_logic_on(pmoled)) {
			/* If the chip does not answer, the borrower will find that out. */
			if (!writer->reset)
				pmoled_chip_imitate_reset(&writer->chip);
			set_rail(&writer->supply, true);
		}
	}
	mutex_unlock(&writer->lock);
}

void pmoled_power_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_writer *writer = &pmoled->writer;

	/* Closing any other file must not wait for the bus. */
	if (READ_ONCE(writer->lender) != file)
		return;

	mutex_lock(&writer->lock);
	WRITE_ONCE(writer->lender, NULL);
	if (writer->handed_over) {
		put_rail(&writer->supply);
		if (writer->vdd.on)
			wait_ms(PMOLED_SUPPLY_MS + pmoled->panel.controller->extra_off_ms);
		put_rail(&writer->vdd);
		writer->handed_over = false;
	}
	mutex_unlock(&writer->lock);
}
