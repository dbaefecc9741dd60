// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/run/i2c_file.hpp"

#include <poll.h>

#include <memory>

namespace pmoled::emulation {

// Answers the preloaded library (see protocol.hpp), and shows each frame when it is due. A call is
// answered before its frame is shown, so the program draws the next one meanwhile; the next call
// waits, so no frame is dropped.
class Server {
public:
    Server(EmulatedPanel& panel, BusAddress place);

    const std::string& socket_name() const { return socket_name_; }
    bool has_open_files() const { return !connections_.empty(); }
    // Serves until one of these has an event, and fills in their revents.
    void serve_until(std::span<pollfd> others);
    // Takes in what programs sent before they ended.
    void drain();

private:
    struct Connection {
        Fd socket;
        I2cFile file;
    };
    enum class Packet { None, Call, PlainWrite, End };

    void serve_once(std::span<pollfd> others, std::optional<Time> deadline);
    void accept_connections();
    Packet serve_packet(Connection& connection);
    void serve_call(I2cFile& file, size_t size, int answer_socket);
    void show_if_due();

    EmulatedPanel& panel_;
    BusAddress place_;
    std::string socket_name_;
    Fd listener_;
    std::vector<std::unique_ptr<Connection>> connections_;
    std::vector<uint8_t> packet_;
};

} // namespace pmoled::emulation
