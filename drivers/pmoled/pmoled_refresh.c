// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: The refresh
 *
 * Noise or a dip in the supply can change a chip without any error on the bus,
 * so the driver sends it everything again now and then. The order is that of
 * start-up, as the chip may have lost power: settings, RAM, pump, a wait,
 * display on. So the noise in the RAM of such a chip is never lit.
 *
 * A healthy panel must not show any of this:
 *
 * - It goes in steps of one message, and frames are sent in between.
 * - A chip that blinks at drive settings and at "display on" gets neither.
 * - A hardware scroll is not stopped for it, as only the chip knows how far it
 *   has come.
 *
 * In the last two cases it cannot light a panel that has lost power, so the
 * status byte is read instead, where the board answers. And one refresh in ten
 * minutes is thorough: it makes neither exception, and so may be seen.
 * "pmoled,full-refresh" does away with both exceptions for every refresh.
 *
 * A chip that takes its pump command only while off gets it in a thorough refresh
 * alone, just before "display on". A wait between would darken a healthy panel.
 *
 * The writer's lock is held throughout, and the panel is on.
 */

#include <drm/drm_print.h>

#include "core/tables/opcodes.h"
#include "pmoled.h"

#define PMOLED_STATUS_CHECK_MS	1000
/* After this many reads with no good answer, the board is taken to have none. */
#define PMOLED_STATUS_TRIES	3
/* With the wait for the next refresh of the usual period, this is just under ten minutes. */
#define PMOLED_THOROUGH_MS	590000

static bool blinks_at_settings(const struct pmoled_device *pmoled)
{
	return pmoled->config.panel.controller->flags & PMOLED_BLINKS_AT_SETTINGS;
}

static bool may_send_drive_settings(const struct pmoled_device *pmoled)
{
	return pmoled->config.full_refresh || pmoled->writer.refresh.thorough ||
	       !blinks_at_settings(pmoled);
}

/* The time from which a refresh may stop a hardware scroll. */
static u64 may_stop_scroll_at(const struct pmoled_device *pmoled)
{
	return pmoled->config.full_refresh ? 0 : pmoled->writer.refresh.thorough_at;
}

static void begin_refresh(struct pmoled_refresh *refresh)
{
	refresh->started_at = pmoled_now();
	if (refresh->started_at >= refresh->thorough_at) {
		refresh->thorough = true;
		refresh->thorough_at = refresh->started_at + PMOLED_THOROUGH_MS;
	}
}

static bool chip_is_scrolling(const struct pmoled_device *pmoled)
{
	return pmoled_is_moving(&pmoled->writer.chip.hw_scroll.movement);
}

static u64 next_refresh_at(const struct pmoled_refresh *refresh)
{
	if (!refresh->period_ms)
		return PMOLED_NEVER;

	/* If a refresh takes most of its period, still leave half a period before the next. */
	return max(refresh->started_at + refresh->period_ms,
		   refresh->written_at + refresh->period_ms / 2);
}

static u64 next_write_at(const struct pmoled_refresh *refresh)
{
	switch (refresh->stage) {
	case PMOLED_REFRESH_SETTINGS:
		return next_refresh_at(refresh);
	case PMOLED_REFRESH_DISPLAY_ON:
		/* The extra millisecond makes up for the clock being rounded down. */
		return refresh->written_at + PMOLED_SUPPLY_MS + 1;
	default:
		return 0;
	}
}

static bool must_wait_for_scroll(const struct pmoled_device *pmoled)
{
	return chip_is_scrolling(pmoled) && pmoled->writer.refresh.stage <= PMOLED_REFRESH_RAM;
}

static u64 next_check_at(const struct pmoled_device *pmoled)
{
	const struct pmoled_refresh *refresh = &pmoled->writer.refresh;
	bool refresh_relights = pmoled->config.full_refresh ||
				(!blinks_at_settings(pmoled) && !chip_is_scrolling(pmoled));

	if (!refresh->period_ms || refresh_relights || pmoled->bus->type != PMOLED_BUS_I2C ||
	    refresh->unanswered == PMOLED_STATUS_TRIES)
		return PMOLED_NEVER;

	return refresh->check_at;
}

/* The status byte, or STATUS_NO_ANSWER. */
static u8 read_status(struct pmoled_device *pmoled)
{
	u8 status;

	return pmoled_bus_read(pmoled, PMOLED_COMMAND, &status, 1) ? STATUS_NO_ANSWER : status;
}

/*
 * Boards that cannot answer refuse the read, or give any byte at all. So "off"
 * counts only from a board that has said "on", and only if it says so twice.
 */
static int check_status(struct pmoled_device *pmoled)
{
	struct pmoled_refresh *refresh = &pmoled->writer.refresh;
	u8 status = read_status(pmoled);

	refresh->check_at = pmoled_now() + PMOLED_STATUS_CHECK_MS;
	if (!(status & STATUS_DISPLAY_OFF)) {
		refresh->status_works = true;
	} else if (!refresh->status_works) {
		refresh->unanswered++;
	} else if (status == STATUS_NO_ANSWER) {
		/* A failed read does not prove that the panel is gone, so try a write. */
		return pmoled_chip_nop(&pmoled->writer.chip);
	} else if (read_status(pmoled) == status) {
		drm_dbg(&pmoled->drm, "status %#x: the display has gone off\n", status);
		pmoled->writer.power = PMOLED_POWER_UNKNOWN;
	}

	return 0;
}

