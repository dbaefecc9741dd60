// SPDX-License-Identifier: GPL-2.0-only
// This runs inside any call of read or write, in any thread or signal handler: it takes no lock
// and allocates nothing.
#include "oledctl/run/preload/client.hpp"

#include "oledctl/run/protocol.hpp"

#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace pmoled::emulation {
namespace {

int fail(int error) {
    errno = error;
    return -1;
}

bool is_dev_directory(int directory, const char* path, size_t length) {
    char text[256] = ".";
    if (length >= sizeof text)
        return false;
    memcpy(text, path, length);
    struct stat given = {}, dev = {};
    return fstatat(directory, text, &given, 0) == 0 && stat("/dev", &dev) == 0 &&
           given.st_dev == dev.st_dev && given.st_ino == dev.st_ino;
}

bool send_request(int fd, iovec* parts, size_t count, int answer_socket) {
    alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {};
    msghdr packet = {};
    packet.msg_iov = parts;
    packet.msg_iovlen = count;
    packet.msg_control = control;
    packet.msg_controllen = sizeof control;
    cmsghdr* header = CMSG_FIRSTHDR(&packet);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof(int));
    memcpy(CMSG_DATA(header), &answer_socket, sizeof(int));
    return TEMP_FAILURE_RETRY(sendmsg(fd, &packet, MSG_NOSIGNAL)) >= 0;
}

int call_server(int fd, Request& request, const i2c_msg* messages, Reply& reply) {
    iovec out[1 + I2C_RDWR_IOCTL_MAX_MSGS] = {{&request, sizeof request}};
    iovec in[1 + I2C_RDWR_IOCTL_MAX_MSGS] = {{&reply, sizeof reply}};
    msghdr answer = {};
    answer.msg_iov = in;
    answer.msg_iovlen = 1;
    size_t total = 0;
    for (size_t i = 0; i < request.message_count; ++i) {
        const i2c_msg& message = messages[i];
        total += message.len;
        if (message.len > max_message_bytes || total > max_transfer_bytes)
            return fail(EINVAL);
        request.messages[i] = {message.addr, message.flags, message.len};
        out[1 + i] = {message.buf, message.len};
        if (message.flags & I2C_M_RD)
            in[answer.msg_iovlen++] = out[1 + i];
    }

    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, sockets) != 0)
        return -1;
    errno = 0;
    const bool sent = send_request(fd, out, 1 + request.message_count, sockets[1]);
    close(sockets[1]);
    const bool answered = sent && TEMP_FAILURE_RETRY(recvmsg(sockets[0], &answer, 0)) > 0;
    close(sockets[0]);
    if (!answered)
        return fail(errno == EFAULT ? EFAULT : EIO);
    return reply.result < 0 ? fail(-reply.result) : reply.result;
}

// How much of the caller's i2c_smbus_data a call uses, which is all that it need have.
size_t smbus_data_size(const i2c_smbus_ioctl_data& call) {
    switch (call.size) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return call.read_write == I2C_SMBUS_READ ? 1 : 0;
    case I2C_SMBUS_BYTE_DATA:
        return 1;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        return 2;
    default:
        return sizeof(i2c_smbus_data);
    }
}

int smbus_call(int fd, Request& request, const i2c_smbus_ioctl_data& call) {
    const size_t size = smbus_data_size(call);
    if (call.size > I2C_SMBUS_I2C_BLOCK_DATA || (size != 0 && !call.data))
        return fail(EINVAL);
    request.value = call.size;
    request.smbus_read_write = call.read_write;
    request.smbus_command = call.command;
    if (size != 0)
        memcpy(&request.smbus_data, call.data, size);

    Reply reply = {};
    const int result = call_server(fd, request, nullptr, reply);
    const bool reads = call.read_write == I2C_SMBUS_READ || call.size == I2C_SMBUS_PROC_CALL ||
                       call.size == I2C_SMBUS_BLOCK_PROC_CALL;
    if (result >= 0 && reads && size != 0)
        memcpy(call.data, &reply.smbus_data, size);
    return result;
}

void say_once(bool& said, const char* text) {
    const int error = errno;
    if (!__atomic_exchange_n(&said, true, __ATOMIC_RELAXED))
        dprintf(STDERR_FILENO, "oledctl: %s\n", text);
    errno = error;
}

} // namespace

