// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/kept_unit.hpp"

#include "common/process.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/run/obstacles.hpp"
#include "oledctl/system/replace_file.hpp"
#include "oledctl/system/running_process.hpp"
#include "oledctl/system/systemd.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>

#include <sys/stat.h>

namespace pmoled {
namespace {

/// systemd applies drop-ins in the order of their names, and this one has to be the last.
constexpr const char* drop_in_name = "/zz-pmoled.conf";

std::string drop_in_path(const std::string& unit) {
    return "/etc/systemd/system/" + unit + ".d" + drop_in_name;
}

void remove_with_empty_folder(const std::string& path) {
    remove_file(path);
    rmdir(directory_of(path).c_str());
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::count(words.begin(), words.end(), word);
}

/// The names and paths in a line of any language, up to a comment.
std::vector<std::string> words_in(std::string line) {
    line = line.starts_with("#!") ? line.substr(2) : line.substr(0, line.find('#'));
    for (char& letter : line)
        if (std::strchr("\t\r\"'`;&|()[]<>=,", letter))
            letter = ' ';
    std::vector<std::string> words = split(line, ' ');
    std::erase(words, "");
    return words;
}

/// `depth` is how many scripts deep to read.
std::string obstacle_in(const std::vector<std::string>& words, const std::string& directory,
                        int depth) {
    for (const std::string& word : words) {
        if (is_among(base_name(word),
                     {"sudo", "su", "runuser", "docker", "podman", "java", "pigpio"}))
            return "it uses " + base_name(word);
        const std::string path = word.starts_with('/') ? word : directory + "/" + word;
        // Reading a device could wait for ever, and a file in /proc or /sys has no such size.
        struct stat file = {};
        if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode) || file.st_blocks == 0)
            continue;
        if (const char* obstacle = emulation::obstacle_to_preloading(path))
            return word + " " + obstacle;
        const std::string text = depth > 0 ? read_whole_file(path, 65536).value_or("") : "";
        if (text.find('\0') == text.npos)
            for (const std::string& line : lines_of(text))
                if (auto found = obstacle_in(words_in(line), directory, depth - 1); !found.empty())
                    return found;
    }
    return {};
}

/// The text as one word of a unit's command.
std::string as_unit_word(const std::string& text) {
    std::string word = "\"";
    for (const char letter : text)
        word += (letter == '%'                     ? "%"
                 : letter == '"' || letter == '\\' ? "\\"
                                                   : "") +
                std::string(1, letter);
    return word + "\"";
}

} // namespace

std::string obstacle_to_run(const std::vector<std::string>& command, const std::string& directory,
                            const PanelWiring& panel) {
    if constexpr (!PMOLED_RUN)
        return "this oledctl is built without its command run";
    if (panel.device.starts_with("spi"))
        return "the panel is on SPI";
    if (panel.has_reset_pin)
        return "the driver has the panel's reset pin";
    return obstacle_in(command, directory, 2);
}

KeptUnit::KeptUnit(const std::string& name)
    : name_(name.ends_with(".service") ? name : name + ".service") {
    if (name.empty() || !std::all_of(name.begin(), name.end(), [](unsigned char letter) {
            return std::isalnum(letter) || std::strchr(":_.@\\-", letter);
        }))
        throw UsageError("'" + name + "' is not the name of a service");
    // A unit that has been removed may have left its drop-in.
    const ToolResult files = run_tool({"systemctl", "cat", "--", name_});
    if (!files.ok && !has_drop_in())
        throw UsageError("there is no service " + name_, files.output);

    std::string section, line;
    bool ours = false;
    for (const std::string& whole : lines_of(files.ok ? files.output : "")) {
        const std::string part(without_blanks(whole));
        if (part.starts_with("# /") && (part.ends_with(".conf") || part.ends_with(".service")))
            ours = part.ends_with(drop_in_name);
        if (ours || part.starts_with('#') || part.starts_with(';'))
            continue;
        line += part;
        if (line.ends_with('\\')) {
            line.back() = ' ';
            continue;
        }
        if (const size_t equals = line.find('='); line.starts_with('[')) {
            section = line;
        } else if (section == "[Service]" && equals != line.npos) {
            const std::string key(without_blanks(line.substr(0, equals)));
            const std::string value(without_blanks(line.substr(equals + 1)));
            if (value.empty())
                std::erase_if(settings_, [&](const auto& setting) { return setting.first == key; });
            else
                settings_.emplace_back(key, value);
        }
        line.clear();
    }
}

