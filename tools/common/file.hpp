// SPDX-License-Identifier: MIT
#pragma once

#include <pmoled/error.hpp>

#include <cerrno>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fcntl.h>
#include <unistd.h>

namespace pmoled {

/// Owns a file descriptor.
class Fd {
public:
    explicit Fd(int fd = -1) : fd_(fd) {}
    Fd(Fd&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
    Fd& operator=(Fd&& other) noexcept {
        std::swap(fd_, other.fd_);
        return *this;
    }
    ~Fd() {
        if (fd_ >= 0)
            close(fd_);
    }

    int get() const { return fd_; }
    explicit operator bool() const { return fd_ >= 0; }

private:
    int fd_;
};

/// "what: reason", for a system call that failed.
std::string os_message(const std::string& what, int error = errno);
/// Throws that message as an AccessError, a BusyError or else a plain Error.
[[noreturn]] void throw_os_error(const std::string& what, int error = errno,
                                 const std::string& hint = {});

/// Opens a device node. A refusal names the group to join.
Fd open_device(const std::string& path, int access_mode = O_RDWR);

/// All of a file, or its first `limit` bytes. If it cannot be read, errno says why.
std::optional<std::string> read_whole_file(const std::string& path, size_t limit = 16 << 20);

/// The pieces between separators. A separator at the very end starts no further piece.
std::vector<std::string> split(std::string_view text, char separator);
inline std::vector<std::string> lines_of(std::string_view text) {
    return split(text, '\n');
}

/// Without the spaces, tabs and carriage returns at its ends.
std::string_view without_blanks(std::string_view text);

/// The first line of a file such as a sysfs attribute; empty if there is none.
std::string read_line(const std::string& path);

/// Whether there is anything at the path, with its links followed.
bool exists(const std::string& path);

/// The path with its links followed; empty if it leads nowhere.
std::string real_path(const std::string& path);

/// The last part of a path.
std::string base_name(const std::string& path);
/// The rest of it: "/a" for "/a/b", "/" for "/a", and "." for "a".
std::string directory_of(const std::string& path);

/// The paths that match a shell pattern, card2 before card10.
std::vector<std::string> find_paths(const std::string& pattern);

} // namespace pmoled
