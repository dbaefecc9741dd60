// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/server.hpp"

#include <sys/socket.h>
#include <sys/un.h>

#include <algorithm>
#include <cstring>

namespace pmoled::emulation {

Server::Server(EmulatedPanel& panel, I2cPlace place, Advice& advice, bool real_panel_is_on_spi)
    : panel_(panel), place_(place), advice_(advice), real_panel_is_on_spi_(real_panel_is_on_spi),
      socket_name_("pmoled-run-" + std::to_string(getpid()) + "-" +
                   std::to_string(monotonic_now())),
      listener_(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)),
      packet_(sizeof(Request) + max_transfer_bytes) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    const size_t length = socket_name_.copy(address.sun_path + 1, sizeof address.sun_path - 1);
    if (!listener_ ||
        bind(listener_.get(), reinterpret_cast<sockaddr*>(&address),
             offsetof(sockaddr_un, sun_path) + 1 + length) != 0 ||
        listen(listener_.get(), SOMAXCONN) != 0)
        throw_os_error("cannot make a socket for the program");
}

void Server::serve_until(std::span<pollfd> others, std::optional<Time> until) {
    do {
        // To be woken for each byte would cost more than the byte. A few gather meanwhile.
        constexpr int writes_of_a_stream = 16;
        if (short_writes_in_a_row_ >= writes_of_a_stream) {
            short_writes_in_a_row_ = writes_of_a_stream - 1;
            usleep(1000);
        }
        serve_once(others, panel_.deadline() ? panel_.deadline() : until);
    } while ((!until || monotonic_now() < *until) &&
             std::none_of(others.begin(), others.end(), [](pollfd file) { return file.revents; }));
}

void Server::drain() {
    accept_connections();
    serve_once({}, 0);
}

void Server::serve_once(std::span<pollfd> others, std::optional<Time> deadline) {
    std::vector<pollfd> files(others.begin(), others.end());
    for (const auto& connection : connections_)
        files.push_back({connection->socket.get(), POLLIN, 0});
    files.push_back({listener_.get(), POLLIN, 0});
    const Time wait = deadline ? std::max<Time>(0, *deadline - monotonic_now()) : 0;
    const int wait_ms = deadline ? static_cast<int>((wait + millisecond - 1) / millisecond) : -1;
    if (poll(files.data(), files.size(), wait_ms) < 0 && errno != EINTR)
        throw_os_error("cannot wait for the program");
    std::copy_n(files.begin(), others.size(), others.begin());

    for (size_t i = 0; i < connections_.size(); ++i) {
        Connection* connection = connections_[i].get();
        if (!files[others.size() + i].revents)
            continue;
        if (short_writer_ && short_writer_ != connection)
            serve_queue(*short_writer_);
        if (serve_queue(*connection))
            continue;
        if (short_writer_ == connection)
            short_writer_ = nullptr;
        connections_[i].reset();
    }
    std::erase(connections_, nullptr);
    if (files.back().revents)
        accept_connections();
    show_if_due();
}

// Nobody waits for an unanswered write, so all that are queued come before any later file's
// traffic. Returns whether the file is still open.
bool Server::serve_queue(Connection& connection) {
    constexpr int more_than_a_socket_queues = 4096;
    Packet last = Packet::Unanswered;
    for (int count = 0; last == Packet::Unanswered && count < more_than_a_socket_queues; ++count) {
        last = serve_packet(connection);
        show_if_due();
    }
    return last != Packet::End;
}

void Server::show_if_due() {
    if (const auto deadline = panel_.deadline(); deadline && *deadline <= monotonic_now())
        panel_.show();
}

void Server::accept_connections() {
    while (Fd socket{accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK)}) {
        // An abstract socket has no permissions, and this one leads to the real bus.
        ucred peer{};
        socklen_t size = sizeof peer;
        if (getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 ||
            (peer.uid != geteuid() && peer.uid != 0)) {
            advice_.offer_lend("refused a program of user " + std::to_string(peer.uid) +
                               ", who did not start 'oledctl run'.");
            continue;
        }
        // A read that the library cannot intercept then ends at once, rather than never.
        shutdown(socket.get(), SHUT_WR);
        connections_.emplace_back(new Connection{std::move(socket), I2cFile(panel_, place_)});
    }
}

