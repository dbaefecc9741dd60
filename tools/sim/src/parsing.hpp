// SPDX-License-Identifier: GPL-2.0-only
// What the readers of PBM files, traces and kernel logs share.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace pmoled::sim {

constexpr std::string_view blanks = " \t\r\n\v\f";

// "-" is standard input.
std::string read_whole_file(const std::string& path);

// Calls parse() with the file's bytes, and puts the file's name in front of its errors.
template <typename Parse>
auto parse_file(const std::string& path, Parse parse) {
    const std::string bytes = read_whole_file(path);
    try {
        return parse(bytes);
    } catch (const std::runtime_error& error) {
        throw std::runtime_error((path == "-" ? "standard input" : path) + ": " + error.what());
    }
}

// Removes up to that many characters from the front of the text, and returns them.
inline std::string_view take(std::string_view& text, size_t count) {
    const std::string_view head = text.substr(0, count);
    text.remove_prefix(head.size());
    return head;
}

inline std::optional<uint8_t> take_hex_byte(std::string_view& text) {
    const std::string_view pair = take(text, 2);
    const char* end = pair.data() + pair.size();
    uint8_t byte = 0;
    if (pair.size() != 2 || std::from_chars(pair.data(), end, byte, 16).ptr != end)
        return std::nullopt;
    return byte;
}

} // namespace pmoled::sim
