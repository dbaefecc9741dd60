// SPDX-License-Identifier: MIT
#include "common/file.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <cstring>

#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <sys/stat.h>

namespace pmoled {
namespace {

std::string access_hint(const std::string& path) {
    constexpr mode_t read_write = S_IRGRP | S_IWGRP;
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0 || status.st_gid == 0 ||
        (status.st_mode & read_write) != read_write)
        return "Run this with sudo.";
    const group* owner = getgrgid(status.st_gid);
    const std::string name = owner ? owner->gr_name : std::to_string(status.st_gid);
    return "Join the " + name + " group (sudo usermod -aG " + name +
           " $USER) and log in again, or use sudo.";
}

} // namespace

std::string os_message(const std::string& what, int error) {
    return what + ": " + std::strerror(error);
}

void throw_os_error(const std::string& what, int error, const std::string& hint) {
    if (error == EACCES || error == EPERM)
        throw AccessError(os_message(what, error), hint);
    if (error == EBUSY)
        throw BusyError(os_message(what, error), hint);
    throw Error(os_message(what, error), hint);
}

Fd open_device(const std::string& path, int access_mode) {
    Fd fd(open(path.c_str(), access_mode | O_CLOEXEC | O_NOCTTY));
    if (fd)
        return fd;
    const int error = errno;
    throw_os_error("cannot open " + path, error, error == EACCES ? access_hint(path) : "");
}

std::optional<std::string> read_whole_file(const std::string& path, size_t limit) {
    const Fd file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
    if (!file)
        return {};
    std::string content;
    char chunk[4096];
    while (content.size() < limit) {
        const ssize_t got = read(file.get(), chunk, std::min(sizeof chunk, limit - content.size()));
        if (got < 0)
            return {};
        if (got == 0)
            break;
        content.append(chunk, got);
    }
    return content;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> pieces;
    while (!text.empty()) {
        pieces.emplace_back(text.substr(0, text.find(separator)));
        text.remove_prefix(std::min(text.size(), pieces.back().size() + 1));
    }
    return pieces;
}

std::string_view without_blanks(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

std::string read_line(const std::string& path) {
    const std::string text = read_whole_file(path, 4096).value_or("");
    return text.substr(0, text.find('\n'));
}

bool exists(const std::string& path) {
    return access(path.c_str(), F_OK) == 0;
}

std::string real_path(const std::string& path) {
    char resolved[PATH_MAX];
    return realpath(path.c_str(), resolved) ? resolved : "";
}

std::string base_name(const std::string& path) {
    return path.substr(path.rfind('/') + 1);
}

std::string directory_of(const std::string& path) {
    const size_t slash = path.rfind('/');
    return slash == path.npos ? "." : path.substr(0, slash ? slash : 1);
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
