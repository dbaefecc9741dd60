// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/selftest/checks.hpp"
#include "oledctl/selftest/yield.hpp"
#include "oledctl/system/line_file.hpp"

#include <csignal>
#include <cstdio>
#include <thread>

namespace pmoled {
namespace {

/// A panel, and what is done with each unit that is plugged in as that panel.
struct TestStation {
    explicit TestStation(const Args& args)
        : panel(args.panel()), plan(selftest::Plan::from(args, panel)), as_json(args.has("json")) {
        // Opened first, so that nobody answers ten questions for a report that cannot be kept.
        if (const auto path = args.value("report"))
            file.emplace(*path, "the report");
    }

    DriverPanel panel;
    selftest::Plan plan;
    bool as_json;
    std::optional<LineFile> file;
};

void flush_results() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout))
        throw_os_error("cannot write the output");
}

/// Prints the report, and appends it to the file if there is one.
void deliver(const TestStation& station, const selftest::Report& report) {
    const auto& [panel, plan, as_json, file] = station;
    const Json json = report.to_json(panel, plan);
    if (plan.asks_questions())
        TerminalDialogue().say("");
    if (plan.batch)
        std::puts((as_json ? json.line() : report.brief(plan)).c_str());
    else if (as_json)
        json.print();
    else
        report.print_text(panel, plan);
    if (file)
        file->append(json.line());
    flush_results();
}

/// A station sorts units by the exit status, so no other trouble may hide a failure.
[[noreturn]] void rethrow_trouble(const std::exception_ptr& trouble, bool failed) {
    try {
        std::rethrow_exception(trouble);
    } catch (const Error& error) {
        if (failed)
            throw TestFailedError(error.what(), error.hint());
        throw;
    }
}

Exit test_one_unit(TestStation& station, const std::string& serial) {
    const selftest::Report report = selftest::test_unit(station.panel, station.plan, serial);
    const std::string verdict = report.verdict(station.plan);
    std::exception_ptr trouble = report.interruption;
    try {
        deliver(station, report);
    } catch (const Error&) {
        trouble = std::current_exception();
    }
    TerminalDialogue::end_if_signalled();
    if (trouble)
        rethrow_trouble(trouble, verdict == "failed");

    if (verdict == "incomplete")
        throw Error("the test is incomplete",
                    "Answer every question, or use --auto, which asks none.");
    if (verdict == "not checked")
        throw Error("nothing can be read from the chip, so the panel has not been tested",
                    "Leave out --auto, and look at the test patterns; or add --digits.");
    return verdict == "failed" ? Exit::TestFailed : Exit::Ok;
}

/// Switches the panel off, and waits for the next unit's serial number. Empty at the batch's end.
std::optional<std::string> next_serial(DriverPanel& panel) {
    selftest::Pattern::named("off", panel).show_on(panel);
    TerminalDialogue dialogue;
    dialogue.say("\nPlug in the next unit, and then scan or type its serial number.");
    for (int tries = 0; tries < 10; tries++) {
        auto serial = dialogue.ask_text("SERIAL");
        // One answer too many must not become a unit.
        if (!serial || !match_answer(*serial, {"yes", "no", "skip"}))
            return serial;
        dialogue.say("That is an answer, not a serial number.");
    }
    throw Error("the input has only answers where a serial number is due");
}

Exit test_batch(TestStation& station) {
    TerminalDialogue::quit_on_signals();
    selftest::Yield yield;
    std::exception_ptr trouble;
    try {
        while (const auto serial = next_serial(station.panel)) {
            const auto report = selftest::test_unit(station.panel, station.plan, *serial);
            yield.add(*serial, report.verdict(station.plan), report.cause(station.plan));
            deliver(station, report);
            trouble = report.interruption;
            if (trouble || report.quit)
                break;
        }
    } catch (const Error&) {
        trouble = std::current_exception();
    }
    if (station.as_json)
        std::puts(yield.to_json().line().c_str());
    else
        yield.print_text();
    std::fflush(stdout);
    TerminalDialogue::end_if_signalled();
    if (trouble)
        rethrow_trouble(trouble, yield.failed());

    if (yield.failed())
        return Exit::TestFailed;
    if (yield.undecided() || !yield.units())
        throw Error(yield.units() ? "some units have neither passed nor failed"
                                  : "no unit was tested");
    return Exit::Ok;
}

