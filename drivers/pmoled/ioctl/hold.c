// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Held pictures and covers
 *
 * The glass usually follows the plane. Two ioctls put something in its place:
 * HOLD keeps a KMS program's last picture after the program has gone, and COVER
 * shows a picture that never was in the plane. The plane is still converted
 * into the canvas meanwhile, and either ends when something new is drawn there.
 */

#include <linux/cred.h>
#include <linux/dma-buf.h>
#include <linux/fs.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include "ioctl.h"

/* Whoever made the buffer. A commit's caller need not be: a resume, or another user's redraw. */
static kuid_t owner_of(const struct drm_framebuffer *fb)
{
	const struct drm_gem_object *gem = fb->obj[0];

	return (gem->import_attach ? gem->import_attach->dmabuf->file : gem->filp)->f_cred->euid;
}

static void follow_plane(struct pmoled_device *pmoled)
{
	pmoled->ioctl->hold.showing = PMOLED_SHOWING_PLANE;
	pmoled->wanted.lit_while_inactive = false;
}

static bool canvas_is_hidden_console(const struct pmoled_device *pmoled)
{
	return pmoled->canvas->author == PMOLED_BY_CONSOLE && pmoled->ioctl->hold.covering_files;
}

/* Shows a picture that is not the canvas. Returns whether any pixel changed. */
static bool show_frame(struct pmoled_device *pmoled, const u8 *frame)
{
	pmoled->ioctl->hold.picture_owner = INVALID_UID;
	pmoled->wanted.shows_console = false;

	return pmoled_wanted_draw(&pmoled->wanted, frame, pmoled_now());
}

/* Ends a hold or a cover with no commit to replace its picture. */
static void return_to_plane(struct pmoled_device *pmoled)
{
	struct pmoled_hold *hold = &pmoled->ioctl->hold;
	static const u8 dark[PMOLED_MAX_BYTES];

	follow_plane(pmoled);
	if (canvas_is_hidden_console(pmoled)) {
		show_frame(pmoled, dark);
	} else {
		hold->picture_owner = hold->canvas_owner;
		pmoled_canvas_show(pmoled);
	}
}

/**
 * pmoled_ioctl_admit_canvas - take note of a commit, which may end a hold or a cover
 * @pmoled: the panel, locked, whose canvas has the commit's picture
 * @fb: the commit's framebuffer, or NULL
 * @is_new: see &pmoled_drawing.is_new
 *
 * Return: true if the caller is to show the canvas, or false if something else stays.
 */
bool pmoled_ioctl_admit_canvas(struct pmoled_device *pmoled, const struct drm_framebuffer *fb,
			       bool is_new)
{
	enum pmoled_author author = pmoled->canvas->author;
	struct pmoled_hold *hold = &pmoled->ioctl->hold;

	hold->canvas_owner = author == PMOLED_BY_KMS_PROGRAM ? owner_of(fb) : INVALID_UID;
	hold->pictures_left += is_new && author == PMOLED_BY_FBDEV_PROGRAM;
	if (canvas_is_hidden_console(pmoled) || (!is_new && hold->showing != PMOLED_SHOWING_PLANE))
		return false;

	/* The program that asked for a hold may go on drawing without ending it. */
	if (hold->showing != PMOLED_SHOWING_HELD || fb != hold->fb)
		follow_plane(pmoled);
	hold->picture_owner = hold->canvas_owner;

	return true;
}

/* What is held is the last commit's picture, even if that commit is still to be carried out. */
static int begin_hold(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_hold *hold = &pmoled->ioctl->hold;
	struct drm_plane *plane = &pmoled->plane;
	struct drm_framebuffer *fb;

	if (drm_modeset_lock_single_interruptible(&plane->mutex))
		return -ERESTARTSYS;

	fb = pmoled_fb_is_programs(plane->state->fb) ? plane->state->fb : NULL;
	if (fb)
		drm_framebuffer_get(fb);

	mutex_lock(&pmoled->lock);
	hold->showing = PMOLED_SHOWING_HELD;
	hold->holder = file;
	swap(hold->fb, fb);
	hold->pictures_left++;
	mutex_unlock(&pmoled->lock);
	drm_modeset_unlock(&plane->mutex);

	if (fb)
		drm_framebuffer_put(fb);

	return 0;
}

