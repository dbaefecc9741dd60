/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_H
#define PMOLED_H

#include <linux/atomic.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_plane.h>
#include <drm/drm_rect.h>

#include "core/pixels/convert.h"
#include "core/state/wanted.h"
#include "pmoled_bus.h"

struct backlight_device;
struct gpio_desc;
struct regulator;

/* A supply that the board may lack, and whether the driver has it enabled. */
struct pmoled_rail {
	const char *name;
	struct regulator *regulator;
	bool on;
};

enum pmoled_power_state {
	/* The chip may be lit: at probe, and after a power-down that failed. */
	PMOLED_POWER_UNKNOWN,
	PMOLED_POWER_OFF,
	PMOLED_POWER_ON,
};

/* What the refresh does next. */
enum pmoled_refresh_stage {
	PMOLED_REFRESH_SETTINGS,
	PMOLED_REFRESH_RAM,
	PMOLED_REFRESH_PUMP,
	PMOLED_REFRESH_DISPLAY_ON,
};

/**
 * struct pmoled_refresh - where the periodic refresh and the status checks stand
 * @period_ms: a copy of &pmoled_device.refresh_ms
 * @stage: the next step
 * @ram_offset: the next byte of RAM to send
 * @started_at: when the last refresh began
 * @written_at: when the chip's RAM was last all written
 * @thorough_at: the first refresh to begin after this is a thorough one
 * @thorough: the present refresh is
 * @check_at: when to read the status next
 * @status_works: the status has said "on" since the panel was started
 * @unanswered: status reads that did not say "on", while @status_works is false
 */
struct pmoled_refresh {
	u32 period_ms;
	enum pmoled_refresh_stage stage;
	unsigned int ram_offset;
	u64 started_at;
	u64 written_at;
	u64 thorough_at;
	bool thorough;
	u64 check_at;
	bool status_works;
	unsigned int unanswered;
};

/**
 * struct pmoled_writer - the known state, and the only way to the hardware
 * @lock: protects the rest, and is held while the bus is in use
 * @work: runs the writer when the clock, rather than a caller, has work for it
 * @halted: suspended, shut down or unbound: the hardware is left alone
 * @failures: attempts in a row that failed; may be read without @lock
 * @retry_at: when to try again after a failure
 * @waiting: how many callers wait for @lock; changed without it
 * @callers_first: the refresh had the bus last, so a waiting caller goes next
 * @refresh: the refresh
 * @power: where the power sequence stands
 * @listening: the chip has power and is out of reset
 * @vdd: the logic rail
 * @supply: the panel rail, or the pump's input
 * @reset: the reset line, or NULL
 * @lender: the file that has called DRM_IOCTL_PMOLED_LEND, or NULL; may be read without @lock
 * @handed_over: the driver is unbound, and the rails are kept for @lender
 * @link: the bus, as the core sees it
 * @bus_heeds_signals: the adapter gives up on a message if its sender gets a signal
 * @bus_error: the error of the last write, or 0
 * @bus_paid_at: when the failed writes since the last good one will be paid for, in ns
 * @serial: the &pmoled_wanted.serial that @frame was made from
 * @frame: the frame being sent
 * @chip: what the chip holds
 */
struct pmoled_writer {
	struct mutex lock;	/* taken before &pmoled_device.lock */
	struct delayed_work work;
	bool halted;
	unsigned int failures;
	u64 retry_at;
	atomic_t waiting;
	bool callers_first;
	struct pmoled_refresh refresh;
	enum pmoled_power_state power;
	bool listening;
	struct pmoled_rail vdd;
	struct pmoled_rail supply;
	struct gpio_desc *reset;
	struct drm_file *lender;
	bool handed_over;
	struct pmoled_link link;
	bool bus_heeds_signals;
	int bus_error;
	u64 bus_paid_at;
	unsigned int serial;
	u8 frame[PMOLED_MAX_BYTES];
	struct pmoled_chip chip;
};

/* Where the wanted picture comes from. */
enum pmoled_showing {
	PMOLED_SHOWING_PLANE,
	PMOLED_SHOWING_HELD,
	PMOLED_SHOWING_COVER,
};

