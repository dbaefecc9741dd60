// SPDX-License-Identifier: GPL-2.0-only
/* Leaves the chip powered for a program that drives it itself: see &struct drm_pmoled_lend. */

#include <linux/regulator/consumer.h>

#include "ioctl.h"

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

static void put_rails(struct pmoled_loan *loan)
{
	unsigned int extra_ms = loan->pmoled->config.panel.controller->extra_off_ms;

	pmoled_power_let_pump_settle(loan->pmoled, &loan->supply);
	put_rail(&loan->supply);
	if (loan->vdd.on)
		pmoled_wait_ms(PMOLED_SUPPLY_MS + extra_ms);
	put_rail(&loan->vdd);
}

/* An overlay takes its regulators away after the panel, and a lent one has no remove() to call. */
static int put_rails_at_removal(struct notifier_block *block, unsigned long action, void *dev)
{
	struct pmoled_loan *loan = container_of(block, struct pmoled_loan, removal);

	if (action == BUS_NOTIFY_REMOVED_DEVICE && dev == loan->pmoled->drm.dev) {
		mutex_lock(&loan->lock);
		put_rails(loan);
		mutex_unlock(&loan->lock);
	}

	return NOTIFY_DONE;
}

int pmoled_lend_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_loan *loan = &to_pmoled(drm)->ioctl->loan;
	struct drm_pmoled_lend *args = data;
	struct drm_file *lender;

	if (args->flags || args->pad || !pmoled_reserved_clear(args))
		return -EINVAL;

	lender = cmpxchg(&loan->lender, NULL, file);
	if (lender)
		return lender == file ? 0 : -EBUSY;

	loan->pmoled = to_pmoled(drm);
	loan->removal.notifier_call = put_rails_at_removal;

	return bus_register_notifier(drm->dev->bus, &loan->removal);
}

static void hand_over(struct pmoled_device *pmoled, struct pmoled_loan *loan)
{
	struct pmoled_writer *writer = &pmoled->writer;

	keep_rail(pmoled->drm.dev, &loan->vdd, &writer->vdd);
	keep_rail(pmoled->drm.dev, &loan->supply, &writer->supply);

	mutex_lock(&writer->lock);
	if (!pmoled_power_logic_on(pmoled) && !pmoled_rail_set(&loan->vdd, true)) {
		/* If the chip does not answer, the borrower will find that out. */
		pmoled_chip_hand_over(&writer->chip, pmoled->config.rotation);
		if (!pmoled_rail_set(&loan->supply, true))
			pmoled_chip_pump(&writer->chip);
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
	if (READ_ONCE(loan->lender))
		hand_over(pmoled, loan);
	mutex_unlock(&loan->lock);
}

void pmoled_lend_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_loan *loan = &pmoled->ioctl->loan;

	/* Closing any other file must not wait for the bus. */
	if (READ_ONCE(loan->lender) != file)
		return;

	bus_unregister_notifier(pmoled->drm.dev->bus, &loan->removal);
	mutex_lock(&loan->lock);
	put_rails(loan);
	WRITE_ONCE(loan->lender, NULL);
	mutex_unlock(&loan->lock);
}
