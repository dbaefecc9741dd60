// SPDX-License-Identifier: GPL-2.0-only
// The two ways in which "oledctl tune" is told what to change. Both talk on standard error, and end
// at the end of the input or at Ctrl-C.
#pragma once

#include "oledctl/tune/tuner.hpp"

namespace pmoled::tune {

/// Shows a list of the settings in the terminal, and follows the arrow keys until Enter.
void follow_keys(Tuner& tuner);

/// Applies each line of NAME=VALUE words, and answers it with a line once it is on the panel.
/// Throws a usage error at the first that is wrong. The names are added to `named`.
void follow_lines(Tuner& tuner, Names& named);

} // namespace pmoled::tune