/**
 * struct pmoled_hold - what shows in place of the plane, and what would end that
 * @showing: the state
 * @holder: the file that last asked for a hold; only compared
 * @fb: a reference to the framebuffer that @holder had on show then, until it closes; or NULL
 * @coverer: the file whose cover is showing, in that state
 * @covering_files: open files that have asked to begin a cover, and so hide the console. Each
 *	has a &drm_file.driver_priv that is not NULL.
 * @lit_for_cover: &pmoled_wanted.active is set although the CRTC is off
 * @fbdev_program_drew: a program has drawn in fbdev since the hold or the cover began
 * @console_drew: the console has, and more than its cursor; set without the lock
 * @pictures_left: see &drm_pmoled_cover.pictures_left
 */
struct pmoled_hold {
	enum pmoled_showing showing;
	const struct drm_file *holder;
	struct drm_framebuffer *fb;
	const struct drm_file *coverer;
	unsigned int covering_files;
	bool lit_for_cover;
	bool fbdev_program_drew;
	bool console_drew;
	u32 pictures_left;
};

/* Who may take a test pattern over from whom. */
enum pmoled_rank {
	PMOLED_RANK_USER,
	PMOLED_RANK_MASTER,
	PMOLED_RANK_ROOT,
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
 * @frame_done: when the last commit completed; commits follow one another
 * @bus: the bus; gone once the writer is halted for good
 * @backlight: owns the contrast and the user's power switch
 * @panel: the glass, with the device tree's overrides
 * @orient: how pictures lie on it
 * @info: the part of DRM_IOCTL_PMOLED_GET_INFO that never changes
 * @fbdev_depth: bits a pixel of the fbdev device
 * @max_message_bytes: the device tree's limit on an I2C message
 * @ioctl_throttle: lets one ioctl at a time compete for the bus; protects @next_ioctl_at
 * @next_ioctl_at: when the next ioctl may use the bus
 * @lock: protects the members from here to @canvas; never held over I/O
 * @wanted: the wanted state
 * @conversion: how colours become one bit
 * @refresh_ms: period of the refresh, or 0
 * @full_refresh: the refresh sends everything, even where that may be seen
 * @scroll: the scroll as it was asked for
 * @pattern_owner: the file whose test pattern is showing
 * @pattern_rank: the rank that it had when it set the pattern
 * @hold: the held picture or the cover
 * @stats: the statistics
 * @lit: the display is on
 * @lost: the panel does not answer; changed with the writer's lock held too
 * @row: a row of a framebuffer that is in I/O memory
 * @canvas: the plane's content, as a frame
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
	ktime_t frame_done;

	struct pmoled_bus *bus;
	struct backlight_device *backlight;
	struct pmoled_panel panel;
	struct pmoled_orientation orient;
	struct drm_pmoled_info info;
	u32 fbdev_depth;
	u32 max_message_bytes;

	struct mutex ioctl_throttle;	/* taken before any other lock */
	ktime_t next_ioctl_at;

