// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"
#include "oledctl/system/gpio.hpp"
#include "pmoled/pmoled.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Values as people type them. Each parser takes the whole text or throws a usage error that
// names `what`, the text, and what would have been right.
namespace pmoled {

/// The text as one word of a shell command, for advice that the user can paste.
std::string as_shell_word(const std::string& text);
std::string as_shell_line(const std::vector<std::string>& words);

/// Whether it is one or more digits, and nothing else.
bool is_decimal(std::string_view text);

/// Decimal, or hexadecimal after "0x".
uint32_t parse_number(std::string_view text, std::string_view what, uint32_t min, uint32_t max);

/// Such as "0x3c".
std::string hex_byte(uint8_t value);

/// A decimal such as "12.5", in thousandths; so are `min` and `max`.
uint32_t parse_thousandths(std::string_view text, std::string_view what, uint32_t min,
                           uint32_t max);
std::string format_thousandths(uint32_t value);

/// "250ms", "1.5s", "10m", "1h30m" or "1d", in milliseconds. A bare number is seconds.
uint32_t parse_duration(std::string_view text, std::string_view what, uint32_t min_ms,
                        uint32_t max_ms);
std::string format_duration(uint32_t ms);

/// A duration, or "off" or "0", which give 0.
uint32_t parse_period(std::string_view text, std::string_view what, uint32_t min_ms,
                      uint32_t max_ms);
std::string format_period(uint32_t ms);

/// The place of the text among `words`.
size_t parse_choice(std::string_view text, std::string_view what,
                    const std::vector<std::string_view>& words);

/// "N", "N%", or either after a sign.
struct Level {
    bool relative;
    int amount;

    /// The level that this leads to from `present`, within 0 to 255.
    uint32_t from(uint32_t present) const;
};
Level parse_level(std::string_view text, std::string_view what);

/// Rows or columns "FIRST-LAST", both included, or just one; all below `size`.
Range parse_range(std::string_view text, std::string_view what, uint32_t size);

/// "LINE" or "CHIP:LINE".
GpioName parse_gpio(std::string_view text, std::string_view what);

/// "/dev/i2c-1", "i2c-1" or "1"; or "/dev/spidev0.1", "spidev0.1" or "spi0.1".
struct BusName {
    uint32_t number;
    /// SPI only.
    std::optional<uint32_t> chip_select;
};
BusName parse_bus(std::string_view text, std::string_view what);

/// The index of the word that a typed answer is, or is the start of, whatever its case and
/// the space round it. Empty if no word fits, or several do.
std::optional<size_t> match_answer(std::string_view answer,
                                   const std::vector<std::string_view>& words);

} // namespace pmoled
