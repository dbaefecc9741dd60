// SPDX-License-Identifier: GPL-2.0-only
#pragma once

// The driver's portable core, which is C.
extern "C" {
#include "core/chip/chip.h"
#include "core/chip/ninebit.h"
#include "core/tables/opcodes.h"
}