	struct mutex lock;	/* taken last */
	struct pmoled_wanted wanted;
	enum pmoled_conversion conversion;
	u32 refresh_ms;
	bool full_refresh;
	struct drm_pmoled_scroll scroll;
	struct drm_file *pattern_owner;
	enum pmoled_rank pattern_rank;
	struct pmoled_hold hold;
	struct drm_pmoled_stats stats;
	bool lit;
	bool lost;
	u8 row[PMOLED_MAX_COLUMNS * 4];
	u8 canvas[PMOLED_MAX_BYTES];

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

/* pmoled_backlight.c */
int pmoled_backlight_init(struct pmoled_device *pmoled);

/* pmoled_bus.c */
#define PMOLED_MAX_READ		32	/* as on SMBus */
int pmoled_link_init(struct pmoled_device *pmoled);
int pmoled_bus_read(struct pmoled_device *pmoled, u8 kind, u8 *bytes, size_t len);
size_t pmoled_bus_max_read(struct pmoled_device *pmoled);

/* pmoled_card.c */
struct pmoled_device *pmoled_card_alloc(struct device *dev, const struct drm_driver *driver);

/* pmoled_fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
void pmoled_fbdev_init(struct pmoled_device *pmoled);
#else
static inline void pmoled_fbdev_init(struct pmoled_device *pmoled) { }
#endif

/* pmoled_hold.c */
void pmoled_hold_commit(struct pmoled_device *pmoled, const struct drm_plane_state *old,
			const struct drm_plane_state *new);
void pmoled_hold_fbdev_program_drew(struct pmoled_device *pmoled);
int pmoled_hold_begin(struct pmoled_device *pmoled, struct drm_file *file);
void pmoled_hold_end(struct pmoled_device *pmoled);
int pmoled_hold_cover(struct pmoled_device *pmoled, struct drm_file *file,
		      struct drm_pmoled_cover *args, const u8 *frame);
void pmoled_hold_close(struct pmoled_device *pmoled, struct drm_file *file);

/* pmoled_ioctl.c */
#define PMOLED_NUM_IOCTLS	(DRM_PMOLED_LEND + 1)
extern const struct drm_ioctl_desc pmoled_ioctls[PMOLED_NUM_IOCTLS];
void pmoled_postclose(struct drm_device *drm, struct drm_file *file);

/* pmoled_kms.c */
int pmoled_kms_init(struct pmoled_device *pmoled);

/* pmoled_open.c */
extern const struct file_operations pmoled_fops;
void pmoled_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);

/* pmoled_plane.c */
bool pmoled_fb_is_fbdev(const struct drm_framebuffer *fb);
bool pmoled_fb_is_programs(const struct drm_framebuffer *fb);
int pmoled_plane_init(struct pmoled_device *pmoled);
int pmoled_plane_redraw(struct pmoled_device *pmoled, struct drm_file *file);

/* pmoled_power.c */
int pmoled_power_init(struct pmoled_device *pmoled);
int pmoled_power_logic_on(struct pmoled_device *pmoled);
int pmoled_power_panel_on(struct pmoled_device *pmoled);
int pmoled_power_off(struct pmoled_device *pmoled);
int pmoled_power_lend(struct pmoled_device *pmoled, struct drm_file *file);
void pmoled_power_hand_over(struct pmoled_device *pmoled);
void pmoled_power_close(struct pmoled_device *pmoled, struct drm_file *file);

/* pmoled_props.c */
int pmoled_read_properties(struct pmoled_device *pmoled, const char *name);

/* pmoled_refresh.c */
void pmoled_refresh_reset(struct pmoled_device *pmoled);
bool pmoled_refresh_precedes_scroll(const struct pmoled_device *pmoled, bool running);
int pmoled_refresh_at_once(struct pmoled_device *pmoled, const struct pmoled_chip_target *target);
u64 pmoled_refresh_next_step_at(const struct pmoled_device *pmoled);
int pmoled_refresh_step(struct pmoled_device *pmoled);

/* pmoled_selftest.c */
int pmoled_selftest(struct pmoled_device *pmoled, struct drm_pmoled_selftest *result);

/* pmoled_throttle.c */
int pmoled_ioctl_throttle_enter(struct pmoled_device *pmoled, int *cookie);
void pmoled_ioctl_throttle_exit(struct pmoled_device *pmoled, int cookie);

/* pmoled_vblank.c */
int pmoled_vblank_init(struct pmoled_device *pmoled);
int pmoled_vblank_enable(struct drm_crtc *crtc);
bool pmoled_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void pmoled_vblank_complete(struct drm_crtc_state *state, ktime_t began);

/* pmoled_writer.c */
void pmoled_writer_init(struct pmoled_device *pmoled);
void pmoled_writer_halt(struct pmoled_device *pmoled);
void pmoled_writer_resume(struct pmoled_device *pmoled);
void pmoled_update(struct pmoled_device *pmoled);
int pmoled_writer_borrow(struct pmoled_device *pmoled,
			 int (*job)(struct pmoled_device *pmoled, void *arg), void *arg);

#endif
