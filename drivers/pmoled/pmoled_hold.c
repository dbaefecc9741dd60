// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Held pictures and covers
 *
 * The glass usually follows the plane. Two ioctls put something in its place:
 * HOLD keeps a KMS program's last picture after the program has gone, and COVER
 * shows a picture that never was in the plane. The plane is still converted
 * into the canvas meanwhile, and either ends when something new is drawn there.
 *
 * The difficulty is that not every commit is new drawing. DRM also commits when
 * it takes away a program's framebuffer, when it puts fbdev's back, around
 * suspend, and at each blink of the console's cursor.
 */

#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>

#include "pmoled.h"

static void follow_plane(struct pmoled_device *pmoled)
{
	pmoled->hold.showing = PMOLED_SHOWING_PLANE;
	if (pmoled->hold.lit_for_cover)
		pmoled->wanted.active = false;
	pmoled->hold.lit_for_cover = false;
}

static void forget_fbdev_drawing(struct pmoled_hold *hold)
{
	hold->fbdev_program_drew = false;
	WRITE_ONCE(hold->console_drew, false);
}

static bool is_new_drawing(const struct pmoled_hold *hold, const struct drm_plane_state *state)
{
	if (!state->visible)
		return false;
	if (!pmoled_fb_is_fbdev(state->fb))
		return true;

	return hold->fbdev_program_drew || (READ_ONCE(hold->console_drew) && !hold->covering_files);
}

static void show_frame(struct pmoled_device *pmoled, const u8 *frame)
{
	pmoled->stats.frames++;
	if (!pmoled_wanted_draw(&pmoled->wanted, frame, pmoled_now()))
		pmoled->stats.unchanged_frames++;
}

/* Shows the canvas that a commit has made, unless something else is to stay. Needs the lock. */
void pmoled_hold_commit(struct pmoled_device *pmoled, const struct drm_plane_state *old,
			const struct drm_plane_state *new)
{
	struct pmoled_hold *hold = &pmoled->hold;

	/* What was drawn in fbdev while it was out of the plane is old by now. */
	if (new->fb != old->fb)
		forget_fbdev_drawing(hold);

	if (is_new_drawing(hold, new)) {
		/* The program that asked for a hold may go on drawing without ending it. */
		if (hold->showing != PMOLED_SHOWING_HELD || new->fb != hold->fb)
			follow_plane(pmoled);
		show_frame(pmoled, pmoled->canvas);
	} else if (hold->showing == PMOLED_SHOWING_PLANE) {
		bool hidden_console = new->visible && hold->covering_files;

		if (!hidden_console)
			show_frame(pmoled, pmoled->canvas);
	}
}

void pmoled_hold_fbdev_program_drew(struct pmoled_device *pmoled)
{
	mutex_lock(&pmoled->lock);
	pmoled->hold.fbdev_program_drew = true;
	pmoled->hold.pictures_left++;
	mutex_unlock(&pmoled->lock);
}

/* What is held is the last commit's picture, even if that commit is still to be carried out. */
int pmoled_hold_begin(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_hold *hold = &pmoled->hold;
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
	forget_fbdev_drawing(hold);
	mutex_unlock(&pmoled->lock);
	drm_modeset_unlock(&plane->mutex);

	if (fb)
		drm_framebuffer_put(fb);

	return 0;
}

void pmoled_hold_end(struct pmoled_device *pmoled)
{
	mutex_lock(&pmoled->lock);
	if (pmoled->hold.showing == PMOLED_SHOWING_HELD) {
		follow_plane(pmoled);
		pmoled_wanted_draw(&pmoled->wanted, pmoled->canvas, pmoled_now());
	}
	mutex_unlock(&pmoled->lock);

	pmoled_update(pmoled);
}

static void begin_cover(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_hold *hold = &pmoled->hold;

	hold->showing = PMOLED_SHOWING_COVER;
	hold->coverer = file;
	forget_fbdev_drawing(hold);

	/* The CRTC is off if the last program left it so, or if nothing has ever set a mode. */
	hold->lit_for_cover |= !pmoled->wanted.active;
	pmoled->wanted.active = true;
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
	struct pmoled_hold *hold = &pmoled->hold;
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
	if (frame && args->result == DRM_PMOLED_COVER_SHOWN)
		show_frame(pmoled, frame);
	mutex_unlock(&pmoled->lock);
	drm_modeset_unlock(&plane->mutex);

	if (frame && args->result == DRM_PMOLED_COVER_SHOWN)
		pmoled_update(pmoled);

	return 0;
}

/* A held picture outlives its file, and a cover does not. */
void pmoled_hold_close(struct pmoled_device *pmoled, struct drm_file *file)
{
	struct pmoled_hold *hold = &pmoled->hold;
	struct drm_framebuffer *fb = NULL;

	mutex_lock(&pmoled->lock);
	if (hold->holder == file)
		swap(hold->fb, fb);
	if (file->driver_priv) {
		hold->covering_files--;
		if (hold->showing == PMOLED_SHOWING_COVER && hold->coverer == file)
			follow_plane(pmoled);
		if (hold->showing == PMOLED_SHOWING_PLANE && !hold->covering_files)
			pmoled_wanted_draw(&pmoled->wanted, pmoled->canvas, pmoled_now());
	}
	mutex_unlock(&pmoled->lock);

	if (fb)
		drm_framebuffer_put(fb);
	if (file->driver_priv)
		pmoled_update(pmoled);
}
