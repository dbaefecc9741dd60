// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/saved/saved.hpp"

#include "common/tree_node.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/system/replace_file.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>

#include <linux/vt.h>

extern "C" {
#include "core/tables/config.h"
}

namespace pmoled {
namespace {

constexpr size_t largest_settings_file = 65536;

enum class Kind { Number, Switch, Conversion, Period };

struct Setting {
    const char* key;
    uint32_t mask;
    SettingField field;
    Kind kind;
    /// The device-tree property that has its limits and its value at start-up; none for a switch.
    const char* property = nullptr;
};

using Fields = drm_pmoled_settings;
constexpr Setting settings[] = {
    {"contrast", DRM_PMOLED_SET_CONTRAST, &Fields::contrast, Kind::Number, "pmoled,contrast"},
    {"invert", DRM_PMOLED_SET_INVERT, &Fields::invert, Kind::Switch},
    {"power", DRM_PMOLED_SET_POWER, &Fields::power, Kind::Switch},
    {"conversion", DRM_PMOLED_SET_CONVERSION, &Fields::conversion, Kind::Conversion,
     "pmoled,conversion"},
    {"refresh", DRM_PMOLED_SET_REFRESH, &Fields::refresh_ms, Kind::Period, "pmoled,refresh-ms"},
    {"dim", DRM_PMOLED_SET_IDLE_DIM, &Fields::idle_dim_ms, Kind::Period, "pmoled,idle-dim-ms"},
    {"blank", DRM_PMOLED_SET_IDLE_BLANK, &Fields::idle_blank_ms, Kind::Period,
     "pmoled,idle-blank-ms"},
    {"shift", DRM_PMOLED_SET_SHIFT_PERIOD, &Fields::shift_period_ms, Kind::Period,
     "pmoled,shift-period-ms"},
    {"shift-pixels", DRM_PMOLED_SET_SHIFT_PIXELS, &Fields::shift_pixels, Kind::Number,
     "pmoled,shift-pixels"},
};

const pmoled_property& property_for(const Setting& setting) {
    const pmoled_property* property = pmoled_properties;
    while (std::strcmp(property->name, setting.property) != 0)
        property++;
    return *property;
}

uint32_t parse_value(const Setting& setting, const std::string& text) {
    switch (setting.kind) {
    case Kind::Switch:
        return parse_choice(text, setting.key, {"on", "off"}) == 0;
    case Kind::Conversion:
        return parse_choice(text, setting.key, conversion_names);
    case Kind::Period:
        return parse_period(text, setting.key, property_for(setting).min,
                            property_for(setting).max);
    default:
        return parse_number(text, setting.key, property_for(setting).min,
                            property_for(setting).max);
    }
}

std::string format_value(const Setting& setting, uint32_t value) {
    switch (setting.kind) {
    case Kind::Switch:
        return value ? "on" : "off";
    case Kind::Conversion:
        return word_for(value, conversion_names);
    case Kind::Period:
        return format_period(value);
    default:
        return std::to_string(value);
    }
}

uint32_t value_at_start(const Setting& setting, const DriverPanel& panel) {
    if (setting.mask == DRM_PMOLED_SET_CONTRAST)
        return panel.info().default_contrast;
    if (setting.kind == Kind::Switch)
        return setting.mask == DRM_PMOLED_SET_POWER;
    const TreeNode node = TreeNode::of_device(panel.device().sysfs);
    if (setting.kind == Kind::Conversion && node.has(setting.property))
        return parse_value(setting, node.text(setting.property));
    return node.cell(setting.property).value_or(property_for(setting).fallback);
}

/// Without the space and any quotes round it. Text from a web page may have no-break spaces.
std::string trimmed(std::string_view text) {
    for (size_t before = 0; std::exchange(before, text.size()) != text.size();) {
        for (const std::string_view space : {" ", "\t", "\xc2\xa0"}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    const bool quoted =
        text.size() > 1 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0];
    return std::string(quoted ? text.substr(1, text.size() - 2) : text);
}

/// A key or a value without its case, its space, and any comment after it.
std::string plain_word(const std::string& text) {
    std::string word = trimmed(text.substr(0, text.find('#')));
    for (char& letter : word)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return word;
}

/// Takes a file's lines one by one. Each fault is thrown as an Error.
class Parser {
public:
    void take(const std::string& line) {
        if (plain_word(line).empty())
            return;
        const size_t equals = line.find('=');
        if (equals == line.npos)
            throw UsageError("'" + line.substr(0, 40) + "' is not 'key = value'");
        const std::string key = plain_word(line.substr(0, equals));
        if (keys_.empty() && key != "version")
            throw UsageError("'version = 1' must come first");
        if (has(key))
            throw UsageError(key + " is given twice");
        keys_.push_back(key);
        set(key, line.substr(equals + 1));
    }

    SavedSettings finish() {
        if (keys_.empty())
            throw UsageError("'version = 1' is missing");
        if ((has("console-font") || has("console-vt")) && !has("console"))
            throw UsageError("console-font and console-vt need 'console = on'");
        return saved_;
    }

private:
    bool has(const std::string& key) const {
        return std::find(keys_.begin(), keys_.end(), key) != keys_.end();
    }

    void set(const std::string& key, const std::string& text) {
        const std::string value = plain_word(text);
        for (const Setting& setting : settings) {
            if (key == setting.key) {
                saved_.values.*setting.field = parse_value(setting, value);
                saved_.values.mask |= setting.mask;
                return;
            }
        }
        if (key == "version") {
            if (value != "1")
                throw UsageError("this oledctl reads version 1, not '" + value + "'");
        } else if (key == "console") {
            saved_.console.place = static_cast<ConsoleChoice::Place>(
                parse_choice(value, key, {"on", "off", "auto", "follow"}));
        } else if (key == "console-font") {
            // A path keeps its case, and any '#'.
            saved_.console.font = value.starts_with('/') ? trimmed(text) : value;
            if (!value.starts_with('/'))
                parse_choice(value, key, {"4x6", "5x8", "6x12", "8x16", "a path from /"});
        } else if (key == "console-vt") {
            saved_.console.terminal =
                static_cast<int>(parse_number(value, key, 1, MAX_NR_CONSOLES));
        } else {
            throw UsageError("there is no setting '" + key + "'");
        }
    }

    std::vector<std::string> keys_;
    SavedSettings saved_;
};

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// The lines of a file from any editor.
std::vector<std::string> settings_file_lines(std::string text) {
    if (text.starts_with(byte_order_mark))
        text.erase(0, byte_order_mark.size());
    if (text.find('\n') == text.npos)
        std::replace(text.begin(), text.end(), '\r', '\n');
    std::erase(text, '\r');
    return lines_of(text);
}

/// Empty for a line that has only a comment.
std::string key_of(const std::string& line) {
    return plain_word(line.substr(0, line.find('=')));
}

/// The comment at the end of a setting's line. In a font's path, a '#' starts none.
std::string comment_of(const std::string& line) {
    const bool is_path = plain_word(line.substr(line.find('=') + 1)).find('/') != line.npos;
    return is_path ? "" : line.substr(std::min(line.find('#'), line.size()));
}

/// What a file has to hold so that it says what `wanted` does, given what it holds now.
std::string edited_text(const SavedSettings& wanted, const std::string& old_text,
                        const std::string& path) {
    const std::vector<std::string> before = SavedSettings::parse(old_text, path).lines();
    std::vector<std::string> missing = wanted.lines();
    for (const std::string& line : missing)
        if (line.find_first_of("\r\n") != line.npos || line != trimmed(line))
            throw UsageError("the font's name has a line break, or ends in a space");

    const char* newline = old_text.find("\r\n") == old_text.npos ? "\n" : "\r\n";
    std::string text;
    for (const std::string& line : settings_file_lines(old_text)) {
        const std::string key = key_of(line), comment = comment_of(line);
        const auto now = std::ranges::find(missing, key, key_of);
        if (key.empty() || key == "version" ||
            (now != missing.end() && std::ranges::count(before, *now))) {
            text += line + newline;
        } else if (now != missing.end() && now->find('/') == now->npos) {
            text += *now + (comment.empty() ? "" : "  " + comment) + newline;
        } else {
            text += comment.empty() ? "" : comment + newline;
            continue;
        }
        if (now != missing.end())
            missing.erase(now);
    }
    for (const std::string& line : missing)
        text += line + newline;
    if (text.size() > largest_settings_file)
        throw Error(path + " would be too large for a file of settings", "Shorten its comments.");
    return text;
}

constexpr const char* new_settings_file =
    "# 'oledctl save' updates this file. What it lacks comes from the overlay.\n"
    "version = 1\n";

/// Its two lines are the name that the panel runs under, and its next one.
std::string next_name_path(const PanelDevice& panel) {
    return std::string(state_directory) + "/next-name-" + panel.device;
}

} // namespace

SavedSettings SavedSettings::parse(std::string text, const std::string& path) {
    std::string place = path;
    try {
        if (text.size() > largest_settings_file)
            throw UsageError("it is too large for a file of settings");
        if (text.find('\0') != text.npos)
            throw UsageError("it has NUL bytes; it must be plain text in UTF-8, not UTF-16");

        Parser parser;
        int number = 0;
        for (const std::string& line : settings_file_lines(std::move(text))) {
            place = path + ", line " + std::to_string(++number);
            parser.take(line);
        }
        place = path;
        return parser.finish();
    } catch (const Error& error) {
        throw Error(place + ": " + error.what(),
                    "Nothing in the file is used. Correct it, or write it anew with "
                    "'sudo oledctl save'.");
    }
}

SavedSettings SavedSettings::read(const std::string& path) {
    const auto text = read_whole_file(path, largest_settings_file + 1);
    if (text)
        return parse(*text, path);
    const int error = errno;
    if (error != ENOENT)
        throw_os_error("cannot read " + path, error);
    return {};
}

SavedSettings SavedSettings::read_for_update(const std::string& path) {
    try {
        return read(path);
    } catch (const Error& error) {
        if (access(directory_of(path).c_str(), W_OK) != 0)
            throw;
        warn(error.what() + ("; the file is now " + set_aside(path, ".damaged")));
        return {};
    }
}

std::vector<std::string> SavedSettings::lines() const {
    std::vector<std::string> lines;
    for (const Setting& setting : settings)
        if (values.mask & setting.mask)
            lines.push_back(setting.key + (" = " + format_value(setting, values.*setting.field)));
    if (console.place == ConsoleChoice::Off)
        lines.emplace_back("console = off");
    if (console.has_font()) {
        lines.emplace_back(console.place == ConsoleChoice::On ? "console = on"
                                                              : "console = follow");
        lines.push_back("console-font = " + console.font);
        if (console.terminal)
            lines.push_back("console-vt = " + std::to_string(console.terminal));
    }
    return lines;
}

void SavedSettings::write(const std::string& path) const {
    const std::string text = edited_text(*this, new_settings_file, path);
    make_parent_directories(path);
    replace_file(path, text);
}

void SavedSettings::update(const std::string& path) const {
    if (const auto old_text = read_whole_file(path, largest_settings_file + 1))
        replace_file(path, edited_text(*this, *old_text, path));
    else
        write(path);
}

std::string saved_settings_path(const std::string& name) {
    // A label may be any text; '%' is escaped too, so that no two share a file.
    std::string file;
    for (const char letter : name)
        file += letter == '/' ? "%2F" : letter == '%' ? "%25" : std::string(1, letter);
    return "/etc/pmoled/" + file + ".conf";
}

std::string saved_settings_path(const PanelDevice& panel) {
    const auto names = lines_of(read_whole_file(next_name_path(panel)).value_or(""));
    return saved_settings_path(names.size() == 2 && names[0] == panel.name() ? names[1]
                                                                             : panel.name());
}

void record_next_name(const PanelDevice& panel, const std::string& name) {
    if (name == panel.name())
        remove_file(next_name_path(panel));
    else
        replace_file(next_name_path(panel), panel.name() + "\n" + name + "\n");
}

uint32_t changed_since_start(const DriverPanel& panel, const drm_pmoled_settings& now) {
    uint32_t mask = 0;
    for (const Setting& setting : settings)
        if (now.*setting.field != value_at_start(setting, panel))
            mask |= setting.mask;
    // "Off" is a choice too, as without one an idle console goes dark.
    if ((panel.info().state & DRM_PMOLED_STATE_NEVER_BLANKS) &&
        !TreeNode::of_device(panel.device().sysfs).has("pmoled,idle-blank-ms"))
        mask |= DRM_PMOLED_SET_IDLE_BLANK;
    return mask;
}

void save_console_choice(const std::string& name, ConsoleChoice::Place place,
                         const std::string& root) {
    const std::string path = root + saved_settings_path(name);
    SavedSettings saved = SavedSettings::read_for_update(path);
    if (std::exchange(saved.console.place, place) != place)
        saved.update(path);
}

} // namespace pmoled
