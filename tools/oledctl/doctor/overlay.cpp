// SPDX-License-Identifier: GPL-2.0-only
// A Raspberry Pi's config.txt, whose mistakes the firmware passes over in silence.
#include "common/tree_node.hpp"
#include "oledctl/doctor/diagnosis.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/running.hpp"
#include "oledctl/setup/wiring.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// An [all] above the line would also switch on the rest of its section, which may stop a boot.
constexpr const char* move_advice = "To have it always, move it and its dtparam= lines to the end "
                                    "of config.txt, under a new line [all].";

void report_line(Diagnosis& diagnosis, Link link, const ConfigLine& line, const std::string& detail,
                 const std::string& advice) {
    diagnosis.problem(link, line.where() + ": " + detail, advice + " Then reboot.",
                      "sudo nano +" + std::to_string(line.number) + " " + as_shell_word(line.file));
}

/// Lines that were meant for a panel, and that the firmware does not take for one.
void check_spelling(Diagnosis& diagnosis, const BootConfig& config) {
    const std::vector<std::string> ours{"pmoled-i2c", "pmoled-spi"};
    for (const ConfigOverlay& overlay : config.overlays) {
        const std::string& name = overlay.name;
        const bool like_ours = text_has(name_key(name), "pmoled") ||
                               pmoled_panel_find(name.c_str()) ||
                               (name.size() > 5 && !nearest_names(name, ours).empty());
        // The user may have made an overlay of their own by such a name.
        if (like_ours && name != ours[0] && name != ours[1] &&
            config.lines[overlay.line].applies != Applies::No &&
            !exists(config.overlay_prefix() + name + ".dtbo"))
            report_line(
                diagnosis, Link::Overlay, config.lines[overlay.line],
                "there is no overlay '" + name + "'",
                "Write dtoverlay=pmoled-i2c,panel=NAME or dtoverlay=pmoled-spi,panel=NAME.");
    }
    for (const ConfigLine& line : config.lines) {
        const std::string text = line.text.substr(0, line.text.find('#'));
        if ((text_has(text, ours[0]) || text_has(text, ours[1])) && line.applies != Applies::No &&
            !text.starts_with("dtoverlay=") && !text.starts_with("include "))
            report_line(diagnosis, Link::Overlay, line, "the firmware skips '" + text + "'",
                        "Start the line with dtoverlay=, in lower case and with no spaces.");
    }
}

/// The lines that give the entry its parameters, or were meant to.
void check_entry_lines(Diagnosis& diagnosis, const BootConfig& config, const PanelEntry& entry) {
    for (const size_t index : entry.lines) {
        const ConfigLine& line = config.lines[index];
        // Only what stands before a comment matters.
        const std::string text = line.text.substr(0, line.text.find('#'));
        if (text.find_first_not_of(" \t", config_line_limit) != text.npos)
            report_line(diagnosis, Link::Overlay, line,
                        "the line is too long: the firmware drops '" +
                            text.substr(config_line_limit) + "'",
                        "Move the last parameters to a line dtparam=... right below it.");
    }
    for (const ConfigOverlay& overlay : config.overlays) {
        for (const Parameter& given : overlay.parameters) {
            // A dtparam= line may also be for the board itself, as dtparam=audio=on is.
            if (overlay.line != entry.lines.front() || entry.has(given.name) ||
                TreeNode::top().at("/__overrides__").has(given.name))
                continue;
            const auto nearest = nearest_names(given.name, parameter_names(entry.is_spi()));
            if (!nearest.empty() && given.name.size() > 3 && !given.name.starts_with("i2c") &&
                !given.name.starts_with("spi"))
                report_line(diagnosis, Link::Overlay, config.lines[given.line],
                            "there is no parameter '" + given.name + "'",
                            "Did you mean " + nearest.front() + "?");
        }
    }
}