const char* server_for(int directory, const char* path) {
    if (!path)
        return nullptr;
    const char* slash = strrchr(path, '/');
    const char* name = slash ? slash + 1 : path;
    char variable[sizeof socket_variable + 10];
    if (strncmp(name, "i2c-", 4) != 0 || strlen(name + 4) > 10)
        return nullptr;
    strcpy(stpcpy(variable, socket_variable), name + 4);
    const char* server = getenv(variable);
    return server && is_dev_directory(directory, path, name - path) ? server : nullptr;
}

int open_bus(const char* server, int flags) {
    sockaddr_un address = {};
    address.sun_family = AF_UNIX;
    const size_t length = strnlen(server, sizeof address.sun_path - 1);
    memcpy(address.sun_path + 1, server, length);

    const int fd = socket(AF_UNIX, SOCK_SEQPACKET | (flags & O_CLOEXEC ? SOCK_CLOEXEC : 0), 0);
    if (fd < 0 || TEMP_FAILURE_RETRY(connect(fd, reinterpret_cast<sockaddr*>(&address),
                                             offsetof(sockaddr_un, sun_path) + 1 + length)) == 0)
        return fd;
    close(fd);
    return fail(ENODEV);
}

bool is_emulated_bus(int fd) {
    const int error = errno;
    sockaddr_un peer = {};
    socklen_t size = sizeof peer;
    const bool emulated =
        getpeername(fd, reinterpret_cast<sockaddr*>(&peer), &size) == 0 &&
        peer.sun_family == AF_UNIX && peer.sun_path[0] == '\0' &&
        memcmp(peer.sun_path + 1, socket_name_prefix, sizeof socket_name_prefix - 1) == 0;
    errno = error;
    return emulated;
}

ssize_t bus_read_or_write(int fd, const void* buffer, size_t size, bool read) {
    const i2c_msg message = {
        .addr = 0,
        .flags = static_cast<uint16_t>(read ? I2C_M_RD : 0),
        .len = static_cast<uint16_t>(size < max_message_bytes ? size : max_message_bytes),
        .buf = static_cast<uint8_t*>(const_cast<void*>(buffer))};
    Request request = {};
    request.operation = read_or_write;
    request.message_count = 1;
    Reply reply = {};
    return call_server(fd, request, &message, reply);
}

int bus_ioctl(int fd, unsigned number, void* argument) {
    Request request = {};
    request.operation = number;
    Reply reply = {};
    if (!argument && (number == I2C_SMBUS || number == I2C_RDWR || number == I2C_FUNCS))
        return fail(EFAULT);

    if (number == I2C_SMBUS)
        return smbus_call(fd, request, *static_cast<i2c_smbus_ioctl_data*>(argument));
    if (number == I2C_RDWR) {
        const auto& transfer = *static_cast<i2c_rdwr_ioctl_data*>(argument);
        if (!transfer.msgs || transfer.nmsgs == 0 || transfer.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
            return fail(EINVAL);
        request.message_count = transfer.nmsgs;
        return call_server(fd, request, transfer.msgs, reply);
    }
    request.value = static_cast<uint32_t>(reinterpret_cast<uintptr_t>(argument));
    const int result = call_server(fd, request, nullptr, reply);
    if (result == 0 && number == I2C_FUNCS) {
        // Python passes a buffer that need not be aligned.
        const unsigned long functionality = reply.functionality;
        memcpy(argument, &functionality, sizeof functionality);
    }
    return result;
}

void explain_failed_open(const char* path) {
    static bool said;
    if (errno == ENOENT && path && strncmp(path, "/dev/spidev", 11) == 0)
        say_once(said, "the program wants SPI, and 'oledctl run' serves only I2C. Set it to I2C, "
                       "which works on an SPI panel too, or use the pmoled Python package.");
}

void explain_failed_ioctl(unsigned request) {
    static bool said;
    if (errno == EBUSY && _IOC_TYPE(request) == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL))
        say_once(said, "the program wants a GPIO pin that is in use. If it is the panel's reset "
                       "pin, tell the program that there is none: the driver does the reset.");
}

} // namespace pmoled::emulation
