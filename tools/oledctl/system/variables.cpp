// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/variables.hpp"

#include "common/file.hpp"

namespace pmoled {

std::string variable_in(const std::string& pattern, const std::string& name) {
    std::string value;
    for (const std::string& file : find_paths(pattern))
        for (const std::string& line : lines_of(read_whole_file(file).value_or("")))
            if (without_blanks(line.substr(0, line.find('='))) == name)
                value = without_blanks(line.substr(line.find('=') + 1));
    return value.starts_with('"') || value.starts_with('\'') ? unquoted_words(value)[0] : value;
}

std::vector<std::string> unquoted_words(const std::string& text) {
    std::vector<std::string> words(1);
    char quote = 0;
    for (const char letter : text) {
        if (quote ? letter == quote : letter == '"' || letter == '\'')
            quote = quote ? '\0' : letter;
        else if (quote || (letter != ' ' && letter != '\t'))
            words.back() += letter;
        else if (!words.back().empty())
            words.emplace_back();
    }
    return words;
}

} // namespace pmoled
