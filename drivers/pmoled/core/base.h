/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_BASE_H
#define PMOLED_BASE_H

/**
 * DOC: The portable core
 *
 * The files in this directory turn pixels into controller traffic. They do not
 * allocate, sleep, lock or touch a device, and this header is all they know of
 * their surroundings. So the module, oledctl and the tests compile the same
 * code. C++ includes the headers inside extern "C".
 */

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/swab.h>
#include <linux/types.h>
#include <asm/byteorder.h>
#else
#include <endian.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <linux/stddef.h>	/* __always_inline, which musl lacks */

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#ifndef __cplusplus
typedef uint64_t __le64;

#define le64_to_cpu	le64toh
#define cpu_to_le64	htole64
#define swab64		__builtin_bswap64
#define __ffs		__builtin_ctzl
#define __ffs64		__builtin_ctzll
#define __fls(word)	(PMOLED_LONG_BITS - 1 - __builtin_clzl(word))
#define hweight_long	__builtin_popcountl
#define min(a, b) ({ __auto_type _a = (a); __auto_type _b = (b); _a < _b ? _a : _b; })
#define max(a, b) ({ __auto_type _c = (a); __auto_type _d = (b); _c > _d ? _c : _d; })

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline u64 div_u64_rem(u64 dividend, u32 divisor, u32 *remainder)
{
	*remainder = dividend % divisor;
	return dividend / divisor;
}
#endif
#endif

#ifndef __cplusplus
/* Eight bytes at any address, the first of them lowest in the word. */
static inline u64 pmoled_load_word(const u8 *bytes)
{
	__le64 word;

	memcpy(&word, bytes, sizeof(word));
	return le64_to_cpu(word);
}

static inline void pmoled_store_word(u8 *bytes, u64 value)
{
	__le64 word = cpu_to_le64(value);

	memcpy(bytes, &word, sizeof(word));
}
#endif

#define PMOLED_LONG_BITS	(8 * (int)sizeof(long))
#define PMOLED_EACH_BYTE(value)	(0x0101010101010101ULL * (value))

/* The largest RAM of any controller: the SH1108's. */
#define PMOLED_MAX_COLUMNS	160
#define PMOLED_MAX_PAGES	20
#define PMOLED_MAX_BYTES	(PMOLED_MAX_COLUMNS * PMOLED_MAX_PAGES)

/* The value of a register that the chip may or may not hold. */
#define PMOLED_UNKNOWN		(-1)

struct pmoled_rect {
	int x;
	int y;
	int width;
	int height;
};

#endif