Exit hold_pattern(const Args& args, const std::string& name) {
    for (const Option& option : selftest_command.options)
        if (const std::string other = option.name;
            args.has(other) && other != "pattern" && other != "time" && other != "contrast")
            throw UsageError("--" + other + " does not go with --pattern, which tests nothing");
    std::chrono::milliseconds time = longest_fixed_picture;
    if (const auto text = args.value("time"))
        time = std::chrono::milliseconds(parse_duration(*text, "--time", 1, 86'400'000));

    DriverPanel panel = args.panel();
    const selftest::Pattern pattern = selftest::pattern_from(args, name, panel);
    pattern.show_on(panel);
    // This starts the chip, which may just have been plugged in.
    if (!panel.selftest().bytes_per_second)
        throw TestFailedError(panel.name() + " does not answer",
                              "Check the wiring, the supply and the address.");
    std::printf("Showing %s for %s.\n", name.c_str(), format_duration(time.count()).c_str());
    flush_results();
    std::this_thread::sleep_for(time);
    return Exit::Ok;
}

Exit run_selftest(const Args& args) {
    // Ctrl-Z would leave a pattern lit for good.
    std::signal(SIGTSTP, SIG_IGN);
    if (const auto name = args.value("pattern"))
        return hold_pattern(args, *name);
    if (args.has("time"))
        throw UsageError("--time goes with --pattern");
    if (args.has("contrast") && !args.has("measure"))
        throw UsageError("--contrast goes with --pattern or --measure");
    if (args.has("batch") && args.has("serial"))
        throw UsageError("--batch asks for each serial number, so it takes no --serial");

    TestStation station(args);
    if (station.plan.batch || station.plan.asks_questions())
        TerminalDialogue::stay_in_foreground();
    // A closed pipe or a limit on the file's size is then an error, and does not end the test.
    for (const int signal : {SIGPIPE, SIGXFSZ})
        std::signal(signal, SIG_IGN);
    return station.plan.batch ? test_batch(station)
                              : test_one_unit(station, args.value("serial").value_or(""));
}

} // namespace

const Command selftest_command{
    .name = "selftest",
    .summary = "test a panel or a batch, by eye or automatically",
    .description =
        "Start the chip and check what software can, then show test patterns and ask\n"
        "about each. What the bus cannot reveal is 'not checked'. Picture and settings\n"
        "come back afterwards, even if the test is killed. The exit status is 0 only for\n"
        "a pass. It is 3 if a check or a transfer failed, and 1 if a question was left\n"
        "unanswered or --auto could read nothing from the chip, as on SPI.\n"
        "The CHECKS are acknowledge, status, identity, ram, digits, no_display,\n"
        "missing_line, pixel_short, darker_pixel, wrong_display, non_uniform, cosmetic.\n"
        "A PATTERN is lit, dim, dark, off, frame, rows, columns, checkerboard, one of\n"
        "the last three after 'other-', or a share of lit pixels such as 30%.\n",
    .examples = "oledctl selftest\n"
                "oledctl selftest --auto --json\n"
                "oledctl selftest --batch --digits --report line3.jsonl\n"
                "oledctl selftest --batch --require status,ram --status-byte 0x08\n"
                "oledctl selftest --pattern 50% --time 10s\n",
    .options =
        {
            {"auto", 'a', nullptr, "leave out the ten questions about patterns"},
            {"batch", 'b', nullptr, "test unit after unit, and end with the yield"},
            {"require", 0, "CHECKS", "these must pass, and are enough"},
            {"status-byte", 0, "BYTE", "require the status byte of a good unit"},
            {"digits", 0, nullptr, "ask for four digits that the panel shows"},
            {"cosmetic", 0, nullptr, "ask about damage and dirt, with the panel off"},
            {"measure", 0, "PATTERN", "show it, and ask for a meter's reading"},
            {"reading", 0, "NAME=VALUE", "put a reading from outside in the report"},
            json_option,
            {"report", 0, "FILE", "also append the report here, as a line of JSON"},
            {"serial", 0, "TEXT", "the unit's serial number, for the report"},
            {"pattern", 0, "PATTERN", "only hold this, for a camera or an ammeter"},
            {"time", 0, "TIME", "how long to hold it (default 30s)"},
            {"contrast", 0, "N", "for --pattern and --measure (default: the panel's)"},
        },
    .run = run_selftest,
};

} // namespace pmoled
