/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_IOCTL_H
#define PMOLED_IOCTL_H

/* What the files of the private interface share. The rest of the driver sees none of it. */

#include <linux/capability.h>
#include <linux/notifier.h>
#include <linux/uidgid.h>

#include "../pmoled.h"
#include "../pmoled_hooks.h"
#include "validate.h"

/* Where the wanted picture comes from. */
enum pmoled_showing {
	PMOLED_SHOWING_PLANE,
	PMOLED_SHOWING_HELD,
	PMOLED_SHOWING_COVER,
};

/**
 * struct pmoled_hold - what shows in place of the plane, and whose the pictures are
 * @showing: the state
 * @holder: the file that last asked for a hold; only compared
 * @fb: a reference to the framebuffer that @holder had on show then, until it closes; or NULL
 * @coverer: the file whose cover is showing, in that state
 * @covering_files: open files that have asked to begin a cover, and so hide the console. Each
 *	has a &drm_file.driver_priv that is not NULL.
 * @pictures_left: see &drm_pmoled_cover.pictures_left
 * @canvas_owner: the user whose KMS program drew the canvas, or INVALID_UID
 * @picture_owner: the same for the wanted picture
 */
struct pmoled_hold {
	enum pmoled_showing showing;
	const struct drm_file *holder;
	struct drm_framebuffer *fb;
	const struct drm_file *coverer;
	unsigned int covering_files;
	u32 pictures_left;
	kuid_t canvas_owner;
	kuid_t picture_owner;
};

/**
 * struct pmoled_notice_source - where the last notice came from
 * @file: the file that gave it, or NULL once that is closed
 * @ends_with_file: see DRM_PMOLED_COVER_WHILE_OPEN
 * @owner: the user who gave it
 */
struct pmoled_notice_source {
	const struct drm_file *file;
	bool ends_with_file;
	kuid_t owner;
};

/* Who may take a test pattern over from whom. */
enum pmoled_rank {
	PMOLED_RANK_USER,
	PMOLED_RANK_MASTER,
	PMOLED_RANK_ROOT,
};

/**
 * struct pmoled_loan - the panel's supplies, while it is lent
 * @lock: protects the rails
 * @lender: the file that has called DRM_IOCTL_PMOLED_LEND, or NULL
 * @pmoled: the panel, for @removal
 * @removal: hears of the device's removal while there is a @lender
 * @vdd: the logic rail, from unbinding until @lender is closed
 * @supply: the panel rail, for the same time
 */
struct pmoled_loan {
	struct mutex lock;	/* taken before the writer's */
	struct drm_file *lender;
	struct pmoled_device *pmoled;
	struct notifier_block removal;
	struct pmoled_rail vdd;
	struct pmoled_rail supply;
};

/**
 * struct pmoled_ioctl - the private interface of one panel
 * @info: the part of DRM_IOCTL_PMOLED_GET_INFO that never changes
 * @throttle: lets one ioctl at a time compete for the bus; protects @next_turn_at
 * @next_turn_at: when the next ioctl may use the bus
 * @loan: the loan
 * @scroll: the scroll as it was asked for; this and the rest are under &pmoled_device.lock
 * @pattern_owner: the file whose test pattern is showing
 * @pattern_rank: the rank that it had when it set the pattern
 * @hold: the held picture or the cover
 * @notice: whose &pmoled_wanted.notice is
 */
struct pmoled_ioctl {
	struct drm_pmoled_info info;
	struct mutex throttle;	/* taken before any other lock */
	ktime_t next_turn_at;
	struct pmoled_loan loan;

	struct drm_pmoled_scroll scroll;
	struct drm_file *pattern_owner;
	enum pmoled_rank pattern_rank;
	struct pmoled_hold hold;
	struct pmoled_notice_source notice;
};

static inline bool pmoled_caller_is_root(void)
{
	return ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN);
}

/* hold.c */
int pmoled_hold_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int pmoled_hold_cover(struct pmoled_device *pmoled, struct drm_file *file,
		      struct drm_pmoled_cover *args, const u8 *frame);
void pmoled_hold_close(struct pmoled_device *pmoled, struct drm_file *file);

/* info.c */
int pmoled_info_init(struct pmoled_device *pmoled);
int pmoled_get_info_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int pmoled_get_stats_ioctl(struct drm_device *drm, void *data, struct drm_file *file);

/* lend.c */
int pmoled_lend_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
void pmoled_lend_close(struct pmoled_device *pmoled, struct drm_file *file);

/* notice.c */
void pmoled_notice_show(struct pmoled_device *pmoled, struct drm_file *file,
			struct drm_pmoled_cover *args, const u8 *frame);
void pmoled_notice_close(struct pmoled_device *pmoled, struct drm_file *file);

/* pattern.c */
int pmoled_set_pattern_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
void pmoled_pattern_close(struct pmoled_device *pmoled, struct drm_file *file);

/* picture.c */
u8 *pmoled_frame_from_user(struct pmoled_device *pmoled, u64 data);
int pmoled_get_picture_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int pmoled_cover_ioctl(struct drm_device *drm, void *data, struct drm_file *file);

/* scroll.c */
int pmoled_get_scroll_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int pmoled_set_scroll_ioctl(struct drm_device *drm, void *data, struct drm_file *file);

/* selftest.c */
int pmoled_selftest_ioctl(struct drm_device *drm, void *data, struct drm_file *file);

/* settings.c */
int pmoled_get_settings_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int pmoled_set_settings_ioctl(struct drm_device *drm, void *data, struct drm_file *file);

/* throttle.c */
int pmoled_throttle_enter(struct pmoled_device *pmoled, int *cookie);
int pmoled_throttle_enter_killable(struct pmoled_device *pmoled, int *cookie);
void pmoled_throttle_exit(struct pmoled_device *pmoled, int cookie);

#endif
