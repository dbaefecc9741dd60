// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: fbdev
 *
 * DRM's emulation makes /dev/fbN, and the driver then takes over the way from
 * a program's drawing to the plane. The emulation drops a write that ends at
 * the right edge of the row that it began in, looks at a mapping only every
 * 50 ms, and in newer kernels also waits for a vertical blank. Here any drawing
 * has the whole buffer read at once: it is small, and only what changed is sent.
 *
 * The console keeps the emulation's way. The driver only notes whether it drew
 * more than its cursor, as that ends a hold.
 */

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/fs.h>
#include <linux/mm_types.h>
#include <linux/xarray.h>

#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "compat.h"
#include "pmoled.h"

/*
 * Time for a program to finish its picture after the first store to a mapping.
 * A timer may be a tick late, so with a tick longer than this there is no wait.
 */
#define PMOLED_MMAP_DELAY_MS	4

/**
 * struct pmoled_fbdev - what the driver adds to the emulation
 * @pmoled: the panel
 * @ops: the emulation's operations, with the driver's in place of some
 * @emulation: the emulation's own
 * @defio: tracks mappings, in kernels whose emulation has one tracker for all devices
 * @show_work: puts the buffer on the panel after a program has drawn in it
 * @cursor_is_next: the next image is the console's cursor; under the console's lock
 */
struct pmoled_fbdev {
	struct pmoled_device *pmoled;
	struct fb_ops ops;
	const struct fb_ops *emulation;
	struct fb_deferred_io defio;
	struct work_struct show_work;
	bool cursor_is_next;
};

static struct pmoled_fbdev *to_fbdev(struct fb_info *info)
{
	return container_of(info->fbops, struct pmoled_fbdev, ops);
}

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
	struct pmoled_device *pmoled = container_of(work, struct pmoled_fbdev, show_work)->pmoled;
	struct drm_device *drm = &pmoled->drm;
	int cookie;

	if (!drm_dev_enter(drm, &cookie))
		return;

	/* After a KMS program, DRM puts fbdev back only if nobody has the card open. */
	if (plane_is_unused(&pmoled->plane))
		drm_client_modeset_commit(&drm->fb_helper->client);

	pmoled_hold_fbdev_program_drew(pmoled);
	pmoled_fbdev_dirty_all(drm->fb_helper);
	drm_dev_exit(cookie);
}

static void show_soon(struct fb_info *info)
{
	queue_work(system_freezable_wq, &to_fbdev(info)->show_work);
}

static ssize_t pmoled_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *pos)
{
	loff_t size = info->screen_size ?: info->fix.smem_len;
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

static const struct fb_ops *console_draws(struct fb_info *info)
{
	struct pmoled_fbdev *fbdev = to_fbdev(info);

	if (!fbdev->cursor_is_next)
		WRITE_ONCE(fbdev->pmoled->hold.console_drew, true);
	fbdev->cursor_is_next = false;

	return fbdev->emulation;
}

static void pmoled_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	console_draws(info)->fb_fillrect(info, rect);
}

static void pmoled_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	console_draws(info)->fb_copyarea(info, area);
}

static void blit_one_bit(struct fb_info *info, const struct fb_image *image)
{
	const u8 *from = (const u8 *)image->data;
	u32 x, y;

	for (y = 0; y < image->height; y++, from += DIV_ROUND_UP(image->width, 8)) {
		u8 *row = (u8 *)info->screen_buffer + (image->dy + y) * info->fix.line_length;

		for (x = 0; x < image->width; x++) {
			u32 color = from[x / 8] & 0x80 >> x % 8 ? image->fg_color : image->bg_color;
			u32 to = image->dx + x;

			row[to / 8] = (row[to / 8] & ~BIT(to % 8)) | (color & 1) << to % 8;
		}
	}
}

static void pmoled_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	const struct fb_ops *emulation = console_draws(info);
	struct fb_fillrect no_change = {
		image->dx, image->dy, image->width, image->height, 0, ROP_XOR
	};

	/* Kernels such as 6.12 scramble text unless a row is a whole number of words. */
	if (info->var.bits_per_pixel == 1 && image->depth == 1 && info->fix.line_length % 4) {
		blit_one_bit(info, image);
		/* The one way in every kernel to tell the emulation of the damage. */
		emulation->fb_fillrect(info, &no_change);
	} else {
		emulation->fb_imageblit(info, image);
	}
}

/* Refused, so the console goes on to draw the cursor as an image, unless it is suspended. */
static int pmoled_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	to_fbdev(info)->cursor_is_next = info->state == FBINFO_STATE_RUNNING;

	return -ENXIO;
}

