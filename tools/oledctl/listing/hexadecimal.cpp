// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/hexadecimal.hpp"

#include "oledctl/setup/names.hpp"

#include <algorithm>

namespace pmoled::listing {
namespace {

bool is_i2c_write(const std::vector<Byte>& line) {
    const uint8_t address = *line[0].value;
    return (address == 0x3c || address == 0x3d || address == 0x78 || address == 0x7a) &&
           line.size() > 1 && (*line[1].value & 0x3f) == 0;
}

void add_i2c_write(std::vector<Byte>& bytes, const std::vector<Byte>& line) {
    constexpr uint8_t one_byte_follows = 0x80, data_follows = 0x40;
    for (size_t at = 1; at < line.size();) {
        const uint8_t control = *line[at++].value;
        const size_t end = control & one_byte_follows ? std::min(at + 1, line.size()) : line.size();
        for (; at < end; at++)
            bytes.push_back({line[at].value, line[at].line, (control & data_follows) != 0});
    }
}

} // namespace

std::vector<Byte> hexadecimal_bytes(TokenSpan tokens) {
    std::vector<std::vector<Byte>> lines;
    std::set<bool> prefixed;
    for (const Token& token : tokens) {
        if (token == "," || token == ";" || token.opens() || token.closes())
            continue;
        std::string digits = lower_case(token.text);
        const bool has_prefix = digits.starts_with("0x");
        prefixed.insert(has_prefix);
        if (has_prefix)
            digits.replace(0, 2, digits.size() == 3 ? "0" : "");
        else if (digits.ends_with('h'))
            digits.pop_back();
        // Among numbers with "0x", one without it is decimal, and the listing is code.
        if (digits.empty() || digits.size() % 2 || prefixed.size() > 1 ||
            digits.find_first_not_of("0123456789abcdef") != digits.npos)
            return {};
        if (lines.empty() || lines.back()[0].line != token.line)
            lines.emplace_back();
        for (size_t at = 0; at < digits.size(); at += 2)
            lines.back().push_back(
                {static_cast<uint8_t>(std::stoi(digits.substr(at, 2), nullptr, 16)), token.line});
    }

    const bool is_trace = std::ranges::all_of(lines, is_i2c_write);
    std::vector<Byte> bytes;
    for (const std::vector<Byte>& line : lines) {
        if (is_trace)
            add_i2c_write(bytes, line);
        else
            bytes.insert(bytes.end(), line.begin(), line.end());
    }
    return bytes;
}

} // namespace pmoled::listing
