// SPDX-License-Identifier: GPL-2.0-only
// The words and signs of a listing, without its comments.
#pragma once

#include "oledctl/cli/error.hpp"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled::listing {

struct Token {
    /// A word, a number, an operator, or a directive such as "#if". A string is the word "string".
    std::string text;
    int line = 0;
    int column = 0;
    /// It is the first of a line that does not continue the one before.
    bool starts_line = false;

    bool operator==(std::string_view other) const { return text == other; }
    bool is_word() const;
    bool is_name() const;
    bool is_directive() const { return starts_line && text.size() > 1 && text[0] == '#'; }
    bool opens() const { return text == "(" || text == "[" || text == "{"; }
    bool closes() const { return text == ")" || text == "]" || text == "}"; }
};

using Tokens = std::vector<Token>;
using TokenSpan = std::span<const Token>;

enum class Language { C, Python };

/// `text` is ASCII. In C, a '#' that starts no directive starts a comment.
Tokens tokenize(std::string_view text, Language language);

/// The place of the bracket that closes the one at `open`, or the size if there is none.
size_t closing_bracket(TokenSpan tokens, size_t open);
/// What lies between the bracket at `open` and its partner.
TokenSpan inside_brackets(TokenSpan tokens, size_t open);
/// The place of the first such token outside all brackets, or the size if there is none.
size_t find_outside_brackets(TokenSpan tokens, std::string_view text);
/// The pieces between the commas that are outside all brackets.
std::vector<TokenSpan> split_at_commas(TokenSpan tokens);
/// For a message; a long text is cut short.
std::string spelling(TokenSpan tokens);

UsageError error_in_line(int line, const std::string& what, const std::string& hint = {});

} // namespace pmoled::listing
