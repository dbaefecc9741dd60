// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "rig/board.hpp"

namespace pmoled::rig {

uint32_t bus_hz(const BoardOptions& options);
// The flattened tree that describes a board in that slot: its bus, with the panel on it.
std::vector<char> device_tree(const BoardOptions& options, int slot);

} // namespace pmoled::rig
