// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/yield.hpp"

#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/selftest/report.hpp"

#include <algorithm>

namespace pmoled::selftest {

void Yield::add(const std::string& serial, const std::string& verdict, const std::string& cause) {
    retests_ += !units_.insert_or_assign(serial, Outcome{verdict, cause}).second;
}

size_t Yield::count(std::string_view verdict) const {
    return std::ranges::count_if(units_,
                                 [&](const auto& unit) { return unit.second.verdict == verdict; });
}

uint32_t Yield::tenths_of_percent() const {
    return units_.empty() ? 0 : uint64_t{1000} * passed() / units();
}

std::vector<std::pair<std::string, size_t>> Yield::causes() const {
    std::map<std::string, size_t> counts;
    for (const auto& [serial, outcome] : units_)
        if (!outcome.cause.empty())
            counts[outcome.cause]++;
    std::vector<std::pair<std::string, size_t>> sorted(counts.begin(), counts.end());
    std::sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) {
        return a.second != b.second ? a.second > b.second : a.first < b.first;
    });
    return sorted;
}

Json Yield::to_json() const {
    Json by_cause = Json::object({});
    for (const auto& [cause, number] : causes())
        by_cause.set(cause.c_str(), number);
    return Json::object({
        {"units", units()},
        {"passed", passed()},
        {"failed", failed()},
        {"undecided", undecided()},
        {"retests", retests_},
        {"yield_percent", units_.empty() ? Json() : Json(tenths_of_percent() / 10.0)},
        {"causes", by_cause},
    });
}

void Yield::print_text() const {
    using std::to_string;
    std::vector<std::vector<std::string>> rows{{"units:", to_string(units())},
                                               {"passed:", to_string(passed())},
                                               {"failed:", to_string(failed())}};
    for (const auto& [cause, number] : causes())
        rows.push_back({"  " + with_spaces(cause) + ":", to_string(number)});
    if (undecided())
        rows.push_back({"undecided:", to_string(undecided())});
    if (retests_)
        rows.push_back({"retests:", to_string(retests_)});
    if (!units_.empty())
        rows.push_back({"yield:", format_thousandths(100 * tenths_of_percent()) + "%"});
    print_table(rows);
}

} // namespace pmoled::selftest
