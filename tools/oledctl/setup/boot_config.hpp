// SPDX-License-Identifier: GPL-2.0-only
// A Raspberry Pi's config.txt and the files that it includes, read as the firmware reads them.
#pragma once

#include "oledctl/system/replace_file.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled {

/// The firmware silently drops what lies past this many characters of a line.
inline constexpr size_t config_line_limit = 98;

/// How the lines round pmoled's block start.
inline constexpr std::string_view block_begin_mark = "# BEGIN pmoled";
inline constexpr std::string_view block_end_mark = "# END pmoled";

/// Whether the [filters] above a line let it count at a normal boot of this machine.
enum class Applies { No, Maybe, Yes };

struct ConfigLine {
    std::string file;
    /// The first line of a file is 1.
    int number;
    /// The whole line, even past config_line_limit, without the white space round it.
    std::string text;
    /// The filters in force, such as "[pi4]"; empty under [all].
    std::string filters;
    Applies applies;
    /// It is one of the marks of pmoled's block, or lies between them.
    bool in_block;

    /// The line's place for a message, as "FILE:NUMBER".
    std::string where() const;
};

struct Parameter {
    std::string name;
    /// Empty for a switch that is given without "=".
    std::string value = {};
    /// Its place in BootConfig::lines, if it is from there.
    size_t line = 0;

    static Parameter parse(std::string_view word);
    std::string text() const;
    bool is_on() const;
};

/// A dtoverlay= line, with the parameters of the dtparam= lines below it. The firmware tries
/// those on the overlay first, and then on the base device tree.
struct ConfigOverlay {
    /// Empty where only the base device tree is meant.
    std::string name;
    std::vector<Parameter> parameters;
    /// Its place in BootConfig::lines.
    size_t line;

    /// The last parameter of that name, or null.
    const Parameter* find(std::string_view parameter) const;
    /// Its value as a number; `fallback` if it is absent or no number.
    unsigned long number(std::string_view parameter, unsigned long fallback) const;
};

struct BootConfig {
    /// Where the system is mounted; empty for the running one.
    std::string root;
    /// The directory of config.txt, with the root before it.
    std::string directory;
    /// Such as "Raspberry Pi 4 Model B Rev 1.4"; empty if it is not known.
    std::string model;
    /// config.txt, then the files that it includes, whether or not they exist.
    std::vector<FileContent> files;
    /// In the order in which the firmware meets them, without the empty ones.
    std::vector<ConfigLine> lines;
    /// Every dtoverlay= line, also those under a filter that does not apply.
    std::vector<ConfigOverlay> overlays;

    /// Reads /boot/firmware or else /boot, under `root`. Empty if neither has a config.txt.
    /// Throws Error if a file is not plain, is too long, or lies outside the root.
    static std::optional<BootConfig> read(const std::string& root = "");
    /// The configuration as it would be if these files had this content.
    BootConfig with(const std::vector<FileContent>& changed) const;

    const std::string& config_txt() const { return files.front().path; }
    /// Whether the model is one that this filter, such as "pi5", stands for.
    Applies is_model(std::string_view filter) const;
    /// Whether a parameter of the base device tree, such as "spi", is certain to be on.
    bool switched_on(std::string_view parameter) const;

    /// What the firmware puts before an overlay's file name: most often "DIRECTORY/overlays/".
    std::string overlay_prefix() const;
    /// The overlay prefix, and those for other values of os_prefix, such as that of a trial boot.
    std::vector<std::string> all_overlay_prefixes() const;
};

/// A dtoverlay= line, and dtparam= lines for what does not fit it.
std::vector<std::string> config_lines(const std::string& overlay,
                                      const std::vector<std::string>& parameters);

/// A number as the firmware reads it: decimal, hexadecimal after "0x", or octal after "0".
std::optional<unsigned long> firmware_number(const std::string& text);

} // namespace pmoled