std::vector<std::string> KeptUnit::values(const std::string& key) const {
    std::vector<std::string> found;
    for (const auto& setting : settings_)
        if (setting.first == key)
            found.push_back(setting.second);
    return found;
}

bool KeptUnit::has_drop_in() const {
    return access(drop_in_path(name_).c_str(), F_OK) == 0;
}

std::string KeptUnit::wrappable_command() const {
    const std::vector<std::string> lines = values("ExecStart");
    if (lines.size() != 1 || lines[0].find(" ; ") != std::string::npos)
        return {};
    const std::string command = lines[0].substr(std::strspn(lines[0].c_str(), "-:"));
    return std::strchr("@+!|", command[0]) ? "" : command;
}

std::string KeptUnit::obstacle(const PanelWiring& panel) const {
    if (wrappable_command().empty())
        return "its ExecStart is not one plain command";
    const bool forks = !values("Type").empty() && values("Type").back() == "forking";
    for (const auto& [key, value] : settings_) {
        // With these, systemd would watch or signal the wrong process, or hide the panel from it.
        if (is_among(key, {"PIDFile", "KillMode", "WatchdogSec", "PrivateDevices", "DevicePolicy",
                           "DeviceAllow", "RestrictAddressFamilies", "RootDirectory", "RootImage"}))
            return "it has " + key + "=";
        if (forks && value.find("MAINPID") != value.npos)
            return "its " + key + " signals the process that it forks";
        const std::vector<std::string> words = words_in(value.substr(value.starts_with('-')));
        if (key.starts_with("Exec") && key != "ExecStart" && !words.empty() &&
            !is_among(base_name(words[0]), {"sleep", "kill", "mkdir", "rm", "modprobe"}))
            return "its " + key + " may use the panel too";
    }
    std::vector<std::string> words = words_in(wrappable_command());
    for (const RunningProcess& process : RunningProcess::all()) {
        if (process.unit() != name_)
            continue;
        if (process.has_mapped("/dev/mem"))
            return "it uses /dev/mem";
        words.push_back(real_path(process.path("exe")));
    }
    const std::vector<std::string> directory = values("WorkingDirectory");
    return obstacle_to_run(words, directory.empty() ? "" : directory.back(), panel);
}

std::string KeptUnit::drop_in(const std::string& device, bool lend) const {
    const std::vector<std::string> lines = values("ExecStart");
    if (lines.empty())
        throw UsageError(name_ + " starts no program");
    if (lines[0].find("oledctl") != std::string::npos)
        throw UsageError(name_ + " uses oledctl already");
    // systemd would break the circle in the order of starting by leaving the service out.
    if (systemctl({"show", "-pDefaultDependencies", "--", name_}).ends_with("=no"))
        throw UsageError(name_ + " may start earlier in the boot than the driver",
                         "Put 'oledctl run --' or 'oledctl lend --' in its ExecStart instead.");
    if (!lend && wrappable_command().empty())
        throw UsageError("the ExecStart of " + name_ + " is not one plain command", "Use --lend.");

    const std::string loan = loan_unit(device) + "\n";
    std::string text = "# 'oledctl keep' wrote this file, and its --undo removes it.\n"
                       "[Unit]\nAfter=" +
                       loan;
    if (lend)
        text += "Wants=" + loan;
    else
        text += "\n[Service]\nSupplementaryGroups=video\nNotifyAccess=all\n"
                "# At boot, the driver may still be loading.\n"
                "ExecStartPre=-+udevadm settle --timeout=30\n"
                "# If the service's own ExecStart changes, run 'oledctl keep' again.\n"
                "ExecStart=\nExecStart=" +
                lines[0].substr(0, lines[0].size() - wrappable_command().size()) +
                as_unit_word(real_path("/proc/self/exe")) + " run -d " + device + " --unit %n -- " +
                wrappable_command() + "\n";
    return text;
}

void KeptUnit::write_drop_in(const std::string& text) const {
    make_parent_directories(drop_in_path(name_));
    replace_file(drop_in_path(name_), text);
    systemctl({"daemon-reload"});
}

void KeptUnit::remove_drop_in() const {
    remove_with_empty_folder(drop_in_path(name_));
    systemctl({"daemon-reload"});
}

void remove_drop_ins(const std::string& root) {
    const std::vector<std::string> paths = find_paths(as_pattern(root) + drop_in_path("*"));
    for (const std::string& path : paths) {
        check_plain_file(path, root);
        remove_with_empty_folder(path);
    }
    if (root.empty() && !paths.empty())
        run_tool({"systemctl", "daemon-reload"});
}

} // namespace pmoled
