// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/listing/tokens.hpp"

#include <map>

namespace pmoled::listing {

/// Macros with their values, as a compiler's command line would give them.
using Macros = std::map<std::string, std::string>;

/// The ways to build a listing: first with no macro given, and then, for each condition that tests
/// macros which the listing does not define, with values for those.
std::vector<Macros> ways_to_build(TokenSpan tokens);

/// The tokens after the C preprocessor, which is run only if there is a directive for it. It never
/// sees the listing's own text, and so cannot be made to open a file: #include is left out.
Tokens preprocess(TokenSpan tokens, const Macros& macros);

} // namespace pmoled::listing
