// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "vm/board.hpp"

namespace pmoled::vm {

uint32_t bus_hz(const BoardOptions& options);
// The flattened tree that describes a board in that slot: its bus, with the panel on it.
std::vector<char> device_tree(const BoardOptions& options, int slot);

} // namespace pmoled::vm
