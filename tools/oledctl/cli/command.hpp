// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/error.hpp"
#include "oledctl/system/driver_panel.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled {

class Args;

struct Option {
    const char* name;
    /// The short form, or 0.
    char letter;
    /// What the help calls its value; null if it takes none. Completion offers files for
    /// "FILE", and the words of a list such as "fit|fill".
    const char* value;
    const char* help;
};

inline constexpr Option device_option{"device", 'd', "NAME",
                                      "the panel: label, bus device, panel name or path"};
/// Those that may stand before the command.
inline constexpr Option program_options[] = {
    device_option,
    {"help", 'h', nullptr, "show this help; after a command, that command's"},
    {"version", 'V', nullptr, "show the version"},
    {"man-page", 0, nullptr, "print the source of the man page"},
};

/// One verb of oledctl: its code, and all that parsing, --help, completion and the man page need.
struct Command {
    const char* name;
    /// For the usage line, such as "[on|off]".
    const char* operands = "";
    /// One line for the list of commands.
    const char* summary;
    /// Lines of at most 78 characters, each ending in a newline; so are the examples.
    const char* description;
    const char* examples;
    /// Besides --device and --help, which every command has.
    std::vector<Option> options = {};
    size_t min_operands = 0;
    size_t max_operands = 0;
    Exit (*run)(const Args&);
    /// The operands are another program's command line: options end at the first of them, even
    /// without "--".
    bool runs_a_program = false;
};

inline constexpr size_t any_number = SIZE_MAX;

/// The words that follow a command's name.
class Args {
public:
    /// Throws a usage error if the words do not fit the command.
    Args(const Command& command, const std::vector<std::string>& words);

    bool has(std::string_view option) const { return value(option).has_value(); }
    /// The last value given for an option, by its long name.
    std::optional<std::string> value(std::string_view option) const;
    /// Every value given for an option that may be repeated, in order.
    std::vector<std::string> values(std::string_view option) const;
    const std::vector<std::string>& operands() const { return operands_; }

    /// What -d or $OLEDCTL_DEVICE says; empty if neither is given.
    std::string panel_name() const;
    /// Opens that panel, or the only one.
    DriverPanel panel() const { return DriverPanel(panel_name()); }

private:
    std::vector<std::pair<std::string, std::string>> options_;
    std::vector<std::string> operands_;
};

/// An option's line in --help.
std::string help_line(const Option& option);
/// The text of "oledctl COMMAND --help".
std::string help_text(const Command& command);

} // namespace pmoled
