// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/editor.hpp"

#include "common/file.hpp"
#include "oledctl/setup/block.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/running.hpp"
#include "oledctl/setup/users_lines.hpp"
#include "oledctl/setup/wiring.hpp"

#include <algorithm>
#include <cstdio>
#include <map>

namespace pmoled {
namespace {

/// Stands before a line that a panel in the block took the place of, until pmoled is removed.
constexpr std::string_view replaced_mark = "# replaced by pmoled: ";

/// Systems that generate config.txt include one of these for their user's lines.
constexpr std::string_view user_config_files[] = {"userconfig.txt", "usercfg.txt"};

/// Whether the file is read at every boot: the block's [all] would end a filter above it.
bool always_included(const BootConfig& config, const std::string& path) {
    const std::string name = path.substr(config.directory.size() + 1);
    return name == "config.txt" ||
           std::any_of(config.lines.begin(), config.lines.end(), [&](const ConfigLine& line) {
               return line.text.starts_with("include ") && line.text.ends_with(name) &&
                      line.filters.empty();
           });
}

/// Each line of `text` that `other` lacks, after `sign`, as a diff shows it.
std::string lines_lacking_in(std::string other, std::string text, char sign) {
    std::erase(other, '\r');
    std::erase(text, '\r');
    std::map<std::string, int> unmatched;
    for (const std::string& line : lines_of(other))
        unmatched[line]++;
    std::string lacking;
    for (const std::string& line : lines_of(text))
        if (--unmatched[line] < 0)
            lacking += std::string("  ") + sign + " " + line + "\n";
    return lacking;
}

/// The backup of a link lies beside the file that it leads to.
std::string backup_of(const std::string& path) {
    return (real_path(path).empty() ? path : real_path(path)) + ".pmoled-backup";
}

/// Whether the file is empty although its backup has lines of the user's, as after damage to the
/// card.
bool only_backup_has_text(const FileContent& file, const std::string& root) {
    FileContent backup{backup_of(file.path), ""};
    if (!file.text.empty())
        return false;
    check_plain_file(backup.path, root);
    backup.text = read_whole_file(backup.path).value_or("");
    remove_block(backup);
    return !backup.text.empty();
}

/// Gathers the lines that the block needs for its panels' buses, one for each bus.
struct BlockBuses {
    const BootConfig& config;
    const std::string& block_file;
    std::vector<BusLine> lines = {};
    /// Whether a line of the user's own, in the block's file, makes one of the buses.
    bool some_are_the_users = false;

    void need(BusLine line) {
        const ConfigOverlay* maker = maker_of(config, line.bus);
        const ConfigLine* present = maker ? &config.lines[maker->line] : nullptr;
        if (present && !present->in_block) {
            if (line.customised && present->text != line.text)
                throw UsageError(present->where() + " makes the bus " + line.bus + " already",
                                 "Change that line, or leave out the bus's own settings.");
            some_are_the_users |= present->file == block_file;
            return;
        }
        // An I2C bus keeps the pins or the multiplexer that an earlier setup gave it.
        if (present && !line.customised && !line.bus.starts_with("spi"))
            line.text = present->text;
        add(line);
    }

