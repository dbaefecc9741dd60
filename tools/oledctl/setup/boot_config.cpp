// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/boot_config.hpp"

#include "common/file.hpp"
#include "common/tree_node.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include <sys/stat.h>

namespace pmoled {
namespace {

/// Some hundred times the size of the file that a system comes with.
constexpr size_t config_size_limit = 1 << 20;
/// Overlays and files are checked against each other and against every line, so these two keep
/// the time short.
constexpr size_t line_count_limit = 5000;
constexpr size_t overlay_and_include_limit = 200;

Error too_long_error(const std::string& path) {
    return Error(path + " is too long",
                 "oledctl reads at most 1 MiB and 5000 lines of config.txt and the files that it\n"
                 "includes. At most 200 of the lines may be dtoverlay= or include lines.");
}

/// Every line has a copy of the filters above it, for messages, so they must stay short.
std::string shortened_filters(const std::string& filters) {
    return filters.size() > config_line_limit ? filters.substr(0, config_line_limit) + "..."
                                              : filters;
}

/// The [filters] that hold on each model. The first row that starts the model's name, after
/// "Raspberry Pi ", is the one that counts.
constexpr struct {
    const char* model;
    const char* filters;
} pi_models[] = {
    {"Zero 2", " pi0 pi0w pi02 "},
    {"Zero W", " pi0 pi0w "},
    {"Zero", " pi0 "},
    {"Model", " pi1 "},
    {"2 ", " pi2 "},
    {"3 Model A Plus", " pi3 pi3+ "},
    {"3 Model B Plus", " pi3 pi3+ "},
    {"3 ", " pi3 "},
    {"400", " pi4 pi400 "},
    {"4 ", " pi4 "},
    {"500", " pi5 pi500 "},
    {"5 ", " pi5 "},
    {"Compute Module Rev", " pi1 cm1 "},
    {"Compute Module 3 Plus", " pi3 pi3+ cm3 cm3+ "},
    {"Compute Module 3", " pi3 cm3 "},
    {"Compute Module 4S", " pi4 cm4s "},
    {"Compute Module 4", " pi4 cm4 "},
    {"Compute Module 5", " pi5 cm5 "},
};

/// The value as the firmware reads it, if the line starts with `key`.
std::optional<std::string> value_after(const ConfigLine& line, std::string_view key) {
    if (!line.text.starts_with(key))
        return {};
    const std::string kept = line.text.substr(key.size(), config_line_limit - key.size());
    return std::string(without_blanks(std::string_view(kept).substr(0, kept.find('#'))));
}

class ConfigReader {
public:
    ConfigReader(BootConfig& config, const std::vector<FileContent>& changed)
        : config_(config), changed_(changed) {}

    void read_file(const std::string& path) {
        // A file that includes itself would never end.
        if (std::find(open_.begin(), open_.end(), path) != open_.end())
            return;
        const std::string content = content_of(path);
        size_ += content.size();
        line_count_ += std::ranges::count(content, '\n');
        if (size_ > config_size_limit || line_count_ > line_count_limit)
            throw too_long_error(path);

        open_.push_back(path);
        int number = 0;
        bool in_block = false;
        for (const std::string& raw : lines_of(content)) {
            number++;
            const size_t byte_order_mark = raw.starts_with("\xef\xbb\xbf") ? 3 : 0;
            const std::string text(without_blanks(std::string_view(raw).substr(byte_order_mark)));
            if (text.empty())
                continue;
            if (text.starts_with('[') && text.find(']') != text.npos)
                enter_section(text.substr(1, text.find(']') - 1));
            in_block |= text.starts_with(block_begin_mark);
            config_.lines.push_back({path, number, text, model_filter_ + other_filters_,
                                     std::min(by_model_, by_others_), in_block});
            in_block &= !text.starts_with(block_end_mark);
            interpret(config_.lines.size() - 1);
        }
        open_.pop_back();
    }

private:
    /// A file that does not exist is empty. Each file is added to the configuration's once.
    std::string content_of(const std::string& path) {
        for (const FileContent& file : config_.files)
            if (file.path == path)
                return file.text;
        for (const FileContent& file : changed_)
            if (file.path == path)
                return config_.files.emplace_back(file).text;
        check_plain_file(path, config_.root);
        const auto text = read_whole_file(path, config_size_limit + 1);
        if (!text && errno != ENOENT)
            throw_os_error("cannot read " + path);
        config_.files.push_back({path, text.value_or("")});
        return config_.files.back().text;
    }

