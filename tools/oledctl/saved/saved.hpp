// SPDX-License-Identifier: GPL-2.0-only
// The file in which a panel's settings outlast a reboot. Documentation/settings.md has its format.
#pragma once

#include "oledctl/system/driver_panel.hpp"

namespace pmoled {

/// Whether the text console is on a panel, or is kept off it.
struct ConsoleChoice {
    /// With Auto, the kernel decides. With Follow, the panel is a window on a larger terminal.
    enum Place { On, Off, Auto, Follow };

    Place place = Auto;
    /// A size of X11's "fixed" font, or the path of a file.
    std::string font = "5x8";
    /// N of /dev/ttyN; 0 stands for the terminal on show.
    int terminal = 0;

    /// Whether the font and the terminal count.
    bool has_font() const { return place == On || place == Follow; }
};

struct SavedSettings {
    /// Its mask names the fields that are saved; the others are left to the device tree.
    drm_pmoled_settings values{};
    ConsoleChoice console;

    /// Throws an Error that names `path`, the line and the cause if anything is wrong.
    static SavedSettings parse(std::string text, const std::string& path);
    /// If there is no such file, nothing is saved.
    static SavedSettings read(const std::string& path);
    /// As read(), but sets a damaged file aside as PATH.damaged, with a warning.
    static SavedSettings read_for_update(const std::string& path);

    /// The "key = value" lines, without the version.
    std::vector<std::string> lines() const;
    /// Writes the file anew.
    void write(const std::string& path) const;
    /// Changes only the lines that have to change, and keeps every comment. Call read_for_update()
    /// first, and hold Lock::SavedSettings from before that.
    void update(const std::string& path) const;
};

/// The file of the panel with this label or, if it has none, this name on the bus ("1-003c").
std::string saved_settings_path(const std::string& name);
/// The file of a running panel, which is that of its next name if it is to get another at a reboot.
std::string saved_settings_path(const PanelDevice& panel);
/// Records that next name, for as long as the panel runs under its present one.
void record_next_name(const PanelDevice& panel, const std::string& name);

/// The mask of the settings that differ from those that the panel starts with.
uint32_t changed_since_start(const DriverPanel& panel, const drm_pmoled_settings& now);

/// Saves only whether the console is on the panel, which need not be bound yet. `root` is put
/// before the path, as DESTDIR is.
void save_console_choice(const std::string& name, ConsoleChoice::Place place,
                         const std::string& root);

} // namespace pmoled
