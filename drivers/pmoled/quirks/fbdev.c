// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Programs that draw through fbdev
 *
 * DRM's emulation makes /dev/fbN, and the driver then takes over the way from
 * a program's drawing to the plane. The emulation drops a write that ends at
 * the right edge of the row that it began in, looks at a mapping only every
 * 50 ms, and in newer kernels also waits for a vertical blank. Here any drawing
 * has the whole buffer read at once: it is small, and only what changed is sent.
 */

#include <drm/drm_client.h>
#include <drm/drm_managed.h>

#include "quirks.h"

/*
 * Time for a program to finish its picture after the first store to a mapping.
 * A timer may be a tick late, so with a tick longer than this there is no wait.
 */
#define PMOLED_MMAP_DELAY_MS	4

static bool plane_is_unused(struct drm_plane *plane)
{
	const struct drm_framebuffer *fb;
	bool unused;

	drm_modeset_lock(&plane->mutex, NULL);
	fb = plane->state->fb;
	unused = !fb || !(pmoled_fb_is_fbdev(fb) || pmoled_fb_is_programs(fb));
	drm_modeset_unlock(&plane->mutex);

	return unused;
}

static void pmoled_fbdev_show(struct work_struct *work)
{
	struct pmoled_quirks *quirks = container_of(work, struct pmoled_quirks, show_work);
	struct pmoled_device *pmoled = quirks->pmoled;
	struct drm_device *drm = &pmoled->drm;
	int cookie;

	if (!drm_dev_enter(drm, &cookie))
		return;

	/* After a KMS program, DRM puts fbdev back only if nobody has the card open. */
	if (plane_is_unused(&pmoled->plane))
		drm_client_modeset_commit(&drm->fb_helper->client);

	set_bit(PMOLED_PROGRAM_DREW, &quirks->events);
	pmoled_fbdev_dirty_all(drm->fb_helper);
	drm_dev_exit(cookie);
}

static void show_soon(struct fb_info *info)
{
	queue_work(system_freezable_wq, &to_quirks(info)->show_work);
}

static ssize_t pmoled_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *pos)
{
	loff_t size = pmoled_fbdev_size(info);
	ssize_t ret;

	/* Linux 6.1 stores what fits of a longer write, and then reports only an error. */
	if (*pos >= 0 && *pos < size)
		count = min_t(size_t, count, size - *pos);

	/* Even a write that faults may have stored some bytes. */
	ret = fb_sys_write(info, buf, count, pos);
	if (ret > 0 || ret == -EFAULT)
		show_soon(info);

	return ret;
}

static void pmoled_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	if (!list_empty(pages))
		show_soon(info);
}

/**
 * pmoled_quirks_patch_fbdev - put the driver's operations in place of the emulation's
 * @pmoled: the panel
 * @info: its fbdev device, made and not yet registered
 */
void pmoled_quirks_patch_fbdev(struct pmoled_device *pmoled, struct fb_info *info)
{
	struct pmoled_quirks *quirks = pmoled->quirks;

	quirks->emulation = info->fbops;
	quirks->ops = *info->fbops;
	quirks->ops.fb_write = pmoled_fb_write;
	pmoled_console_patch(&quirks->ops);
	info->fbops = &quirks->ops;

	pmoled_fbdev_unshare_defio(info, &quirks->defio);
	info->fbdefio->delay = HZ * PMOLED_MMAP_DELAY_MS / MSEC_PER_SEC;
	info->fbdefio->deferred_io = pmoled_fb_deferred_io;

	/* As with ssd1307fb: there is no palette, and 1 is lit. */
	if (info->var.bits_per_pixel == 1)
		info->fix.visual = FB_VISUAL_MONO10;
}

/**
 * pmoled_quirks_fbdev_drawing - take what has happened to fbdev's buffer since its last commit
 * @pmoled: the panel, locked
 * @state: the plane's state in a commit of that buffer
 *
 * Return: who drew in it last, and whether that was since the last call.
 */
struct pmoled_drawing pmoled_quirks_fbdev_drawing(struct pmoled_device *pmoled,
						  const struct drm_plane_state *state)
{
	struct pmoled_quirks *quirks = pmoled->quirks;
	unsigned long events = xchg(&quirks->events, 0);

	if (events & BIT(PMOLED_CONSOLE_DREW))
		pmoled_console_drew(pmoled);

	if ((events & BIT(PMOLED_CONSOLE_DREW)) && !(events & BIT(PMOLED_PROGRAM_DREW)))
		quirks->author = PMOLED_BY_CONSOLE;
	else if (events)
		quirks->author = PMOLED_BY_FBDEV_PROGRAM;

	return (struct pmoled_drawing){ quirks->author, !!(events & ~BIT(PMOLED_CONSOLE_LEFT)) };
}

static void pmoled_quirks_release(struct drm_device *drm, void *data)
{
	struct pmoled_quirks *quirks = data;

	cancel_work_sync(&quirks->show_work);
	pmoled_console_release(&quirks->console);
}

/**
 * pmoled_quirks_init - make the state of the patched operations
 * @pmoled: the panel, not yet registered
 *
 * Return: 0 or a negative errno.
 */
int pmoled_quirks_init(struct pmoled_device *pmoled)
{
	struct pmoled_quirks *quirks;

	quirks = drmm_kzalloc(&pmoled->drm, sizeof(*quirks), GFP_KERNEL);
	if (!quirks)
		return -ENOMEM;

	pmoled->quirks = quirks;
	quirks->pmoled = pmoled;
	quirks->author = PMOLED_BY_FBDEV_PROGRAM;
	INIT_WORK(&quirks->show_work, pmoled_fbdev_show);
	pmoled_console_init(&quirks->console);

	return drmm_add_action_or_reset(&pmoled->drm, pmoled_quirks_release, quirks);
}