    /// Filters of different kinds add up; one model's replaces another's.
    void enter_section(const std::string& name) {
        if (name == "all") {
            model_filter_ = other_filters_ = "";
            by_model_ = by_others_ = Applies::Yes;
        } else if (name.starts_with("pi") || name.starts_with("cm")) {
            model_filter_ = shortened_filters("[" + name + "]");
            by_model_ = config_.is_model(name);
        } else {
            other_filters_ = shortened_filters(other_filters_ + "[" + name + "]");
            const bool never = name == "none" || name == "tryboot";
            by_others_ = std::min(by_others_, never ? Applies::No : Applies::Maybe);
        }
    }

    void interpret(size_t index) {
        const ConfigLine line = config_.lines[index];
        if ((line.text.starts_with("dtoverlay=") || line.text.starts_with("include ")) &&
            ++overlays_and_includes_ > overlay_and_include_limit)
            throw too_long_error(line.file);
        if (const auto value = value_after(line, "dtoverlay=")) {
            const size_t end = std::min(value->find_first_of(",:"), value->size());
            if (line.applies != Applies::No)
                loaded_ = config_.overlays.size();
            config_.overlays.push_back({value->substr(0, end), {}, index});
            add_parameters(config_.overlays.back(), value->substr(end + (end < value->size())),
                           index);
        } else if (const auto list = value_after(line, "dtparam=")) {
            if (line.applies == Applies::No)
                return;
            if (!loaded_) {
                loaded_ = config_.overlays.size();
                config_.overlays.push_back({"", {}, index});
            }
            add_parameters(config_.overlays[*loaded_], *list, index);
        } else if (auto name = value_after(line, "include "); name && line.applies != Applies::No) {
            read_file(config_.directory + (name->starts_with('/') ? "" : "/") + *name);
        }
    }

    static void add_parameters(ConfigOverlay& overlay, const std::string& list, size_t line) {
        for (const std::string& word : split(list, ',')) {
            if (word.empty())
                continue;
            overlay.parameters.push_back(Parameter::parse(word));
            overlay.parameters.back().line = line;
        }
    }

