// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/listing/sequence.hpp"
#include "oledctl/listing/tokens.hpp"

namespace pmoled::listing {

/// The bytes of a listing such as "AE D5 80" or "0xAE, 0xD5, 0x80"; empty if it is anything else.
/// If every line starts with a panel's I2C address, each is a write, with its control bytes.
std::vector<Byte> hexadecimal_bytes(TokenSpan tokens);

} // namespace pmoled::listing
