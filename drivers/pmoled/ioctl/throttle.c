// SPDX-License-Identifier: GPL-2.0-only
/* Limits the share of the bus that ioctls get. */

#include <linux/hrtimer.h>
#include <linux/sched/signal.h>

#include <drm/drm_drv.h>

#include "ioctl.h"

/* @state is TASK_INTERRUPTIBLE or TASK_KILLABLE. */
static int wait_for_turn(struct pmoled_device *pmoled, int *cookie, unsigned int state)
{
	struct pmoled_ioctl *ioctl = pmoled->ioctl;
	int ret = 0;

	if (state == TASK_KILLABLE ? mutex_lock_killable(&ioctl->throttle) :
				     mutex_lock_interruptible(&ioctl->throttle))
		return -ERESTARTSYS;

	while (!ret && ktime_before(ktime_get(), ioctl->next_turn_at)) {
		set_current_state(state);
		schedule_hrtimeout(&ioctl->next_turn_at, HRTIMER_MODE_ABS);
		if (signal_pending_state(state, current))
			ret = -ERESTARTSYS;
	}
	if (!ret && !drm_dev_enter(&pmoled->drm, cookie))
		ret = -ENODEV;
	if (ret) {
		mutex_unlock(&ioctl->throttle);
		return ret;
	}

	ioctl->next_turn_at = ktime_get();

	return 0;
}

/**
 * pmoled_throttle_enter - wait until an ioctl may use the bus
 * @pmoled: the panel
 * @cookie: for pmoled_throttle_exit()
 *
 * Anyone who can open the card may call these ioctls, and must not be able to
 * keep the bus from the program that draws. So they go one at a time, and after
 * each the next waits for as long as it took.
 *
 * Return: 0 if the device is there until pmoled_throttle_exit(), else a negative errno.
 */
int pmoled_throttle_enter(struct pmoled_device *pmoled, int *cookie)
{
	return wait_for_turn(pmoled, cookie, TASK_INTERRUPTIBLE);
}

/* As pmoled_throttle_enter(), but only a fatal signal ends the wait. */
int pmoled_throttle_enter_killable(struct pmoled_device *pmoled, int *cookie)
{
	return wait_for_turn(pmoled, cookie, TASK_KILLABLE);
}

void pmoled_throttle_exit(struct pmoled_device *pmoled, int cookie)
{
	struct pmoled_ioctl *ioctl = pmoled->ioctl;
	ktime_t now = ktime_get();

	drm_dev_exit(cookie);
	ioctl->next_turn_at = ktime_add(now, ktime_sub(now, ioctl->next_turn_at));
	mutex_unlock(&ioctl->throttle);
}
