// SPDX-License-Identifier: GPL-2.0-only
#include "common/tree_node.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/doctor/diagnosis.hpp"
#include "oledctl/system/variables.hpp"

#include <sys/utsname.h>

namespace pmoled {
namespace {

constexpr size_t logged_lines_shown = 12;

std::string link_name(const Finding& finding) {
    return word_for(static_cast<uint32_t>(finding.link),
                    {"overlay", "kernel", "module", "node", "probe", "rival", "bus", "permissions",
                     "master", "console", "power", "saved", "next-kernel"});
}

std::string verdict_name(const Finding& finding) {
    return word_for(static_cast<uint32_t>(finding.verdict),
                    {"ok", "note", "not checked", "problem"});
}

/// What a bug report says of the machine; empty where it is not known.
struct MachineFacts {
    std::string kernel;
    std::string board = TreeNode::top().text("model");
    std::string system = variable_in("/etc/os-release", "PRETTY_NAME");

    MachineFacts() {
        utsname names{};
        uname(&names);
        kernel = std::string(names.release) + " " + names.machine;
    }
};

std::vector<std::string> end_of_log(const Diagnosis& diagnosis) {
    const auto& log = diagnosis.log();
    return {log.end() - std::min(log.size(), logged_lines_shown), log.end()};
}

Json finding_json(const Finding& finding) {
    return Json::object({
        {"check", link_name(finding)},
        {"result", verdict_name(finding)},
        {"device", Json::optional(finding.device)},
        {"detail", finding.detail},
        {"advice", Json::optional(finding.advice)},
        {"command", Json::optional(finding.command)},
    });
}

void print_diagnosis_json(const Diagnosis& diagnosis) {
    const MachineFacts machine;
    const Finding* problem = diagnosis.first_problem();
    Json checks = Json::array(), log = Json::array();
    for (const Finding& finding : diagnosis.findings())
        checks.push(finding_json(finding));
    for (const std::string& line : end_of_log(diagnosis))
        log.push(line);
    Json::object({
                     {"ok", problem == nullptr},
                     {"first_problem", problem ? finding_json(*problem) : Json()},
                     {"version", PMOLED_VERSION},
                     {"kernel", machine.kernel},
                     {"board", Json::optional(machine.board)},
                     {"system", Json::optional(machine.system)},
                     {"checks", checks},
                     {"log", diagnosis.may_read_log() ? log : Json()},
                 })
        .print();
}

/// Prints a line, if there is one. Parts of it come from files, and must not steer the terminal.
void print_safely(int indent, std::string text) {
    for (char& letter : text)
        if (static_cast<unsigned char>(letter) < ' ')
            letter = ' ';
    if (!text.empty())
        std::printf("%*s%s\n", indent, "", text.c_str());
}

void print_diagnosis(const Diagnosis& diagnosis) {
    const MachineFacts machine;
    const Finding* problem = diagnosis.first_problem();
    std::printf("oledctl %s, %zu-bit, on Linux %s\n", PMOLED_VERSION, 8 * sizeof(void*),
                machine.kernel.c_str());
    print_safely(0, machine.system);
    print_safely(0, machine.board);
    if (!diagnosis.may_read_log())
        std::puts("For a bug report, run this with sudo: that adds the kernel's messages.");
    for (const std::string& line : end_of_log(diagnosis))
        print_safely(0, "log: " + line);

    const auto detail_of = [](const Finding& finding) {
        return (finding.device.empty() ? "" : finding.device + ": ") + finding.detail;
    };
    constexpr int column = 13;
    std::puts("");
    for (const Finding& finding : diagnosis.findings()) {
        std::printf("%-*s%-*s", column,
                    finding.verdict == Verdict::Problem ? "PROBLEM" : verdict_name(finding).c_str(),
                    column, link_name(finding).c_str());
        print_safely(0, detail_of(finding));
        // A later problem is often only the first one's consequence.
        if (finding.verdict != Verdict::Problem) {
            print_safely(2 * column, finding.advice);
            print_safely(2 * column + 2, finding.command);
        }
    }

    std::puts("");
    if (!problem) {
        std::puts("No problem found. If the picture is dark or wrong all the same, the chip may\n"
                  "not be the one named: see troubleshooting.md in the manual.");
        return;
    }
    print_safely(0, "First problem (" + link_name(*problem) + "): " + detail_of(*problem));
    print_safely(0, problem->advice);
    print_safely(2, problem->command);
}

Exit run_doctor(const Args& args) {
    const Diagnosis diagnosis(args.panel_name());
    (args.has("json") ? print_diagnosis_json : print_diagnosis)(diagnosis);
    return diagnosis.first_problem() ? Exit::TestFailed : Exit::Ok;
}

} // namespace

const Command doctor_command{
    .name = "doctor",
    .operands = "",
    .summary = "find out why a panel is dark",
    .description =
        "Check each link from config.txt to a lit panel, and name the first broken one\n"
        "with the command that mends it. Nothing is changed. With sudo it sees more, and\n"
        "prints what a bug report needs. The exit status is 3 if there is a problem.\n",
    .examples = "oledctl doctor\n"
                "sudo oledctl doctor --json | jq .first_problem\n",
    .options = {json_option},
    .min_operands = 0,
    .max_operands = 0,
    .run = run_doctor,
};

} // namespace pmoled
