// SPDX-License-Identifier: GPL-2.0-only
// Whether the figures are what they should be.
#pragma once

#include <string>

namespace pmoled::bench {

// A missed target is reported at the end, and fails the run.
void target(bool met, const std::string& description);
// The same for a ratio to a peer's instructions. A known miss fails only if it has grown.
void target_ratio(double ratio, double most, const std::string& name);

// Prints what was missed, and returns whether the run passes.
bool report_targets();

} // namespace pmoled::bench
