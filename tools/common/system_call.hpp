// SPDX-License-Identifier: MIT
// Two conveniences that glibc has and musl lacks.
#pragma once

#include <cerrno>

#include <sys/syscall.h>
#include <unistd.h>

namespace pmoled {

/// Makes a system call again for as long as a signal interrupts it, and returns its result.
template <typename Call>
auto uninterrupted(Call call) {
    auto result = call();
    while (result == -1 && errno == EINTR)
        result = call();
    return result;
}

/// Closes that file descriptor and all higher ones.
inline void close_files_from(int first) {
    syscall(SYS_close_range, first, ~0U, 0);
}

} // namespace pmoled
