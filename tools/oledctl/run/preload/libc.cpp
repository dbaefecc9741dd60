// SPDX-License-Identifier: GPL-2.0-only
// Stands in for each name by which the C library lets a program reach /dev/i2c-N.
//
// The functions get their symbols from asm labels. The library's headers would rename them, or
// declare them differently, according to _FILE_OFFSET_BITS, _TIME_BITS and _FORTIFY_SOURCE, and
// every variant is needed here: the *_time64 ones are those of 32-bit programs with 64-bit time.
#include "oledctl/run/preload/client.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstring>

using namespace pmoled::emulation;

// Begins the definition of a stand-in, in which next_SYMBOL() gives the function that it hides.
// That is looked up at load time, because dlsym() is not safe in a signal handler, but another
// library's constructor may call it sooner.
#define STAND_IN(result, symbol, parameters)                                                       \
    extern "C" __attribute__((visibility("default")))                                              \
    result stand_in_##symbol parameters asm(#symbol);                                              \
    static auto next_##symbol() {                                                                  \
        static void* next;                                                                         \
        if (!next)                                                                                 \
            next = dlsym(RTLD_NEXT, #symbol);                                                      \
        return reinterpret_cast<decltype(&stand_in_##symbol)>(next);                               \
    }                                                                                              \
    __attribute__((constructor)) static void find_##symbol() {                                     \
        next_##symbol();                                                                           \
    }                                                                                              \
    result stand_in_##symbol parameters

namespace {

int explained(const char* path, int result) {
    if (result < 0)
        explain_missing_file(path);
    return result;
}

template <typename Open>
int open_or_connect(int directory, const char* path, int flags, Open open_other) {
    if (const char* server = server_for(directory, path))
        return open_bus(server, flags);
    return explained(path, open_other());
}

mode_t mode_argument(int flags, va_list arguments) {
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
}

FILE* open_bus_stream(const char* server, const char* mode) {
    const int fd = open_bus(server, strchr(mode, 'e') ? O_CLOEXEC : 0);
    FILE* stream = fd < 0 ? nullptr : fdopen(fd, mode);
    if (fd >= 0 && !stream)
        close(fd);
    return stream;
}

// To a program that looks before it opens, the bus is a character device that it may use.
const char* path_to_examine(int directory, const char* path) {
    return server_for(directory, path) ? "/dev/null" : path;
}

bool is_i2c_ioctl(unsigned request) {
    return (request >= I2C_RETRIES && request <= I2C_PEC) || request == I2C_SMBUS;
}

} // namespace

