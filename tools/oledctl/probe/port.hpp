// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pmoled {

/// The way to a chip that no driver has. Every failure throws Error.
class Port {
public:
    /// The longest message that write() is given: an SMBus block.
    static constexpr unsigned int longest_message = 32;

    virtual ~Port() = default;

    /// `kind` is PMOLED_COMMAND or PMOLED_DATA.
    virtual void write(uint8_t kind, std::span<const uint8_t> bytes) = 0;
    /// Reads status or RAM; false where the bus or the board cannot.
    virtual bool read(uint8_t /*kind*/, std::span<uint8_t> /*bytes*/) { return false; }
    /// Pulses the reset line, if there is one.
    virtual void reset() {}
    virtual void wait_ms(unsigned int ms) = 0;
};

/// A Port on real wires, which also knows how the overlays name them.
class WiredPort : public Port {
public:
    struct Wiring {
        std::string overlay;
        std::vector<std::string> parameters;
    };
    virtual Wiring wiring() const = 0;
    /// Has write() send at most this many of its bytes in each message on the bus.
    virtual void limit_messages(size_t bytes) = 0;
};

} // namespace pmoled
