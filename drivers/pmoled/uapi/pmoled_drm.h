/* SPDX-License-Identifier: (GPL-2.0-only WITH Linux-syscall-note) OR MIT */
#ifndef _UAPI_PMOLED_DRM_H_
#define _UAPI_PMOLED_DRM_H_

#ifdef __KERNEL__
#include <drm/drm.h>
#else
#include <drm.h>	/* libdrm's: pkg-config --cflags libdrm */
#endif

#if defined(__cplusplus)
extern "C" {
#endif

/**
 * DOC: pmoled ioctls
 *
 * Pictures go through KMS or fbdev. These ioctls cover the rest. All but
 * DRM_IOCTL_PMOLED_HOLD need only an open card node, not DRM master, so they
 * work while another program or the console is drawing.
 *
 * Whoever opens a card that has no master becomes its master, and keeps KMS
 * programs out until it drops that. A file that is opened with the access mode
 * O_ACCMODE, in place of O_RDWR, does not. It is good for ioctls only.
 *
 * Sizes, positions and directions are those of the picture as a program draws
 * it, whatever the rotation of the panel.
 *
 * Every structure has one layout for 32- and 64-bit programs. Zero it first:
 * an unknown flag, a non-zero @pad or @reserved, or a value out of range gives
 * EINVAL and changes nothing. Fields marked "out" are ignored on input. New
 * fields will take the place of @reserved, with zero meaning "as before".
 *
 * A call that changes something returns once the change is on the wire. While
 * the panel does not answer it succeeds all the same, and the change shows when
 * the panel is back. After the device is unbound, every call gives ENODEV. A
 * driver that was built without CONFIG_DRM_PMOLED_IOCTL gives EINVAL for all.
 */

#define DRM_PMOLED_GET_INFO		0x00
#define DRM_PMOLED_GET_SETTINGS		0x01
#define DRM_PMOLED_SET_SETTINGS		0x02
#define DRM_PMOLED_GET_SCROLL		0x03
#define DRM_PMOLED_SET_SCROLL		0x04
#define DRM_PMOLED_GET_STATS		0x05
#define DRM_PMOLED_SELFTEST		0x06
#define DRM_PMOLED_SET_PATTERN		0x07
#define DRM_PMOLED_GET_PICTURE		0x08
#define DRM_PMOLED_HOLD			0x09
#define DRM_PMOLED_COVER		0x0a
#define DRM_PMOLED_LEND			0x0b

#define DRM_IOCTL_PMOLED(name, type) \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_PMOLED_##name, struct drm_pmoled_##type)

#define DRM_IOCTL_PMOLED_GET_INFO	DRM_IOCTL_PMOLED(GET_INFO, info)
#define DRM_IOCTL_PMOLED_GET_SETTINGS	DRM_IOCTL_PMOLED(GET_SETTINGS, settings)
#define DRM_IOCTL_PMOLED_SET_SETTINGS	DRM_IOCTL_PMOLED(SET_SETTINGS, settings)
#define DRM_IOCTL_PMOLED_GET_SCROLL	DRM_IOCTL_PMOLED(GET_SCROLL, scroll)
#define DRM_IOCTL_PMOLED_SET_SCROLL	DRM_IOCTL_PMOLED(SET_SCROLL, scroll)
#define DRM_IOCTL_PMOLED_GET_STATS	DRM_IOCTL_PMOLED(GET_STATS, stats)
#define DRM_IOCTL_PMOLED_SELFTEST	DRM_IOCTL_PMOLED(SELFTEST, selftest)
#define DRM_IOCTL_PMOLED_SET_PATTERN	DRM_IOCTL_PMOLED(SET_PATTERN, pattern)
#define DRM_IOCTL_PMOLED_GET_PICTURE	DRM_IOCTL_PMOLED(GET_PICTURE, picture)
#define DRM_IOCTL_PMOLED_HOLD		DRM_IOCTL_PMOLED(HOLD, hold)
#define DRM_IOCTL_PMOLED_COVER		DRM_IOCTL_PMOLED(COVER, cover)
#define DRM_IOCTL_PMOLED_LEND		DRM_IOCTL_PMOLED(LEND, lend)

#define DRM_PMOLED_BUS_I2C		0
#define DRM_PMOLED_BUS_SPI_4WIRE	1
#define DRM_PMOLED_BUS_SPI_3WIRE	2

/* The chip can scroll by itself. Scrolling works without that too. */
#define DRM_PMOLED_CAP_SCROLL_ENGINE	(1 << 0)
/* The chip has a start line, which makes moving content cheap. */
#define DRM_PMOLED_CAP_START_LINE	(1 << 1)
/* The bus has an acknowledge and a status read; the board may still lack them. */
#define DRM_PMOLED_CAP_READ_STATUS	(1 << 2)
/* Chip and bus allow RAM to be read back. */
#define DRM_PMOLED_CAP_READ_RAM		(1 << 3)
/* The driver has a reset line. */
#define DRM_PMOLED_CAP_RESET		(1 << 4)
/* The chip's own pump supplies the panel. */
#define DRM_PMOLED_CAP_PUMP		(1 << 5)

/* The display is switched on. */
#define DRM_PMOLED_STATE_ON		(1 << 0)
/* The panel does not answer; the driver keeps trying. */
#define DRM_PMOLED_STATE_LOST		(1 << 1)
/* Dimmed, or blanked, because nothing new was drawn. */
#define DRM_PMOLED_STATE_IDLE_DIM	(1 << 2)
#define DRM_PMOLED_STATE_IDLE_BLANK	(1 << 3)
/* Showing a held picture, or a test pattern. */
#define DRM_PMOLED_STATE_HELD		(1 << 4)
#define DRM_PMOLED_STATE_PATTERN	(1 << 5)
/* &drm_pmoled_settings.idle_blank_ms was set to 0, so even an idle console stays lit. */
#define DRM_PMOLED_STATE_NEVER_BLANKS	(1 << 6)

#define DRM_PMOLED_MIRROR_X		(1 << 0)
#define DRM_PMOLED_MIRROR_Y		(1 << 1)

/**
 * struct drm_pmoled_info - what the panel is and how it is doing; all out
 * @panel: panel name, such as "ssd1306-128x64"; strings end in NUL
 * @controller: chip name, such as "SSD1306"
 * @device: name on the bus, such as "1-003c" or "spi0.0"
 * @label: the device tree's label, or empty
 * @width: pixels across
 * @height: pixels down
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @rotation: degrees counter-clockwise
 * @mirror: DRM_PMOLED_MIRROR_*
 * @bus: DRM_PMOLED_BUS_*
 * @bus_hz: bus clock, or 0 if the driver cannot know it
 * @max_message: longest message now sent, in bytes; on I2C with its control byte
 * @caps: DRM_PMOLED_CAP_*
 * @state: DRM_PMOLED_STATE_*
 * @min_contrast: what the chip is sent for any lower contrast
 * @default_contrast: contrast at start-up
 * @pad: must be zero
 * @reserved: must be zero
 */
struct drm_pmoled_info {
	char panel[32];
	char controller[16];
	char device[32];
	char label[32];
	__u32 width;
	__u32 height;
	__u32 width_mm;
	__u32 height_mm;
	__u32 rotation;
	__u32 mirror;
	__u32 bus;
	__u32 bus_hz;
	__u32 max_message;
	__u32 caps;
	__u32 state;
	__u32 min_contrast;
	__u32 default_contrast;
	__u32 pad;
	__u64 reserved[4];
};

/* Lit if any channel is at least half on: coloured text stays visible. */
#define DRM_PMOLED_CONVERT_BRIGHTEST	0
/* Lit if the luma is at least half. */
#define DRM_PMOLED_CONVERT_LUMA		1
/* Luma against an 8x8 ordered pattern. */
#define DRM_PMOLED_CONVERT_DITHER	2

#define DRM_PMOLED_SET_CONTRAST		(1 << 0)
#define DRM_PMOLED_SET_INVERT		(1 << 1)
#define DRM_PMOLED_SET_CONVERSION	(1 << 2)
#define DRM_PMOLED_SET_POWER		(1 << 3)
#define DRM_PMOLED_SET_REFRESH		(1 << 4)
#define DRM_PMOLED_SET_IDLE_DIM		(1 << 5)
#define DRM_PMOLED_SET_IDLE_BLANK	(1 << 6)
#define DRM_PMOLED_SET_SHIFT_PERIOD	(1 << 7)
#define DRM_PMOLED_SET_SHIFT_PIXELS	(1 << 8)

/* Each period is 0, for off, or lies within these limits. */
#define DRM_PMOLED_MIN_PERIOD_MS	100
#define DRM_PMOLED_MAX_REFRESH_MS	3600000
#define DRM_PMOLED_MAX_PERIOD_MS	86400000
#define DRM_PMOLED_MAX_SHIFT_PIXELS	2

#define DRM_PMOLED_CONSOLE_BLANK_MS	600000

/**
 * struct drm_pmoled_settings - settings, which last until the device is unbound
 * @mask: the DRM_PMOLED_SET_* fields to set; the others are ignored. Must be
 *	zero for GET_SETTINGS. Both calls return every field's present value.
 * @contrast: 0 to 255; the same value as the backlight device's brightness
 * @invert: 1 exchanges lit and dark
 * @conversion: DRM_PMOLED_CONVERT_*; applies at once to the framebuffer on show
 * @power: 0 powers the panel down whatever is drawn; the same switch as the
 *	backlight device's bl_power. Setting 1 also wakes an idle panel.
 * @refresh_ms: period of the refresh that repairs silent corruption
 * @idle_dim_ms: time without new content until contrast drops to a quarter
 * @idle_blank_ms: time without new content until the panel is powered down. Until
 *	this or the device tree sets it, if only to 0, a panel that shows the text
 *	console is powered down after DRM_PMOLED_CONSOLE_BLANK_MS.
 * @shift_period_ms: time between steps of the slow shift against burn-in
 * @shift_pixels: how far the shift takes the picture from its place, 1 or 2
 * @reserved: must be zero
 */
struct drm_pmoled_settings {
	__u32 mask;
	__u32 contrast;
	__u32 invert;
	__u32 conversion;
	__u32 power;
	__u32 refresh_ms;
	__u32 idle_dim_ms;
	__u32 idle_blank_ms;
	__u32 shift_period_ms;
	__u32 shift_pixels;
	__u64 reserved[4];
};

/* Never use the hardware scroll: the speed is exact, at the cost of bus traffic. */
#define DRM_PMOLED_SCROLL_NO_ENGINE	(1 << 0)

#define DRM_PMOLED_SCROLLER_NONE	0
#define DRM_PMOLED_SCROLLER_DRIVER	1
#define DRM_PMOLED_SCROLLER_CHIP	2

/* Speeds are in thousandths of a pixel a second. */
#define DRM_PMOLED_MIN_SPEED		100
#define DRM_PMOLED_MAX_SPEED		500000

/**
 * struct drm_pmoled_scroll - a band of the picture that moves and wraps round
 * @flags: DRM_PMOLED_SCROLL_*
 * @dx: -1 left, 1 right, or 0
 * @dy: -1 up, 1 down, or 0
 * @x: left edge of the band
 * @y: top edge of the band
 * @width: width of the band; 0 reaches to the right edge
 * @height: height of the band; 0 reaches to the bottom edge
 * @speed: speed wanted, along each axis that moves
 * @actual_speed: out: speed obtained. The hardware scroll has few speeds, and is
 *	used only if one lies within a quarter of @speed; it is nominal, as the
 *	chip's oscillator may be 10 to 20% off.
 * @scroller: out: DRM_PMOLED_SCROLLER_*, who does the work now. The driver stands in
 *	for the chip, at its speed, under a notice and while new pictures keep coming.
 * @reserved: must be zero
 *
 * SET_SCROLL starts from the picture as drawn. With @dx and @dy both 0 it stops
 * the scroll and puts the picture back; the band and @speed must then be 0. The
 * scroll outlives the caller. GET_SCROLL fills in every field.
 */
struct drm_pmoled_scroll {
	__u32 flags;
	__s32 dx;
	__s32 dy;
	__u32 x;
	__u32 y;
	__u32 width;
	__u32 height;
	__u32 speed;
	__u32 actual_speed;
	__u32 scroller;
	__u64 reserved[4];
};

/**
 * struct drm_pmoled_stats - counts since the device was bound; all out
 * @frames: pictures that programs and the console committed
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
 * @reserved: must be zero
 */
struct drm_pmoled_stats {
	__u64 frames;
	__u64 unchanged_frames;
	__u64 messages;
	__u64 command_bytes;
	__u64 data_bytes;
	__u64 clocks;
	__u64 busy_ns;
	__u64 start_line_moves;
	__u64 refreshes;
	__u64 errors;
	__u64 losses;
	__u64 recoveries;
	__u64 reserved[8];
};

/* The bus, the chip or the board cannot reveal it. */
#define DRM_PMOLED_TEST_NOT_CHECKED	0
#define DRM_PMOLED_TEST_PASSED		1
#define DRM_PMOLED_TEST_FAILED		2

/*
 * The module may have been exchanged. After failures that were slow, the driver
 * leaves the bus alone for up to a minute; with this flag it tries at once, up
 * to four times until a write succeeds.
 */
#define DRM_PMOLED_SELFTEST_NEW_MODULE	(1 << 0)

/**
 * struct drm_pmoled_selftest - check what software can; all out but @flags
 * @flags: DRM_PMOLED_SELFTEST_NEW_MODULE, or zero
 * @ack: DRM_PMOLED_TEST_*: the chip acknowledges its address and a command
 * @status: DRM_PMOLED_TEST_*: the status byte follows display off and on
 * @ram: DRM_PMOLED_TEST_*: every RAM bit reads back as written, 0 and 1
 * @status_byte: the status byte with the display on, if @status was checked
 * @bad_bits: RAM bits that failed
 * @bad_column: RAM column of the first of them
 * @bad_row: its RAM row: 8 x page + bit
 * @bytes_per_second: picture bytes a second in a rewrite of all RAM; 0 if a write failed
 * @pad: must be zero
 * @reserved: must be zero
 *
 * The test begins by powering the chip down and starting it again, so a module
 * that was just plugged in is judged as itself. The panel flickers, and has its
 * picture and settings again afterwards. A signal that the caller handles waits
 * for the end of the test; a fatal one, or a suspend, ends it with EINTR.
 */
struct drm_pmoled_selftest {
	__u32 flags;
	__u32 ack;
	__u32 status;
	__u32 ram;
	__u32 status_byte;
	__u32 bad_bits;
	__u32 bad_column;
	__u32 bad_row;
	__u32 bytes_per_second;
	__u32 pad;
	__u64 reserved[4];
};

/* Show the pattern even while &drm_pmoled_settings.power is 0, which stays as it is. */
#define DRM_PMOLED_PATTERN_POWER_UP	(1 << 0)

#define DRM_PMOLED_PATTERN_NONE		0
#define DRM_PMOLED_PATTERN_LIT		1
#define DRM_PMOLED_PATTERN_DARK		2
/* Lit where y, x, or x + y is even, or odd. */
#define DRM_PMOLED_PATTERN_EVEN_ROWS	3
#define DRM_PMOLED_PATTERN_ODD_ROWS	4
#define DRM_PMOLED_PATTERN_EVEN_COLUMNS	5
#define DRM_PMOLED_PATTERN_ODD_COLUMNS	6
#define DRM_PMOLED_PATTERN_EVEN_CHECKER	7
#define DRM_PMOLED_PATTERN_ODD_CHECKER	8
/* The outermost pixels, and a solid triangle (x + y < 12) at the top left. */
#define DRM_PMOLED_PATTERN_BORDER	9
/* The panel is powered down, as it should be while a module is exchanged. */
#define DRM_PMOLED_PATTERN_OFF		10
/* The picture at &drm_pmoled_pattern.data. */
#define DRM_PMOLED_PATTERN_PICTURE	11

/**
 * struct drm_pmoled_pattern - show a test pattern over whatever is drawn
 * @flags: DRM_PMOLED_PATTERN_POWER_UP, or zero
 * @pattern: DRM_PMOLED_PATTERN_*
 * @contrast: 0 to 255, for as long as the pattern shows
 * @pad: must be zero
 * @data: for DRM_PMOLED_PATTERN_PICTURE, a pointer to a picture of the panel's
 *	size in the format of &drm_pmoled_picture.data; else zero
 * @reserved: must be zero
 *
 * The panel is on, and neither inverted, scrolled nor shifted, until the caller
 * sets DRM_PMOLED_PATTERN_NONE or its file is closed; a program that is killed
 * so leaves nothing behind. Only &drm_pmoled_settings.power overrules it: while
 * that is 0, a pattern without DRM_PMOLED_PATTERN_POWER_UP does not show.
 *
 * Meanwhile other files get EBUSY, with two exceptions. A caller with
 * CAP_SYS_ADMIN takes over from anyone, and the DRM master from anyone without.
 */
struct drm_pmoled_pattern {
	__u32 flags;
	__u32 pattern;
	__u32 contrast;
	__u32 pad;
	__u64 data;
	__u32 reserved[2];
};

/* Give the picture as it was drawn, to draw on: no notice, pattern, scroll, shift or inversion. */
#define DRM_PMOLED_PICTURE_AS_DRAWN	(1 << 0)

/**
 * struct drm_pmoled_picture - read the one-bit picture
 * @flags: DRM_PMOLED_PICTURE_AS_DRAWN, or zero
 * @size: bytes at @data; at least (width + 7) / 8 x height
 * @data: pointer to the buffer. Rows are (width + 7) / 8 bytes, the leftmost
 *	pixel in the top bit, 1 for lit, as in DRM_FORMAT_R1.
 * @reserved: must be zero
 *
 * This is the picture that the driver wants on the glass now, with pattern,
 * notice, scroll, shift and inversion, whether or not the panel is on. It is not
 * read from the chip.
 *
 * A picture that came through KMS, held or not, is for the user who made its
 * buffer and for callers with CAP_SYS_ADMIN; others get EACCES. A notice, or a
 * cover with DRM_PMOLED_COVER_TERMINAL, is likewise for the user who gave it.
 * Anyone may read fbdev's picture, the console, another cover or a pattern.
 */
struct drm_pmoled_picture {
	__u32 flags;
	__u32 size;
	__u64 data;
	__u64 reserved[2];
};

/**
 * struct drm_pmoled_hold - keep the present picture after the program exits
 * @flags: must be zero
 * @hold: 1 to keep the picture last committed, 0 to let it go
 * @reserved: must be zero
 *
 * When a KMS program exits, the kernel puts the fbdev picture back. A held
 * picture stays instead, until something else is drawn: a KMS commit of another
 * framebuffer, a write to fbdev, or console output other than the blinking
 * cursor. Until then, drawing in the framebuffer on show updates what is held.
 * Needs DRM master; EACCES otherwise.
 */
struct drm_pmoled_hold {
	__u32 flags;
	__u32 hold;
	__u64 reserved[2];
};

/* Show the picture even if the caller's cover is not on show, unless a KMS program runs. */
#define DRM_PMOLED_COVER_BEGIN		(1 << 0)
/* The picture is a notice, which lies over every program's picture for a time. */
#define DRM_PMOLED_COVER_NOTICE		(1 << 1)
/* The notice also ends when the caller's file is closed. */
#define DRM_PMOLED_COVER_WHILE_OPEN	(1 << 2)
/* The cover shows a terminal. Other users may not read it, and it idles like the console. */
#define DRM_PMOLED_COVER_TERMINAL	(1 << 4)

/* The caller's cover is on show. */
#define DRM_PMOLED_COVER_SHOWN		0
/* It is not, and no KMS program runs. */
#define DRM_PMOLED_COVER_FREE		1
/* A KMS program runs, or another file's cover is on show. */
#define DRM_PMOLED_COVER_BUSY		2
/* A KMS program runs, and the picture is held. */
#define DRM_PMOLED_COVER_BUSY_HOLDING	3

/**
 * struct drm_pmoled_cover - show a picture that gives way to every program, or a notice
 * @flags: DRM_PMOLED_COVER_*; zero changes only a cover that is on show
 * @size: bytes at @data, as for &drm_pmoled_picture; or, with no flag, 0 only to ask
 * @data: pointer to the picture, in the format of &drm_pmoled_picture.data
 * @result: out: how things stand after the call. Only with DRM_PMOLED_COVER_SHOWN
 *	was the picture taken.
 * @pictures_left: out: a count, which wraps round, of the times that a program has
 *	held a picture, or drawn through fbdev while no KMS program had the plane
 * @notice_ms: how long a notice lasts from now, up to DRM_PMOLED_MAX_PERIOD_MS. With
 *	0 it ends. This and the next four must be zero for a cover.
 * @x: left edge of the part of the picture that the notice consists of
 * @y: top edge of that part
 * @width: its width; 0 reaches to the right edge
 * @height: its height; 0 reaches to the bottom edge
 * @reserved: must be zero
 *
 * A cover is for a status screen or a clock, which must never be in the way. It
 * takes the place of fbdev's picture, a held one or another cover, also if the
 * CRTC is off. It ends when a KMS program commits a framebuffer, a program draws
 * through fbdev, or the caller's file is closed. From the first call with
 * DRM_PMOLED_COVER_BEGIN until that close, console output does not show.
 *
 * A KMS program counts as running while the card has a master, or the plane has
 * the framebuffer of an open file.
 *
 * A notice lies over whatever else is drawn, and lights the panel even if the
 * CRTC is off. Programs go on drawing under it, and their newest picture shows
 * when it ends. There is one notice at a time. With DRM_PMOLED_COVER_BEGIN the
 * call replaces another file's; without, it leaves that alone, and the result is
 * DRM_PMOLED_COVER_BUSY.
 */
struct drm_pmoled_cover {
	__u32 flags;
	__u32 size;
	__u64 data;
	__u32 result;
	__u32 pictures_left;
	__u32 notice_ms;
	__u16 x;
	__u16 y;
	__u16 width;
	__u16 height;
	__u16 reserved[2];
};

/**
 * struct drm_pmoled_lend - leave the chip ready for a program that drives it itself
 * @flags: must be zero
 * @pad: must be zero
 * @reserved: must be zero
 *
 * Unbinding the driver leaves a chip in reset, with its supplies off. If that
 * happens while the caller's file is open, the chip is instead left set up for
 * its panel: out of reset, blank, upright, in page mode and with its pump enabled,
 * but with the display off. Its supplies stay on until the file is closed, or the
 * device is removed.
 *
 * Needs CAP_SYS_ADMIN; EACCES otherwise. EBUSY while another file that has made
 * this call is open.
 */
struct drm_pmoled_lend {
	__u32 flags;
	__u32 pad;
	__u64 reserved[2];
};

#if defined(__cplusplus)
}
#endif

#endif /* _UAPI_PMOLED_DRM_H_ */
