// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/saved/saved.hpp"
#include "oledctl/setup/editor.hpp"
#include "oledctl/setup/status_service.hpp"
#include "oledctl/system/lock.hpp"

namespace pmoled {

/// What the options of "oledctl setup" say about how to go about a job.
struct SetupOptions {
    /// Where the system is mounted; empty for the running one.
    std::string root;
    bool dry_run;
    /// Whether panels and services are also started and stopped.
    bool live;
    /// Whether a new panel takes the place of the one that was set up first.
    bool replace;
    /// The file to write, or empty.
    std::string file;
    /// Whether the only question is the one about earlier parameters.
    bool ask_less = false;

    /// Hold this from before reading what is to be changed.
    std::optional<Lock> lock() const {
        return dry_run ? std::nullopt : std::optional(Lock::on_setup(root));
    }
    StatusServices status_services() const { return {root, live}; }
    BootEditor::Saving saving(BootEditor::Saving how = BootEditor::Saving::WithBackups) const {
        return dry_run ? BootEditor::Saving::DryRun : how;
    }
};

/// What the panel is for. Unless the user says, it stays as it is.
struct PanelUse {
    std::optional<ConsoleChoice::Place> console;
    bool status = false;
};

} // namespace pmoled
