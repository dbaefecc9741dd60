/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_MOTION_H
#define PMOLED_MOTION_H

#include "../chip/chip.h"

unsigned int pmoled_guess_start_line(const struct pmoled_chip *chip, const u8 *frame);

#endif
