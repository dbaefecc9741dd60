// SPDX-License-Identifier: GPL-2.0-only
/* Works out what the panel should be doing at a given time. */

#include "wanted.h"

/* A speed times milliseconds, for each pixel moved. */
#define SPEED_MS_PER_PIXEL	1000000

/* Pictures keep coming once this many in a row have each come within this time of the last. */
#define QUICK_FRAMES		3
#define QUICK_FRAME_MS		500
/* They have stopped coming after a pause of this length. */
#define FRAMES_PAUSE_MS		2000

static bool change_is_cursor_sized(const struct pmoled_orientation *orient, const u8 *a,
				   const u8 *b)
{
	int left = orient->glass_width, right = 0, top = orient->glass_height;
	int x, y;

	for (y = 0; y < orient->glass_height; y += 8) {
		for (x = 0; x < orient->glass_width; x++) {
			if (*a++ == *b++)
				continue;

			left = min(left, x);
			right = max(right, x);
			top = min(top, y);
			if (right - left >= PMOLED_CURSOR_SIZE || y - top > PMOLED_CURSOR_SIZE)
				return false;
		}
	}

	return true;
}

/* A chip that scrolls must be stopped and sent all of each new picture, and then jumps. */
static void count_frame_for_scroll(struct pmoled_wanted *wanted, u64 now)
{
	struct pmoled_scroll *scroll = &wanted->scroll;

	if (now - wanted->changed_at >= QUICK_FRAME_MS)
		scroll->quick_frames = 0;
	else if (scroll->quick_frames < QUICK_FRAMES)
		scroll->quick_frames++;
	if (scroll->quick_frames == QUICK_FRAMES || now < scroll->busy_until)
		scroll->busy_until = now + FRAMES_PAUSE_MS;
}

/**
 * pmoled_wanted_draw - take a newly drawn frame
 * @wanted: the wanted state
 * @frame: the frame
 * @now: the time
 *
 * New content ends the idle time. A small patch that soon goes back to what it was
 * before the last change is a blinking cursor, and does not.
 *
 * Return: whether any pixel changed.
 */
bool pmoled_wanted_draw(struct pmoled_wanted *wanted, const u8 *frame, u64 now)
{
	const struct pmoled_orientation *orient = wanted->orient;
	size_t size = orient->frame_bytes;

	/* This cannot happen, but without the bound gcc warns that the copies could overlap. */
	if (size > sizeof(wanted->picture))
		return false;

	if (!memcmp(frame, wanted->picture, size))
		return false;

	if (now - wanted->changed_at > PMOLED_MAX_BLINK_MS ||
	    memcmp(frame, wanted->previous, size) ||
	    !change_is_cursor_sized(orient, frame, wanted->picture))
		wanted->idle_since = now;

	count_frame_for_scroll(wanted, now);
	memcpy(wanted->previous, wanted->picture, size);
	memcpy(wanted->picture, frame, size);
	wanted->changed_at = now;
	wanted->serial++;

	return true;
}

/**
 * pmoled_wanted_notice - take a notice in place of the last
 * @wanted: the wanted state
 * @frame: the frame that has it
 * @area: where it is in @frame
 * @now: the time
 * @ms: how long it lasts; 0 only ends the last
 *
 * A notice is new content, unless it repeats the one on show.
 */
void pmoled_wanted_notice(struct pmoled_wanted *wanted, const u8 *frame, struct pmoled_rect area,
			  u64 now, u32 ms)
{
	struct pmoled_notice *notice = &wanted->notice;
	size_t size = wanted->orient->frame_bytes;

	if (ms && (now >= notice->until || memcmp(frame, notice->frame, size)))
		wanted->idle_since = now;

	memcpy(notice->frame, frame, size);
	notice->area = area;
	notice->until = now + ms;
}

/* The burn-in shift moves the band off the place where the chip can wrap it round. */
static bool chip_can_scroll(const struct pmoled_wanted *wanted)
{
	return wanted->scroll.hw_scroll_speed && !wanted->shift_period_ms;
}

