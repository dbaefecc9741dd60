// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/outline.hpp"

#include <algorithm>

namespace pmoled::listing {
namespace {

using Kind = Statement::Kind;

/// Python's "self" is no argument of a call.
std::vector<std::string> parameter_names_in(TokenSpan list) {
    std::vector<std::string> names;
    for (const TokenSpan parameter : split_at_commas(list)) {
        std::string name;
        for (size_t at = 0; at < parameter.size() && parameter[at] != "=" && parameter[at] != ":";
             at++)
            name = parameter[at].is_name() ? parameter[at].text : name;
        if (name != "self")
            names.push_back(name);
    }
    return names;
}

class Outliner {
public:
    explicit Outliner(TokenSpan tokens) : tokens_(tokens) {}

    Outline read() {
        Block& rest = outline_.rest;
        size_t since_function = 0;
        while (at_ < tokens_.size()) {
            const size_t functions = outline_.functions.size();
            if (!take("}")) {
                read_statement(rest);
            } else if (functions > 0) {
                // A brace too many: a page break in the sheet ended the last function early.
                Block& body = outline_.functions.back().body;
                std::move(rest.begin() + since_function, rest.end(), std::back_inserter(body));
                rest.erase(rest.begin() + since_function, rest.end());
            }
            if (outline_.functions.size() > functions)
                since_function = rest.size();
        }
        return std::move(outline_);
    }

private:
    bool sees(std::string_view text, size_t ahead = 0) const {
        return at_ + ahead < tokens_.size() && tokens_[at_ + ahead] == text;
    }
    bool take(std::string_view text) {
        const bool there = sees(text);
        at_ += there;
        return there;
    }
    bool in_block() const { return at_ < tokens_.size() && !sees("}"); }
    bool sees_keyword() const {
        return (sees("if") || sees("for") || sees("while") || sees("switch")) && sees("(", 1);
    }

    Tokens take_brackets() {
        const TokenSpan inside = inside_brackets(tokens_, at_);
        at_ = std::min(at_ + inside.size() + 2, tokens_.size());
        return {inside.begin(), inside.end()};
    }

    void descend() {
        if (++depth_ > 300)
            throw error_in_line(tokens_[at_ - 1].line, "the code is nested too deeply");
    }

    void read_statement(Block& into) {
        descend();
        if (take("{")) {
            while (in_block())
                read_statement(into);
            take("}");
        } else if (sees_keyword()) {
            read_compound(into);
        } else if (take("do")) {
            read_statement(into);
        } else if (in_block() && !take(";")) {
            read_plain(into);
        }
        depth_--;
    }

    void read_compound(Block& into) {
        const std::string keyword = tokens_[at_++].text;
        Statement statement{keyword == "if" ? Kind::Branch : Kind::Loop, take_brackets()};
        if (keyword == "switch" && take("{"))
            return read_cases(statement.tokens, into);
        read_statement(statement.body);
        if (keyword == "if" && take("else"))
            read_statement(statement.otherwise);
        into.push_back(std::move(statement));
    }

    /// Makes a chain of branches of what is left of a switch.
    void read_cases(const Tokens& subject, Block& into) {
        if (!in_block()) {
            take("}");
            return;
        }
        descend();
        Statement branch{Kind::Branch, {{"0"}}};
        while (sees("case") || sees("default")) {
            Tokens& condition = branch.tokens;
            condition.insert(condition.end(), {{"||"}, {"("}});
            if (tokens_[at_++] == "case") {
                condition.insert(condition.end(), subject.begin(), subject.end());
                condition.insert(condition.end(), {{")"}, {"=="}, {"("}});
            } else {
                condition.push_back({"1"});
            }
            while (in_block() && !take(":"))
                condition.push_back(tokens_[at_++]);
            condition.push_back({")"});
        }
        const size_t begin = at_;
        while (in_block() && !sees("case") && !sees("default"))
            read_statement(branch.body);
        const auto leaves = [](const Token& token) {
            return token == "break" || token == "return";
        };
        if (in_block() && at_ > begin &&
            std::ranges::none_of(tokens_.subspan(begin, at_ - begin), leaves))
            throw error_in_line(tokens_[at_].line, "the case before this one has no break");
        read_cases(subject, branch.otherwise);
        into.push_back(std::move(branch));
        depth_--;
    }

    void read_plain(Block& into) {
        const size_t begin = at_;
        bool is_enum = false;
        for (; in_block() && !sees(";") && (at_ == begin || !sees_keyword()); at_++) {
            is_enum |= sees("enum");
            if (!sees("{"))
                continue;
            const Token& before = tokens_[at_ - 1];
            if (before == "=" || before == "," || before == "(" || before == "]") {
                at_ = std::min(closing_bracket(tokens_, at_), tokens_.size() - 1);
            } else if (is_enum) {
                const Tokens constants = take_brackets();
                for (const TokenSpan constant : split_at_commas(constants))
                    into.push_back({Kind::Plain, {constant.begin(), constant.end()}});
                return;
            } else {
                if (read_function(tokens_.subspan(begin, at_ - begin)))
                    return;
                break;
            }
        }
        into.push_back({Kind::Plain, {tokens_.begin() + begin, tokens_.begin() + at_}});
        take(";");
    }

    /// False if what stands before the brace is not a function's head.
    bool read_function(TokenSpan head) {
        size_t open = 0;
        for (size_t at = 1; at < head.size(); at++)
            if (head[at] == "(" && head[at - 1].is_name())
                open = at;
        if (!open || (in_function_ && head[0] != "def"))
            return false;
        Function function{head[open - 1].text, head[open].line,
                          parameter_names_in(inside_brackets(head, open))};
        const bool was_in_function = std::exchange(in_function_, true);
        read_statement(function.body);
        in_function_ = was_in_function;
        outline_.functions.push_back(std::move(function));
        return true;
    }

    TokenSpan tokens_;
    size_t at_ = 0;
    int depth_ = 0;
    bool in_function_ = false;
    Outline outline_;
};

} // namespace

Outline outline_of(TokenSpan tokens) {
    return Outliner(tokens).read();
}

} // namespace pmoled::listing
