// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/ask.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/testcard.hpp"
#include "oledctl/lend/own_loan.hpp"
#include "oledctl/tune/controls.hpp"
#include "oledctl/tune/keep.hpp"
#include "oledctl/tune/lent_port.hpp"

#include <cstdio>

namespace pmoled {
namespace {

/// All that tuning needs from the driver, which will not have the panel then.
struct TuningSubject {
    PanelDevice device;
    /// With the contrast that the panel has now.
    pmoled_config config;
    drm_pmoled_info info;
    Bitmap card;
};

TuningSubject subject_of(const Args& args) {
    DriverPanel panel = args.panel();
    if (geteuid() != 0)
        throw AccessError("only root may tune a panel", "Run this with sudo.");
    auto config = drive::running_config(panel.device());
    if (!config)
        throw Error("the driver that is loaded has other panels or settings than this program",
                    "Reboot, to load the one that is installed.");
    config->panel.contrast = panel.settings().contrast;
    // This refuses while a program is drawing, which would lose the panel.
    panel.claim();
    return {panel.device(), *config, panel.info(), draw_testcard(panel)};
}

void tune_lent_panel(const TuningSubject& subject, pmoled_config& config, tune::Names& named) {
    const auto port = tune::open_lent_port(subject.device, subject.info);
    tune::Tuner tuner(*port, config, subject.card);
    // It is printed after an error too, so that a loose wire does not lose the work.
    const auto print_result = [&] {
        const std::string parameters = drive::differences(config, drive::default_config(config));
        TerminalDialogue().say(parameters.empty() ? "\nThese are the panel's own settings."
                                                  : "\nThese differ from the panel's own:");
        std::puts(parameters.c_str());
        std::fflush(stdout);
    };
    try {
        if (TerminalDialogue::is_attended())
            tune::follow_keys(tuner);
        else
            tune::follow_lines(tuner, named);
    } catch (const Error&) {
        print_result();
        throw;
    }
    print_result();
    tuner.switch_off();
}

bool wants_to_keep(const TuningSubject& subject, const pmoled_config& tuned) {
    TerminalDialogue dialogue;
    const std::string changes = drive::differences(tuned, subject.config);
    if (changes.empty())
        return false;
    if (!tune::can_keep(subject.device)) {
        dialogue.say("To keep them, give them to 'oledctl setup' with the panel's other settings.");
        return false;
    }
    if (TerminalDialogue::is_attended() &&
        dialogue.ask("Keep " + changes + ", in config.txt?", {{"yes"}, {"no"}}) == 0)
        return true;
    dialogue.say("The panel is as it was. This keeps them:\n  sudo oledctl -d " +
                 subject.device.device + " tune --keep " + changes + " </dev/null");
    return false;
}

/// The parameters that were named, even with the value that they had, or have changed.
tune::Names chosen(tune::Names named, const pmoled_config& start, const pmoled_config& tuned) {
    for (const pmoled_property* property : drive::properties_of(tuned))
        if (drive::value_of(tuned, *property) != drive::value_of(start, *property))
            named.insert(property->parameter);
    return named;
}

Exit run_tune(const Args& args) {
    const TuningSubject subject = subject_of(args);
    tune::Names named;
    pmoled_config config = tune::with_parameters(subject.config, args.operands(), named);
    if (args.has("keep") && !tune::can_keep(subject.device))
        throw Error("--keep needs a line for " + subject.device.name() + " in config.txt",
                    "Tune without it, and give what that prints to 'oledctl setup'.");

    TerminalDialogue::stay_in_foreground();
    TerminalDialogue::quit_on_signals();
    const auto tidy_up = [&] {
        const auto port = tune::open_lent_port(subject.device, subject.info);
        tune::switch_off_abandoned(*port, subject.config.panel);
    };
    const Exit loan = during_loan(
        subject.device, [&] { tune_lent_panel(subject, config, named); }, tidy_up);
    TerminalDialogue::end_if_signalled();
    if (loan == Exit::Ok && (args.has("keep") || wants_to_keep(subject, config)))
        tune::keep(subject.device, config, chosen(named, subject.config, config));
    TerminalDialogue::end_if_signalled();
    return loan;
}

} // namespace

const Command tune_command{
    .name = "tune",
    .operands = "[NAME=VALUE]...",
    .summary = "try a panel's clock, voltages and offsets, live",
    .description = "Show a test card, and change contrast, clock, precharge, vcomh, pump,\n"
                   "col_offset, com_offset, com_layout, mirror_x, mirror_y and what else the chip\n"
                   "has, with no reboot. In a terminal, use the arrow keys. From a pipe, give\n"
                   "NAME=VALUE lines. At the end, print the parameters and offer to keep them.\n"
                   "The driver gets the panel back however this ends. Needs root.\n",
    .examples = "sudo oledctl tune\n"
                "sudo oledctl tune contrast=0 precharge=0x11 vcomh=0\n"
                "echo clock=0xf0 | sudo oledctl tune --keep\n",
    .options = {{"keep", 0, nullptr, "put the result in config.txt without asking"}},
    .max_operands = any_number,
    .run = run_tune,
};

} // namespace pmoled
