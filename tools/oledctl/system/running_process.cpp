// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/running_process.hpp"

#include "common/file.hpp"

#include <sys/stat.h>

namespace pmoled {

std::vector<RunningProcess> RunningProcess::all() {
    std::vector<RunningProcess> found;
    for (const std::string& directory : find_paths("/proc/[0-9]*"))
        if (const pid_t pid = std::stoi(base_name(directory)); pid != getpid())
            found.push_back({pid});
    return found;
}

std::string RunningProcess::path(const std::string& file) const {
    return "/proc/" + std::to_string(pid) + "/" + file;
}

std::string RunningProcess::name() const {
    return read_line(path("comm"));
}

std::vector<std::string> RunningProcess::command() const {
    return split(read_whole_file(path("cmdline")).value_or(""), '\0');
}

std::string RunningProcess::unit() const {
    for (const std::string& line : lines_of(read_whole_file(path("cgroup")).value_or("")))
        for (const std::string& group : split(line, '/'))
            if (group.ends_with(".service") || group.ends_with(".scope"))
                return group;
    return {};
}

std::string RunningProcess::own_service() const {
    std::string service = unit();
    for (const char* shared :
         {"cron.", "atd.", "rc-local.", "ssh", "user@", "getty@", "serial-getty@"})
        if (service.starts_with(shared))
            return {};
    return service.ends_with(".service") && service != RunningProcess{getpid()}.unit() ? service
                                                                                       : "";
}

std::string RunningProcess::description() const {
    const std::string its_unit = unit();
    return name() + " (process " + std::to_string(pid) + (its_unit.empty() ? "" : ", ") + its_unit +
           ")";
}

bool RunningProcess::has_open(const std::string& node) const {
    struct stat wanted = {}, file = {};
    if (stat(node.c_str(), &wanted) != 0)
        return false;
    for (const std::string& link : find_paths(path("fd/*"))) {
        // Asking about any other file could wait for a mount that has stalled.
        char start[sizeof "/dev/"] = {};
        if (readlink(link.c_str(), start, sizeof start - 1) > 0 &&
            std::string_view(start) == "/dev/" && stat(link.c_str(), &file) == 0 &&
            S_ISCHR(file.st_mode) && file.st_rdev == wanted.st_rdev)
            return true;
    }
    return false;
}

bool RunningProcess::has_mapped(const std::string& file) const {
    return read_whole_file(path("maps")).value_or("").find(" " + file + "\n") != std::string::npos;
}

bool RunningProcess::is_oledctl() const {
    return base_name(real_path(path("exe"))) == "oledctl";
}

std::vector<RunningProcess> RunningProcess::descendants() const {
    std::vector<RunningProcess> family{*this};
    for (size_t next = 0; next < family.size(); next++)
        for (const std::string& list : find_paths(family[next].path("task/*/children")))
            for (const std::string& child : split(read_whole_file(list).value_or(""), ' '))
                family.push_back({std::stoi(child)});
    return {family.begin() + 1, family.end()};
}

} // namespace pmoled
