// SPDX-License-Identifier: GPL-2.0-only
// Which of a listing's functions write to the chip. Every maker has other names for them, so they
// are known by the opcodes that they are called with.
#pragma once

#include "oledctl/listing/expression.hpp"
#include "oledctl/listing/outline.hpp"
#include "oledctl/listing/sequence.hpp"

#include <map>

namespace pmoled::listing {

Byte byte_of(TokenSpan expression, const NameLookup& value_of);

/// Whether a function's name says that it sends commands.
bool is_named_for_commands(const std::string& name);
/// Whether it says that it sends data.
bool is_named_for_data(const std::string& name);
/// Whether it says that it only waits.
bool is_named_for_waiting(const std::string& name);

class Senders {
public:
    Senders() = default;
    Senders(const Outline& outline, const NameLookup& value_of);

    bool has(const std::string& name) const { return shapes_.contains(name); }
    /// What a call of one of them sends.
    std::vector<Byte> bytes_of_call(const std::string& name, TokenSpan arguments,
                                    const NameLookup& value_of) const;

private:
    /// The arguments round the bytes, such as an address or a flag, as a command has them.
    struct Shape {
        std::vector<Byte> before;
        std::vector<Byte> after;
    };
    /// The arguments of each call of one function.
    using Calls = std::vector<std::vector<Byte>>;

    static Shape shape_of(const Calls& calls);

    std::map<std::string, Shape> shapes_;
};

} // namespace pmoled::listing
