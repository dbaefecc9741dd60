// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/questions.hpp"

#include "oledctl/cli/ask.hpp"

#include <cstdio>

namespace pmoled {
namespace {

std::string answer_to(const std::string& question, const std::vector<Answer>& answers) {
    std::fflush(stdout);
    const auto index = TerminalDialogue().ask(question, answers);
    if (!index)
        throw Error("stopped, and nothing was changed");
    return answers[*index].word;
}

} // namespace

bool ask_to_keep_parameters(const std::vector<Parameter>& parameters) {
    std::string question = "The panel that this replaces was also set up with:\n ";
    for (const Parameter& given : parameters)
        question += " " + given.text();
    return answer_to(question + "\nKeep that?", {{"yes", "add it to what you gave now", true},
                                                 {"no", "use only what you gave now"}}) == "yes";
}

PanelUse ask_panel_use() {
    const std::string answer =
        answer_to("What is the screen to show?",
                  {{"status", "this machine's address and load, from boot"},
                   {"programs", "only what my programs draw"},
                   {"console", "the text console, in a small font"},
                   {"default", "no change: at first, the console if no monitor has it", true}});
    if (answer == "default")
        return {};
    return {answer == "console" ? ConsoleChoice::On : ConsoleChoice::Off, answer == "status"};
}

bool ask_to_keep_service(const BusUser& user) {
    return answer_to(user.notice + "\nKeep " + user.service->name() + " working?",
                     {{"yes", "it draws on this panel: lend it the panel"},
                      {"no", "leave it as it is; other devices on the bus are not affected",
                       true}}) == "yes";
}

} // namespace pmoled
