// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/selftest/checks.hpp"
#include "oledctl/system/line_file.hpp"

#include <csignal>
#include <cstdio>

namespace pmoled {
namespace {

using selftest::Check;
using selftest::Report;
using selftest::Result;

std::string name_of(Result result) {
    return word_for(static_cast<uint32_t>(result), {"not checked", "passed", "failed"});
}

Json to_json(const DriverPanel& panel, const Report& report) {
    const auto& test = report.test;
    Json checks = Json::object({});
    for (const Check& check : report.checks) {
        Json entry = Json::object(
            {{"result", name_of(check.result)}, {"detail", Json::optional(check.detail)}});
        if (check.name == "status" && check.result != Result::NotChecked)
            entry.set("status_byte", test.status_byte);
        if (check.name == "ram" && check.result != Result::NotChecked)
            entry.set("bad_bits", test.bad_bits);
        if (check.name == "ram" && test.bad_bits) {
            entry.set("first_bad_column", test.bad_column);
            entry.set("first_bad_row", test.bad_row);
        }
        checks.set(check.name.c_str(), entry);
    }
    return Json::object({
        {"result", report.verdict},
        {"mode", report.guided ? "guided" : "auto"},
        {"time", report.time},
        {"serial", Json::optional(report.serial)},
        {"version", PMOLED_VERSION},
        {"name", panel.name()},
        {"device", panel.info().device},
        {"panel", panel.info().panel},
        {"controller", panel.info().controller},
        {"bus", bus_name(panel.info())},
        {"checks", checks},
        {"bytes_per_second", test.bytes_per_second ? Json(test.bytes_per_second) : Json()},
        {"errors", report.errors},
    });
}

void print_text(const DriverPanel& panel, const Report& report) {
    const auto& info = panel.info();
    std::vector<std::vector<std::string>> rows{
        {"panel:", std::string(info.panel) + " at " + info.device}, {"time:", report.time}};
    if (!report.serial.empty())
        rows.push_back({"serial:", report.serial});
    for (const Check& check : report.checks)
        rows.push_back(
            {selftest::with_spaces(check.name) + ":",
             name_of(check.result) + (check.detail.empty() ? "" : " (" + check.detail + ")")});
    const uint32_t rate = report.test.bytes_per_second;
    rows.push_back({"throughput:", rate ? std::to_string(rate) + " bytes/s"
                                        : "none: the picture could not be sent"});
    if (report.errors)
        rows.push_back({"errors:", std::to_string(report.errors) +
                                       " (transfers failed; check the wiring and the supply)"});
    rows.push_back({"result:", report.verdict});
    print_table(rows);
}

/// Prints the report, and appends it to the file if there is one.
void deliver(const DriverPanel& panel, const Report& report, bool as_json,
             const std::optional<LineFile>& file) {
    const Json json = to_json(panel, report);
    if (report.guided)
        TerminalDialogue().say("");
    if (as_json)
        json.print();
    else
        print_text(panel, report);
    if (file)
        file->append(json.line());
    if (std::fflush(stdout) != 0 || std::ferror(stdout))
        throw_os_error("cannot write the output");
}

Exit run_selftest(const Args& args) {
    DriverPanel panel = args.panel();
    // Opened first, so that nobody answers ten questions for a report that cannot be kept.
    std::optional<LineFile> file;
    if (const auto path = args.value("report"))
        file.emplace(*path, "the report");
    // A closed pipe or a limit on the file's size is then an error, and does not end the test.
    for (const int signal : {SIGPIPE, SIGXFSZ})
        std::signal(signal, SIG_IGN);

    Report report = selftest::test_panel(panel, !args.has("auto"));
    report.serial = args.value("serial").value_or("");
    const bool failed = report.verdict == "failed";
    try {
        deliver(panel, report, args.has("json"), file);
        TerminalDialogue::end_if_signalled();
        if (report.interruption)
            std::rethrow_exception(report.interruption);
    } catch (const Error& error) {
        // A station sorts units by the exit status, so no other trouble may hide a failure.
        if (failed)
            throw TestFailedError(error.what(), error.hint());
        throw;
    }

    if (report.verdict == "incomplete")
        throw Error("the test is incomplete",
                    "Answer every question, or use --auto, which asks none.");
    if (report.verdict == "not checked")
        throw Error("nothing can be read from the chip, so the panel has not been tested",
                    "Leave out --auto, and look at the test patterns.");
    return failed ? Exit::TestFailed : Exit::Ok;
}

} // namespace

const Command selftest_command{
    .name = "selftest",
    .summary = "test the panel, by eye or automatically",
    .description =
        "Check what software can, then show test patterns and ask about each. What the\n"
        "bus cannot reveal is 'not checked'. Picture and settings come back afterwards,\n"
        "even if the test is killed. The exit status is 0 only for a pass. It is 3 if a\n"
        "check or a transfer failed, and 1 if a question was left unanswered or --auto\n"
        "could read nothing from the chip, as on SPI.\n",
    .examples = "oledctl selftest\n"
                "oledctl selftest --auto --json\n"
                "oledctl selftest --serial A1042 --report line3.jsonl\n",
    .options =
        {
            {"auto", 'a', nullptr, "ask nothing; check only what software can"},
            json_option,
            {"report", 0, "FILE", "also append the report here, as a line of JSON"},
            {"serial", 0, "TEXT", "the unit's serial number, for the report"},
        },
    .run = run_selftest,
};

} // namespace pmoled
