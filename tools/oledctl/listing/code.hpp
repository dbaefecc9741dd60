// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/listing/outline.hpp"
#include "oledctl/listing/sequence.hpp"

namespace pmoled::listing {

/// What each function or table that starts the chip would send. A branch whose condition cannot be
/// worked out gives a sequence for either way. A loop that sets nothing only draws, and is left
/// out.
std::vector<Sequence> sequences_in_code(const Outline& outline);

} // namespace pmoled::listing
