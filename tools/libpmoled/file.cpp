// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled/file.hpp"

#include "libpmoled/error.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <fstream>

#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <sys/stat.h>

namespace pmoled {
namespace {

std::string access_hint(const std::string& path) {
    constexpr mode_t both = S_IRGRP | S_IWGRP;
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0 || status.st_gid == 0 || (status.st_mode & both) != both)
        return "Run this with sudo.";
    const group* owner = getgrgid(status.st_gid);
    const std::string name = owner ? owner->gr_name : std::to_string(status.st_gid);
    return "Join the " + name + " group (sudo usermod -aG " + name +
           " $USER) and log in again, or use sudo.";
}

} // namespace

Fd open_device(const std::string& path) {
    Fd fd(open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY));
    if (fd)
        return fd;
    const int error = errno;
    throw os_error("cannot open " + path, error, error == EACCES ? access_hint(path) : "");
}

std::string read_line(const std::string& path) {
    std::string line;
    std::ifstream file(path);
    std::getline(file, line);
    return line;
}

std::string real_path(const std::string& path) {
    char resolved[PATH_MAX];
    return realpath(path.c_str(), resolved) ? resolved : "";
}

std::string base_name(const std::string& path) {
    return path.substr(path.rfind('/') + 1);
}

std::vector<std::string> find_paths(const std::string& pattern) {
    glob_t found{};
    std::vector<std::string> paths;
    if (glob(pattern.c_str(), GLOB_NOSORT, nullptr, &found) == 0)
        paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    std::sort(paths.begin(), paths.end(),
              [](const auto& a, const auto& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
    return paths;
}

} // namespace pmoled
