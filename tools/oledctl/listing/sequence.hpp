// SPDX-License-Identifier: GPL-2.0-only
// What a listing sends to the chip.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace pmoled::listing {

struct Byte {
    /// Empty if the listing does not tell.
    std::optional<uint8_t> value;
    int line = 0;
    /// It goes to the picture's memory, and is no part of a command.
    bool is_data = false;
    /// How it is written, if it has no value.
    std::string text = {};
    /// It stands for code that may send commands, in a way that is not followed.
    bool is_doubt = false;

    bool operator==(const Byte& other) const {
        return value == other.value && is_data == other.is_data && text == other.text;
    }
};

/// One way in which the listing starts the chip.
struct Sequence {
    /// Such as "OLED_Init() in line 12".
    std::string origin;
    std::vector<Byte> bytes;
    /// The functions that it calls, and that the listing does not have.
    std::set<std::string> unseen_functions = {};
};

/// The opcodes by which start-up code is told from drawing code, fonts and pictures.
inline bool is_setting_opcode(std::optional<int64_t> value) {
    for (const int opcode : {0x81, 0x8d, 0xa8, 0xa9, 0xad, 0xd3, 0xd5, 0xd9, 0xda, 0xdb})
        if (value == opcode)
            return true;
    return false;
}

/// The different ways in which a file of C, Python or hexadecimal starts a chip; at least one.
/// Nothing in it is run. Throws an error, which names the line if it can, for any other file.
std::vector<Sequence> read_sequences(const std::string& path);

} // namespace pmoled::listing