static void count_refresh(struct pmoled_device *pmoled)
{
	mutex_lock(&pmoled->lock);
	pmoled->stats.refreshes++;
	mutex_unlock(&pmoled->lock);
}

static int send_pump(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	int ret = 0;

	if (!(pmoled->config.panel.controller->flags & PMOLED_PUMP_WHILE_OFF))
		ret = pmoled_chip_pump(&writer->chip);
	writer->refresh.written_at = pmoled_now();
	writer->refresh.stage = PMOLED_REFRESH_DISPLAY_ON;

	return ret;
}

static int send_display_on(struct pmoled_device *pmoled)
{
	struct pmoled_writer *writer = &pmoled->writer;
	bool thorough = writer->refresh.thorough;

	writer->refresh.stage = PMOLED_REFRESH_SETTINGS;
	writer->refresh.thorough = false;
	if (thorough && (pmoled->config.panel.controller->flags & PMOLED_PUMP_WHILE_OFF))
		return pmoled_chip_relight(&writer->chip);

	return pmoled_chip_display(&writer->chip, true);
}

static int send_ram(struct pmoled_device *pmoled)
{
	struct pmoled_refresh *refresh = &pmoled->writer.refresh;
	int ret = pmoled_chip_rewrite_ram(&pmoled->writer.chip, &refresh->ram_offset);

	if (ret || refresh->ram_offset)
		return ret;

	count_refresh(pmoled);
	refresh->written_at = pmoled_now();
	refresh->stage = may_send_drive_settings(pmoled) ? PMOLED_REFRESH_PUMP :
							   PMOLED_REFRESH_SETTINGS;

	return 0;
}

/* Start the period anew, for a panel that has just been started. */
void pmoled_refresh_reset(struct pmoled_device *pmoled)
{
	struct pmoled_refresh *refresh = &pmoled->writer.refresh;
	u64 now = pmoled_now();

	*refresh = (struct pmoled_refresh){
		.period_ms = refresh->period_ms,
		.started_at = now,
		.written_at = now,
		.thorough_at = now + PMOLED_THOROUGH_MS,
	};

	/* Learn whether the board answers while the display is sure to be on. */
	if (next_check_at(pmoled) != PMOLED_NEVER)
		check_status(pmoled);
}

/**
 * pmoled_refresh_precedes_scroll - whether to refresh now, as that cannot be done during a scroll
 * @pmoled: the panel, on which a hardware scroll is wanted
 * @running: that scroll is running, and would have to be stopped
 *
 * Return: true if a refresh should have begun by now, and has not yet written all RAM.
 */
bool pmoled_refresh_precedes_scroll(const struct pmoled_device *pmoled, bool running)
{
	const struct pmoled_refresh *refresh = &pmoled->writer.refresh;
	u64 now = pmoled_now();

	return refresh->stage <= PMOLED_REFRESH_RAM && now >= next_write_at(refresh) &&
	       (!running || now >= may_stop_scroll_at(pmoled));
}

/**
 * pmoled_refresh_at_once - send all settings and all RAM, without a pause
 * @pmoled: the panel
 * @target: what to show
 *
 * This is for after a failure, and for when a hardware scroll is about to
 * start. Only "display on" is left to a later step.
 *
 * Return: 0, or the link's error.
 */
int pmoled_refresh_at_once(struct pmoled_device *pmoled, const struct pmoled_chip_target *target)
{
	struct pmoled_writer *writer = &pmoled->writer;

	if (!writer->failures)
		count_refresh(pmoled);
	begin_refresh(&writer->refresh);

	return pmoled_chip_repair(&writer->chip) ?:
	       pmoled_chip_show(&writer->chip, target) ?:
	       send_pump(pmoled);
}

u64 pmoled_refresh_next_step_at(const struct pmoled_device *pmoled)
{
	u64 write_at = next_write_at(&pmoled->writer.refresh);

	/* The writer then interrupts the scroll, by way of pmoled_refresh_at_once(). */
	if (must_wait_for_scroll(pmoled))
		write_at = max(write_at, may_stop_scroll_at(pmoled));

	return min(write_at, next_check_at(pmoled));
}

/**
 * pmoled_refresh_step - send the refresh's next message, or read the status, if it is time
 * @pmoled: the panel, whose chip is up to date
 *
 * A panel that is found switched off is left for the writer to start.
 *
 * Return: 0, or the link's error.
 */
int pmoled_refresh_step(struct pmoled_device *pmoled)
{
	struct pmoled_refresh *refresh = &pmoled->writer.refresh;
	struct pmoled_chip *chip = &pmoled->writer.chip;
	u64 now = pmoled_now();

	if (now >= next_check_at(pmoled))
		return check_status(pmoled);
	if (now < next_write_at(refresh) || must_wait_for_scroll(pmoled))
		return 0;

	switch (refresh->stage) {
	case PMOLED_REFRESH_SETTINGS:
		begin_refresh(refresh);
		/* On short glass this takes a change of the multiplex ratio, which may be seen. */
		if (refresh->thorough && pmoled_panel_has_hw_scroll(chip->panel))
			chip->scroll_area_changed = true;
		refresh->ram_offset = 0;
		refresh->stage = PMOLED_REFRESH_RAM;
		return pmoled_chip_resend_settings(chip, may_send_drive_settings(pmoled));
	case PMOLED_REFRESH_RAM:
		return send_ram(pmoled);
	case PMOLED_REFRESH_PUMP:
		return send_pump(pmoled);
	default:
		return send_display_on(pmoled);
	}
}