/* DRM offers no hook between making the device and registering it, so it is already in use. */
static void take_over(struct pmoled_fbdev *fbdev, struct fb_info *info)
{
	fbdev->emulation = info->fbops;
	fbdev->ops = *info->fbops;
	fbdev->ops.fb_write = pmoled_fb_write;
	fbdev->ops.fb_fillrect = pmoled_fb_fillrect;
	fbdev->ops.fb_copyarea = pmoled_fb_copyarea;
	fbdev->ops.fb_imageblit = pmoled_fb_imageblit;
	fbdev->ops.fb_cursor = pmoled_fb_cursor;

	console_lock();
	lock_fb_info(info);

	/* Pairs with the dependent loads of a write that holds neither lock. */
	smp_store_release(&info->fbops, &fbdev->ops);

	pmoled_fbdev_unshare_defio(info, &fbdev->defio);
	info->fbdefio->delay = HZ * PMOLED_MMAP_DELAY_MS / MSEC_PER_SEC;
	/* The handler finds its device through the operations. */
	smp_store_release(&info->fbdefio->deferred_io, pmoled_fb_deferred_io);

	/* As with ssd1307fb: there is no palette, and 1 is lit. */
	if (info->var.bits_per_pixel == 1)
		info->fix.visual = FB_VISUAL_MONO10;

	unlock_fb_info(info);
	console_unlock();
}

static void pmoled_fbdev_release(struct drm_device *drm, void *data)
{
	struct pmoled_fbdev *fbdev = data;

	cancel_work_sync(&fbdev->show_work);
}

#ifdef PMOLED_FBDEV_CLEARS_MAPPING
/*
 * An mmap of /dev/fbN takes over folio->mapping of the buffer's shmem pages and
 * leaves it NULL. Freeing the buffer then waits for ever for those pages to
 * leave the page cache. So the driver keeps the buffer until fbdev is gone, and
 * gives the pages back to their file first.
 */
static void pmoled_fbdev_put_buffer(struct drm_device *drm, void *data)
{
	struct drm_gem_object *gem = data;
	struct address_space *mapping = gem->filp->f_mapping;
	struct folio *folio;
	unsigned long index;

	xa_lock_irq(&mapping->i_pages);
	xa_for_each(&mapping->i_pages, index, folio)
		if (!xa_is_value(folio) && !folio->mapping)
			folio->mapping = mapping;
	xa_unlock_irq(&mapping->i_pages);

	drm_gem_object_put(gem);
}

static int keep_buffer(struct drm_framebuffer *fb)
{
	drm_gem_object_get(fb->obj[0]);

	return drmm_add_action_or_reset(fb->dev, pmoled_fbdev_put_buffer, fb->obj[0]);
}
#else
static int keep_buffer(struct drm_framebuffer *fb)
{
	return 0;
}
#endif

static int extend_emulation(struct pmoled_device *pmoled, struct drm_fb_helper *helper)
{
	struct pmoled_fbdev *fbdev;
	int ret;

	ret = keep_buffer(helper->fb);
	if (ret)
		return ret;

	fbdev = drmm_kzalloc(&pmoled->drm, sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;

	fbdev->pmoled = pmoled;
	INIT_WORK(&fbdev->show_work, pmoled_fbdev_show);
	ret = drmm_add_action_or_reset(&pmoled->drm, pmoled_fbdev_release, fbdev);
	if (ret)
		return ret;

	take_over(fbdev, pmoled_fbdev_info(helper));

	return 0;
}

/* KMS works without fbdev, so nothing here fails the probe. */
void pmoled_fbdev_init(struct pmoled_device *pmoled)
{
	struct drm_device *drm = &pmoled->drm;
	struct drm_fb_helper *helper;
	unsigned int depth;
	int ret;

	pmoled_fbdev_setup(drm, pmoled->fbdev_depth);
	helper = drm->fb_helper;
	if (!helper || !helper->fb) {
		drm_info(drm, "this kernel made no /dev/fbN of depth %u; only KMS can draw\n",
			 pmoled->fbdev_depth);
		return;
	}

	depth = drm_format_info_bpp(helper->fb->format, 0);
	if (depth != pmoled->fbdev_depth)
		drm_warn(drm, "pmoled,fbdev-depth is %u, but this kernel or its video= option gives %u\n",
			 pmoled->fbdev_depth, depth);

	ret = extend_emulation(pmoled, helper);
	if (ret)
		drm_warn(drm, "fbdev may lose pictures (%pe)\n", ERR_PTR(ret));

	/*
	 * fbdev sets a mode only when the console takes it over. Set one now, so
	 * that the panel is ready wherever the console is.
	 */
	drm_client_modeset_commit(&helper->client);
}
