// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/plan.hpp"

#include "oledctl/cli/parse.hpp"
#include "oledctl/selftest/inspection.hpp"

#include <algorithm>

namespace pmoled::selftest {
namespace {

constexpr std::string_view software_check_names[] = {"acknowledge", "status", "identity", "ram"};

std::set<std::string, std::less<>> required_by_name(const Args& args) {
    const std::vector<std::string> by_eye = pattern_checks();
    std::vector<std::string_view> known(std::begin(software_check_names),
                                        std::end(software_check_names));
    known.insert(known.end(), by_eye.begin(), by_eye.end());
    known.insert(known.end(), {"digits", "cosmetic"});

    std::set<std::string, std::less<>> required;
    for (const std::string& list : args.values("require")) {
        // With the comma, an empty list has one name, which is refused.
        for (const std::string& typed : split(list + ",", ',')) {
            std::string name(without_blanks(typed));
            std::ranges::replace_if(
                name, [](char c) { return c == '-' || c == ' '; }, '_');
            parse_choice(name, "--require", known);
            if (args.has("auto") && std::ranges::count(by_eye, name))
                throw UsageError("--auto leaves out the check " + name + ", which is required");
            required.insert(name);
        }
    }
    return required;
}

Readings readings_from(const Args& args) {
    Readings readings;
    for (const std::string& given : args.values("reading")) {
        const std::string name = given.substr(0, given.find('='));
        if (name.empty() || name == given ||
            std::ranges::any_of(name, [](unsigned char c) { return c < ' ' || c > '~'; }))
            throw UsageError("--reading takes NAME=VALUE with a name in ASCII, not '" + given +
                             "'");
        readings.emplace_back(name, given.substr(name.size() + 1));
    }
    std::vector<std::string> names = args.values("measure");
    for (const auto& reading : readings)
        names.push_back(reading.first);
    std::ranges::sort(names);
    if (const auto twice = std::ranges::adjacent_find(names); twice != names.end())
        throw UsageError("there are two readings called '" + *twice + "'");
    return readings;
}

} // namespace

bool is_software_check(std::string_view name) {
    return std::ranges::count(software_check_names, name) != 0;
}

std::string why_impossible(std::string_view check, const drm_pmoled_info& info) {
    if (info.bus != DRM_PMOLED_BUS_I2C)
        return "SPI is write-only";
    if (check == "ram" && !(info.caps & DRM_PMOLED_CAP_READ_RAM))
        return std::string("the ") + info.controller + "'s RAM cannot be read over I2C";
    return "";
}

Pattern pattern_from(const Args& args, const std::string& name, const DriverPanel& panel) {
    const auto text = args.value("contrast");
    return Pattern::named(name, panel,
                          text ? std::optional(parse_number(*text, "--contrast", 0, 255))
                               : std::nullopt);
}

Plan Plan::from(const Args& args, const DriverPanel& panel) {
    Plan plan;
    plan.batch = args.has("batch");
    plan.required = required_by_name(args);
    plan.required_are_enough = args.has("require");
    if (!args.has("require") && !args.has("auto"))
        for (const std::string& name : pattern_checks())
            plan.required.insert(name);
    for (const char* name : {"digits", "cosmetic"})
        if (args.has(name))
            plan.required.insert(name);

    if (const auto text = args.value("status-byte")) {
        plan.status_byte = parse_number(*text, "--status-byte", 0, 255);
        plan.required.insert("identity");
    } else if (plan.needs("identity")) {
        throw UsageError("the check identity needs --status-byte, with that of a good unit");
    }
    for (const std::string& name : plan.required)
        if (const std::string why = why_impossible(name, panel.info());
            is_software_check(name) && !why.empty())
            throw UsageError("no unit could pass the check " + name + ": " + why,
                             "With --digits, a person shows that the panel works on any bus.");

    for (const std::string& name : args.values("measure"))
        plan.measurements.emplace_back(name, pattern_from(args, name, panel));
    plan.readings = readings_from(args);
    return plan;
}

bool Plan::asks_questions() const {
    return !measurements.empty() || !std::ranges::all_of(required, is_software_check);
}

} // namespace pmoled::selftest
