// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/command.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <memory>

#include <popt.h>

namespace pmoled {
namespace {

std::vector<Option> options_of(const Command& command) {
    std::vector<Option> options = command.options;
    options.push_back(device_option);
    options.push_back({"help", 'h', nullptr, "show this help"});
    return options;
}

bool is_negative_number(std::string_view word) {
    return word.size() > 1 && word[0] == '-' && std::isdigit(static_cast<unsigned char>(word[1]));
}

/// popt would replace "!#:+" in a value, which is its syntax for aliases. A space after each "!"
/// prevents that, and is taken out again afterwards.
std::string escape_bangs(std::string word) {
    for (size_t at = 0; (at = word.find('!', at)) != word.npos;)
        word.insert(++at, " ");
    return word;
}

std::string unescape_bangs(std::string word) {
    for (size_t at = 0; (at = word.find("! ", at)) != word.npos;)
        word.erase(++at, 1);
    return word;
}

UsageError option_error(const Command& command, const std::string& word, int popt_error) {
    const std::string name = std::string("oledctl ") + command.name;
    std::string hint = "Try '" + name + " --help'.";
    if (popt_error == POPT_ERROR_BADOPT && command.max_operands > 0)
        hint += " If it is not meant as an option, put -- before it: " + name + " -- ...";
    return UsageError(word + ": " + poptStrerror(popt_error), hint);
}

std::string take_value(poptContext context) {
    const std::unique_ptr<char, void (*)(void*)> value(poptGetOptArg(context), std::free);
    return value ? unescape_bangs(value.get()) : "";
}

} // namespace

Args::Args(const Command& command, const std::vector<std::string>& words) {
    const std::vector<Option> options = options_of(command);
    std::vector<poptOption> table;
    for (const Option& option : options) {
        const unsigned int kind = option.value ? POPT_ARG_STRING : POPT_ARG_NONE;
        const int number = static_cast<int>(table.size()) + 1;
        table.push_back({option.name, option.letter, kind, nullptr, number, nullptr, nullptr});
    }
    table.push_back({});

    std::vector<const char*> argv{command.name};
    std::vector<std::string> escaped_words(words.size());
    std::transform(words.begin(), words.end(), escaped_words.begin(), escape_bangs);
    for (const auto& word : escaped_words)
        argv.push_back(word.c_str());
    const int argc = static_cast<int>(argv.size());
    argv.push_back(nullptr);

    const std::unique_ptr<poptContext_s, poptContext (*)(poptContext)> context(
        poptGetContext(nullptr, argc, argv.data(), table.data(),
                       POPT_CONTEXT_ARG_OPTS | POPT_CONTEXT_NO_EXEC |
                           (command.runs_a_program ? POPT_CONTEXT_POSIXMEHARDER : 0)),
        poptFreeContext);
    for (int found; (found = poptGetNextOpt(context.get())) != -1;) {
        if (found == 0) {
            operands_.push_back(take_value(context.get()));
        } else if (found > 0) {
            const Option& option = options[found - 1];
            options_.emplace_back(option.name, option.value ? take_value(context.get()) : "");
        } else {
            const std::string word =
                unescape_bangs(poptBadOption(context.get(), POPT_BADOPTION_NOALIAS));
            // So that "contrast -10" needs no "--".
            if (found != POPT_ERROR_BADOPT || !is_negative_number(word))
                throw option_error(command, word, found);
            operands_.push_back(word);
        }
    }

    if (has("help"))
        return;
    if (operands_.size() < command.min_operands)
        throw UsageError(std::string(command.name) + " needs " + command.operands);
    if (operands_.size() > command.max_operands)
        throw UsageError("unexpected argument '" + operands_[command.max_operands] + "'");
}

std::optional<std::string> Args::value(std::string_view option) const {
    for (auto given = options_.rbegin(); given != options_.rend(); ++given)
        if (given->first == option)
            return given->second;
    return {};
}

std::vector<std::string> Args::values(std::string_view option) const {
    std::vector<std::string> found;
    for (const auto& [name, value] : options_)
        if (name == option)
            found.push_back(value);
    return found;
}

std::string Args::panel_name() const {
    const char* preset = std::getenv("OLEDCTL_DEVICE");
    return value("device").value_or(preset ? preset : "");
}

std::string help_line(const Option& option) {
    constexpr size_t help_column = 28;
    std::string form = option.letter ? std::string("  -") + option.letter + ", --" : "      --";
    form += option.name;
    if (option.value)
        form += std::string("=") + option.value;
    if (form.size() + 2 > help_column)
        return form + "\n" + std::string(help_column, ' ') + option.help + "\n";
    form.resize(help_column, ' ');
    return form + option.help + "\n";
}

std::string help_text(const Command& command) {
    std::string text = std::string("Usage: oledctl ") + command.name + " [OPTION]..." +
                       (*command.operands ? " " : "") + command.operands + "\n\n" +
                       command.description + "\nOptions:\n";
    for (const Option& option : options_of(command))
        text += help_line(option);
    text += "\nExamples:\n";
    for (const std::string& line : lines_of(command.examples))
        text += "  " + line + "\n";
    return text;
}

} // namespace pmoled
