// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/listing/tokens.hpp"

#include <cstdint>
#include <functional>
#include <optional>

namespace pmoled::listing {

/// Empty where only running the code could tell.
using Value = std::optional<int64_t>;
using NameLookup = std::function<Value(const std::string&)>;

/// Whether it is a type of whole numbers, or a wrapper such as const() that changes no value.
bool is_wrapper(const Token& token);

/// The value of an expression of whole numbers.
Value evaluate(TokenSpan expression, const NameLookup& value_of);

} // namespace pmoled::listing
