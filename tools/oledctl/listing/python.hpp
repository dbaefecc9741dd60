// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/listing/tokens.hpp"

namespace pmoled::listing {

/// Python's tokens with C's braces, semicolons and operators, so that one reader serves both.
/// "A if B else C" becomes "A IF B ELSE C".
Tokens python_as_c(TokenSpan tokens);

} // namespace pmoled::listing
