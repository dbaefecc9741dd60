/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_H
#define PMOLED_H

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "compat/compat.h"
#include "core/pixels/convert.h"
#include "core/state/wanted.h"
#include "core/tables/config.h"
#include "pmoled_bus.h"
#include "pmoled_canvas.h"
#include "pmoled_writer.h"

/**
 * struct pmoled_stats - counts since the device was bound
 * @frames: pictures that were shown
 * @unchanged_frames: those of them that changed no pixel
 * @messages: I2C messages or SPI transfers written
 * @command_bytes: command bytes in them
 * @data_bytes: picture bytes in them
 * @clocks: bus clocks they took
 * @busy_ns: time spent waiting for the bus
 * @start_line_moves: updates that moved the start line
 * @refreshes: periodic refreshes
 * @errors: failed transfers, and failures of supplies and GPIOs
 * @losses: times the panel stopped answering
 * @recoveries: times it came back
 */
struct pmoled_stats {
	u64 frames;
	u64 unchanged_frames;
	u64 messages;
	u64 command_bytes;
	u64 data_bytes;
	u64 clocks;
	u64 busy_ns;
	u64 start_line_moves;
	u64 refreshes;
	u64 errors;
	u64 losses;
	u64 recoveries;
};

/**
 * struct pmoled_device - one panel
 * @drm: the DRM device
 * @plane: its one plane
 * @crtc: its CRTC
 * @encoder: its encoder
 * @connector: its connector
 * @mode: its one mode
 * @vblank_timer: runs while someone waits for a vertical blank
 * @flip_timer: runs until the vertical blank at which @flip_event is sent
 * @flip_event: the event of the last commit
 * @frame_done: when the last commit completed; commits follow one another
 * @kept_mappings: how many framebuffers stay mapped between commits
 * @bus: the bus; gone once the writer is halted for good
 * @backlight: owns the contrast and the user's power switch
 * @config: the panel, and all that the device tree says about it
 * @orient: how pictures lie on the glass
 * @ioctl: the state of the private interface, which only ioctl/ knows
 * @quirks: the state of the workarounds, which only quirks/ knows
 * @lock: protects the members from here to @canvas; never held over I/O
 * @wanted: the wanted state
 * @conversion: how colours become one bit
 * @refresh_ms: period of the refresh, or 0
 * @stats: the statistics
 * @lit: the display is on
 * @lost: the panel does not answer; changed with the writer's lock held too
 * @canvas: the plane's content; apart, as an allocation of over 32 KiB would take 64
 * @writer: the known state
 */
struct pmoled_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct hrtimer vblank_timer;
	struct hrtimer flip_timer;
	struct drm_pending_vblank_event *flip_event;
	ktime_t frame_done;
	atomic_t kept_mappings;

	struct pmoled_bus *bus;
	struct backlight_device *backlight;
	struct pmoled_config config;
	struct pmoled_orientation orient;
	struct pmoled_ioctl *ioctl;
	struct pmoled_quirks *quirks;

	struct mutex lock;	/* taken last */
	struct pmoled_wanted wanted;
	enum pmoled_conversion conversion;
	u32 refresh_ms;
	struct pmoled_stats stats;
	bool lit;
	bool lost;
	struct pmoled_canvas *canvas;

	struct pmoled_writer writer;
};

static inline struct pmoled_device *to_pmoled(struct drm_device *drm)
{
	return container_of(drm, struct pmoled_device, drm);
}

/* The clock of the wanted state. Read it under &pmoled_device.lock. */
static inline u64 pmoled_now(void)
{
	return ktime_to_ms(ktime_get());
}

static inline void pmoled_count_frame(struct pmoled_device *pmoled, bool changed)
{
	pmoled->stats.frames++;
	pmoled->stats.unchanged_frames += !changed;
}

/* pmoled_backlight.c */
int pmoled_backlight_init(struct pmoled_device *pmoled);

/* pmoled_fb.c */
struct drm_framebuffer *pmoled_fb_create(struct drm_device *drm, struct drm_file *file,
					 const struct drm_format_info *info,
					 const struct drm_mode_fb_cmd2 *cmd);
bool pmoled_fb_is_fbdev(const struct drm_framebuffer *fb);
bool pmoled_fb_is_programs(const struct drm_framebuffer *fb);

/* pmoled_fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
void pmoled_fbdev_init(struct pmoled_device *pmoled);
int pmoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
#else
static inline void pmoled_fbdev_init(struct pmoled_device *pmoled) { }
#endif

/* pmoled_kms.c */
int pmoled_kms_init(struct pmoled_device *pmoled);

/* pmoled_plane.c */
int pmoled_plane_init(struct pmoled_device *pmoled);

/* pmoled_props.c */
int pmoled_read_properties(struct pmoled_device *pmoled, const char *name);

/* pmoled_vblank.c */
int pmoled_vblank_init(struct pmoled_device *pmoled);
int pmoled_vblank_enable(struct drm_crtc *crtc);
bool pmoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void pmoled_vblank_complete(struct drm_crtc_state *state, ktime_t began);

#endif
