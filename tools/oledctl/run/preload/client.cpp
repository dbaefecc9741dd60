// SPDX-License-Identifier: GPL-2.0-only
// This runs inside any call of read or write, in any thread or signal handler: it takes no lock
// and allocates nothing.
#include "oledctl/run/preload/client.hpp"

#include "common/system_call.hpp"

#include <fcntl.h>
#include <linux/gpio.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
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

// A file's state is kept in an option of its socket that has no effect on this kind, so that it is
// shared as the file is, and one system call both recognises the file and gives its state.
constexpr int state_option = SO_RCVLOWAT;
static_assert(sizeof(FileState) == sizeof(int));

void store_state(int fd, FileState state) {
    setsockopt(fd, SOL_SOCKET, state_option, &state, sizeof state);
}

// Waits for room even if the program has set O_NONBLOCK, which i2c-dev ignores.
bool send_packet(int fd, const msghdr& packet) {
    while (sendmsg(fd, &packet, MSG_NOSIGNAL) < 0) {
        pollfd room = {fd, POLLOUT, 0};
        if (errno != EINTR && errno != EAGAIN)
            return false;
        poll(&room, 1, -1);
    }
    return true;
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
    return send_packet(fd, packet);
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

void tell_server_once(bool& told, uint32_t failure) {
    const int error = errno;
    for (char** entry = environ; entry && *entry; ++entry) {
        if (strncmp(*entry, socket_variable, sizeof socket_variable - 1) != 0 ||
            !strchr(*entry, '=') || __atomic_exchange_n(&told, true, __ATOMIC_RELAXED))
            continue;
        const int fd = open_bus(strchr(*entry, '=') + 1, O_CLOEXEC);
        BusFile(fd).ioctl(failure, nullptr);
        close(fd);
    }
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
    store_state(fd, {});
    if (fd < 0 || uninterrupted([&] {
                      return connect(fd, reinterpret_cast<sockaddr*>(&address),
                                     offsetof(sockaddr_un, sun_path) + 1 + length);
                  }) == 0)
        return fd;
    close(fd);
    return fail(ENODEV);
}

BusFile::BusFile(int fd) : fd_(fd) {
    const int error = errno;
    socklen_t size = sizeof state_;
    if (getsockopt(fd, SOL_SOCKET, state_option, &state_, &size) != 0)
        state_.mark = 0;
    errno = error;
}

int BusFile::call_server(Request& request, const i2c_msg* messages, Reply& reply) {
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
    const bool sent = send_request(fd_, out, 1 + request.message_count, sockets[1]);
    close(sockets[1]);
    const bool answered =
        sent && uninterrupted([&] { return recvmsg(sockets[0], &answer, 0); }) > 0;
    close(sockets[0]);
    if (!answered)
        return fail(errno == EFAULT ? EFAULT : EIO);
    if (reply.state != state_)
        store_state(fd_, state_ = reply.state);
    return reply.result < 0 ? fail(-reply.result) : reply.result;
}

// For a write to the panel. If this returns false, the write is still to be made.
bool BusFile::write_without_waiting(const void* bytes, size_t size) const {
    ShortWrite write;
    if (state_.panel_address == 0 || size > sizeof write.bytes || !bytes)
        return false;
    memcpy(write.bytes, bytes, size);
    iovec part = {&write, sizeof write.mark + size};
    msghdr packet = {};
    packet.msg_iov = &part;
    packet.msg_iovlen = 1;
    return send_packet(fd_, packet);
}

int BusFile::smbus_call(Request& request, const i2c_smbus_ioctl_data& call) {
    const size_t size = smbus_data_size(call);
    if (call.size > I2C_SMBUS_I2C_BLOCK_DATA || (size != 0 && !call.data))
        return fail(EINVAL);
    if (state_.panel_is_selected && call.read_write == I2C_SMBUS_WRITE && size != 0) {
        const uint8_t* data = call.data->block;
        const bool is_byte = call.size == I2C_SMBUS_BYTE_DATA;
        const bool is_block_of_one = data[0] == 1 && (call.size == I2C_SMBUS_I2C_BLOCK_DATA ||
                                                      call.size == I2C_SMBUS_I2C_BLOCK_BROKEN);
        const uint8_t bytes[] = {call.command, data[is_block_of_one]};
        if ((is_byte || is_block_of_one) && write_without_waiting(bytes, sizeof bytes))
            return 0;
    }
    request.value = call.size;
    request.smbus_read_write = call.read_write;
    request.smbus_command = call.command;
    if (size != 0)
        memcpy(&request.smbus_data, call.data, size);

    Reply reply = {};
    const int result = call_server(request, nullptr, reply);
    const bool reads = call.read_write == I2C_SMBUS_READ || call.size == I2C_SMBUS_PROC_CALL ||
                       call.size == I2C_SMBUS_BLOCK_PROC_CALL;
    if (result >= 0 && reads && size != 0)
        memcpy(call.data, &reply.smbus_data, size);
    return result;
}

ssize_t BusFile::read_or_write(const void* buffer, size_t size, bool read) {
    if (!read && state_.panel_is_selected && write_without_waiting(buffer, size))
        return static_cast<ssize_t>(size);
    const i2c_msg message = {
        .addr = 0,
        .flags = static_cast<uint16_t>(read ? I2C_M_RD : 0),
        .len = static_cast<uint16_t>(size < max_message_bytes ? size : max_message_bytes),
        .buf = static_cast<uint8_t*>(const_cast<void*>(buffer))};
    Request request = {};
    request.operation = emulation::read_or_write;
    request.message_count = 1;
    Reply reply = {};
    return call_server(request, &message, reply);
}

ssize_t BusFile::read_or_write_parts(const iovec* parts, int count, bool read) {
    ssize_t total = 0;
    for (int i = 0; i < count; ++i) {
        const ssize_t done = read_or_write(parts[i].iov_base, parts[i].iov_len, read);
        if (done < 0)
            return total ? total : done;
        total += done;
        if (static_cast<size_t>(done) != parts[i].iov_len)
            break;
    }
    return total;
}

int BusFile::ioctl(unsigned number, void* argument) {
    // Adafruit's libraries choose the address again before each write.
    if ((number == I2C_SLAVE || number == I2C_SLAVE_FORCE) && state_.panel_is_selected &&
        static_cast<uint32_t>(reinterpret_cast<uintptr_t>(argument)) == state_.panel_address)
        return 0;
    Request request = {};
    request.operation = number;
    Reply reply = {};
    if (!argument && (number == I2C_SMBUS || number == I2C_RDWR || number == I2C_FUNCS))
        return fail(EFAULT);

    if (number == I2C_SMBUS)
        return smbus_call(request, *static_cast<i2c_smbus_ioctl_data*>(argument));
    if (number == I2C_RDWR) {
        const auto& transfer = *static_cast<i2c_rdwr_ioctl_data*>(argument);
        if (!transfer.msgs || transfer.nmsgs == 0 || transfer.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
            return fail(EINVAL);
        if (const i2c_msg& only = transfer.msgs[0];
            transfer.nmsgs == 1 && only.addr == state_.panel_address && only.flags == 0 &&
            write_without_waiting(only.buf, only.len))
            return 1;
        request.message_count = transfer.nmsgs;
        return call_server(request, transfer.msgs, reply);
    }
    request.value = static_cast<uint32_t>(reinterpret_cast<uintptr_t>(argument));
    const int result = call_server(request, nullptr, reply);
    if (result == 0 && number == I2C_FUNCS) {
        // Python passes a buffer that need not be aligned.
        const unsigned long functionality = reply.functionality;
        memcpy(argument, &functionality, sizeof functionality);
    }
    return result;
}

void explain_missing_file(const char* path) {
    static bool told;
    if (errno == ENOENT && path && strncmp(path, "/dev/spidev", 11) == 0)
        tell_server_once(told, spi_is_missing);
}

void explain_failed_ioctl(unsigned request) {
    static bool told;
    if (errno == EBUSY && _IOC_TYPE(request) == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL))
        tell_server_once(told, pin_is_busy);
}

} // namespace pmoled::emulation