static int end_hold(struct pmoled_device *pmoled)
{
	int cookie, ret;

	ret = pmoled_throttle_enter(pmoled, &cookie);
	if (ret)
		return ret;

	mutex_lock(&pmoled->lock);
	if (pmoled->ioctl->hold.showing == PMOLED_SHOWING_HELD)
		return_to_plane(pmoled);
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
	pmoled_throttle_exit(pmoled, cookie);

	return 0;
}

int pmoled_hold_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_pmoled_hold *args = data;

	if (!pmoled_hold_valid(args))
		return -EINVAL;

	return args->hold ? begin_hold(to_pmoled(drm), file) : end_hold(to_pmoled(drm));
}

static void begin_cover(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_hold *hold = &pmoled->ioctl->hold;

	hold->showing = PMOLED_SHOWING_COVER;
	hold->coverer = file;

	/* The CRTC is off if the last program left it so, or if nothing has ever set a mode. */
	pmoled->wanted.lit_while_inactive = true;
}

static u32 cover_result(const struct pmoled_hold *hold, struct drm_file *file, bool program_runs)
{
	if (hold->showing == PMOLED_SHOWING_COVER)
		return hold->coverer == file ? DRM_PMOLED_COVER_SHOWN : DRM_PMOLED_COVER_BUSY;
	if (!program_runs)
		return DRM_PMOLED_COVER_FREE;

	return hold->showing == PMOLED_SHOWING_HELD ? DRM_PMOLED_COVER_BUSY_HOLDING :
						      DRM_PMOLED_COVER_BUSY;
}

/**
 * pmoled_hold_cover - do what DRM_IOCTL_PMOLED_COVER asks
 * @pmoled: the panel
 * @file: the caller
 * @args: its flags, and the place for the results
 * @frame: the caller's picture, or NULL if it gave none
 *
 * Return: 0 or -ERESTARTSYS.
 */
int pmoled_hold_cover(struct pmoled_device *pmoled, struct drm_file *file,
		      struct drm_pmoled_cover *args, const u8 *frame)
{
	bool begin = args->flags & DRM_PMOLED_COVER_BEGIN;
	struct pmoled_hold *hold = &pmoled->ioctl->hold;
	struct drm_plane *plane = &pmoled->plane;
	bool program_runs;

	if (mutex_lock_interruptible(&pmoled->drm.master_mutex))
		return -ERESTARTSYS;
	program_runs = pmoled->drm.master;
	mutex_unlock(&pmoled->drm.master_mutex);

	/* A program that starts now can commit once the plane is unlocked, which ends the cover. */
	if (drm_modeset_lock_single_interruptible(&plane->mutex))
		return -ERESTARTSYS;
	program_runs |= pmoled_fb_is_programs(plane->state->fb);

	mutex_lock(&pmoled->lock);
	if (begin && !file->driver_priv) {
		file->driver_priv = hold;
		hold->covering_files++;
	}
	if (begin && !program_runs)
		begin_cover(pmoled, file);
	args->result = cover_result(hold, file, program_runs);
	args->pictures_left = hold->pictures_left;
	if (frame && args->result == DRM_PMOLED_COVER_SHOWN) {
		pmoled_count_frame(pmoled, show_frame(pmoled, frame));
		if (args->flags & DRM_PMOLED_COVER_TERMINAL) {
			hold->picture_owner = current_euid();
			pmoled->wanted.shows_console = true;
		}
	}
	mutex_unlock(&pmoled->lock);
	drm_modeset_unlock(&plane->mutex);

	if (frame && args->result == DRM_PMOLED_COVER_SHOWN)
		pmoled_update(pmoled);

	return 0;
}

/* A held picture outlives its file, and a cover does not. */
void pmoled_hold_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_hold *hold = &pmoled->ioctl->hold;
	struct drm_framebuffer *fb = NULL;

	mutex_lock(&pmoled->lock);
	if (hold->holder == file)
		swap(hold->fb, fb);
	if (file->driver_priv) {
		hold->covering_files--;
		if (hold->showing == PMOLED_SHOWING_PLANE ||
		    (hold->showing == PMOLED_SHOWING_COVER && hold->coverer == file))
			return_to_plane(pmoled);
	}
	mutex_unlock(&pmoled->lock);

	if (fb)
		drm_framebuffer_put(fb);
	if (file->driver_priv)
		pmoled_update(pmoled);
}
