// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The writer
 *
 * Whoever changes the wanted state then calls pmoled_update(), which sends the
 * newest state there is; nothing is queued, so there can be no backlog. A work
 * item does the same when the clock calls for it.
 *
 * After a failure the writer repairs the chip without darkening it, just as the
 * periodic refresh does. If that keeps failing the panel is lost, and each
 * further attempt is a whole power cycle. Only the work item retries: callers
 * never wait for a bus that is in trouble.
 */

#include <linux/jiffies.h>

#include <drm/drm_print.h>

#include "pmoled.h"

#define PMOLED_FIRST_RETRY_MS	10
/* The wait doubles this often, to 640 ms. */
#define PMOLED_MAX_DOUBLINGS	6
#define PMOLED_LOST_AFTER	4

/* A copy of what is wanted now, so that &pmoled_device.lock is not held over I/O. */
struct pmoled_request {
	struct pmoled_output output;
	u32 refresh_ms;
	bool repair;
};

/* A refresh waits for the one before to end. */
static u64 refresh_at(const struct pmoled_writer *writer, const struct pmoled_request *request)
{
	if (!request->refresh_ms || writer->relight_at != PMOLED_NEVER)
		return PMOLED_NEVER;

	return writer->refreshed_at + request->refresh_ms;
}

static void read_request(struct pmoled_device *pmoled, struct pmoled_request *request)
{
	struct pmoled_writer *writer = &pmoled->writer;
	struct pmoled_output *output = &request->output;
	bool hw_scroll_goes_on;
	u64 now;

	mutex_lock(&pmoled->lock);
	now = pmoled_now();
	pmoled_wanted_at(&pmoled->wanted, now, output);
	request->refresh_ms = pmoled->refresh_ms;
	request->repair = writer->failures || now >= refresh_at(writer, request);

	/* While the chip scrolls by itself, the frame stays the one that it began with. */
	hw_scroll_goes_on = pmoled_is_moving(&writer->chip.hw_scroll.movement) &&
			 pmoled_hw_scroll_same(&writer->chip.hw_scroll,
					       &output->target.hw_scroll) &&
			 writer->serial == pmoled->wanted.serial && !request->repair;
	if (output->on && !hw_scroll_goes_on)
		pmoled_compose(writer->frame, &pmoled->wanted, output);
	writer->serial = pmoled->wanted.serial;
	mutex_unlock(&pmoled->lock);

	output->target.frame = writer->frame;
}

static int start_up(struct pmoled_device *pmoled, const struct pmoled_chip_target *target)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret;

	/* The last attempt may have stopped half way. Never reset under a live panel rail. */
	if (writer->vdd.on) {
		ret = pmoled_power_off(pmoled);
		if (ret && writer->supply.on)
			return ret;
	}

	ret = pmoled_power_logic_on(pmoled) ?:
	      pmoled_chip_setup(&writer->chip) ?:
	      pmoled_chip_show(&writer->chip, target) ?:
	      pmoled_power_panel_on(pmoled);

	writer->refreshed_at = pmoled_now();
	writer->relight_at = PMOLED_NEVER;

	return ret;
}

/*
 * The chip may have lost power, and then needs the start-up order: RAM, pump,
 * a wait, display on. The wait is left to the clock, so that drawing goes on.
 */
static int repair(struct pmoled_device *pmoled, const struct pmoled_chip_target *target)
{
	struct pmoled_writer *writer = &pmoled->writer;
	struct pmoled_chip *chip = &writer->chip;
	int ret;

	ret = pmoled_chip_repair(chip) ?: pmoled_chip_show(chip, target);
	if (!ret && !(pmoled->panel.controller->flags & PMOLED_PUMP_WHILE_OFF))
		ret = pmoled_chip_pump(chip);

	writer->refreshed_at = pmoled_now();
	/* One more, as the clock is rounded down. */
	writer->relight_at = writer->refreshed_at + PMOLED_SUPPLY_MS + 1;

	return ret;
}

static int update_lit_chip(struct pmoled_device *pmoled, const struct pmoled_request *request)
{
	struct pmoled_writer *writer = &pmoled->writer;
	const struct pmoled_chip_target *target = &request->output.target;
	int ret;

	if (request->repair)
		return repair(pmoled, target);

	ret = pmoled_chip_show(&writer->chip, target);
	if (ret || pmoled_now() < writer->relight_at)
		return ret;

	writer->relight_at = PMOLED_NEVER;

	return pmoled_chip_display(&writer->chip, true);
}

static int power_down(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	/* With no reset line, only a command can tell us that the chip is dark. */
	if (writer->power == PMOLED_POWER_UNKNOWN && !writer->listening && !writer->reset)
		pmoled_power_logic_on(pmoled);

	return pmoled_power_off(pmoled);
}

static void count_failure(struct pmoled_device *pmoled, int error)
{
	struct pmoled_writer *writer = &pmoled->writer;
	unsigned int failures = writer->failures;
	bool just_lost = !pmoled->lost && failures + 1 >= PMOLED_LOST_AFTER;

	writer->retry_at = pmoled_now() + (PMOLED_FIRST_RETRY_MS << failures);
	if (failures < PMOLED_MAX_DOUBLINGS)
		WRITE_ONCE(writer->failures, failures + 1);

	mutex_lock(&pmoled->lock);
	pmoled->stats.errors++;
	pmoled->stats.losses += just_lost;
	pmoled->lost |= just_lost;
	mutex_unlock(&pmoled->lock);

	if (just_lost)
		drm_warn(&pmoled->drm, "panel lost: it does not answer (%pe); will keep trying\n",
			 ERR_PTR(error));
}