#define OPEN(symbol, directory, parameters, ...)                                                   \
    STAND_IN(int, symbol, parameters) {                                                            \
        va_list arguments;                                                                         \
        va_start(arguments, flags);                                                                \
        const mode_t mode = mode_argument(flags, arguments);                                       \
        va_end(arguments);                                                                         \
        return open_or_connect(directory, path, flags,                                             \
                               [&] { return next_##symbol()(__VA_ARGS__, flags, mode); });         \
    }

#define FORTIFIED_OPEN(symbol, directory, parameters, ...)                                         \
    STAND_IN(int, symbol, parameters) {                                                            \
        return open_or_connect(directory, path, flags,                                             \
                               [&] { return next_##symbol()(__VA_ARGS__, flags); });               \
    }

#define FOPEN(symbol)                                                                              \
    STAND_IN(FILE*, symbol, (const char* path, const char* mode)) {                                \
        const char* server = server_for(AT_FDCWD, path);                                           \
        return server ? open_bus_stream(server, mode) : next_##symbol()(path, mode);               \
    }

#define EXAMINE(symbol, Argument)                                                                  \
    STAND_IN(int, symbol, (const char* path, Argument argument)) {                                 \
        return explained(path, next_##symbol()(path_to_examine(AT_FDCWD, path), argument));        \
    }

#define EXAMINE_AT(symbol, Argument)                                                               \
    STAND_IN(int, symbol, (int at, const char* path, Argument argument, int flags)) {              \
        return explained(path, next_##symbol()(at, path_to_examine(at, path), argument, flags));   \
    }

#define IOCTL(symbol)                                                                              \
    STAND_IN(int, symbol, (int fd, unsigned long request, ...)) {                                  \
        va_list arguments;                                                                         \
        va_start(arguments, request);                                                              \
        void* argument = va_arg(arguments, void*);                                                 \
        va_end(arguments);                                                                         \
        if (is_i2c_ioctl(request))                                                                 \
            if (BusFile bus(fd); bus)                                                              \
                return bus.ioctl(request, argument);                                               \
        const int result = next_##symbol()(fd, request, argument);                                 \
        if (result < 0)                                                                            \
            explain_failed_ioctl(request);                                                         \
        return result;                                                                             \
    }

#define TRANSFER(symbol, reads, parameters, ...)                                                   \
    STAND_IN(ssize_t, symbol, parameters) {                                                        \
        if (BusFile bus(fd); bus)                                                                  \
            return bus.read_or_write(data, size, reads);                                           \
        return next_##symbol()(fd, data, size __VA_OPT__(, ) __VA_ARGS__);                         \
    }

#define FORTIFIED_READ(symbol, parameters, ...)                                                    \
    STAND_IN(ssize_t, symbol, parameters) {                                                        \
        if (BusFile bus(fd); bus && size <= room)                                                  \
            return bus.read_or_write(data, size, true);                                            \
        return next_##symbol()(fd, data, size, __VA_ARGS__);                                       \
    }

#define TRANSFER_PARTS(symbol, reads, parameters, ...)                                             \
    STAND_IN(ssize_t, symbol, parameters) {                                                        \
        if (BusFile bus(fd); bus)                                                                  \
            return bus.read_or_write_parts(parts, count, reads);                                   \
        return next_##symbol()(fd, parts, count __VA_OPT__(, ) __VA_ARGS__);                       \
    }

OPEN(open, AT_FDCWD, (const char* path, int flags, ...), path)
OPEN(open64, AT_FDCWD, (const char* path, int flags, ...), path)
OPEN(openat, at, (int at, const char* path, int flags, ...), at, path)
OPEN(openat64, at, (int at, const char* path, int flags, ...), at, path)
FORTIFIED_OPEN(__open_2, AT_FDCWD, (const char* path, int flags), path)
FORTIFIED_OPEN(__open64_2, AT_FDCWD, (const char* path, int flags), path)
FORTIFIED_OPEN(__openat_2, at, (int at, const char* path, int flags), at, path)
FORTIFIED_OPEN(__openat64_2, at, (int at, const char* path, int flags), at, path)
FOPEN(fopen)
FOPEN(fopen64)
EXAMINE(access, int)
EXAMINE(eaccess, int)
EXAMINE(euidaccess, int)
EXAMINE_AT(faccessat, int)
EXAMINE(stat, void*)
EXAMINE(stat64, void*)
EXAMINE(lstat, void*)
EXAMINE(lstat64, void*)
EXAMINE_AT(fstatat, void*)
EXAMINE_AT(fstatat64, void*)
IOCTL(ioctl)
#if __TIMESIZE == 32
EXAMINE(__stat64_time64, void*)
EXAMINE(__lstat64_time64, void*)
EXAMINE_AT(__fstatat64_time64, void*)
IOCTL(__ioctl_time64)
#endif

STAND_IN(int, statx, (int at, const char* path, int flags, unsigned mask, void* status)) {
    return explained(path, next_statx()(at, path_to_examine(at, path), flags, mask, status));
}

// i2c-dev ignores an offset.
TRANSFER(write, false, (int fd, void* data, size_t size))
TRANSFER(read, true, (int fd, void* data, size_t size))
TRANSFER(pwrite, false, (int fd, void* data, size_t size, long offset), offset)
TRANSFER(pread, true, (int fd, void* data, size_t size, long offset), offset)
TRANSFER(pwrite64, false, (int fd, void* data, size_t size, int64_t offset), offset)
TRANSFER(pread64, true, (int fd, void* data, size_t size, int64_t offset), offset)
FORTIFIED_READ(__read_chk, (int fd, void* data, size_t size, size_t room), room)
FORTIFIED_READ(__pread_chk, (int fd, void* data, size_t size, long at, size_t room), at, room)
FORTIFIED_READ(__pread64_chk, (int fd, void* data, size_t size, int64_t at, size_t room), at, room)
TRANSFER_PARTS(writev, false, (int fd, iovec* parts, int count))
TRANSFER_PARTS(readv, true, (int fd, iovec* parts, int count))
TRANSFER_PARTS(pwritev, false, (int fd, iovec* parts, int count, long offset), offset)
TRANSFER_PARTS(preadv, true, (int fd, iovec* parts, int count, long offset), offset)
TRANSFER_PARTS(pwritev64, false, (int fd, iovec* parts, int count, int64_t offset), offset)
TRANSFER_PARTS(preadv64, true, (int fd, iovec* parts, int count, int64_t offset), offset)
TRANSFER_PARTS(pwritev64v2, false, (int fd, iovec* parts, int count, int64_t offset, int flags),
               offset, flags)
TRANSFER_PARTS(preadv64v2, true, (int fd, iovec* parts, int count, int64_t offset, int flags),
               offset, flags)
