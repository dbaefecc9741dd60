// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/kept_unit.hpp"

#include "common/file.hpp"
#include "common/process.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/lend/unit_command.hpp"
#include "oledctl/system/replace_file.hpp"
#include "oledctl/system/systemd.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <iomanip>
#include <set>
#include <sstream>
#include <utility>

namespace pmoled {
namespace {

/// systemd applies drop-ins in the order of their names, and this one has to be the last.
constexpr const char* drop_in_name = "/zz-pmoled.conf";

std::string drop_in_path(const std::string& unit) {
    return "/etc/systemd/system/" + unit + ".d" + drop_in_name;
}

std::string drop_in_start(const std::string& device) {
    return "# 'oledctl keep' wrote this file, and its --undo removes it.\n[Unit]\nAfter=" +
           loan_unit(device) + "\n";
}

void remove_with_empty_folder(const std::string& path) {
    remove_file(path);
    rmdir(directory_of(path).c_str());
}

/// By its own Before=, or through any chain of other units.
bool starts_before_basic_target(const std::string& unit) {
    std::set<std::string> later{""};
    for (std::vector<std::string> next{unit}; !next.empty() && !later.contains("basic.target");) {
        next.insert(next.begin(), {"show", "--quiet", "--value", "-p", "Before", "--"});
        for (const std::string& line : lines_of(systemctl(std::exchange(next, {}))))
            for (const std::string& word : split(line, ' ')) {
                // systemctl puts a name that has a backslash in quotes.
                std::string other;
                std::istringstream(word) >> std::quoted(other);
                if (later.insert(other).second)
                    next.push_back(other);
            }
    }
    return later.contains("basic.target");
}

} // namespace

KeptUnit::KeptUnit(const std::string& name)
    : name_(name.ends_with(".service") ? name : name + ".service") {
    if (name.empty() || !std::all_of(name.begin(), name.end(), [](unsigned char letter) {
            return std::isalnum(letter) || std::strchr(":_.@\\-", letter);
        }))
        throw UsageError("'" + name + "' is not the name of a service");
}

bool KeptUnit::has_drop_in() const {
    return exists(drop_in_path(name_));
}

std::string KeptUnit::wanted_loan() const {
    for (const std::string& line : lines_of(read_whole_file(drop_in_path(name_)).value_or("")))
        if (line.starts_with("Wants="))
            return line.substr(line.find('=') + 1);
    return {};
}

void KeptUnit::check_can_be_kept() const {
    if (unit_property(name_, "LoadState") != "loaded")
        throw UsageError("there is no service " + name_ + " that systemd can start",
                         "'systemctl status " + name_ + "' says why.");
    if (!has_drop_in() && unit_property(name_, "ExecStart").find("oledctl") != std::string::npos)
        throw UsageError(name_ + " uses oledctl already");
    // systemd would break the circle in the order of starting by leaving some unit out.
    if (starts_before_basic_target(name_))
        throw UsageError(name_ + " has to start earlier in the boot than a panel can be lent");
}

void KeptUnit::keep_by_loan(const std::string& device) const {
    write_drop_in(drop_in_start(device) + "Wants=" + loan_unit(device) + "\n");
}

void KeptUnit::keep_under_run(const std::string& device) const {
    const std::string oledctl = real_path("/proc/self/exe");
    const auto earlier = read_whole_file(drop_in_path(name_));
    try {
        // systemd shows the service's own command only while ours is not in its place.
        if (earlier)
            remove_drop_in();
        const std::string command =
            unit_command(name_, {oledctl, "run", "-d", device, "--unit", name_, "--"});
        write_drop_in(drop_in_start(device) +
                      "After=basic.target\n\n"
                      "[Service]\nSupplementaryGroups=video\nNotifyAccess=all\n"
                      "# At boot, udev may not have loaded the driver yet.\n"
                      "ExecStartPre=-+modprobe -abq pmoled-i2c pmoled-spi\n"
                      "ExecStartPre=-+udevadm settle --timeout=30\n" +
                      digest_line() + "ExecStartPre=-+" + as_unit_word(oledctl) + " keep -d " +
                      device + " --refresh %n\nExecStart=\nExecStart=" + command + "\n");
        if (unit_command(name_, {}) != command)
            throw cannot_repeat(name_, "a later drop-in sets its ExecStart=");
    } catch (const Error&) {
        if (earlier)
            write_drop_in(*earlier);
        else if (has_drop_in())
            remove_drop_in();
        throw;
    }
}

std::string KeptUnit::digest_line() const {
    std::string own_files;
    bool is_ours = false;
    for (const std::string& line : lines_of(systemctl({"cat", "--", name_}))) {
        is_ours = line.starts_with("# /") ? line.ends_with(drop_in_name) : is_ours;
        own_files += is_ours ? "" : line;
    }
    return "# This writes the file anew unless the service's own have the digest " +
           std::to_string(std::hash<std::string>()(own_files)) + ".\n";
}

bool KeptUnit::is_as_when_kept() const {
    return read_whole_file(drop_in_path(name_)).value_or("").find(digest_line()) !=
           std::string::npos;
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

std::string command_to_keep(const std::string& device, const std::string& service) {
    return "sudo oledctl keep -d " + device + " " + as_shell_word(service);
}

std::vector<std::string> services_wanting(const std::string& loan_unit) {
    std::vector<std::string> services;
    for (const std::string& path : find_paths(drop_in_path("*.service")))
        if (const std::string folder = base_name(directory_of(path));
            read_whole_file(path).value_or("").find("\nWants=" + loan_unit + "\n") != path.npos)
            services.push_back(folder.substr(0, folder.rfind('.')));
    return services;
}

void remove_drop_ins(const std::string& root) {
    const std::vector<std::string> paths = find_paths(as_pattern(root) + drop_in_path("*"));
    for (const std::string& path : paths) {
        check_plain_file(path, root);
        remove_with_empty_folder(path);
    }
    if (root.empty() && !paths.empty()) {
        run_tool({"systemctl", "daemon-reload"});
        stop_unit(loan_unit("*"));
    }
}

} // namespace pmoled
