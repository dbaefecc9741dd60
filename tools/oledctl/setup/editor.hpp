// SPDX-License-Identifier: GPL-2.0-only
// Adds panels to a Raspberry Pi's boot configuration, and takes them out.
#pragma once

#include "oledctl/setup/request.hpp"

namespace pmoled {

/// Works on copies of the files, so that a refusal changes nothing. Each object makes one change.
class BootEditor {
public:
    explicit BootEditor(const BootConfig& config);

    /// Puts the panel in pmoled's block, and switches off any other line for its place. With
    /// `replace`, the block's first panel goes unless one is at that place. `file` is the one to
    /// have the block; if it is empty, the editor chooses.
    void add(const Request& request, bool replace, const std::string& file);
    /// Takes out the panel with this label, place or name, or that runs under this name on its bus.
    void remove(const std::string& name);
    /// Undoes all that add() did, to the byte.
    void restore();

    /// The configuration as it is once saved.
    BootConfig result() const { return config_.with(files_); }
    /// The file that had the block at first, or empty.
    std::string block_file() const;
    /// What the user has to be told, a sentence each.
    const std::vector<std::string>& notices() const { return notices_; }
    /// The panels that are no longer there, or have other settings now.
    const std::vector<PanelEntry>& dropped() const { return dropped_; }

    enum class Saving { DryRun, WithBackups, RemovingBackups };
    /// Writes the files that change, and prints how they do. Returns whether any does. No backup
    /// is removed unless every file was written.
    bool save(Saving how) const;

private:
    FileContent& file(const std::string& path);
    std::string choose_file(const std::string& wanted) const;
    void switch_off(const PanelEntry& entry, std::string_view mark);
    void write_block(const std::string& path, const std::vector<PanelEntry>& panels,
                     const PanelEntry& new_bus_settings);
    void check_added(const PanelEntry& entry);

    /// The files as they were read. In `config_`, the block has none of the user's lines.
    const std::vector<FileContent> originals_;
    const BootConfig config_;
    std::vector<FileContent> files_;
    std::vector<std::string> notices_;
    std::vector<PanelEntry> dropped_;
};

} // namespace pmoled
