/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_VBUS_H
#define PMOLED_VBUS_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * DOC: the virtual bus
 *
 * For tests only. Each open file of /dev/pmoled-vbus is a board: an I2C adapter
 * or an SPI controller, two GPIO lines and three rails. Reading the file gives
 * a stream of what happened on them, each struct vbus_event followed by its
 * bytes. Only an I2C read waits for the reader, and not once programs are being
 * frozen, so that suspend works.
 */

#define VBUS_SLOTS	4

enum vbus_signal {
	VBUS_RESET,	/* GPIO line 0 */
	VBUS_DC,	/* GPIO line 1 */
	VBUS_VDD,
	VBUS_VBAT,
	VBUS_VCC,
	VBUS_SIGNALS
};

/* What slots.dtsi gives a slot's GPIO chip and rails. */
static inline __u32 vbus_phandle(int slot, enum vbus_signal signal)
{
	return 0x7000 + 16 * slot + (signal < VBUS_VDD ? 0 : signal - VBUS_DC);
}

enum vbus_host {
	VBUS_I2C,
	VBUS_SMBUS_BLOCK,	/* no plain I2C: blocks of up to 32 bytes */
	VBUS_SMBUS_BYTE,	/* nor blocks: one byte after the command */
	VBUS_SPI_8BIT,
	VBUS_SPI_9BIT,		/* 8- and 9-bit words */
};

/**
 * struct vbus_attach - register the bus and the devices on it
 * @tree: a flattened device tree, whose root has the bus's node as its child
 * @tree_size: its size in bytes
 * @host: enum vbus_host
 * @address: the panel's I2C address
 * @declared_limit: the longest write that the host admits to, or 0
 * @hidden_limit: longer I2C messages fail with EINVAL, as on a CP2112; or 0. With
 *	@behind_usb, 26 makes them fail with EIO, as on a CH341.
 * @behind_usb: put the host below a device that looks like a USB interface
 */
struct vbus_attach {
	__u64 tree;
	__u32 tree_size;
	__u32 host;
	__u32 address;
	__u32 declared_limit;
	__u32 hidden_limit;
	__u32 behind_usb;
};

enum vbus_knob {
	VBUS_UNPLUGGED,		/* the panel's I2C address is not acknowledged */
	VBUS_STUCK_MS,		/* each I2C message times out after this long; 0: none does */
	VBUS_SECOND_ADDRESS,	/* of another I2C device, which stays plugged in; 0: none */
	VBUS_REAL_TIME_HZ,	/* sleep for I2C's clocks at this rate, and SPI's at its own */
	VBUS_FAIL_BYTE,		/* the nth byte from now is lost, and its transfer fails; 0: none */
	VBUS_FAIL_ERRNO,	/* with this error */
	VBUS_FAIL_SIGNALS,	/* a mask of the signals whose operations may fail */
	VBUS_FAIL_SKIP,		/* after this many of them have worked */
	VBUS_FAIL_COUNT,	/* this many fail */
	VBUS_HEEDS_SIGNALS,	/* an I2C write fails if its sender has a signal */
	VBUS_KNOBS
};

struct vbus_setting {
	__u32 knob;
	__u32 value;
};

#define VBUS_MAX_READ	256

/* For the I2C read that is waiting. A wrong length is a NAK. */
struct vbus_answer {
	__u32 length;
	__u8 bytes[VBUS_MAX_READ];
};

enum vbus_event_type {
	VBUS_EVENT_I2C_WRITE,
	VBUS_EVENT_I2C_READ,	/* has no bytes; @value is how many are wanted */
	VBUS_EVENT_SPI,		/* 9-bit words take two bytes each */
	VBUS_EVENT_SIGNAL,
};

#define VBUS_NAK	0x1	/* the address was not acknowledged */
#define VBUS_CUT	0x2	/* failed after these bytes */
#define VBUS_MORE	0x4	/* chip select stays asserted */
#define VBUS_STUCK	0x8	/* with VBUS_NAK: the message timed out */

/**
 * struct vbus_event - something that happened on the board
 * @ns: CLOCK_MONOTONIC when it was over
 * @length: bytes that follow
 * @hz: SPI clock
 * @target: I2C address, or enum vbus_signal
 * @value: level of the signal; on SPI, of D/C
 * @type: enum vbus_event_type
 * @flags: VBUS_NAK, VBUS_CUT, VBUS_MORE, VBUS_STUCK
 * @word_bits: SPI word size
 * @spi_mode: the low byte of the SPI mode
 */
struct vbus_event {
	__u64 ns;
	__u32 length;
	__u32 hz;
	__u16 target;
	__u16 value;
	__u8 type;
	__u8 flags;
	__u8 word_bits;
	__u8 spi_mode;
};

/* Returns the board's slot. */
#define VBUS_GET_SLOT	_IO('v', 0xe0)
/* Returns the number of the bus. */
#define VBUS_ATTACH	_IOW('v', 0xe1, struct vbus_attach)
/* Removes the bus and its devices, as closing the file does. */
#define VBUS_DETACH	_IO('v', 0xe2)
/* Does to the bus's devices what the kernel does to all before it powers off. */
#define VBUS_SHUTDOWN	_IO('v', 0xe3)
#define VBUS_SET	_IOW('v', 0xe4, struct vbus_setting)
/* Returns the value of the knob given as the argument. */
#define VBUS_GET	_IO('v', 0xe5)
#define VBUS_ANSWER	_IOW('v', 0xe6, struct vbus_answer)

#endif