/* When the driver only stands in for the chip it keeps the chip's speed, and so its place. */
u32 pmoled_wanted_scroll_speed(const struct pmoled_wanted *wanted)
{
	return chip_can_scroll(wanted) ? wanted->scroll.hw_scroll_speed : wanted->scroll.speed;
}

bool pmoled_wanted_uses_hw_scroll(const struct pmoled_wanted *wanted, u64 now)
{
	return chip_can_scroll(wanted) && now >= wanted->scroll.busy_until &&
	       now >= wanted->notice.until;
}

static bool idle_for(const struct pmoled_wanted *wanted, u32 ms, u64 now,
		     struct pmoled_output *output)
{
	u64 then = wanted->idle_since + ms;

	if (ms && now < then)
		output->until = min(output->until, then);

	return ms && now >= then;
}

/* 0, 1, ... reach, ... -reach, ... -1, and round again. */
static int back_and_forth(u64 step, int reach)
{
	u32 phase;
	int at;

	div_u64_rem(step + reach, 4 * reach, &phase);
	at = phase;

	return (at <= 2 * reach ? at : 4 * reach - at) - reach;
}

/* Sweeps a square, by at most a pixel a step on each axis. */
static void apply_shift(const struct pmoled_wanted *wanted, u64 now, struct pmoled_output *output)
{
	u32 period = wanted->shift_period_ms;
	u64 step = div_u64(now - wanted->shift_since, period);

	output->shift_x = back_and_forth(step, wanted->shift_pixels);
	output->shift_y = back_and_forth(div_u64(step, 2 * wanted->shift_pixels + 1),
					 wanted->shift_pixels);
	output->until = min(output->until, wanted->shift_since + (step + 1) * period);
}

static void apply_scroll(const struct pmoled_wanted *wanted, u64 now, struct pmoled_output *output)
{
	const struct pmoled_scroll *scroll = &wanted->scroll;
	bool by_chip = pmoled_wanted_uses_hw_scroll(wanted, now) && !wanted->self_tests;
	u64 next;

	output->speed = pmoled_wanted_scroll_speed(wanted);
	output->steps = div_u64((now - scroll->since) * output->speed, SPEED_MS_PER_PIXEL);
	if (by_chip) {
		output->target.hw_scroll = scroll->hw_scroll;
		return;
	}

	next = scroll->since + 1 + div_u64((output->steps + 1) * SPEED_MS_PER_PIXEL, output->speed);
	next = max(next, now + 1000 / PMOLED_FRAME_HZ);
	output->until = min(output->until, next);
}

/**
 * pmoled_wanted_at - apply the clock to the wanted state
 * @wanted: the wanted state
 * @now: the time, which is not before any time in @wanted
 * @output: filled in
 */
void pmoled_wanted_at(const struct pmoled_wanted *wanted, u64 now, struct pmoled_output *output)
{
	u32 blank_ms = (wanted->shows_console ? wanted->console_blank_ms : 0) ?:
		       wanted->idle_blank_ms;
	bool notice = now < wanted->notice.until;
	bool active = wanted->active || wanted->lit_while_inactive || notice;

	memset(output, 0, sizeof(*output));
	output->until = PMOLED_NEVER;

	if (wanted->pattern && (wanted->power || wanted->pattern_powers_up)) {
		output->on = wanted->pattern != PMOLED_PATTERN_OFF || wanted->self_tests;
		output->pattern = wanted->pattern;
		output->target.contrast = wanted->pattern_contrast;
		return;
	}

	output->notice = notice;
	if (notice)
		output->until = wanted->notice.until;

	output->dimmed = idle_for(wanted, wanted->idle_dim_ms, now, output);
	output->blanked = idle_for(wanted, blank_ms, now, output) ||
			  (wanted->shows_console && wanted->console_sleeps);
	output->on = (active && wanted->power && !output->blanked) || wanted->self_tests;
	output->target.contrast = output->dimmed ? wanted->contrast / 4 : wanted->contrast;
	output->target.invert = wanted->invert;

	if (wanted->shift_period_ms)
		apply_shift(wanted, now, output);
	if (pmoled_is_moving(&wanted->scroll.movement))
		apply_scroll(wanted, now, output);
	if (!output->on)
		output->until = PMOLED_NEVER;
}
