// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/checks.hpp"

#include "oledctl/cli/ask.hpp"

#include <algorithm>
#include <ctime>
#include <span>

namespace pmoled::selftest {
namespace {

/// One pattern to look at. "Yes" always means that the panel is good.
struct Step {
    std::string_view check;
    const char* name;
    uint32_t pattern;
    uint32_t contrast;
    const char* question;
};

constexpr uint32_t default_contrast = UINT32_MAX;
/// Uneven wear and current show most when the panel is dim.
constexpr uint32_t low_contrast = 32;

/// The checks are those of the module sheets' "Pattern Check (Display On)".
constexpr Step steps[] = {
    {"no_display", "all lit", DRM_PMOLED_PATTERN_LIT, default_contrast, "Does the panel light up?"},
    {"missing_line", "all lit", DRM_PMOLED_PATTERN_LIT, default_contrast,
     "Is every row and column lit, with no dark line, at the edges either?"},
    {"pixel_short", "all dark", DRM_PMOLED_PATTERN_DARK, default_contrast,
     "Is it all dark, with no lit pixel or line?"},
    {"pixel_short", "alternate rows", DRM_PMOLED_PATTERN_EVEN_ROWS, default_contrast,
     "Are the horizontal lines thin and even, with no two run together?"},
    {"pixel_short", "alternate columns", DRM_PMOLED_PATTERN_EVEN_COLUMNS, default_contrast,
     "Are the vertical lines thin and even, with no two run together?"},
    {"pixel_short", "checkerboard", DRM_PMOLED_PATTERN_EVEN_CHECKER, default_contrast,
     "Is the pattern regular, with no bright spot, line or cross?"},
    {"pixel_short", "other checkerboard", DRM_PMOLED_PATTERN_ODD_CHECKER, default_contrast,
     "Is the pattern regular, with no bright spot, line or cross?"},
    {"darker_pixel", "all lit", DRM_PMOLED_PATTERN_LIT, default_contrast,
     "Is each pixel as bright as its neighbours, with no dim or dead one?"},
    {"wrong_display", "frame", DRM_PMOLED_PATTERN_BORDER, default_contrast,
     "Is there a thin frame on all four edges, a solid triangle at the top left,\n"
     "and nothing else?"},
    {"non_uniform", "all lit, dimly", DRM_PMOLED_PATTERN_LIT, low_contrast,
     "Is the brightness even, with no band, patch or ghost of an old picture?"},
};

std::vector<Check> software_checks(const drm_pmoled_info& info, const SelfTest& test) {
    const bool silent = test.ack == Result::Failed;
    const std::string unreadable = info.bus != DRM_PMOLED_BUS_I2C ? "SPI is write-only"
                                   : silent                       ? "the chip does not answer"
                                            : "the board or the adapter does not answer reads";
    const auto check = [](const char* name, Result result, const std::string& if_unchecked,
                          const std::string& if_failed) {
        return Check{name, result,
                     result == Result::Passed   ? ""
                     : result == Result::Failed ? if_failed
                                                : if_unchecked};
    };
    const bool never_reads_ram =
        info.bus == DRM_PMOLED_BUS_I2C && !(info.caps & DRM_PMOLED_CAP_READ_RAM);
    const std::string bad_bits =
        !test.bad_bits
            ? "it could not be written and read"
            : std::to_string(test.bad_bits) + (test.bad_bits == 1 ? " bad bit" : " bad bits") +
                  ", the first at RAM column " + std::to_string(test.bad_column) + ", row " +
                  std::to_string(test.bad_row);
    return {
        check("acknowledge", test.ack, unreadable, "check the wiring, the supply and the address"),
        check("status", test.status, unreadable,
              "the status bit does not follow display on and off"),
        check("ram", test.ram,
              never_reads_ram
                  ? std::string("the ") + info.controller + "'s RAM cannot be read over I2C"
                  : unreadable,
              bad_bits),
    };
}

/// Shows a step and asks about it; empty if the person quits.
std::optional<Result> look_at(DriverPanel& panel, const Step& step) {
    panel.show_pattern(step.pattern, step.contrast == default_contrast
                                         ? panel.info().default_contrast
                                         : step.contrast);
    const auto answer = TerminalDialogue().ask(
        "\n" + std::to_string(&step - steps + 1) + "/" + std::to_string(std::size(steps)) + " " +
            with_spaces(step.check) + " (pattern: " + step.name + ")\n" + step.question,
        {{"yes"}, {"no"}, {"skip"}});
    if (!answer)
        return {};
    return *answer == 0 ? Result::Passed : *answer == 1 ? Result::Failed : Result::NotChecked;
}

/// A check passes only if every one of its patterns was looked at and found good. There is an
/// answer for each of the first steps.
std::vector<Check> visual_checks(std::span<const Result> answers) {
    std::vector<Check> checks;
    for (size_t i = 0; i < std::size(steps); i++) {
        const Step& step = steps[i];
        if (checks.empty() || checks.back().name != step.check)
            checks.push_back({std::string(step.check), Result::Passed, ""});
        const bool answered = i < answers.size();
        const Result seen = answered ? answers[i] : Result::NotChecked;
        Check& check = checks.back();
        if (seen == Result::Failed) {
            const std::string before =
                check.result == Result::Failed ? check.detail + ", " : "pattern: ";
            check = {check.name, Result::Failed, before + step.name};
        } else if (seen == Result::NotChecked && check.result == Result::Passed) {
            check = {check.name, Result::NotChecked, answered ? "skipped" : "not looked at"};
        }
    }
    return checks;
}

bool has_result(std::span<const Check> checks, Result result) {
    return std::any_of(checks.begin(), checks.end(),
                       [&](const Check& check) { return check.result == result; });
}

std::string time_now() {
    const std::time_t now = std::time(nullptr);
    char text[32];
    std::strftime(text, sizeof(text), "%FT%TZ", std::gmtime(&now));
    return text;
}

std::string verdict_of(const Report& report, std::span<const Check> visual) {
    if (has_result(report.checks, Result::Failed) || !report.test.bytes_per_second || report.errors)
        return "failed";
    if (report.interruption || (report.guided && has_result(visual, Result::NotChecked)))
        return "incomplete";
    // A dead chip may acknowledge, so that alone is no pass.
    return report.guided || report.test.status == Result::Passed ? "passed" : "not checked";
}

} // namespace

std::string with_spaces(std::string_view name) {
    std::string text(name);
    std::replace(text.begin(), text.end(), '_', ' ');
    return text;
}

Report test_panel(DriverPanel& panel, bool guided) {
    Report report;
    report.time = time_now();
    report.guided = guided;
    const uint64_t errors_before = panel.statistics().errors;
    const auto count_errors = [&] { report.errors = panel.statistics().errors - errors_before; };
    report.test = panel.selftest();

    // From here on there are findings, which must be reported however the test ends.
    TerminalDialogue::quit_on_signals();
    std::vector<Result> answers;
    try {
        if (guided && report.test.ack != Result::Failed) {
            for (const Step& step : steps) {
                count_errors();
                const std::optional<Result> answer = look_at(panel, step);
                if (!answer)
                    break;
                answers.push_back(*answer);
            }
            panel.show_pattern(DRM_PMOLED_PATTERN_NONE, 0);
        }
        count_errors();
    } catch (const Error&) {
        report.interruption = std::current_exception();
    }

    const std::vector<Check> visual = visual_checks(answers);
    report.checks = software_checks(panel.info(), report.test);
    report.checks.insert(report.checks.end(), visual.begin(), visual.end());
    report.verdict = verdict_of(report, visual);
    return report;
}

} // namespace pmoled::selftest
