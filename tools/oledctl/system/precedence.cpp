// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/precedence.hpp"

#include <chrono>
#include <thread>

namespace pmoled {
namespace {

using namespace std::chrono_literals;

struct flock byte_range(short type, off_t start, off_t length) {
    struct flock range = {};
    range.l_type = type;
    range.l_start = start;
    range.l_len = length;
    return range;
}

} // namespace

Precedence::Precedence(const std::string& path) : file_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    const auto set_lock = [&](short type, off_t start, off_t length) {
        struct flock range = byte_range(type, start, length);
        if (fcntl(file_.get(), F_SETLK, &range) != 0)
            throw_os_error("cannot lock " + path);
    };
    // Between reading the clock and locking that byte, the first byte makes the others wait.
    set_lock(F_RDLCK, 0, 1);
    own_byte_ = std::chrono::steady_clock::now().time_since_epoch() / 1ns;
    set_lock(F_RDLCK, own_byte_, 1);
    set_lock(F_UNLCK, 0, 1);
}

bool Precedence::is_locked(off_t start, off_t length) const {
    struct flock range = byte_range(F_WRLCK, start, length);
    return fcntl(file_.get(), F_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

void Precedence::wait_for_earlier() const {
    for (int tries = 0; tries < 200 && is_locked(0, own_byte_); tries++)
        std::this_thread::sleep_for(10ms);
}

bool Precedence::is_overtaken() const {
    return is_locked(own_byte_ + 1, 0);
}

} // namespace pmoled