Server::Packet Server::serve_packet(Connection& connection) {
    iovec buffer{packet_.data(), packet_.size()};
    alignas(cmsghdr) char control[CMSG_LEN(sizeof(int))];
    msghdr header{};
    header.msg_iov = &buffer;
    header.msg_iovlen = 1;
    header.msg_control = control;
    header.msg_controllen = sizeof control;
    const ssize_t size = recvmsg(connection.socket.get(), &header, MSG_CMSG_CLOEXEC);
    if (size <= 0)
        return size < 0 && errno == EAGAIN ? Packet::None : Packet::End;

    if (const cmsghdr* attached = CMSG_FIRSTHDR(&header)) {
        int fd = -1;
        std::memcpy(&fd, CMSG_DATA(attached), sizeof fd);
        short_writes_in_a_row_ = 0;
        serve_call(connection, size, Fd(fd).get());
        return Packet::Call;
    }
    // The socket for the answer was lost, for lack of file descriptors. The caller gets EIO.
    if (header.msg_flags & MSG_CTRUNC)
        return Packet::Call;

    constexpr ssize_t mark_size = sizeof ShortWrite::mark;
    if (size >= mark_size && std::memcmp(packet_.data(), &ShortWrite::usual_mark, mark_size) == 0) {
        short_writes_in_a_row_++;
        panel_.write(std::span(packet_).subspan(mark_size, size - mark_size));
        return Packet::Unanswered;
    }
    Request request{};
    request.operation = read_or_write;
    i2c_msg message{0, 0, static_cast<uint16_t>(std::min<size_t>(size, max_message_bytes)),
                    packet_.data()};
    connection.file.serve(request, {&message, 1});
    return Packet::Unanswered;
}

void Server::explain(uint32_t failure) {
    if (failure == pin_is_busy)
        advice_.offer_lend(
            "the program wants a GPIO pin that is in use, perhaps the panel's D/C or "
            "reset pin.");
    else if (real_panel_is_on_spi_)
        advice_.offer_lend("the program wants SPI, and 'oledctl run' serves only I2C.");
    else
        advice_.say_once("the program wants SPI, but the panel is on I2C. Set the program to I2C.");
}

void Server::serve_call(Connection& connection, size_t size, int answer_socket) {
    Request request{};
    std::memcpy(&request, packet_.data(), sizeof request);
    if (size < sizeof request || request.message_count > I2C_RDWR_IOCTL_MAX_MSGS)
        return;
    if (request.operation == spi_is_missing || request.operation == pin_is_busy)
        return explain(request.operation);

    Reply reply{};
    std::vector<i2c_msg> messages;
    std::vector<iovec> parts{{&reply, sizeof reply}};
    size_t offset = sizeof request;
    for (const MessageHeader& message : std::span(request.messages, request.message_count)) {
        if (message.length > size - offset)
            return;
        uint8_t* bytes = packet_.data() + offset;
        messages.push_back({message.address, message.flags, message.length, bytes});
        if (message.flags & I2C_M_RD)
            parts.push_back({bytes, message.length});
        offset += message.length;
    }

    const uint64_t writes_before = panel_.write_count();
    reply = connection.file.serve(request, messages);
    if (!short_writer_ && panel_.write_count() != writes_before)
        short_writer_ = &connection;
    if (short_writer_ == &connection)
        reply.state = {.panel_address = static_cast<uint8_t>(place_.address),
                       .panel_is_selected = connection.file.is_panel_selected()};
    msghdr answer{};
    answer.msg_iov = parts.data();
    answer.msg_iovlen = reply.result < 0 ? 1 : parts.size();
    sendmsg(answer_socket, &answer, MSG_NOSIGNAL | MSG_DONTWAIT);
}

} // namespace pmoled::emulation
