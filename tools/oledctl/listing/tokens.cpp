// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/tokens.hpp"

#include <algorithm>
#include <cctype>

namespace pmoled::listing {
namespace {

bool is_word_character(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) || c == '_';
}

class Scanner {
public:
    Scanner(std::string_view text, Language language)
        : rest_(text), python_(language == Language::Python) {}

    Tokens scan() {
        while (!rest_.empty())
            scan_one();
        return std::move(tokens_);
    }

private:
    void skip(size_t count) {
        for (const char c : rest_.substr(0, count)) {
            line_ += c == '\n';
            column_ = c == '\n' ? 0 : c == '\t' ? (column_ | 7) + 1 : column_ + 1;
        }
        rest_.remove_prefix(std::min(count, rest_.size()));
    }

    void add(std::string_view text, size_t length) {
        tokens_.push_back({std::string(text), line_, column_, starts_line_});
        starts_line_ = false;
        skip(length);
    }

    size_t end_of_word(size_t from) const {
        return std::find_if_not(rest_.begin() + from, rest_.end(), is_word_character) -
               rest_.begin();
    }

    void skip_enclosed(std::string_view end) {
        const size_t at = rest_.find(end, end.size());
        if (at == rest_.npos)
            throw error_in_line(line_, "this comment has no end");
        skip(at + end.size());
    }

    /// A quote with no partner in its line is an apostrophe in a sheet's prose.
    void scan_string() {
        size_t at = 1;
        while (at < rest_.size() && rest_[at] != rest_[0] && rest_[at] != '\n')
            at += rest_[at] == '\\' ? 2 : 1;
        if (at < rest_.size() && rest_[at] == rest_[0])
            add("string", at + 1);
        else
            skip(1);
    }

    void scan_hash() {
        constexpr std::string_view directives[] = {"define", "undef",   "if",     "ifdef",
                                                   "ifndef", "elif",    "else",   "endif",
                                                   "error",  "include", "pragma", "warning"};
        const size_t begin = std::min(rest_.find_first_not_of(" \t", 1), rest_.size());
        const size_t end = end_of_word(begin);
        const std::string word(rest_.substr(begin, end - begin));
        if (in_directive_) {
            add("#", 1);
        } else if (!python_ && starts_line_ && std::ranges::count(directives, word)) {
            add("#" + word, end);
            in_directive_ = true;
        } else {
            skip(rest_.find('\n'));
        }
    }

    void scan_operator() {
        constexpr std::string_view longer[] = {
            "...", "<<=", ">>=", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "->",
            "::",  "++",  "--",  "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^="};
        for (const std::string_view sign : longer)
            if (rest_.starts_with(sign))
                return add(sign, sign.size());
        if (std::string_view("()[]{},;:.?=<>+-*/%&|^~!").find(rest_[0]) != rest_.npos)
            add(rest_.substr(0, 1), 1);
        else
            skip(1);
    }

    void scan_one() {
        if (rest_[0] == '\n') {
            starts_line_ = true;
            in_directive_ = false;
            skip(1);
        } else if (rest_.starts_with("\\\n")) {
            skip(2);
        } else if (python_ && (rest_.starts_with("'''") || rest_.starts_with("\"\"\""))) {
            skip_enclosed(rest_.substr(0, 3));
        } else if (python_ && rest_.starts_with("//")) {
            add("/", 2);
        } else if (rest_.starts_with("//")) {
            // A backslash at its end is half of a Shift-JIS or GBK character, and joins no lines.
            skip(rest_.find('\n'));
        } else if (!python_ && rest_.starts_with("/*")) {
            skip_enclosed("*/");
        } else if (rest_[0] == '"' || rest_[0] == '\'') {
            scan_string();
        } else if (rest_[0] == '#') {
            scan_hash();
        } else if (const size_t length = end_of_word(0)) {
            add(rest_.substr(0, length), length);
        } else {
            scan_operator();
        }
    }

    std::string_view rest_;
    bool python_;
    int line_ = 1;
    int column_ = 0;
    bool starts_line_ = true;
    bool in_directive_ = false;
    Tokens tokens_;
};

} // namespace

bool Token::is_word() const {
    return is_word_character(text[0]);
}

bool Token::is_name() const {
    return is_word() && !std::isdigit(text[0]);
}

Tokens tokenize(std::string_view text, Language language) {
    return Scanner(text, language).scan();
}

size_t closing_bracket(TokenSpan tokens, size_t open) {
    int depth = 0;
    for (size_t at = open; at < tokens.size(); at++) {
        depth += tokens[at].opens() - tokens[at].closes();
        if (depth == 0)
            return at;
        if (depth > 50)
            throw error_in_line(tokens[at].line, "too many brackets are open");
    }
    return tokens.size();
}

TokenSpan inside_brackets(TokenSpan tokens, size_t open) {
    return tokens.subspan(open + 1, closing_bracket(tokens, open) - open - 1);
}

size_t find_outside_brackets(TokenSpan tokens, std::string_view text) {
    for (size_t at = 0; at < tokens.size(); at++) {
        if (tokens[at] == text)
            return at;
        if (tokens[at].opens())
            at = closing_bracket(tokens, at);
    }
    return tokens.size();
}

std::vector<TokenSpan> split_at_commas(TokenSpan tokens) {
    std::vector<TokenSpan> pieces;
    while (!tokens.empty()) {
        const size_t comma = find_outside_brackets(tokens, ",");
        if (comma > 0)
            pieces.push_back(tokens.first(comma));
        tokens = tokens.subspan(std::min(comma + 1, tokens.size()));
    }
    return pieces;
}

std::string spelling(TokenSpan tokens) {
    constexpr size_t longest = 48;
    std::string text;
    for (size_t at = 0; at < tokens.size() && text.size() <= longest; at++)
        text += (at && tokens[at] != "." && tokens[at - 1] != "." ? " " : "") + tokens[at].text;
    return text.size() > longest ? text.substr(0, longest) + "..." : text;
}

UsageError error_in_line(int line, const std::string& what, const std::string& hint) {
    return UsageError("line " + std::to_string(line) + " of the listing: " + what, hint);
}

} // namespace pmoled::listing