    void add(const BusLine& line) {
        for (BusLine& other : lines) {
            if (line.bus.empty() ? other.text != line.text : other.bus != line.bus)
                continue;
            // "spi1-2cs" sorts after "spi1-1cs", and serves both panels.
            const bool more_chip_selects = line.bus.starts_with("spi") && line.text > other.text;
            if (line.customised || more_chip_selects)
                other = line;
            return;
        }
        lines.push_back(line);
    }
};

} // namespace

BootEditor::BootEditor(const BootConfig& config)
    : originals_(config.files), config_(with_users_lines_outside_block(config)),
      files_(config_.files) {}

FileContent& BootEditor::file(const std::string& path) {
    return *std::ranges::find(files_, path, &FileContent::path);
}

std::string BootEditor::block_file() const {
    for (const ConfigLine& line : config_.lines)
        if (line.in_block)
            return line.file;
    return {};
}

std::string BootEditor::choose_file(const std::string& wanted) const {
    std::string chosen = wanted.empty() ? block_file() : "";
    std::string choices;
    for (const FileContent& content : files_) {
        const std::string& path = content.path;
        if (!always_included(config_, path))
            continue;
        const std::string name = path.substr(config_.directory.size() + 1);
        choices += " " + name;
        const bool for_user = std::ranges::count(user_config_files, name);
        const bool named = name == wanted || (wanted.starts_with('/') && path.ends_with(wanted)) ||
                           (!real_path(wanted).empty() && real_path(wanted) == real_path(path));
        if (chosen.empty() && (wanted.empty() ? for_user : named))
            chosen = path;
    }
    if (chosen.empty() && !wanted.empty())
        throw UsageError("the firmware does not read " + wanted + " at every boot",
                         "It reads these in " + config_.directory + ":" + choices);
    return chosen.empty() ? config_.config_txt() : chosen;
}

void BootEditor::switch_off(const PanelEntry& entry, std::string_view mark) {
    std::map<std::string, std::set<int>> numbers_by_file;
    for (const size_t index : entry.lines)
        numbers_by_file[config_.lines[index].file].insert(config_.lines[index].number);
    for (const auto& [path, numbers] : numbers_by_file)
        comment_out(file(path), numbers, mark);
}

void BootEditor::write_block(const std::string& path, const std::vector<PanelEntry>& panels,
                             const PanelEntry& new_bus_settings) {
    BlockBuses buses{config_, path};
    for (const PanelEntry& panel : panels) {
        const bool is_new = panel.lines.empty();
        for (const BusLine& line :
             bus_lines(config_, panel, is_new ? new_bus_settings : PanelEntry{}))
            buses.need(line);
    }

    std::vector<std::string> lines;
    for (const BusLine& line : buses.lines)
        lines.push_back(line.text);
    for (const PanelEntry& panel : panels)
        for (const std::string& line : config_lines(panel.overlay, panel.words()))
            lines.push_back(line);

    // A block that is removed and set again goes to the end of the file, below the user's buses.
    for (FileContent& content : files_)
        if (content.path != path || panels.empty() || buses.some_are_the_users)
            remove_block(content);
    if (!panels.empty())
        set_block(file(path), lines);
}

void BootEditor::add(const Request& request, bool replace, const std::string& wanted_file) {
    const PanelEntry& entry = request.entry;
    const std::string path = choose_file(wanted_file);
    std::vector<PanelEntry> panels;
    bool placed = false;
    for (const PanelEntry& other : PanelEntry::all_in(config_)) {
        const ConfigLine& line = config_.lines[other.lines[0]];
        const bool same_place = other.place() == entry.place();
        if (line.in_block && !same_place) {
            panels.push_back(other);
        } else if (line.in_block) {
            if (!std::exchange(placed, true))
                panels.push_back(entry);
            if (other.words() != entry.words())
                dropped_.push_back(other);
        } else if (same_place && line.applies != Applies::No) {
            switch_off(other, replaced_mark);
            dropped_.push_back(other);
            notices_.push_back(line.where() +
                               " is for the same panel, so it becomes a comment: " + line.text);
        }
    }
    if (!placed && replace && !panels.empty())
        dropped_.push_back(std::exchange(panels[0], entry));
    else if (!placed)
        panels.push_back(entry);
    write_block(path, panels, request.bus_settings);
    check_added(entry);
}

void BootEditor::check_added(const PanelEntry& entry) {
    const BootConfig after = result();
    for (const PanelEntry& other : PanelEntry::all_in(after)) {
        if (after.lines[other.lines[0]].applies == Applies::No)
            continue;
        if (other.place() == entry.place()) {
            for (const std::string& warning : check_wiring(after, other))
                notices_.push_back(warning);
        } else if (!entry.name().empty() && other.value("label") == entry.name()) {
            throw UsageError("the panel at " + other.place() + " has the label '" + entry.name() +
                             "' already");
        } else {
            const std::string label = other.value("label");
            const bool by_place = label.empty() || has_misleading_label(other) ||
                                  name_key(label) == name_key(other.panel());
            notices_.push_back(other.panel() + " is set up too. If it is not there: sudo oledctl " +
                               "setup --remove '" + (by_place ? other.place() : label) + "'");
        }
    }
    const std::string bus = entry.bus().substr(0, 4);
    if (config_.model.empty() && (bus.ends_with('3') || bus == "spi5") && !maker_of(config_, bus))
        notices_.push_back("the line for " + bus +
                           " is a Pi 4's. On a Pi 5, add -pi5 to its name.");
}

void BootEditor::remove(const std::string& name) {
    std::vector<PanelEntry> kept;
    std::vector<std::string> names;
    for (const PanelEntry& entry : PanelEntry::all_in(config_)) {
        const ConfigLine& line = config_.lines[entry.lines[0]];
        if (line.applies == Applies::No && !line.in_block)
            continue;
        names.push_back(entry.value("label", entry.place()));
        const auto running = running_panel(entry, config_.root);
        if (name == "all" || name == names.back() || name == entry.place() ||
            name_key(name) == name_key(entry.panel()) || (running && name == running->device))
            dropped_.push_back(entry);
        else if (line.in_block)
            kept.push_back(entry);
    }
    if (dropped_.empty() && names.empty())
        throw NoPanelError("no panel is set up in " + config_.config_txt());
    // A place that is spelt almost the same is another panel's.
    if (dropped_.empty() && !bus_node(name).empty())
        throw UsageError("no panel is set up at " + name, "'oledctl setup --list' shows them.");
    if (dropped_.empty())
        throw unknown_name_error("panel set up as", name, names);
    if (dropped_.size() > 1 && (name != "all" || std::ranges::count(names, "all")))
        throw UsageError("several panels are called " + name,
                         "Give the label or the place that 'oledctl setup --list' shows.");

    bool block_changes = false;
    for (const PanelEntry& entry : dropped_) {
        if (config_.lines[entry.lines[0]].in_block)
            block_changes = true;
        else
            switch_off(entry, "#");
    }
    if (block_changes)
        write_block(block_file(), kept, {});
}

void BootEditor::restore() {
    for (FileContent& content : files_) {
        remove_block(content);
        uncomment(content, replaced_mark);
    }
}

bool BootEditor::save(Saving how) const {
    std::vector<FileContent> writes;
    std::vector<std::string> backups;
    std::string report;
    for (size_t i = 0; i < files_.size(); i++) {
        const FileContent &file = files_[i], &old = originals_.at(i);
        const std::string backup = backup_of(file.path);
        const bool keep_backup = only_backup_has_text(old, config_.root);
        if (keep_backup)
            warn(file.path + " was empty. If it should not be, its lines are in " + backup);
        else
            backups.push_back(backup);
        if (file.text == old.text)
            continue;
        report += (how == Saving::DryRun ? "Would change " : "Changed ") + file.path + ":\n" +
                  lines_lacking_in(file.text, old.text, '-') +
                  lines_lacking_in(old.text, file.text, '+');
        if (how == Saving::WithBackups && !keep_backup && !real_path(file.path).empty()) {
            writes.push_back({backup, old.text, file.path});
            report += "The file as it was is " + backup + ".\n";
        }
        writes.push_back(file);
    }
    if (how != Saving::DryRun)
        replace_files(writes, config_.root);
    std::fputs(report.c_str(), stdout);

    if (how == Saving::RemovingBackups) {
        for (const std::string& backup : backups)
            remove_file(backup);
        for (const FileContent& file : files_)
            remove_unfinished(file.path);
    }
    return !writes.empty();
}

} // namespace pmoled
