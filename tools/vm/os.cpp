// SPDX-License-Identifier: GPL-2.0-only
#include "vm/os.hpp"

#include <algorithm>
#include <sstream>
#include <system_error>
#include <thread>
#include <unistd.h>

namespace pmoled::vm {

int check(long result, const std::string& what) {
    if (result < 0)
        throw std::system_error(errno, std::generic_category(), what);
    return static_cast<int>(result);
}

File::File(const std::string& path, int flags)
    : Fd(check(open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0644), "open " + path)) {}

std::string read_file(const std::string& path) {
    std::optional<std::string> text = read_whole_file(path, SIZE_MAX);
    if (!text)
        throw std::system_error(errno, std::generic_category(), "read " + path);
    return std::move(*text);
}

void write_file(const std::string& path, const std::string& text) {
    const File file(path, O_WRONLY | O_CREAT | O_TRUNC);
    const std::string what = "write " + path;
    for (size_t done = 0; done < text.size();)
        done += check(write(file.fd(), text.data() + done, text.size() - done), what);
}

long read_number(const std::string& path) {
    return std::stol(read_file(path));
}

int64_t now_ns() {
    return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

bool eventually(const std::function<bool()>& condition, Duration limit) {
    const auto end = std::chrono::steady_clock::now() + limit;
    for (Duration pause = 2ms;; pause = std::min(pause * 2, 20ms)) {
        // Read first, so that the condition is tried once more after the limit has passed.
        const bool late = std::chrono::steady_clock::now() > end;
        if (condition())
            return true;
        if (late)
            return false;
        std::this_thread::sleep_for(pause);
    }
}

KernelLog::KernelLog(From from) : kmsg_("/dev/kmsg", O_RDONLY | O_NONBLOCK) {
    if (from == From::Now)
        lseek(kmsg_.fd(), 0, SEEK_END);
}

const std::string& KernelLog::text() {
    char record[8192];
    for (;;) {
        const ssize_t size = read(kmsg_.fd(), record, sizeof record);
        if (size < 0 && errno == EPIPE)
            continue; // overwritten records
        if (size <= 0)
            return text_;
        const std::string_view all(record, size);
        const size_t start = all.find(';') + 1;
        text_ += all.substr(start, all.find('\n') + 1 - start);
    }
}

int KernelLog::count(const std::string& needle) {
    std::istringstream lines(text());
    int found = 0;
    for (std::string line; std::getline(lines, line);)
        found += line.find(needle) != std::string::npos;
    return found;
}

bool KernelLog::wait_for(const std::string& needle, Duration limit) {
    return eventually([&] { return count(needle) > 0; }, limit);
}

std::string KernelLog::trouble() {
    size_t first = std::string::npos;
    for (const char* sign : {"WARNING:", "BUG:", "Oops", "cut here", "Call trace:", "Call Trace:",
                             "UBSAN:", "INFO: task", "INFO: trying", "*ERROR*", "kmemleak: unref",
                             "suspected memory leak", "Unable to handle", "Please fix"})
        first = std::min(first, text().find(sign));
    return first == std::string::npos ? "" : text_.substr(text_.rfind('\n', first) + 1);
}

void KernelLog::clear() {
    text();
    text_.clear();
}

void suspend_and_resume() {
    write_file("/sys/module/suspend/parameters/pm_test_delay", "1");
    write_file("/sys/power/pm_test", "devices");
    write_file("/sys/power/state", "freeze");
}

} // namespace pmoled::vm
