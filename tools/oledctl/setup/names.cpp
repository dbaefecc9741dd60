// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/names.hpp"

#include "oledctl/setup/boards.hpp"

#include <algorithm>
#include <utility>

extern "C" {
#include "core/tables/panel.h"
}

namespace pmoled {
namespace {

/// How many characters must be added, dropped or changed to make one text the other.
size_t typing_errors(const std::string& a, const std::string& b) {
    std::vector<size_t> row(b.size() + 1);
    for (size_t j = 0; j < row.size(); j++)
        row[j] = j;
    for (const char letter : a) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); j++) {
            const size_t best =
                std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter != b[j - 1])});
            diagonal = std::exchange(row[j], best);
        }
    }
    return row.back();
}

} // namespace

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

std::string name_key(std::string_view name) {
    std::string key = lower_case(name);
    // An x between a size's numbers is written in many ways, or left out.
    std::erase_if(key, [](char c) {
        return c == 'x' || !((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'));
    });
    return key;
}

std::vector<std::string> nearest_names(std::string_view typed,
                                       const std::vector<std::string>& names) {
    const std::string key = name_key(typed);
    std::vector<std::string> nearest;
    size_t fewest = key.size() / 3 + 1;
    for (const std::string& name : names) {
        const std::string other = name_key(name);
        const bool inside = key.size() > 2 && other.find(key) != other.npos;
        const size_t errors = inside ? 0 : typing_errors(key, other);
        if (errors < fewest)
            nearest.clear();
        if (errors <= fewest)
            nearest.push_back(name);
        fewest = std::min(fewest, errors);
    }
    return nearest;
}

UsageError unknown_name_error(const std::string& kind, std::string_view typed,
                              const std::vector<std::string>& names) {
    const std::vector<std::string> nearest = nearest_names(typed, names);
    std::string hint = nearest.empty() ? "Choose from:" : "Did you mean:";
    for (const std::string& name : nearest.empty() ? names : nearest)
        hint += (hint.size() - (hint.rfind('\n') + 1) + name.size() < 78 ? " " : "\n  ") + name;
    return UsageError("there is no " + kind + " '" + std::string(typed) + "'", hint);
}

std::vector<std::string> panel_names() {
    std::vector<std::string> names;
    for (const pmoled_panel* row = pmoled_panels; row->name; row++)
        names.emplace_back(row->name);
    return names;
}

std::vector<std::string> panel_and_board_names() {
    std::vector<std::string> names = panel_names();
    for (const RetailBoard& board : retail_boards)
        names.emplace_back(board.name);
    return names;
}

} // namespace pmoled
