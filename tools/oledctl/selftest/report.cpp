// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/report.hpp"

#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"

#include <algorithm>

namespace pmoled::selftest {
namespace {

std::string name_of(Result result) {
    return word_for(static_cast<uint32_t>(result), {"not checked", "passed", "failed"});
}

std::string in_brackets(const std::string& detail) {
    return detail.empty() ? "" : " (" + detail + ")";
}

Json check_json(const Check& check, const SelfTest& test) {
    Json entry =
        Json::object({{"result", name_of(check.result)}, {"detail", Json::optional(check.detail)}});
    if (check.name == "status" && check.result != Result::NotChecked)
        entry.set("status_byte", test.status_byte);
    if (check.name == "ram" && check.result != Result::NotChecked)
        entry.set("bad_bits", test.bad_bits);
    if (check.name == "ram" && test.bad_bits) {
        entry.set("first_bad_column", test.bad_column);
        entry.set("first_bad_row", test.bad_row);
    }
    return entry;
}

} // namespace

std::string with_spaces(std::string_view name) {
    std::string text(name);
    std::replace(text.begin(), text.end(), '_', ' ');
    return text;
}

Check& Report::check(std::string_view name) {
    return *std::ranges::find(checks, name, &Check::name);
}

std::string Report::cause(const Plan& plan) const {
    // A loose wire explains whatever else looks wrong.
    if (test.ack != Result::Failed && (errors || !test.bytes_per_second))
        return "transfer";
    for (const Check& each : checks) {
        // A unit that does not answer reads, where good ones do, is not a good one.
        const bool is_mute = each.result == Result::NotChecked && is_software_check(each.name) &&
                             plan.needs(each.name);
        if (each.result == Result::Failed || is_mute)
            return each.name;
    }
    return "";
}

std::string Report::verdict(const Plan& plan) const {
    if (!cause(plan).empty())
        return "failed";
    if (interruption || quit || std::ranges::any_of(checks, [&](const Check& each) {
            return plan.needs(each.name) && each.result != Result::Passed;
        }))
        return "incomplete";
    // A dead chip may acknowledge, so that alone is no pass unless the user says so.
    const bool works =
        test.status == Result::Passed || plan.needs("no_display") || plan.needs("digits");
    return works || plan.required_are_enough ? "passed" : "not checked";
}

Json Report::to_json(const DriverPanel& panel, const Plan& plan) const {
    Json all_checks = Json::object({}), all_readings = Json::object({}), required = Json::array();
    for (const Check& each : checks) {
        all_checks.set(each.name.c_str(), check_json(each, test));
        if (plan.needs(each.name))
            required.push(each.name);
    }
    for (const auto& [name, value] : readings)
        all_readings.set(name.c_str(), value);
    return Json::object({
        {"result", verdict(plan)},
        {"mode", plan.asks_questions() ? "guided" : "auto"},
        {"time", time},
        {"serial", Json::optional(serial)},
        {"version", PMOLED_VERSION},
        {"name", panel.name()},
        {"device", panel.info().device},
        {"panel", panel.info().panel},
        {"controller", panel.info().controller},
        {"bus", bus_name(panel.info())},
        {"checks", all_checks},
        {"bytes_per_second", test.bytes_per_second ? Json(test.bytes_per_second) : Json()},
        {"errors", errors},
        {"required", required},
        {"cause", Json::optional(cause(plan))},
        {"readings", all_readings},
    });
}

void Report::print_text(const DriverPanel& panel, const Plan& plan) const {
    const auto& info = panel.info();
    std::vector<std::vector<std::string>> rows{
        {"panel:", std::string(info.panel) + " at " + info.device}, {"time:", time}};
    if (!serial.empty())
        rows.push_back({"serial:", serial});
    for (const Check& each : checks)
        rows.push_back(
            {with_spaces(each.name) + ":", name_of(each.result) + in_brackets(each.detail)});
    if (test.status != Result::NotChecked)
        rows.push_back({"status byte:", hex_byte(test.status_byte)});
    for (const auto& [name, value] : readings)
        rows.push_back({"reading " + name + ":", value});
    const uint32_t rate = test.bytes_per_second;
    rows.push_back({"throughput:", rate ? std::to_string(rate) + " bytes/s"
                                        : "none: the picture could not be sent"});
    if (errors)
        rows.push_back({"errors:", std::to_string(errors) +
                                       " (transfers failed; check the wiring and the supply)"});
    if (const std::string why = cause(plan); !why.empty())
        rows.push_back({"cause:", with_spaces(why)});
    rows.push_back({"result:", verdict(plan)});
    print_table(rows);
}

std::string Report::brief(const Plan& plan) const {
    const std::string why = cause(plan);
    const auto failed = std::ranges::find(checks, why, &Check::name);
    return serial + ": " + verdict(plan) +
           in_brackets(with_spaces(why) + (failed == checks.end() ? "" : ": " + failed->detail));
}

} // namespace pmoled::selftest
