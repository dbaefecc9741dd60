// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/python.hpp"

#include <map>

namespace pmoled::listing {
namespace {

class PythonWriter {
public:
    void add_line(TokenSpan line) {
        line_ = line[0].line;
        for (; !indents_.empty() && line[0].column <= indents_.back(); indents_.pop_back())
            add("}");

        // What goes before and after the rest of a line that starts a block.
        static const std::map<std::string, std::pair<Words, Words>> headers{
            {"if", {{"if", "("}, {")"}}},
            {"elif", {{"else", "if", "("}, {")"}}},
            {"else", {{"else"}, {}}},
            {"for", {{"for", "("}, {")"}}},
            {"while", {{"while", "("}, {")"}}},
            {"def", {{"def"}, {}}},
            {"except", {{"if", "(", "0", "&&", "("}, {")", ")"}}},
            {"class", {{"("}, {")", ";"}}},
            {"with", {{}, {";"}}},
            {"try", {}},
            {"finally", {}}};
        const auto header = headers.find(line[0].text);
        const size_t colon = find_outside_brackets(line, ":");
        if (header != headers.end() && colon < line.size()) {
            for (const char* word : header->second.first)
                add(word);
            add_expression(line.subspan(1, colon - 1));
            for (const char* word : header->second.second)
                add(word);
            add("{");
            indents_.push_back(line[0].column);
            line = line.subspan(colon + 1);
        }
        add_expression(line);
        add(";");
    }

    Tokens finish() {
        for (; !indents_.empty(); indents_.pop_back())
            add("}");
        return std::move(tokens_);
    }

private:
    using Words = std::vector<const char*>;

    void add(const char* text) { tokens_.push_back({text, line_}); }

    void add_expression(TokenSpan tokens) {
        static const std::map<std::string, std::string> in_c{
            {"if", "IF"}, {"else", "ELSE"}, {"for", "FOR"}, {"and", "&&"}, {"or", "||"},
            {"not", "!"}, {"True", "1"},    {"False", "0"}, {"{", "("},    {"}", ")"}};
        for (const Token& token : tokens) {
            const auto other = in_c.find(token.text);
            tokens_.push_back({other == in_c.end() ? token.text : other->second, token.line});
        }
    }

    Tokens tokens_;
    std::vector<int> indents_;
    int line_ = 0;
};

} // namespace

Tokens python_as_c(TokenSpan tokens) {
    PythonWriter writer;
    size_t begin = 0;
    int depth = 0;
    for (size_t at = 0; at < tokens.size(); at++) {
        depth = std::max(0, depth + tokens[at].opens() - tokens[at].closes());
        if (at + 1 == tokens.size() || (depth == 0 && tokens[at + 1].starts_line)) {
            writer.add_line(tokens.subspan(begin, at + 1 - begin));
            begin = at + 1;
        }
    }
    return writer.finish();
}

} // namespace pmoled::listing
