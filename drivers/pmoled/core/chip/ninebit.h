/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_NINEBIT_H
#define PMOLED_NINEBIT_H

#include "wire.h"

/* Eight 9-bit words make nine bytes. */
#define PMOLED_PACKED_WORDS	8
#define PMOLED_PACKED_BYTES	9

size_t pmoled_widen_9bit(u16 *out, u8 kind, const u8 *bytes, size_t len);
size_t pmoled_pack_9bit(u8 *out, u8 kind, const u8 *bytes, size_t len);

#endif
