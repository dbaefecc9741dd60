// SPDX-License-Identifier: GPL-2.0-only
/* Leaves the chip powered for a program that drives it itself: see &struct drm_pmoled_lend. */

#include <linux/regulator/consumer.h>

#include "ioctl.h"

int pmoled_lend_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_loan *loan = &to_pmoled(drm)->ioctl->loan;
	struct drm_pmoled_lend *args = data;
	int ret = 0;

	if (args->flags || args->pad || !pmoled_reserved_clear(args))
		return -EINVAL;

	mutex_lock(&loan->lock);
	if (loan->lender && loan->lender != file)
		ret = -EBUSY;
	else
		WRITE_ONCE(loan->lender, file);
	mutex_unlock(&loan->lock);

	return ret;
}

/* The loan needs a reference of its own, as the driver's ends with the binding. */
static void keep_rail(struct device *dev, struct pmoled_rail *kept, const struct pmoled_rail *rail)
{
	struct regulator *regulator = rail->regulator ? regulator_get(dev, rail->name) : NULL;

	kept->regulator = IS_ERR(regulator) ? NULL : regulator;
}

static void put_rail(struct pmoled_rail *kept)
{
	pmoled_rail_set(kept, false);
	regulator_put(kept->regulator);
	*kept = (struct pmoled_rail){};
}

static void hand_over(struct pmoled_device *pmoled, struct pmoled_loan *loan)
{
	struct pmoled_writer *writer = &pmoled->writer;

	keep_rail(pmoled->drm.dev, &loan->vdd, &writer->vdd);
	keep_rail(pmoled->drm.dev, &loan->supply, &writer->supply);

	mutex_lock(&writer->lock);
	if (!pmoled_power_logic_on(pmoled) && !pmoled_rail_set(&loan->vdd, true)) {
		/* If the chip does not answer, the borrower will find that out. */
		if (!writer->reset)
			pmoled_chip_imitate_reset(&writer->chip);
		pmoled_rail_set(&loan->supply, true);
	}
	pmoled_rail_set(&writer->vdd, false);
	mutex_unlock(&writer->lock);
}

/**
 * pmoled_ioctl_unbind - the last step of unbinding, with the panel powered down
 * @pmoled: the panel
 */
void pmoled_ioctl_unbind(struct pmoled_device *pmoled)
{
	struct pmoled_loan *loan = &pmoled->ioctl->loan;

	mutex_lock(&loan->lock);
	if (loan->lender)
		hand_over(pmoled, loan);
	mutex_unlock(&loan->lock);
}

void pmoled_lend_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	unsigned int off_ms = PMOLED_SUPPLY_MS + pmoled->config.panel.controller->extra_off_ms;
	struct pmoled_loan *loan = &pmoled->ioctl->loan;

	/* Closing any other file must not wait for the bus. */
	if (READ_ONCE(loan->lender) != file)
		return;

	mutex_lock(&loan->lock);
	WRITE_ONCE(loan->lender, NULL);
	pmoled_power_let_pump_settle(pmoled, &loan->supply);
	put_rail(&loan->supply);
	if (loan->vdd.on)
		pmoled_wait_ms(off_ms);
	put_rail(&loan->vdd);
	mutex_unlock(&loan->lock);
}
