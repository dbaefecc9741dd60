// SPDX-License-Identifier: GPL-2.0-only
/* Works out what the panel should be doing at a given time. */

#include "wanted.h"

/* A speed times milliseconds, for each pixel moved. */
#define SPEED_MS_PER_PIXEL	1000000

static bool change_is_cursor_sized(const struct pmoled_view *view, const u8 *a, const u8 *b)
{
	int left = view->glass_width, right = 0, top = view->glass_height;
	int x, y;

	for (y = 0; y < view->glass_height; y += 8) {
		for (x = 0; x < view->glass_width; x++) {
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

/**
 * pmoled_wanted_draw - take a newly drawn frame
 * @wanted: the wanted state
 * @frame: the frame
 * @now: the time
 *
 * New content ends the idle time. A small patch that goes back to what it was
 * before the last change is a blinking cursor, and does not.
 *
 * Return: whether any pixel changed.
 */
bool pmoled_wanted_draw(struct pmoled_wanted *wanted, const u8 *frame, u64 now)
{
	const struct pmoled_view *view = wanted->view;
	size_t size = view->glass_width * ((view->glass_height + 7) / 8);

	/* Never so, but without a bound gcc warns that the first copy could overlap. */
	if (size > sizeof(wanted->picture))
		return false;

	if (!memcmp(frame, wanted->picture, size))
		return false;

	if (memcmp(frame, wanted->previous, size) ||
	    !change_is_cursor_sized(view, frame, wanted->picture))
		wanted->idle_since = now;

	memcpy(wanted->previous, wanted->picture, size);
	memcpy(wanted->picture, frame, size);
	wanted->serial++;

	return true;
}

static bool idle_for(const struct pmoled_wanted *wanted, u32 ms, u64 now, struct pmoled_look *look)
{
	u64 then = wanted->idle_since + ms;

	if (ms && now < then)
		look->until = min(look->until, then);

	return ms && now >= then;
}

/* 0, 1, ... reach, ... -reach, ... -1, and round again. */
static int swing(u64 step, int reach)
{
	u32 phase;
	int at;

	div_u64_rem(step + reach, 4 * reach, &phase);
	at = phase;

	return (at <= 2 * reach ? at : 4 * reach - at) - reach;
}

/* Sweeps a square, by at most a pixel a step on each axis. */
static void look_at_shift(const struct pmoled_wanted *wanted, u64 now, struct pmoled_look *look)
{
	u32 period = wanted->shift_period_ms;
	u64 step = div_u64(now - wanted->shift_since, period);

	look->shift_x = swing(step, wanted->shift_pixels);
	look->shift_y = swing(div_u64(step, 2 * wanted->shift_pixels + 1), wanted->shift_pixels);
	look->until = min(look->until, wanted->shift_since + (step + 1) * period);
}

static void look_at_scroll(const struct pmoled_wanted *wanted, u64 now, struct pmoled_look *look)
{
	const struct pmoled_scroll *scroll = &wanted->scroll;
	bool by_chip = pmoled_wanted_uses_engine(wanted) && !wanted->self_tests;
	u64 next;

	look->speed = by_chip ? scroll->engine_speed : scroll->speed;
	look->steps = div_u64((now - scroll->since) * look->speed, SPEED_MS_PER_PIXEL);
	if (by_chip) {
		look->scene.engine = scroll->engine;
		return;
	}

	next = scroll->since + 1 + div_u64((look->steps + 1) * SPEED_MS_PER_PIXEL, look->speed);
	next = max(next, now + 1000 / PMOLED_FRAME_HZ);
	look->until = min(look->until, next);
}

/**
 * pmoled_wanted_look - apply the clock to the wanted state
 * @wanted: the wanted state
 * @now: the time, which is not before any time in @wanted
 * @look: filled in
 */
void pmoled_wanted_look(const struct pmoled_wanted *wanted, u64 now, struct pmoled_look *look)
{
	memset(look, 0, sizeof(*look));
	look->until = PMOLED_NEVER;

	if (wanted->pattern) {
		look->on = true;
		look->scene.contrast = wanted->pattern_contrast;
		return;
	}

	look->dimmed = idle_for(wanted, wanted->idle_dim_ms, now, look);
	look->blanked = idle_for(wanted, wanted->idle_blank_ms, now, look);
	look->on = (wanted->active && wanted->power && !look->blanked) || wanted->self_tests;
	look->scene.contrast = look->dimmed ? wanted->contrast / 4 : wanted->contrast;
	look->scene.invert = wanted->invert;

	if (wanted->shift_period_ms)
		look_at_shift(wanted, now, look);
	if (pmoled_moves(&wanted->scroll.movement))
		look_at_scroll(wanted, now, look);
	if (!look->on)
		look->until = PMOLED_NEVER;
}
