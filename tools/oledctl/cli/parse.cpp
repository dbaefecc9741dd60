// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"

#include "oledctl/cli/error.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstring>

namespace pmoled {
namespace {

struct Unit {
    std::string_view name;
    uint32_t ms;
};
constexpr Unit units[] = {{"d", 86400000}, {"h", 3600000}, {"m", 60000},
                          {"s", 1000},     {"ms", 1},      {"min", 60000}};

UsageError bad_value(std::string_view text, std::string_view what, const std::string& wanted) {
    return UsageError(std::string(what) + " must be " + wanted + ", not '" + std::string(text) +
                      "'");
}

std::optional<uint32_t> to_number(std::string_view text, int base = 10) {
    uint32_t value = 0;
    const char* end = text.data() + text.size();
    const auto [parsed_to, error] = std::from_chars(text.data(), end, value, base);
    if (error != std::errc() || parsed_to != end)
        return {};
    return value;
}

/// Reads a decimal without floating point, so that it is exact and the same in every locale.
std::optional<uint64_t> to_thousandths(std::string_view text) {
    const size_t point = text.find('.');
    const auto whole = point == 0 ? 0 : to_number(text.substr(0, point));
    std::string digits(point == text.npos ? "0" : text.substr(point + 1));
    if (!whole || digits.empty() || digits.size() > 3)
        return {};
    digits.resize(3, '0');
    const auto fraction = to_number(digits);
    if (!fraction)
        return {};
    return uint64_t{*whole} * 1000 + *fraction;
}

std::optional<uint64_t> to_milliseconds(std::string_view text) {
    if (const auto seconds = to_thousandths(text))
        return seconds;
    constexpr std::string_view numeric = "0123456789.";
    uint64_t total = 0;
    do {
        const auto number = text.substr(0, text.find_first_not_of(numeric));
        text.remove_prefix(number.size());
        const auto name = text.substr(0, text.find_first_of(numeric));
        text.remove_prefix(name.size());
        const auto amount = to_thousandths(number);
        const auto* unit = std::find_if(std::begin(units), std::end(units),
                                        [&](const Unit& u) { return u.name == name; });
        if (!amount || unit == std::end(units) || *amount > UINT64_MAX / unit->ms)
            return {};
        // Rounding up keeps a tiny time from becoming 0, which means "off".
        const uint64_t microseconds = *amount * unit->ms;
        total += microseconds / 1000 + (microseconds % 1000 != 0);
    } while (!text.empty() && total <= UINT32_MAX);
    return total;
}

std::string duration_range(uint32_t min_ms, uint32_t max_ms) {
    return "a time from " + format_duration(min_ms) + " to " + format_duration(max_ms) +
           " (units: ms, s, m, h)";
}

} // namespace

std::string as_shell_word(const std::string& text) {
    const auto is_plain = [](unsigned char letter) {
        return std::isalnum(letter) || std::strchr("+,-./:=@_", letter);
    };
    if (!text.empty() && std::all_of(text.begin(), text.end(), is_plain))
        return text;
    std::string word = "'";
    for (const char letter : text)
        word += letter == '\'' ? "'\\''" : std::string(1, letter);
    return word + "'";
}

std::string as_shell_line(const std::vector<std::string>& words) {
    std::string line;
    for (const std::string& word : words)
        line += (line.empty() ? "" : " ") + as_shell_word(word);
    return line;
}

bool is_decimal(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == text.npos;
}

uint32_t parse_number(std::string_view text, std::string_view what, uint32_t min, uint32_t max) {
    const bool hex = text.starts_with("0x") || text.starts_with("0X");
    const auto value = hex ? to_number(text.substr(2), 16) : to_number(text);
    if (!value || *value < min || *value > max)
        throw bad_value(text, what,
                        "a whole number from " + std::to_string(min) + " to " +
                            std::to_string(max));
    return *value;
}

std::string hex_byte(uint8_t value) {
    constexpr std::string_view digits = "0123456789abcdef";
    return {'0', 'x', digits[value >> 4], digits[value & 15]};
}

uint32_t parse_thousandths(std::string_view text, std::string_view what, uint32_t min,
                           uint32_t max) {
    const auto value = to_thousandths(text);
    if (!value || *value < min || *value > max)
        throw bad_value(text, what,
                        "a number from " + format_thousandths(min) + " to " +
                            format_thousandths(max) + " with at most three decimals");
    return *value;
}

std::string format_thousandths(uint32_t value) {
    std::string fraction = std::to_string(1000 + value % 1000).substr(1);
    fraction.erase(fraction.find_last_not_of('0') + 1);
    return std::to_string(value / 1000) + (fraction.empty() ? "" : "." + fraction);
}

uint32_t parse_duration(std::string_view text, std::string_view what, uint32_t min_ms,
                        uint32_t max_ms) {
    const auto ms = to_milliseconds(text);
    if (!ms || *ms < min_ms || *ms > max_ms)
        throw bad_value(text, what, duration_range(min_ms, max_ms));
    return *ms;
}

std::string format_duration(uint32_t ms) {
    if (ms > 0 && ms < 1000)
        return std::to_string(ms) + "ms";
    std::string text;
    if (ms >= 3600000)
        text += std::to_string(ms / 3600000) + "h";
    if (ms % 3600000 >= 60000)
        text += std::to_string(ms % 3600000 / 60000) + "m";
    if (ms % 60000 || text.empty())
        text += format_thousandths(ms % 60000) + "s";
    return text;
}

uint32_t parse_period(std::string_view text, std::string_view what, uint32_t min_ms,
                      uint32_t max_ms) {
    const auto ms = text == "off" ? 0 : to_milliseconds(text);
    if (!ms || (*ms != 0 && *ms < min_ms) || *ms > max_ms)
        throw bad_value(text, what, "off or " + duration_range(min_ms, max_ms));
    return *ms;
}

std::string format_period(uint32_t ms) {
    return ms ? format_duration(ms) : "off";
}

size_t parse_choice(std::string_view text, std::string_view what,
                    const std::vector<std::string_view>& words) {
    std::string list;
    for (size_t i = 0; i < words.size(); i++) {
        if (words[i] == text)
            return i;
        list += i == 0 ? "" : i + 1 == words.size() ? " or " : ", ";
        list += words[i];
    }
    throw bad_value(text, what, list);
}

uint32_t Level::from(uint32_t present) const {
    return std::clamp((relative ? static_cast<int>(present) : 0) + amount, 0, 255);
}

Level parse_level(std::string_view text, std::string_view what) {
    std::string_view digits = text;
    const bool negative = digits.starts_with('-');
    const bool relative = negative || digits.starts_with('+');
    digits.remove_prefix(relative);
    const bool percent = digits.ends_with('%');
    digits.remove_suffix(percent);
    const auto value = to_number(digits);
    if (!value || *value > (percent ? 100 : 255))
        throw bad_value(text, what, "0 to 255, 0% to 100%, or a step such as +10 or -5%");
    const int amount = static_cast<int>(percent ? (*value * 255 + 50) / 100 : *value);
    return {relative, negative ? -amount : amount};
}

Range parse_range(std::string_view text, std::string_view what, uint32_t size) {
    const size_t dash = text.find('-');
    const auto first = to_number(text.substr(0, dash));
    const auto last = dash == text.npos ? first : to_number(text.substr(dash + 1));
    if (!first || !last || *first > *last || *last >= size)
        throw bad_value(text, what, "FIRST-LAST within 0-" + std::to_string(size - 1));
    return {static_cast<int>(*first), static_cast<int>(*last - *first + 1)};
}

GpioName parse_gpio(std::string_view text, std::string_view what) {
    const size_t colon = text.rfind(':');
    GpioName name;
    if (colon != text.npos)
        name.chip = text.substr(0, colon);
    name.line = text.substr(colon + 1);
    name.offset = to_number(name.line);
    if (colon == 0 || name.line.empty())
        throw bad_value(text, what, "a GPIO such as 24, GPIO24 or gpiochip0:24");
    return name;
}

BusName parse_bus(std::string_view text, std::string_view what) {
    std::string_view rest = text;
    const auto skip_prefix = [&](std::string_view prefix) {
        const bool there = rest.starts_with(prefix);
        rest.remove_prefix(there ? prefix.size() : 0);
        return there;
    };
    skip_prefix("/dev/");
    if (skip_prefix("spidev") || skip_prefix("spi")) {
        const size_t dot = rest.find('.');
        const auto number = to_number(rest.substr(0, dot));
        const auto chip_select = to_number(rest.substr(dot + 1));
        if (dot != rest.npos && number && chip_select)
            return {*number, chip_select};
    } else if (const auto number = to_number(skip_prefix("i2c-") ? rest : text)) {
        return {*number, {}};
    }
    throw bad_value(text, what, "/dev/i2c-N or /dev/spidevB.C");
}

std::optional<size_t> match_answer(std::string_view answer,
                                   const std::vector<std::string_view>& words) {
    std::string typed;
    for (const unsigned char c : answer)
        if (!std::isspace(c))
            typed += static_cast<char>(std::tolower(c));
    std::vector<size_t> candidates;
    for (size_t i = 0; i < words.size() && !typed.empty(); i++) {
        if (words[i] == typed)
            return i;
        if (words[i].starts_with(typed))
            candidates.push_back(i);
    }
    if (candidates.size() != 1)
        return {};
    return candidates.front();
}

} // namespace pmoled
