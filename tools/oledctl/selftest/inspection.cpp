// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/selftest/inspection.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/parse.hpp"

#include <algorithm>
#include <cstdio>
#include <random>

namespace pmoled::selftest {
namespace {

/// One pattern to look at. "Yes" always means that the panel is good.
struct Step {
    std::string_view check;
    const char* title;
    const char* pattern;
    const char* question;
};

constexpr Step steps[] = {
    {"no_display", "all lit", "lit", "Does the panel light up?"},
    {"missing_line", "all lit", "lit",
     "Is every row and column lit, with no dark line, at the edges either?"},
    {"pixel_short", "all dark", "dark", "Is it all dark, with no lit pixel or line?"},
    {"pixel_short", "alternate rows", "rows",
     "Are the horizontal lines thin and even, with no two run together?"},
    {"pixel_short", "alternate columns", "columns",
     "Are the vertical lines thin and even, with no two run together?"},
    {"pixel_short", "checkerboard", "checkerboard",
     "Is the pattern regular, with no bright spot, line or cross?"},
    {"pixel_short", "other checkerboard", "other-checkerboard",
     "Is the pattern regular, with no bright spot, line or cross?"},
    {"darker_pixel", "all lit", "lit",
     "Is each pixel as bright as its neighbours, with no dim or dead one?"},
    {"wrong_display", "frame", "frame",
     "Is there a thin frame on all four edges, a solid triangle at the top left,\n"
     "and nothing else?"},
    {"non_uniform", "all lit, dimly", "dim",
     "Is the brightness even, with no band, patch or ghost of an old picture?"},
    {"cosmetic", "switched off", "off",
     "Are the glass and its cable free of cracks, chips, scratches, bubbles, dirt\n"
     "and bare copper?"},
};

/// The person at a panel that shows a pattern. If they leave, the panel is switched off.
class Inspector : public TerminalDialogue {
public:
    Inspector(DriverPanel& panel, Report& report) : panel_(panel), report_(report) {}

    void show(const Pattern& pattern) {
        report_.count_errors(panel_);
        pattern.show_on(panel_);
        shown_ = pattern;
    }

    /// Sends one more picture, which fails if a wire came loose during the last question.
    void finish() {
        if (shown_)
            show(Pattern::named("dark", panel_));
    }

protected:
    void await_answer(const std::string& prompt) override {
        if (!shown_ || shown_->kind == DRM_PMOLED_PATTERN_OFF ||
            wait_for_input(longest_fixed_picture))
            return;
        Pattern::named("off", panel_).show_on(panel_);
        {
            // The key is not taken for an answer, as the person cannot have seen the pattern.
            const SingleKeys keys;
            say("\nThe panel is off, so that the pattern does not burn in. Press a key.");
            while (!wait_for_input(longest_fixed_picture)) {
            }
        }
        shown_->show_on(panel_);
        std::fputs(prompt.c_str(), stderr);
    }

private:
    DriverPanel& panel_;
    Report& report_;
    std::optional<Pattern> shown_;
};

/// Returns false if the person quits. A slip of the finger gets a second try, with other digits.
bool ask_digits(Inspector& inspector, const DriverPanel& panel, Check& check) {
    std::random_device random;
    for (int tries = 0; tries < 2; tries++) {
        const std::string digits =
            std::to_string(std::uniform_int_distribution(1000, 9999)(random));
        inspector.show(Pattern::of_digits(digits, panel));
        inspector.say(tries ? "Those were not the digits. Type these new ones."
                            : "\nWhich four digits does the panel show?");
        auto typed = inspector.ask_text("DIGITS/none");
        if (!typed)
            return false;
        std::erase(*typed, ' ');
        const bool right = *typed == digits;
        check = {check.name, right ? Result::Passed : Result::Failed,
                 right ? "" : "the panel was sent " + digits + ", and the answer was " + *typed};
        if (right || match_answer(*typed, {"none"}))
            break;
    }
    return true;
}

/// A check passes only once every one of its patterns was looked at and found good.
void record_answer(Check& check, const Step& step, Result seen, bool is_last_of_check) {
    if (seen == Result::Failed) {
        check.detail = (check.result == Result::Failed ? check.detail + ", " : "pattern: ");
        check.detail += step.title;
        check.result = Result::Failed;
    } else if (check.result != Result::Failed && seen == Result::NotChecked) {
        check.detail = "skipped";
    } else if (check.result != Result::Failed && check.detail != "skipped" && is_last_of_check) {
        check = {check.name, Result::Passed, ""};
    }
}

/// A unit that is dark has failed, and no further question about it can be answered.
bool is_decided(const Plan& plan, const Report& report) {
    return (plan.batch && !report.cause(plan).empty()) ||
           std::ranges::any_of(report.checks, [](const Check& check) {
               return check.result == Result::Failed &&
                      (check.name == "acknowledge" || check.name == "digits" ||
                       check.name == "no_display");
           });
}

/// Returns false if the person quits.
bool ask_about_patterns(Inspector& inspector, const DriverPanel& panel, const Plan& plan,
                        Report& report) {
    std::vector<Step> asked(std::begin(steps), std::end(steps));
    std::erase_if(asked, [&](const Step& step) { return !plan.needs(step.check); });
    for (size_t i = 0; i < asked.size() && !is_decided(plan, report); i++) {
        const Step& step = asked[i];
        inspector.show(Pattern::named(step.pattern, panel));
        const auto answer = inspector.ask(
            "\n" + std::to_string(i + 1) + "/" + std::to_string(asked.size()) + " " +
                with_spaces(step.check) + " (pattern: " + step.title + ")\n" + step.question,
            {{"yes"}, {"no"}, {"skip"}});
        if (!answer)
            return false;
        constexpr Result meanings[] = {Result::Passed, Result::Failed, Result::NotChecked};
        record_answer(report.check(step.check), step, meanings[*answer],
                      i + 1 == asked.size() || asked[i + 1].check != step.check);
    }
    return true;
}

/// Returns false if the person quits.
bool ask_for_readings(Inspector& inspector, const Plan& plan, Report& report) {
    for (const auto& [name, pattern] : plan.measurements) {
        if (is_decided(plan, report))
            break;
        inspector.show(pattern);
        inspector.say("\nWhat does the meter read? (pattern: " + name + ")");
        const auto reading = inspector.ask_text("READING");
        if (!reading)
            return false;
        report.readings.emplace_back(name, *reading);
    }
    return true;
}

} // namespace

std::vector<std::string> pattern_checks() {
    std::vector<std::string> names;
    for (const Step& step : steps)
        if (step.check != "cosmetic" && (names.empty() || names.back() != step.check))
            names.emplace_back(step.check);
    return names;
}

void inspect(DriverPanel& panel, const Plan& plan, Report& report) {
    Inspector inspector(panel, report);
    if (plan.needs("digits") && !is_decided(plan, report))
        report.quit = !ask_digits(inspector, panel, report.check("digits"));
    report.quit = report.quit || !ask_about_patterns(inspector, panel, plan, report) ||
                  !ask_for_readings(inspector, plan, report);
    inspector.finish();
}

} // namespace pmoled::selftest
