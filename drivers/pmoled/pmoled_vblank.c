// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Vertical blanking
 *
 * The chip scans by itself and does not say when, yet programs pace themselves
 * by the vertical blank. So there is one at each multiple of the mode's frame
 * time on the monotonic clock. DRM counts them from their time stamps, and a
 * timer has to run only while someone waits for one.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "pmoled.h"

/* Rounded as DRM rounds it, or its count would drift from the time stamps. */
static u32 frame_ns(const struct pmoled_device *pmoled)
{
	const struct drm_display_mode *mode = &pmoled->mode;

	return div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
}

static ktime_t vblank_before(const struct pmoled_device *pmoled, ktime_t time)
{
	u32 into_frame;

	div_u64_rem(ktime_to_ns(time), frame_ns(pmoled), &into_frame);

	return ktime_sub_ns(time, into_frame);
}

static ktime_t vblank_after(const struct pmoled_device *pmoled, ktime_t time)
{
	return ktime_add_ns(vblank_before(pmoled, time), frame_ns(pmoled));
}

bool pmoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = vblank_before(to_pmoled(crtc->dev), ktime_get());

	return true;
}

/* There is no hook to disable it: the timer is not started again once DRM has lost interest. */
int pmoled_vblank_enable(struct drm_crtc *crtc)
{
	struct pmoled_device *pmoled = to_pmoled(crtc->dev);

	hrtimer_start(&pmoled->vblank_timer, vblank_after(pmoled, ktime_get()), HRTIMER_MODE_ABS);

	return 0;
}

static enum hrtimer_restart pmoled_vblank_tick(struct hrtimer *timer)
{
	struct pmoled_device *pmoled = container_of(timer, struct pmoled_device, vblank_timer);

	/* Not hrtimer_forward(), as another CPU may be starting the timer too. */
	if (drm_crtc_handle_vblank(&pmoled->crtc))
		pmoled_vblank_enable(&pmoled->crtc);

	return HRTIMER_NORESTART;
}

static void send_event(struct pmoled_device *pmoled, struct drm_pending_vblank_event *event)
{
	unsigned long flags;

	drm_crtc_accurate_vblank_count(&pmoled->crtc);
	spin_lock_irqsave(&pmoled->drm.event_lock, flags);
	drm_crtc_send_vblank_event(&pmoled->crtc, event);
	spin_unlock_irqrestore(&pmoled->drm.event_lock, flags);
}

static enum hrtimer_restart pmoled_flip_due(struct hrtimer *timer)
{
	struct pmoled_device *pmoled = container_of(timer, struct pmoled_device, flip_timer);

	send_event(pmoled, pmoled->flip_event);

	return HRTIMER_NORESTART;
}

/**
 * pmoled_vblank_complete - end a commit whose frame is on the wire
 * @state: the CRTC's new state
 * @began: when the commit began to be carried out
 *
 * At most one commit ends in a frame time, or a client that changes nothing
 * would spin. A program's event must also name a blank later than its request.
 * On a slow bus that blank has long passed, and nothing waits for the next.
 */
void pmoled_vblank_complete(struct drm_crtc_state *state, ktime_t began)
{
	struct drm_pending_vblank_event *event = state->event;
	struct pmoled_device *pmoled = to_pmoled(state->crtc->dev);
	bool watched = event && (event->base.file_priv || event->base.fence);
	ktime_t due = vblank_after(pmoled, watched ? began : pmoled->frame_done);
	s64 wait_ns = ktime_to_ns(ktime_sub(due, ktime_get()));

	state->event = NULL;

	/*
	 * A timer sends a program's event, which saves waking this task again. The
	 * next commit waits for the event, so none is pending once the CRTC is off.
	 */
	if (wait_ns > 0 && watched && state->active) {
		pmoled->frame_done = due;
		pmoled->flip_event = event;
		hrtimer_start(&pmoled->flip_timer, due, HRTIMER_MODE_ABS);
		return;
	}

	if (wait_ns > 0) {
		u32 wait_us = DIV_ROUND_UP((u32)wait_ns, NSEC_PER_USEC);

		usleep_range(wait_us, wait_us + 100);
	}
	pmoled->frame_done = ktime_get();
	if (event)
		send_event(pmoled, event);
}

static void pmoled_vblank_release(struct drm_device *drm, void *unused)
{
	hrtimer_cancel(&to_pmoled(drm)->vblank_timer);
	hrtimer_cancel(&to_pmoled(drm)->flip_timer);
}

int pmoled_vblank_init(struct pmoled_device *pmoled)
{
	struct drm_device *drm = &pmoled->drm;
	int ret;

	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	drm->vblank_disable_immediate = true;
	hrtimer_setup(&pmoled->vblank_timer, pmoled_vblank_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	hrtimer_setup(&pmoled->flip_timer, pmoled_flip_due, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return drmm_add_action_or_reset(drm, pmoled_vblank_release, NULL);
}