/// Whether the kernel got what the line says.
void check_entry_is_loaded(Diagnosis& diagnosis, const BootConfig& config,
                           const PanelEntry& entry) {
    const std::string where = config.lines[entry.lines.front()].where();
    std::string detail = "the kernel has no " + entry.panel() + " at " + entry.place() +
                         ", which " + where + " asks for";
    for (const PanelDevice& panel : diagnosis.panels()) {
        if (panel.panel != entry.panel() || !is_at_place_of(panel, entry))
            continue;
        std::string names;
        for (const std::string& name : changed_parameters(config, entry, panel))
            names += (names.empty() ? "" : ", ") + name;
        detail = names.empty() ? ""
                               : where + " has settings that " + panel.device +
                                     " is not running with yet: " + names;
    }
    if (const ConfigLine* line = changed_bus_line(config, entry))
        detail = entry.bus() + " is running with other settings than " + line->where() + " has";
    if (detail.empty())
        return;
    diagnosis.problem(Link::Node, detail,
                      std::string("The line counts from the next boot.") +
                          (exists("/usr/bin/vclog") ? " If you have rebooted, 'sudo vclog --msg' "
                                                      "says what the firmware made of it."
                                                    : ""),
                      "sudo reboot");
}

/// A panel whose line has been removed runs until the next boot.
void check_panels_have_lines(Diagnosis& diagnosis, const std::vector<PanelEntry>& entries) {
    for (const PanelDevice& panel : diagnosis.panels())
        if (std::ranges::none_of(
                entries, [&](const PanelEntry& entry) { return is_at_place_of(panel, entry); }))
            diagnosis.add(Link::Overlay, Verdict::Note,
                          "config.txt has no line for " + panel.device +
                              ", so it may be gone after a reboot");
}

void check_entry(Diagnosis& diagnosis, const BootConfig& config, const PanelEntry& entry) {
    const ConfigLine& line = config.lines[entry.lines.front()];
    const size_t before = diagnosis.findings().size();
    const std::string file = config.overlay_prefix() + entry.overlay + ".dtbo";
    if (!exists(file))
        diagnosis.problem(
            Link::Overlay, "there is no " + file + ", where the firmware looks",
            "Put the overlays there, and reboot:", "sudo oledctl setup --copy-overlays");
    check_entry_lines(diagnosis, config, entry);
    std::vector<std::string> warnings;
    try {
        entry.check();
        warnings = check_wiring(config, entry);
    } catch (const Error& error) {
        report_line(diagnosis, Link::Overlay, line, error.what(),
                    error.hint().empty()          ? "Correct it."
                    : error.hint().ends_with('.') ? error.hint()
                                                  : error.hint() + ".");
    }
    if (diagnosis.findings().size() != before)
        return;

    std::string text = entry.overlay;
    for (const std::string& word : entry.words())
        text += "," + word;
    diagnosis.ok(Link::Overlay, line.where() + ": " + text);
    for (const std::string& warning : warnings)
        diagnosis.add(Link::Overlay, Verdict::Note, warning);
    if (line.applies == Applies::Yes)
        check_entry_is_loaded(diagnosis, config, entry);
    else
        diagnosis.add(Link::Overlay, diagnosis.panels().empty() ? Verdict::Problem : Verdict::Note,
                      line.where() + " counts only where " + line.filters + " holds",
                      move_advice + std::string(" Then reboot."));
}

/// Two lines for one address or chip select are merged into one node, or the second is lost.
void check_same_place(Diagnosis& diagnosis, const BootConfig& config, const PanelEntry& entry,
                      const PanelEntry& other) {
    const ConfigLine& line = config.lines[entry.lines.front()];
    const ConfigLine& other_line = config.lines[other.lines.front()];
    if (other.place() != entry.place() || other_line.applies != Applies::Yes ||
        (!other.is_stock() && other.lines.front() <= entry.lines.front()))
        return;
    report_line(diagnosis, Link::Overlay, other_line,
                (other.is_stock() ? "the stock overlay " : "a second ") + other.overlay +
                    " is for " + entry.place() + ", as " + line.where() + " is",
                other.is_stock() ? "Remove the stock overlay's line."
                                 : "Remove one, or give it an address or cs of its own.");
}

