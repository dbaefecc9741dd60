// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/add_panel.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/setup/old_programs.hpp"
#include "oledctl/setup/overlay_files.hpp"
#include "oledctl/setup/panel_settings.hpp"
#include "oledctl/setup/questions.hpp"
#include "oledctl/setup/start.hpp"

#include <cstdio>

namespace pmoled {
namespace {

/// All that the user has a say in.
struct Decisions {
    bool keep_parameters = false;
    PanelUse use;
    OldPrograms old_programs = {};
};

Request fitted(Request request, const BootConfig& config, bool replace, bool keep_parameters) {
    request.fit_to_pi(config);
    if (keep_parameters)
        for (const Parameter& earlier : request.omitted_parameters(config, replace))
            request.entry.set(earlier);
    return request;
}

/// Changes nothing. A request that would be refused is refused before any needless question.
Decisions decide(const SetupOptions& options, const BootConfig& config, const Request& typed,
                 const PanelUse& use) {
    const bool attended = TerminalDialogue::is_attended() &&
                          (options.dry_run || access(config.directory.c_str(), W_OK) == 0);
    Decisions decided{.use = use};
    Request request = fitted(typed, config, options.replace, false);
    if (const auto omitted = request.omitted_parameters(config, options.replace);
        attended && !omitted.empty())
        decided.keep_parameters = ask_to_keep_parameters(omitted);
    request = fitted(typed, config, options.replace, decided.keep_parameters);
    check_settings_file(request.entry, use, options.root);
    decided.old_programs = OldPrograms::find(request.entry, options);
    if (!attended || options.dry_run || options.ask_less)
        return decided;

    BootEditor(config).add(request, options.replace, options.file);
    if (!use.console && !use.status && !request.entry.name().empty())
        decided.use = ask_panel_use();
    if (options.live)
        decided.old_programs.offer_to_keep();
    return decided;
}

/// The panels that pmoled drives at a boot with this configuration.
std::vector<PanelEntry> panels_at_boot(const BootConfig& config) {
    std::vector<PanelEntry> panels = PanelEntry::all_in(config);
    std::erase_if(panels, [&](const PanelEntry& panel) {
        return panel.is_stock() || config.lines[panel.lines[0]].applies == Applies::No;
    });
    return panels;
}

/// Each panel that had a status screen keeps it, and one that takes another's place gets that
/// one's. Returns the unit to start once the new panel is lit, if any.
std::string arrange_status_screens(const StatusServices& services, const BootEditor& editor,
                                   const PanelEntry& added, bool asked) {
    for (const PanelEntry& old : editor.dropped()) {
        asked |= services.disable(old);
        services.hand_over_options(old, added);
    }
    const std::vector<PanelEntry> panels = panels_at_boot(editor.result());
    if (panels.size() > 1)
        services.keep_on(panels[0], panels);
    return asked ? services.enable(added, panels) : "";
}

} // namespace

void write_boot_files(const SetupOptions& options, const BootConfig& config,
                      const BootEditor& editor, const RetailBoard* board) {
    // The overlays come first, so that no line ever names one that is not there.
    if (options.dry_run)
        boot_overlays(config);
    else
        copy_overlays(config);
    if (!editor.save(options.saving()))
        std::printf("%s already has these lines.\n", editor.block_file().c_str());
    std::fflush(stdout);
    for (const std::string& notice : editor.notices())
        warn(notice);
    if (!config.model.empty() && !config.model.starts_with("Raspberry Pi"))
        warn("this " + config.model +
             " may not read config.txt; --source writes an overlay for it");
    if (board && *board->note)
        std::printf("%s: %s\n", board->title, board->note);
}

void add_panel(const SetupOptions& options, const BootConfig& config, const Request& request,
               const PanelUse& use, ShowTestCard show_test_card) {
    const Decisions decided = decide(options, config, request, use);

    // An editor or another command may have changed the files by now.
    const auto lock = options.lock();
    const BootConfig current = config.with({});
    const Request wanted = fitted(request, current, options.replace, decided.keep_parameters);
    const PanelEntry& panel = wanted.entry;
    BootEditor editor(current);
    editor.add(wanted, options.replace, options.file);
    write_boot_files(options, current, editor, wanted.board);
    decided.old_programs.advise();
    if (options.dry_run)
        return;

    arrange_saved_settings(panel, editor.dropped(), decided.use, options.root);
    PausedUnits paused;
    decided.old_programs.keep(paused);
    const StatusServices services = options.status_services();
    const std::string unit = arrange_status_screens(services, editor, panel, decided.use.status);
    if (options.live)
        for (const PanelEntry& old : editor.dropped())
            stop_panel(old);
    if (!options.live || !light_now(editor.result(), panel, show_test_card))
        std::puts("Reboot, then try: oledctl testcard");
    else if (!unit.empty())
        services.start(unit);
    if (!decided.use.console && unit.empty())
        std::puts("With no monitor, the text console appears on the panel too. To keep it off, or\n"
                  "to show this machine's address, see --console and --status of oledctl setup.");
}

} // namespace pmoled
