// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/checks.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/selftest/inspection.hpp"

#include <ctime>

namespace pmoled::selftest {
namespace {

Result identity_of(const SelfTest& test, uint32_t good_status) {
    // The two bits above these say whether the chip is busy, and whether the display is on.
    constexpr uint32_t identity_bits = 0x3f;
    if (test.status == Result::NotChecked)
        return Result::NotChecked;
    return (test.status_byte ^ good_status) & identity_bits ? Result::Failed : Result::Passed;
}

std::vector<Check> software_checks(const drm_pmoled_info& info, const SelfTest& test,
                                   const Plan& plan) {
    std::vector<Check> checks;
    const auto add = [&](const char* name, Result result, const std::string& if_failed) {
        std::string if_unchecked = why_impossible(name, info);
        if (if_unchecked.empty())
            if_unchecked = test.ack == Result::Failed
                               ? "the chip does not answer"
                               : "the board or the adapter does not answer reads";
        checks.push_back({name, result,
                          result == Result::Passed   ? ""
                          : result == Result::Failed ? if_failed
                                                     : if_unchecked});
    };
    add("acknowledge", test.ack, "check the wiring, the supply and the address");
    add("status", test.status, "the status bit does not follow display on and off");
    if (const auto good = plan.status_byte)
        add("identity", identity_of(test, *good),
            "the status byte is " + hex_byte(test.status_byte) + ", not " + hex_byte(*good));
    add("ram", test.ram,
        std::to_string(test.bad_bits) + (test.bad_bits == 1 ? " bad bit" : " bad bits") +
            ", the first at RAM column " + std::to_string(test.bad_column) + ", row " +
            std::to_string(test.bad_row));
    return checks;
}

std::vector<std::string> checks_by_eye(const Plan& plan) {
    std::vector<std::string> names = pattern_checks();
    if (plan.needs("digits"))
        names.insert(names.begin(), "digits");
    if (plan.needs("cosmetic"))
        names.emplace_back("cosmetic");
    return names;
}

std::string time_now() {
    const std::time_t now = std::time(nullptr);
    char text[32];
    std::strftime(text, sizeof(text), "%FT%TZ", std::gmtime(&now));
    return text;
}

} // namespace

Report test_unit(DriverPanel& panel, const Plan& plan, const std::string& serial) {
    Report report;
    report.time = time_now();
    report.serial = serial;
    report.readings = plan.readings;
    report.errors_before = panel.statistics().errors;
    report.test = panel.selftest();
    report.checks = software_checks(panel.info(), report.test, plan);
    for (const std::string& name : checks_by_eye(plan))
        report.checks.push_back({name, Result::NotChecked, "not looked at"});

    // From here on there are findings, which must be reported however the test ends.
    TerminalDialogue::quit_on_signals();
    try {
        // The driver's test fails at any error once the chip has started. So if it has passed, an
        // error meanwhile was the last try at the unit that was there before.
        if (report.test.bytes_per_second)
            report.errors_before = panel.statistics().errors;
        inspect(panel, plan, report);
        report.count_errors(panel);
        if (plan.asks_questions() && !plan.batch)
            panel.show_pattern(DRM_PMOLED_PATTERN_NONE, 0);
    } catch (const Error&) {
        report.interruption = std::current_exception();
    }
    return report;
}

} // namespace pmoled::selftest