static void count_recovery(struct pmoled_device *pmoled)
{
	mutex_lock(&pmoled->lock);
	pmoled->stats.recoveries++;
	pmoled->lost = false;
	mutex_unlock(&pmoled->lock);

	drm_info(&pmoled->drm, "panel is back\n");
}

static void wake_at(struct pmoled_writer *writer, u64 time)
{
	u64 now = pmoled_now();

	if (time == PMOLED_NEVER)
		cancel_delayed_work(&writer->work);
	else
		mod_delayed_work(system_freezable_wq, &writer->work,
				 time > now ? msecs_to_jiffies(time - now) : 0);
}

/* One attempt to bring the chip to the wanted state. Returns when to run next. */
static u64 sync_chip(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	unsigned int start_line = writer->chip.start_line;
	bool retry = writer->failures, refresh = false;
	u64 began = pmoled_now();
	struct pmoled_request request;
	int ret;

	read_request(pmoled, &request);
	if (!request.output.on) {
		ret = power_down(pmoled);
	} else if (writer->power != PMOLED_POWER_ON || pmoled->lost) {
		ret = start_up(pmoled, &request.output.target);
		start_line = writer->chip.start_line;
	} else {
		ret = update_lit_chip(pmoled, &request);
		refresh = request.repair && !retry;
	}

	mutex_lock(&pmoled->lock);
	pmoled->lit = writer->power == PMOLED_POWER_ON;
	pmoled->stats.refreshes += refresh;
	pmoled->stats.start_line_moves += start_line != writer->chip.start_line;
	mutex_unlock(&pmoled->lock);

	if (ret) {
		count_failure(pmoled, ret);
		return writer->retry_at;
	}

	/* To be held in reset, a panel does not have to answer. */
	if (pmoled->lost && (request.output.on || !writer->reset))
		count_recovery(pmoled);

	if (retry) {
		/* Callers have left their changes to the retry, so look again. */
		WRITE_ONCE(writer->failures, 0);
		return 0;
	}

	if (!request.output.on)
		return request.output.until;

	/* A scroll leaves the bus to others for half of the time, in longer steps if need be. */
	if (request.output.speed)
		request.output.until = max(request.output.until, 2 * pmoled_now() - began);

	return min3(request.output.until, writer->relight_at, refresh_at(writer, &request));
}

static void pmoled_writer_work(struct work_struct *work)
{
	struct pmoled_device *pmoled = container_of(work, struct pmoled_device, writer.work.work);
	struct pmoled_writer *writer = &pmoled->writer;

	mutex_lock(&writer->lock);
	if (!writer->halted)
		wake_at(writer, writer->failures && pmoled_now() < writer->retry_at ?
			writer->retry_at : sync_chip(pmoled));
	mutex_unlock(&writer->lock);
}

/* Returns with the lock held if the writer is running and the panel answers. */
static int lock_if_answering(struct pmoled_writer *writer)
{
	int ret;

	if (READ_ONCE(writer->failures))
		return -EIO;

	mutex_lock(&writer->lock);
	if (!writer->halted && !writer->failures)
		return 0;

	ret = writer->halted ? -ENODEV : -EIO;
	mutex_unlock(&writer->lock);

	return ret;
}

/**
 * pmoled_update - put the wanted state on the wire
 * @pmoled: the panel, whose lock is not held
 *
 * Returns when it is there, or at once if the panel is not answering.
 */
void pmoled_update(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	if (lock_if_answering(writer))
		return;

	wake_at(writer, sync_chip(pmoled));
	mutex_unlock(&writer->lock);
}

/**
 * pmoled_writer_borrow - use the chip between two updates
 * @pmoled: the panel
 * @job: gets the chip up to date, and keeps what is known of it true. It returns
 *	an error only if a write failed.
 * @arg: passed to @job
 *
 * Return: 0, -ENODEV if the writer is halted, or -EIO if the bus fails.
 */
int pmoled_writer_borrow(struct pmoled_device *pmoled,
			 int (*job)(struct pmoled_device *pmoled, void *arg), void *arg)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret;

	ret = lock_if_answering(writer);
	if (ret)
		return ret;

	sync_chip(pmoled);
	ret = writer->failures ? 0 : job(pmoled, arg);
	if (ret)
		count_failure(pmoled, ret);
	wake_at(writer, writer->failures ? writer->retry_at : sync_chip(pmoled));
	ret = writer->failures ? -EIO : 0;
	mutex_unlock(&writer->lock);

	return ret;
}

/* The writer starts halted. */
void pmoled_writer_init(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	writer->halted = true;
	INIT_DELAYED_WORK(&writer->work, pmoled_writer_work);
	pmoled_chip_init(&writer->chip, &pmoled->panel, &writer->link);
}

/* Power the panel down. Nothing is sent from then on, whatever callers want. */
void pmoled_writer_halt(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	mutex_lock(&writer->lock);
	/* There is no later retry, and a rail must not be left enabled. */
	if (!writer->halted && power_down(pmoled) && writer->vdd.on)
		pmoled_power_off(pmoled);
	writer->halted = true;
	mutex_unlock(&writer->lock);

	cancel_delayed_work_sync(&writer->work);
}

void pmoled_writer_resume(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	mutex_lock(&writer->lock);
	writer->halted = false;
	wake_at(writer, sync_chip(pmoled));
	mutex_unlock(&writer->lock);
}