    BootConfig& config_;
    const std::vector<FileContent>& changed_;
    /// The chain of files that include the one being read.
    std::vector<std::string> open_;
    size_t size_ = 0, line_count_ = 0, overlays_and_includes_ = 0;
    std::string model_filter_, other_filters_;
    Applies by_model_ = Applies::Yes, by_others_ = Applies::Yes;
    /// The overlay that a dtparam= line continues.
    std::optional<size_t> loaded_;
};

/// The last value of a setting. One that may not apply counts only if none is certain.
std::string setting_in_force(const BootConfig& config, std::string_view key, std::string value) {
    Applies surest = Applies::Maybe;
    for (const ConfigLine& line : config.lines) {
        if (const auto given = value_after(line, key); given && line.applies >= surest) {
            value = *given;
            surest = line.applies;
        }
    }
    return value;
}

std::string overlay_prefix_setting(const BootConfig& config) {
    return setting_in_force(config, "overlay_prefix=", "overlays/");
}

/// An os_prefix counts for overlays only if there is a README among them.
std::string overlay_prefix_under(const BootConfig& config, const std::string& os_prefix,
                                 const std::string& overlays) {
    if (overlays.starts_with('/'))
        return config.directory + overlays;
    const std::string own = config.directory + "/" + os_prefix + overlays;
    return real_path(own + "README").empty() ? config.directory + "/" + overlays : own;
}

} // namespace

std::string ConfigLine::where() const {
    return file + ":" + std::to_string(number);
}

Parameter Parameter::parse(std::string_view word) {
    const size_t equals = word.find('=');
    return {std::string(word.substr(0, equals)),
            std::string(equals == word.npos ? "" : word.substr(equals + 1))};
}

std::string Parameter::text() const {
    return value.empty() ? name : name + "=" + value;
}

bool Parameter::is_on() const {
    return value != "off" && value != "no" && value != "n" && value != "false" && value != "0";
}

const Parameter* ConfigOverlay::find(std::string_view parameter) const {
    const Parameter* last = nullptr;
    for (const Parameter& given : parameters)
        last = given.name == parameter ? &given : last;
    return last;
}

unsigned long ConfigOverlay::number(std::string_view parameter, unsigned long fallback) const {
    const Parameter* given = find(parameter);
    return given ? firmware_number(given->value).value_or(fallback) : fallback;
}

std::optional<BootConfig> BootConfig::read(const std::string& root) {
    // Where both exist, /boot has only a stub.
    for (const char* directory : {"/boot/firmware", "/boot"}) {
        BootConfig config{root, root + directory, {}, {}, {}, {}};
        const std::string path = config.directory + "/config.txt";
        if (struct stat status = {}; lstat(path.c_str(), &status) != 0)
            continue;
        config.model = TreeNode::top(root).text("model");
        config = config.with({});
        if (config.directory == root + "/boot" &&
            config.files[0].text.find("has moved to /boot/firmware") != std::string::npos)
            throw Error("the boot partition is not mounted at " + root + "/boot/firmware");
        return config;
    }
    return {};
}

BootConfig BootConfig::with(const std::vector<FileContent>& changed) const {
    BootConfig config{root, directory, model, {}, {}, {}};
    ConfigReader(config, changed).read_file(directory + "/config.txt");
    return config;
}

Applies BootConfig::is_model(std::string_view filter) const {
    const std::string word = " " + std::string(filter) + " ";
    for (const auto& row : pi_models)
        if (model.starts_with(std::string("Raspberry Pi ") + row.model))
            return std::strstr(row.filters, word.c_str()) ? Applies::Yes : Applies::No;
    return Applies::Maybe;
}

bool BootConfig::switched_on(std::string_view parameter) const {
    bool on = false;
    for (const ConfigOverlay& overlay : overlays)
        for (const Parameter& given : overlay.parameters)
            if (given.name == parameter && lines[given.line].applies == Applies::Yes)
                on = given.is_on();
    return on;
}

std::string BootConfig::overlay_prefix() const {
    return overlay_prefix_under(*this, setting_in_force(*this, "os_prefix=", ""),
                                overlay_prefix_setting(*this));
}

std::vector<std::string> BootConfig::all_overlay_prefixes() const {
    std::vector<std::string> prefixes{overlay_prefix()};
    const std::string overlays = overlay_prefix_setting(*this);
    for (const ConfigLine& line : lines) {
        const auto os_prefix = value_after(line, "os_prefix=");
        if (!os_prefix)
            continue;
        const std::string prefix = overlay_prefix_under(*this, *os_prefix, overlays);
        if (std::find(prefixes.begin(), prefixes.end(), prefix) == prefixes.end())
            prefixes.push_back(prefix);
    }
    return prefixes;
}

std::vector<std::string> config_lines(const std::string& overlay,
                                      const std::vector<std::string>& parameters) {
    std::vector<std::string> lines{"dtoverlay=" + overlay};
    for (const auto& parameter : parameters) {
        // One character is left for the carriage return of a CRLF file.
        if (lines.back().size() + 1 + parameter.size() < config_line_limit)
            lines.back() += "," + parameter;
        else
            lines.push_back("dtparam=" + parameter);
    }
    return lines;
}

std::optional<unsigned long> firmware_number(const std::string& text) {
    char* end = nullptr;
    const unsigned long long value = std::strtoull(text.c_str(), &end, 0);
    if (text.empty() || text[0] < '0' || text[0] > '9' || *end || value > 0xffffffff)
        return {};
    return value;
}

} // namespace pmoled
