// SPDX-License-Identifier: GPL-2.0-only
#pragma once

// The driver's portable core, which is C.
extern "C" {
#include "core/chip.h"
#include "core/ninebit.h"
#include "core/opcodes.h"
}