void report_no_entry(Diagnosis& diagnosis, const BootConfig& config,
                     const std::vector<PanelEntry>& entries) {
    for (const PanelEntry& entry : entries) {
        const ConfigLine& line = config.lines[entry.lines.front()];
        if (!entry.is_stock())
            return report_line(diagnosis, Link::Overlay, line,
                               "the line is under " + line.filters + ", which " +
                                   (config.model.empty() ? "this board" : config.model) + " skips",
                               move_advice);
    }
    std::string cause = config.config_txt() + " has no dtoverlay=pmoled line";
    for (const ConfigLine& line : config.lines)
        if (line.text.starts_with('#') && text_has(line.text, "dtoverlay=pmoled"))
            cause = line.where() + " is commented out";
    for (const PanelEntry& entry : entries)
        if (const ConfigLine& line = config.lines[entry.lines.front()]; line.applies != Applies::No)
            cause = line.where() + " gives the panel to another driver, with the stock overlay " +
                    entry.overlay;
    if (config.directory != "/boot" &&
        text_has(read_whole_file("/boot/config.txt").value_or(""), "dtoverlay=pmoled") &&
        real_path("/boot/config.txt") != real_path(config.config_txt()))
        cause = "the line is in /boot/config.txt, but the firmware reads " + config.config_txt();
    diagnosis.add(
        Link::Overlay, diagnosis.panels().empty() ? Verdict::Problem : Verdict::Note, cause,
        "To have a panel at each boot, name it or its board:", "sudo oledctl setup PANEL");
}

} // namespace

void check_overlay_lines(Diagnosis& diagnosis) try {
    const std::optional<BootConfig> config = BootConfig::read();
    if (!config)
        return diagnosis.add(Link::Overlay, Verdict::NotChecked,
                             "there is no config.txt, as only a Raspberry Pi has one");
    check_spelling(diagnosis, *config);
    const std::vector<PanelEntry> entries = PanelEntry::all_in(*config);
    bool any = diagnosis.first_problem() != nullptr;
    for (const PanelEntry& entry : entries) {
        if (entry.is_stock() || config->lines[entry.lines.front()].applies == Applies::No)
            continue;
        any = true;
        for (const PanelEntry& other : entries)
            check_same_place(diagnosis, *config, entry, other);
        check_entry(diagnosis, *config, entry);
    }
    if (!any)
        report_no_entry(diagnosis, *config, entries);
    else
        check_panels_have_lines(diagnosis, entries);
} catch (const Error& error) {
    if (dynamic_cast<const AccessError*>(&error))
        diagnosis.needs_root(Link::Overlay, "read config.txt");
    else
        diagnosis.problem(Link::Overlay, error.what(), error.hint());
}

std::string command_to_change_address(const PanelDevice& panel, const std::string& address) try {
    const std::optional<BootConfig> config = BootConfig::read();
    if (!config)
        return "";
    for (PanelEntry& entry : PanelEntry::all_in(*config)) {
        if (entry.panel() != panel.panel || !is_at_place_of(panel, entry))
            continue;
        // Removing the panel would also remove its bus's line, with the pins that it names.
        for (const BusLine& needed : bus_lines(*config, entry))
            if (!needed.bus.empty())
                return "";
        std::string command = "sudo oledctl setup --remove " + as_shell_word(entry.place()) +
                              " && sudo oledctl setup " + panel.panel;
        entry.take("panel");
        entry.set({"address", address});
        for (const std::string& word : entry.words())
            command += " " + as_shell_word(word);
        return command;
    }
    return "";
} catch (const Error&) {
    return ""; // check_overlay_lines() has reported it
}

} // namespace pmoled
