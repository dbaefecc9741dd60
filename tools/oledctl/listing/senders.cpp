// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/senders.hpp"

#include "oledctl/setup/names.hpp"

#include <algorithm>

namespace pmoled::listing {
namespace {

using CallsByName = std::map<std::string, std::vector<std::vector<Byte>>>;

/// These are common in start-up code, and take no argument.
bool is_lone_opcode(const Byte& byte) {
    const int value = byte.value.value_or(0);
    return value == 0xae || value == 0xaf || value == 0xa1 || value == 0xc8;
}

bool is_telling_opcode(const Byte& byte) {
    return is_lone_opcode(byte) || is_setting_opcode(byte.value);
}

bool name_has(const std::string& name, std::initializer_list<std::string_view> parts) {
    const std::string lower = lower_case(name);
    return std::ranges::any_of(parts, [&](auto part) { return lower.find(part) != lower.npos; });
}

std::vector<Byte> arguments_as_bytes(TokenSpan arguments, const NameLookup& value_of) {
    std::vector<Byte> bytes;
    for (const TokenSpan argument : split_at_commas(arguments))
        bytes.push_back(byte_of(argument, value_of));
    return bytes;
}

void collect_calls(const Block& block, const NameLookup& value_of, CallsByName& calls) {
    for (const Statement& statement : block) {
        const Tokens& tokens = statement.tokens;
        for (size_t at = 1; at < tokens.size(); at++)
            if (tokens[at] == "(" && tokens[at - 1].is_name())
                calls[tokens[at - 1].text].push_back(
                    arguments_as_bytes(inside_brackets(tokens, at), value_of));
        collect_calls(statement.body, value_of, calls);
        collect_calls(statement.otherwise, value_of, calls);
    }
}

size_t count_telling_opcodes(const std::vector<std::vector<Byte>>& calls) {
    std::set<uint8_t> opcodes;
    for (const std::vector<Byte>& call : calls)
        for (const Byte& byte : call)
            if (is_telling_opcode(byte))
                opcodes.insert(*byte.value);
    return opcodes.size();
}

} // namespace

Byte byte_of(TokenSpan expression, const NameLookup& value_of) {
    const Value value = evaluate(expression, value_of);
    if (value && *value >= 0 && *value <= 0xff)
        return {static_cast<uint8_t>(*value), expression[0].line};
    return {std::nullopt, expression[0].line, false, spelling(expression)};
}

bool is_named_for_commands(const std::string& name) {
    return name_has(name, {"cmd", "command"});
}

bool is_named_for_data(const std::string& name) {
    return name_has(name, {"data"}) || lower_case(name).ends_with("dat");
}

bool is_named_for_waiting(const std::string& name) {
    return name_has(name, {"delay", "sleep", "wait"});
}

Senders::Senders(const Outline& outline, const NameLookup& value_of) {
    CallsByName calls;
    std::map<std::string, std::set<std::string>> callees;
    collect_calls(outline.rest, value_of, calls);
    for (const Function& function : outline.functions) {
        CallsByName own;
        collect_calls(function.body, value_of, own);
        for (const auto& [name, its_calls] : own) {
            callees[function.name].insert(name);
            calls[name].insert(calls[name].end(), its_calls.begin(), its_calls.end());
        }
    }

    std::set<std::string> certain;
    for (const auto& [name, its_calls] : calls)
        if (count_telling_opcodes(its_calls) >= 3 && !is_wrapper({name}) &&
            !is_named_for_waiting(name))
            certain.insert(name);
    for (const auto& [name, its_calls] : calls) {
        const bool likely = is_named_for_commands(name) ||
                            (name_has(name, {"wr", "send", "com"}) && !name_has(name, {"dat"}) &&
                             count_telling_opcodes(its_calls));
        // One that only hands its bytes on is followed, as it may add some of its own.
        const bool hands_on = std::ranges::any_of(
            callees[name], [&](const std::string& callee) { return certain.contains(callee); });
        if (certain.contains(name) || (likely && !hands_on))
            shapes_[name] = shape_of(its_calls);
    }
}

Senders::Shape Senders::shape_of(const Calls& calls) {
    for (const std::vector<Byte>& call : calls) {
        const auto opcode = std::ranges::find_if(call, is_telling_opcode);
        if (opcode == call.end())
            continue;
        Shape shape{{call.begin(), opcode}, {opcode + 1, call.end()}};
        // What follows an opcode is a flag, if it also follows one that takes no argument.
        std::set<std::optional<uint8_t>> followed;
        bool follows_lone_opcode = false;
        for (const std::vector<Byte>& other : calls) {
            if (other.size() != call.size() ||
                !std::equal(shape.after.rbegin(), shape.after.rend(), other.rbegin()))
                continue;
            followed.insert(other[shape.before.size()].value);
            follows_lone_opcode |= is_lone_opcode(other[shape.before.size()]);
        }
        // In a listing with no such opcode, a flag shows by being the same in most calls.
        if (followed.size() < 2 || (!follows_lone_opcode && followed.size() * 2 <= calls.size()))
            shape.after.clear();
        return shape;
    }
    return {};
}

std::vector<Byte> Senders::bytes_of_call(const std::string& name, TokenSpan arguments,
                                         const NameLookup& value_of) const {
    const auto& [before, after] = shapes_.at(name);
    const std::vector<Byte> all = arguments_as_bytes(arguments, value_of);
    if (all.size() <= before.size() + after.size())
        return {};
    std::vector<Byte> bytes(all.begin() + before.size(), all.end() - after.size());
    // A handle may go by another name in another function, so only a number or a word for data
    // marks the bytes as data.
    const auto is_same_flag = [](const Byte& usual, const Byte& here) {
        return usual == here ||
               !((usual.value && here.value) || name_has(here.text, {"dat", "ram"}));
    };
    const bool is_command = std::equal(before.begin(), before.end(), all.begin(), is_same_flag) &&
                            std::equal(after.rbegin(), after.rend(), all.rbegin(), is_same_flag);
    for (Byte& byte : bytes)
        byte.is_data = !is_command;
    return bytes;
}

} // namespace pmoled::listing
