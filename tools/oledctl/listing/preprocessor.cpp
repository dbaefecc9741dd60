// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/preprocessor.hpp"

#include "common/process.hpp"
#include "common/system_call.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>

#include <sys/mman.h>
#include <sys/wait.h>

namespace pmoled::listing {
namespace {

/// Goes before every name. No name that the preprocessor knows, such as _Pragma or __has_include,
/// starts so, and none can be put together from names that do.
constexpr std::string_view name_prefix = "listed_";
/// Goes before the number of each line of code.
constexpr std::string_view line_prefix = "line_";

std::vector<TokenSpan> logical_lines(TokenSpan tokens) {
    std::vector<TokenSpan> lines;
    while (!tokens.empty()) {
        const auto end = std::find_if(tokens.begin() + 1, tokens.end(),
                                      [](const Token& token) { return token.starts_line; });
        lines.emplace_back(tokens.begin(), end);
        tokens = {end, tokens.end()};
    }
    return lines;
}

bool is_condition(const Token& token) {
    return token == "#if" || token == "#ifdef" || token == "#ifndef" || token == "#elif";
}

bool is_for_preprocessor(const Token& token) {
    return is_condition(token) || token == "#define" || token == "#undef" || token == "#else" ||
           token == "#endif";
}

std::string disarmed(const Token& token) {
    const bool kept = !token.is_name() || token == "defined" || token == "__VA_ARGS__";
    return token == "#" ? "" : kept ? token.text : std::string(name_prefix) + token.text;
}

/// Each line keeps its number, for the preprocessor's messages.
std::string preprocessor_input(TokenSpan tokens) {
    std::string text;
    int number = 1;
    for (const TokenSpan line : logical_lines(tokens)) {
        if (line[0].is_directive() && !is_for_preprocessor(line[0]))
            continue;
        for (; number < line[0].line; number++)
            text += '\n';
        if (!line[0].is_directive())
            text += std::string(line_prefix) + std::to_string(number);
        for (size_t at = 0; at < line.size(); at++) {
            const bool starts_parameters =
                at == 2 && line[0] == "#define" && line[2] == "(" &&
                line[2].column == line[1].column + static_cast<int>(line[1].text.size());
            text += (starts_parameters ? "" : " ") + disarmed(line[at]);
        }
    }
    return text + "\n";
}

std::string without_prefixes(std::string text) {
    for (size_t at = 0; (at = text.find(name_prefix, at)) != text.npos;)
        text.erase(at, name_prefix.size());
    return text;
}

std::string path_of(const Fd& file) {
    return "/proc/self/fd/" + std::to_string(file.get());
}

std::string run_preprocessor(const std::string& text, const Macros& macros) {
    const Fd input(memfd_create("listing", MFD_CLOEXEC));
    const Fd output(memfd_create("output", MFD_CLOEXEC));
    const Fd errors(memfd_create("errors", MFD_CLOEXEC));
    if (!output || !errors ||
        pwrite(input.get(), text.data(), text.size(), 0) != static_cast<ssize_t>(text.size()))
        throw_os_error("cannot hand the listing to the C preprocessor");

    // A few macros can expand to more than any machine holds. So it gets 256 MiB of memory,
    // 10 seconds, and 4 MiB of output.
    std::vector<std::string> words{"/bin/sh", "-c",
                                   "ulimit -d 262144; ulimit -t 10; ulimit -f 8192; ulimit -c 0; "
                                   "LC_ALL=C exec cpp -P -undef -nostdinc -w \"$@\" -",
                                   "sh"};
    for (const auto& [name, value] : macros)
        words.push_back("-D" + std::string(name_prefix) + name + "=" + value);
    const pid_t child = start_process(words, [&] {
        dup2(input.get(), STDIN_FILENO);
        dup2(output.get(), STDOUT_FILENO);
        dup2(errors.get(), STDERR_FILENO);
    });
    int status = -1;
    uninterrupted([&] { return waitpid(child, &status, 0); });
    if (status == 0)
        return read_whole_file(path_of(output)).value_or("");
    if (WIFEXITED(status) && WEXITSTATUS(status) == not_found_status)
        throw Error("the listing has #define or #if, and the C preprocessor, cpp, is not installed",
                    "Install it: sudo apt install cpp");

    for (const std::string& line : lines_of(read_whole_file(path_of(errors), 4096).value_or(""))) {
        const size_t at = line.find(" error: ");
        if (line.starts_with("<stdin>:") && at != line.npos && std::atoi(&line[8]) > 0)
            throw error_in_line(std::atoi(&line[8]), without_prefixes(line.substr(at + 8)));
    }
    throw UsageError("the C preprocessor gave up on the listing: its macros may expand too far");
}

/// The macros that a listing defines. One that is only another name has that name as its value.
Macros defined_macros(const std::vector<TokenSpan>& lines) {
    Macros defined{{"defined", ""}, {"true", ""}, {"false", ""}};
    for (const TokenSpan line : lines)
        if (line[0] == "#define" && line.size() > 1)
            defined[line[1].text] = line.size() == 3 && line[2].is_name() ? line[2].text : "";
    return defined;
}

/// Values for the macros that a condition tests and the listing lacks. In the first set each is
/// what it is compared with, or else 1. In the second it is one more, where that and 0 may differ.
std::pair<Macros, Macros> values_to_try(TokenSpan condition, const Macros& defined) {
    Tokens words;
    for (const Token& token : condition) {
        const auto macro = defined.find(token.text);
        if (macro != defined.end() && !macro->second.empty())
            words.push_back({macro->second});
        else if (!token.opens() && !token.closes())
            words.push_back(token);
    }
    const auto is_lacking = [&](const Token& word) {
        return word.is_name() && !defined.contains(word.text);
    };
    const std::set<std::string> comparisons{"==", "!=", "<", ">", "<=", ">="};
    Macros equal, above;
    for (size_t at = 1; at < words.size(); at++) {
        if (!is_lacking(words[at]))
            continue;
        const bool is_left = at + 2 < words.size() && comparisons.contains(words[at + 1].text);
        const bool is_right = at > 2 && comparisons.contains(words[at - 1].text);
        std::string value = "1", step;
        if (is_left || (is_right && !is_lacking(words[at - 2]))) {
            const Token& sign = words[is_left ? at + 1 : at - 1];
            const Token& other = words[is_left ? at + 2 : at - 2];
            if (other.is_word() && !is_lacking(other))
                value = other.text;
            if ((sign != "==" && sign != "!=") || other == "0" || other.is_name())
                step = "+1";
        }
        equal.emplace(words[at].text, value);
        above.emplace(words[at].text, value + step);
    }
    return {equal, above};
}

} // namespace

std::vector<Macros> ways_to_build(TokenSpan tokens) {
    constexpr size_t most_ways = 64;
    const std::vector<TokenSpan> lines = logical_lines(tokens);
    const Macros defined = defined_macros(lines);

    std::vector<Macros> ways(1);
    // For each conditional that is open, the macros that lead into its present branch.
    std::vector<Macros> open;
    for (const TokenSpan line : lines) {
        if (!open.empty() && (line[0] == "#elif" || line[0] == "#else" || line[0] == "#endif"))
            open.pop_back();
        if (!is_condition(line[0]) && line[0] != "#else")
            continue;
        const Macros outer = open.empty() ? Macros() : open.back();
        auto [equal, above] = values_to_try(line, defined);
        for (Macros* macros : {&equal, &above}) {
            macros->insert(outer.begin(), outer.end());
            if (!std::ranges::count(ways, *macros))
                ways.push_back(*macros);
        }
        const bool is_negated = line[0] == "#ifndef" ||
                                std::ranges::count(line, "!", &Token::text) ||
                                std::ranges::count(line, "!=", &Token::text);
        open.push_back(is_negated ? outer : equal);
        if (ways.size() > most_ways)
            throw error_in_line(line[0].line, "too many conditions test macros that it lacks",
                                "Save only the start-up code and the macros that it uses.");
    }
    return ways;
}

Tokens preprocess(TokenSpan tokens, const Macros& macros) {
    Macros given{{"true", "1"}, {"false", "0"}};
    for (const auto& [name, value] : macros)
        given[name] = disarmed({value});
    std::string text = preprocessor_input(tokens);
    if (std::ranges::any_of(tokens, is_for_preprocessor))
        text = run_preprocessor(text, given);

    Tokens result;
    int line = 0;
    for (Token& token : tokenize(text, Language::C)) {
        if (token.text.starts_with(line_prefix))
            line = std::atoi(&token.text[line_prefix.size()]);
        else if (token.text.starts_with(name_prefix))
            result.push_back({token.text.substr(name_prefix.size()), line});
        else
            result.push_back({std::move(token.text), line});
    }
    return result;
}

} // namespace pmoled::listing
