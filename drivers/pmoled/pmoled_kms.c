// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC, encoder and connector, and the end of a commit. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "pmoled.h"

/* A framebuffer may be larger than the panel, which then shows a part of it. */
#define PMOLED_MAX_FB_SIZE	4096

/* A mode's rate has no effect, but one beyond these is a program's mistake. */
#define PMOLED_MIN_MODE_HZ	1
#define PMOLED_MAX_MODE_HZ	1000

static enum drm_mode_status pmoled_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	u64 frame_pixels = (u64)mode->htotal * mode->vtotal * max_t(u16, mode->vscan, 1);
	u64 pixel_hz = (u64)mode->clock * 1000;

	if (mode->htotal > PMOLED_MAX_FB_SIZE)
		return MODE_BAD_HVALUE;
	if (mode->vtotal > PMOLED_MAX_FB_SIZE)
		return MODE_BAD_VVALUE;
	if (pixel_hz < frame_pixels * PMOLED_MIN_MODE_HZ)
		return MODE_CLOCK_LOW;
	if (pixel_hz > frame_pixels * PMOLED_MAX_MODE_HZ)
		return MODE_CLOCK_HIGH;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_pmoled(crtc->dev)->mode);
}

/* Whatever timings were asked for, the vertical blank keeps those of the one mode. */
static bool pmoled_crtc_mode_fixup(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				   struct drm_display_mode *adjusted)
{
	drm_mode_copy(adjusted, &to_pmoled(crtc->dev)->mode);
	drm_mode_set_crtcinfo(adjusted, 0);

	return true;
}

static void pmoled_crtc_set_active(struct drm_crtc *crtc, bool active)
{
	struct pmoled_device *pmoled = to_pmoled(crtc->dev);

	mutex_lock(&pmoled->lock);
	pmoled->wanted.active = active;
	pmoled->wanted.lit_while_inactive = false;
	pmoled->wanted.idle_since = pmoled_now();
	mutex_unlock(&pmoled->lock);
}

static void pmoled_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	pmoled_crtc_set_active(crtc, true);
	drm_crtc_vblank_on(crtc);
}

static void pmoled_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	drm_crtc_vblank_off(crtc);
	pmoled_crtc_set_active(crtc, false);
}

/*
 * The CRTC may be on without its plane, and is then dark. So the removal of a
 * framebuffer does not cost a power cycle, nor end a held picture.
 */
static const struct drm_crtc_helper_funcs pmoled_crtc_helper_funcs = {
	.mode_valid = pmoled_crtc_mode_valid,
	.mode_fixup = pmoled_crtc_mode_fixup,
	.atomic_enable = pmoled_crtc_enable,
	.atomic_disable = pmoled_crtc_disable,
};

static const struct drm_crtc_funcs pmoled_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = pmoled_vblank_enable,
	.get_vblank_timestamp = pmoled_vblank_timestamp,
};

static const struct drm_encoder_funcs pmoled_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int pmoled_connector_get_modes(struct drm_connector *connector)
{
	pmoled_compat_set_fbdev_probe(connector->dev, pmoled_fbdev_probe);

	return drm_connector_helper_get_modes_fixed(connector, &to_pmoled(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs pmoled_connector_helper_funcs = {
	.get_modes = pmoled_connector_get_modes,
};

static const struct drm_connector_funcs pmoled_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * The hooks only change the wanted state. It goes to the panel once, when it is
 * whole, and the commit completes when it is on the wire.
 */
static void pmoled_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &pmoled->crtc);
	ktime_t began = ktime_get();

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);

	/* Commits that include the CRTC wait for one another; the others change nothing. */
	if (crtc_state) {
		pmoled_update(pmoled);
		pmoled_vblank_complete(crtc_state, began);
	}

	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs pmoled_mode_config_helper_funcs = {
	.atomic_commit_tail = pmoled_commit_tail,
};

/* The commit's tail may have left its event to a timer, and a blocking commit includes that. */
static int pmoled_atomic_commit(struct drm_device *drm, struct drm_atomic_commit *state,
				bool nonblock)
{
	int ret = drm_atomic_helper_commit(drm, state, nonblock);

	if (!ret && !nonblock)
		drm_atomic_helper_wait_for_flip_done(drm, state);

	return ret;
}

static const struct drm_mode_config_funcs pmoled_mode_config_funcs = {
	.fb_create = pmoled_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = pmoled_atomic_commit,
};

static int pmoled_output_init(struct pmoled_device *pmoled)
{
	struct drm_device *drm = &pmoled->drm;
	bool i2c = pmoled->bus->type == PMOLED_BUS_I2C;
	int ret;

	ret = drm_encoder_init(drm, &pmoled->encoder, &pmoled_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	pmoled->encoder.possible_crtcs = drm_crtc_mask(&pmoled->crtc);

	ret = drm_connector_init(drm, &pmoled->connector, &pmoled_connector_funcs,
				 i2c ? DRM_MODE_CONNECTOR_Unknown : DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&pmoled->connector, &pmoled_connector_helper_funcs);

	return drm_connector_attach_encoder(&pmoled->connector, &pmoled->encoder);
}

static void pmoled_mode_init(struct pmoled_device *pmoled)
{
	const struct pmoled_orientation *orient = &pmoled->orient;
	const struct pmoled_panel *panel = &pmoled->config.panel;

	pmoled->mode = (struct drm_display_mode){
		DRM_SIMPLE_MODE(orient->width, orient->height, panel->width_mm, panel->height_mm)
	};
	pmoled->mode.clock = DIV_ROUND_UP(orient->width * orient->height * PMOLED_FRAME_HZ, 1000);
	if (orient->transpose)
		swap(pmoled->mode.width_mm, pmoled->mode.height_mm);
}

int pmoled_kms_init(struct pmoled_device *pmoled)
{
	struct drm_device *drm = &pmoled->drm;
	int ret;

	pmoled_mode_init(pmoled);

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = PMOLED_MAX_FB_SIZE;
	drm->mode_config.max_height = PMOLED_MAX_FB_SIZE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &pmoled_mode_config_funcs;
	drm->mode_config.helper_private = &pmoled_mode_config_helper_funcs;

	ret = pmoled_plane_init(pmoled);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &pmoled->crtc, &pmoled->plane, NULL,
					&pmoled_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&pmoled->crtc, &pmoled_crtc_helper_funcs);

	ret = pmoled_output_init(pmoled);
	if (ret)
		return ret;

	ret = pmoled_vblank_init(pmoled);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);

	return 0;
}
