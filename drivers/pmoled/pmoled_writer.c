// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The writer
 *
 * Whoever changes the wanted state then calls pmoled_update(), which sends the
 * newest state there is; nothing is queued, so there can be no backlog. A work
 * item does the same when the clock calls for it.
 *
 * After a failure the writer sends everything again, without switching the
 * display off. If that keeps failing the panel is lost, and each
 * further attempt is a whole power cycle. Only the work item and the self-test
 * retry: other callers never wait for a bus that is in trouble.
 */

#include <linux/jiffies.h>

#include <drm/drm_print.h>

#include "pmoled.h"

#define PMOLED_FIRST_RETRY_MS	10
/* The wait before a retry doubles this many times, up to 640 ms. */
#define PMOLED_MAX_DOUBLINGS	6
#define PMOLED_LOST_AFTER	4

/* A copy of what is wanted now, so that &pmoled_device.lock is not held over I/O. */
struct pmoled_request {
	struct pmoled_output output;
	bool send_everything;
};

static void read_request(struct pmoled_device *pmoled, struct pmoled_request *request)
{
	struct pmoled_writer *writer = &pmoled->writer;
	struct pmoled_output *output = &request->output;
	bool hw_scroll_wanted, hw_scroll_goes_on;

	mutex_lock(&pmoled->lock);
	pmoled_wanted_at(&pmoled->wanted, pmoled_now(), output);
	writer->refresh.period_ms = pmoled->refresh_ms;

	/* While the chip scrolls by itself, the frame stays the one that it began with. */
	hw_scroll_wanted = pmoled_is_moving(&output->target.hw_scroll.movement);
	hw_scroll_goes_on = hw_scroll_wanted && writer->serial == pmoled->wanted.serial &&
			    pmoled_hw_scroll_same(&writer->chip.hw_scroll,
						  &output->target.hw_scroll);
	request->send_everything = writer->failures ||
				   (hw_scroll_wanted &&
				    pmoled_refresh_precedes_scroll(pmoled, hw_scroll_goes_on));

	if (output->on && (!hw_scroll_goes_on || request->send_everything))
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
	if (!ret)
		pmoled_refresh_reset(pmoled);

	return ret;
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
	/* A message that was cut short or too long needs the same repair, but is no fault. */
	pmoled->stats.errors += error != -EINTR && error != -ERESTART;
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
	bool retry = writer->failures;
	u64 began = pmoled_now();
	struct pmoled_request request;
	int ret;

	read_request(pmoled, &request);
	if (!request.output.on) {
		ret = power_down(pmoled);
	} else if (writer->power != PMOLED_POWER_ON || pmoled->lost) {
		ret = start_up(pmoled, &request.output.target);
		start_line = writer->chip.start_line;
	} else if (request.send_everything) {
		ret = pmoled_refresh_at_once(pmoled, &request.output.target);
	} else {
		ret = pmoled_chip_show(&writer->chip, &request.output.target);
	}

	mutex_lock(&pmoled->lock);
	pmoled->lit = writer->power == PMOLED_POWER_ON;
	pmoled->stats.start_line_moves += start_line != writer->chip.start_line;
	mutex_unlock(&pmoled->lock);

	if (ret) {
		count_failure(pmoled, ret);
		return writer->retry_at;
	}

	/* Switching off by the reset line works with no panel there, so it proves nothing. */
	if (pmoled->lost && (request.output.on || !writer->reset))
		count_recovery(pmoled);

	if (retry) {
		/* Callers did not wait during the retry, and may have changed what is wanted. */
		WRITE_ONCE(writer->failures, 0);
		return 0;
	}

	if (!request.output.on)
		return request.output.until;

	/* A scroll leaves the bus to others for half of the time, in longer steps if need be. */
	if (request.output.speed)
		request.output.until = max(request.output.until, 2 * pmoled_now() - began);

	return min(request.output.until, pmoled_refresh_next_step_at(pmoled));
}

/*
 * Frames and the refresh take turns, so that a caller waits for one step of it
 * at most, and no stream of frames can hold it up. Returns when to run next.
 */
static u64 sync_and_refresh(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	u64 next = sync_chip(pmoled);
	int ret;

	if (writer->failures || writer->power != PMOLED_POWER_ON ||
	    pmoled_now() < pmoled_refresh_next_step_at(pmoled))
		return next;

	/* It is the turn of a waiting caller, which schedules the work again when it is done. */
	if (writer->callers_first && atomic_read(&writer->waiting))
		return PMOLED_NEVER;

	writer->callers_first = true;
	ret = pmoled_refresh_step(pmoled);
	if (!ret)
		return 0;

	count_failure(pmoled, ret);

	return writer->retry_at;
}

static void pmoled_writer_work(struct work_struct *work)
{
	struct pmoled_device *pmoled = container_of(work, struct pmoled_device, writer.work.work);
	struct pmoled_writer *writer = &pmoled->writer;

	mutex_lock(&writer->lock);
	if (!writer->halted)
		wake_at(writer, writer->failures && pmoled_now() < writer->retry_at ?
			writer->retry_at : sync_and_refresh(pmoled));
	mutex_unlock(&writer->lock);
}

/* Returns with the lock held if the writer is running and the panel answers. */
static int lock_if_answering(struct pmoled_writer *writer)
{
	int ret;

	if (READ_ONCE(writer->failures))
		return -EIO;

	atomic_inc(&writer->waiting);
	mutex_lock(&writer->lock);
	atomic_dec(&writer->waiting);
	writer->callers_first = false;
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

static int last_failure(const struct pmoled_writer *writer)
{
	if (!writer->failures)
		return 0;

	return writer->bus_error == -EINTR ? -EINTR : -EIO;
}

/**
 * pmoled_writer_restart - power the chip down and start it again, even if it is lost
 * @pmoled: the panel, which is wanted on
 * @end_rest: ask for a try even if slow failures have earned the bus a rest
 *
 * Return: 0, -ENODEV if the writer is halted, -EINTR, or -EIO if the bus fails.
 */
int pmoled_writer_restart(struct pmoled_device *pmoled, bool end_rest)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret = -ENODEV;

	mutex_lock(&writer->lock);
	if (!writer->halted) {
		if (end_rest)
			pmoled_bus_end_rest(writer);
		if (writer->power == PMOLED_POWER_ON)
			writer->power = PMOLED_POWER_UNKNOWN;
		wake_at(writer, sync_chip(pmoled));
		ret = last_failure(writer);
	}
	mutex_unlock(&writer->lock);

	return ret;
}

/**
 * pmoled_writer_borrow - use the chip between two updates
 * @pmoled: the panel
 * @job: gets the chip up to date, and keeps what is known of it true. It returns
 *	an error only if a write failed.
 * @arg: passed to @job
 *
 * Return: 0, -ENODEV if the writer is halted, -EINTR, or -EIO if the bus fails.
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
	ret = last_failure(writer);
	mutex_unlock(&writer->lock);

	return ret;
}

/* The writer does nothing until pmoled_writer_resume(). */
void pmoled_writer_init(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	writer->halted = true;
	INIT_DELAYED_WORK(&writer->work, pmoled_writer_work);
	pmoled_chip_init(&writer->chip, &pmoled->config.panel, &writer->link);
}

/* Power the panel down. Nothing is sent from then on, whatever callers want. */
void pmoled_writer_halt(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;

	mutex_lock(&writer->lock);
	/* Try twice, as no retry will follow and a rail must not be left enabled. */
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
