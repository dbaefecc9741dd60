/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_WANTED_H
#define PMOLED_WANTED_H

#include "../chip/chip.h"
#include "../pixels/orientation.h"

/* Times are milliseconds on a clock that never goes back. */
#define PMOLED_NEVER		(~0ULL)

/* The rate of the display mode. The glass itself is scanned about as often. */
#define PMOLED_FRAME_HZ		100

/* Neither side of a text cursor is longer than this. */
#define PMOLED_CURSOR_SIZE	32

/* A patch that takes longer than this to change back is not a blinking cursor. */
#define PMOLED_MAX_BLINK_MS	3000

/* A login prompt can stand for months, and would burn in. */
#define PMOLED_CONSOLE_BLANK_MS	600000

/* The values are those of DRM_PMOLED_PATTERN_*. */
enum pmoled_pattern {
	PMOLED_PATTERN_NONE,
	PMOLED_PATTERN_LIT,
	PMOLED_PATTERN_DARK,
	PMOLED_PATTERN_EVEN_ROWS,
	PMOLED_PATTERN_ODD_ROWS,
	PMOLED_PATTERN_EVEN_COLUMNS,
	PMOLED_PATTERN_ODD_COLUMNS,
	PMOLED_PATTERN_EVEN_CHECKER,
	PMOLED_PATTERN_ODD_CHECKER,
	PMOLED_PATTERN_BORDER,
	PMOLED_PATTERN_OFF,
	PMOLED_PATTERN_PICTURE,
};

/**
 * struct pmoled_scroll - a scroll that was asked for
 * @movement: what moves, on the glass; all zero if nothing does
 * @speed: thousandths of a pixel a second
 * @hw_scroll: how the chip can do it
 * @hw_scroll_speed: the speed that it has then; 0 if it cannot or may not
 * @since: when it began
 * @quick_frames: how many new pictures in a row have each come soon after the last
 * @busy_until: until then the driver stands in for the chip, as pictures keep coming
 */
struct pmoled_scroll {
	struct pmoled_movement movement;
	u32 speed;
	struct pmoled_hw_scroll hw_scroll;
	u32 hw_scroll_speed;
	u64 since;
	unsigned int quick_frames;
	u64 busy_until;
};

/**
 * struct pmoled_notice - a picture that lies over the one that is drawn
 * @until: when it ends
 * @area: the part of @frame that shows, on the glass
 * @frame: the picture
 */
struct pmoled_notice {
	u64 until;
	struct pmoled_rect area;
	u8 frame[PMOLED_MAX_BYTES];
};

/**
 * struct pmoled_wanted - all that callers have asked for
 * @orient: how pictures lie on the glass
 * @active: the display pipeline is on
 * @lit_while_inactive: the panel is on all the same, until @active is next set
 * @power: the user has not switched the panel off
 * @contrast: contrast while not dimmed
 * @invert: exchange lit and dark
 * @idle_dim_ms: time without new content until dimming, or 0
 * @idle_blank_ms: time without new content until blanking, or 0
 * @console_blank_ms: if not 0, the time in its place while @shows_console
 * @shows_console: @picture is the text console
 * @console_sleeps: the kernel has blanked its console, so the panel is off while @shows_console
 * @idle_since: when there last was new content
 * @changed_at: when @picture last changed, if only by a blink
 * @shift_period_ms: time between steps of the shift, or 0
 * @shift_pixels: reach of the shift
 * @shift_since: when the shift began
 * @scroll: the scroll
 * @notice: the last notice
 * @pattern: a test pattern, which hides everything else unless @power is off
 * @pattern_contrast: its contrast
 * @pattern_powers_up: it shows even while @power is off
 * @self_tests: running self-tests; they need the panel on and its RAM at rest
 * @serial: changes whenever @picture or @scroll does
 * @picture: the frame as drawn
 * @previous: what it was before its last change
 * @pattern_frame: the frame of PMOLED_PATTERN_PICTURE
 */
struct pmoled_wanted {
	const struct pmoled_orientation *orient;
	bool active;
	bool lit_while_inactive;
	bool power;
	u8 contrast;
	bool invert;
	u32 idle_dim_ms;
	u32 idle_blank_ms;
	u32 console_blank_ms;
	bool shows_console;
	bool console_sleeps;
	u64 idle_since;
	u64 changed_at;
	u32 shift_period_ms;
	u32 shift_pixels;
	u64 shift_since;
	struct pmoled_scroll scroll;
	struct pmoled_notice notice;
	enum pmoled_pattern pattern;
	u8 pattern_contrast;
	bool pattern_powers_up;
	unsigned int self_tests;
	unsigned int serial;
	u8 picture[PMOLED_MAX_BYTES];
	u8 previous[PMOLED_MAX_BYTES];
	u8 pattern_frame[PMOLED_MAX_BYTES];
};

/**
 * struct pmoled_output - what the wanted state comes to at one moment
 * @on: the panel is on
 * @dimmed: it is idle enough to be dimmed
 * @blanked: it is idle enough to be off
 * @pattern: the test pattern that it shows, if any
 * @notice: the notice shows
 * @target: what it shows, but for the frame
 * @speed: speed of the scroll, whoever does it
 * @steps: how far the scroll has come
 * @shift_x: how far the picture is shifted to the right
 * @shift_y: how far it is shifted down
 * @until: when this next changes, or PMOLED_NEVER
 */
struct pmoled_output {
	bool on;
	bool dimmed;
	bool blanked;
	enum pmoled_pattern pattern;
	bool notice;
	struct pmoled_chip_target target;
	u32 speed;
	u64 steps;
	int shift_x;
	int shift_y;
	u64 until;
};

bool pmoled_wanted_draw(struct pmoled_wanted *wanted, const u8 *frame, u64 now);
void pmoled_wanted_notice(struct pmoled_wanted *wanted, const u8 *frame, struct pmoled_rect area,
			  u64 now, u32 ms);
void pmoled_wanted_at(const struct pmoled_wanted *wanted, u64 now, struct pmoled_output *output);
u32 pmoled_wanted_scroll_speed(const struct pmoled_wanted *wanted);
bool pmoled_wanted_uses_hw_scroll(const struct pmoled_wanted *wanted, u64 now);

/* In compose.c */
void pmoled_compose(u8 *frame, const struct pmoled_wanted *wanted,
		    const struct pmoled_output *output);

#endif
