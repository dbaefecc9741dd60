// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/expression.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace pmoled::listing {
namespace {

/// No byte is worked out from larger numbers, and no operation on these overflows.
constexpr int64_t largest_value = 0x7fffffff;

Value number_value(std::string_view text) {
    // A small "l" is no suffix here, as a scanned sheet has it in place of a 1.
    text = text.substr(0, text.find_last_not_of("uUL") + 1);
    const char kind = text.size() > 1 && text[0] == '0' ? text[1] | 0x20 : 0;
    const int base = kind == 'x' ? 16 : kind == 'b' ? 2 : kind ? 8 : 10;
    text.remove_prefix(base == 16 || base == 2 ? 2 : 0);
    int32_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
    return error == std::errc() && end == text.data() + text.size() ? Value(number) : std::nullopt;
}

Value operate(std::string_view sign, Value left, Value right) {
    if (left && sign == "&&" && !*left)
        return 0;
    if (left && sign == "||" && *left)
        return 1;
    if (!left || !right)
        return {};
    const int64_t a = *left, b = *right;
    if ((sign == "/" || sign == "%") && b == 0)
        return {};
    if ((sign == "<<" || sign == ">>") && (b < 0 || b > 30))
        return {};
    const int64_t result = sign == "+"    ? a + b
                           : sign == "-"  ? a - b
                           : sign == "*"  ? a * b
                           : sign == "/"  ? a / b
                           : sign == "%"  ? a % b
                           : sign == "<<" ? a << b
                           : sign == ">>" ? a >> b
                           : sign == "&"  ? a & b
                           : sign == "|"  ? a | b
                           : sign == "^"  ? a ^ b
                           : sign == "==" ? a == b
                           : sign == "!=" ? a != b
                           : sign == "<"  ? a < b
                           : sign == ">"  ? a > b
                           : sign == "<=" ? a <= b
                           : sign == ">=" ? a >= b
                                          : b != 0;
    return std::abs(result) <= largest_value ? Value(result) : std::nullopt;
}

/// The place of the binary operator that is applied last, or 0.
size_t last_operator(TokenSpan tokens) {
    static const std::map<std::string, int> precedence{
        {"||", 1}, {"&&", 2}, {"|", 3}, {"^", 4},  {"&", 5},  {"==", 6},
        {"!=", 6}, {"<", 7},  {">", 7}, {"<=", 7}, {">=", 7}, {"<<", 8},
        {">>", 8}, {"+", 9},  {"-", 9}, {"*", 10}, {"/", 10}, {"%", 10}};
    size_t found = 0;
    for (size_t at = 0; at < tokens.size(); at++) {
        const auto row = precedence.find(tokens[at].text);
        const bool binary = at > 0 && (tokens[at - 1].is_word() || tokens[at - 1].closes());
        if (binary && row != precedence.end() &&
            (!found || row->second <= precedence.at(tokens[found].text)))
            found = at;
        if (tokens[at].opens())
            at = closing_bracket(tokens, at);
    }
    return found;
}

} // namespace

bool is_wrapper(const Token& token) {
    constexpr std::string_view words[] = {"const",   "unsigned", "char",     "int", "byte",
                                          "uint8_t", "uint16_t", "uint32_t", "u8",  "uchar",
                                          "UBYTE",   "_u",       "UINT8_C"};
    return std::ranges::count(words, token.text);
}

Value evaluate(TokenSpan tokens, const NameLookup& value_of) {
    constexpr size_t longest = 200;
    const size_t size = tokens.size();
    if (size == 0 || size > longest)
        return {};
    const auto part = [&](size_t begin, size_t end) {
        return begin < end ? evaluate(tokens.subspan(begin, end - begin), value_of) : std::nullopt;
    };
    const auto place = [&](std::string_view text) { return find_outside_brackets(tokens, text); };

    if (const size_t question = place("?"); question < size) {
        const Value condition = part(0, question);
        const size_t colon = place(":");
        return !condition   ? condition
               : *condition ? part(question + 1, colon)
                            : part(colon + 1, size);
    }
    if (const size_t when = place("IF"); when < size) {
        const size_t otherwise = place("ELSE");
        const Value condition = part(when + 1, otherwise);
        return !condition ? condition : *condition ? part(0, when) : part(otherwise + 1, size);
    }
    if (const size_t at = last_operator(tokens)) {
        // Python's "not" takes in the whole of "not a == b", and C's "!" only the "a".
        if (tokens[0] == "!" && tokens[at] != "&&" && tokens[at] != "||")
            return {};
        return operate(tokens[at].text, part(0, at), part(at + 1, size));
    }
    if (tokens[0] == "-" || tokens[0] == "+")
        return operate(tokens[0].text, 0, part(1, size));
    if (tokens[0] == "!")
        return operate("==", 0, part(1, size));
    if (tokens[0] == "~")
        return operate("^", -1, part(1, size));

    if (tokens[0] == "(") {
        const size_t end = closing_bracket(tokens, 0);
        if (end == size - 1)
            return part(1, end);
        const bool is_cast = std::ranges::all_of(inside_brackets(tokens, 0), is_wrapper);
        return is_cast ? part(end + 1, size) : std::nullopt;
    }
    if (size == 1)
        return tokens[0].is_name() ? value_of(tokens[0].text) : number_value(tokens[0].text);
    if (tokens[1] == "(" && is_wrapper(tokens[0]))
        return part(1, size);
    // Of "self.NAME" and "Class::NAME", only the last word is looked up.
    const bool qualified = tokens[0].is_name() && (tokens[1] == "." || tokens[1] == "::");
    return qualified ? part(2, size) : std::nullopt;
}

} // namespace pmoled::listing
