// SPDX-License-Identifier: GPL-2.0-only
/* Commits one fault on purpose, to show that the detector for it is at work. */

#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/timer.h>

static char *fault = "";
module_param(fault, charp, 0);

/* Takes a value out of the compiler's sight, so that it cannot warn or optimise. */
#define hidden(value) ({ typeof(value) _v = (value); OPTIMIZER_HIDE_VAR(_v); _v; })

static void lock_both(struct mutex *first, struct mutex *second)
{
	mutex_lock(first);
	mutex_lock(second);
	mutex_unlock(second);
	mutex_unlock(first);
}

static void canary_deadlock(void)
{
	static DEFINE_MUTEX(a);
	static DEFINE_MUTEX(b);

	lock_both(&a, &b);
	lock_both(&b, &a);
}

/* Several, as a stale pointer to one may linger. */
static void canary_leak(void)
{
	for (int i = 0; i < 8; i++)
		(void)hidden(kmalloc(200, GFP_KERNEL));
}

static void canary_freed(void)
{
	int *memory = kzalloc(sizeof(*memory), GFP_KERNEL);

	kfree(hidden(memory));
	if (memory)
		(void)READ_ONCE(*memory);
}

static void canary_bounds(void)
{
	static struct { u8 array[4], after[4]; } both;

	WRITE_ONCE(both.array[hidden(5)], 1);
}

static void canary_sleep(void)
{
	preempt_disable();
	might_sleep();
	preempt_enable();
}

static void never(struct timer_list *timer)
{
}

static void canary_timer(void)
{
	struct timer_list *timer = kzalloc(sizeof(*timer), GFP_KERNEL);

	if (!timer)
		return;
	timer_setup(timer, never, 0);
	mod_timer(timer, jiffies + 3600 * HZ);
	kfree(timer);
}

static void canary_warning(void)
{
	WARN_ON(true);
}

#define FAULT(name) { #name, canary_##name }

static int __init canary_init(void)
{
	static const struct {
		const char *name;
		void (*commit)(void);
	} faults[] = {
		FAULT(deadlock), FAULT(leak), FAULT(freed), FAULT(bounds),
		FAULT(sleep), FAULT(timer), FAULT(warning),
	};

	for (int i = 0; i < ARRAY_SIZE(faults); i++) {
		if (!strcmp(fault, faults[i].name)) {
			faults[i].commit();
			return 0;
		}
	}

	return -EINVAL;
}
module_init(canary_init);

static void __exit canary_exit(void)
{
}
module_exit(canary_exit);

MODULE_DESCRIPTION("Faults for the kernel's detectors to find");
MODULE_LICENSE("GPL");
