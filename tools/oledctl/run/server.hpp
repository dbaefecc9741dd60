// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/run/i2c_file.hpp"
#include "oledctl/run/obstacles.hpp"

#include <poll.h>

#include <memory>

namespace pmoled::emulation {

// Answers the preloaded library (see protocol.hpp), and shows each frame when it is due. A call is
// answered before its frame is shown, so the program draws the next one meanwhile; the next call
// waits, so no frame is dropped.
class Server {
public:
    Server(EmulatedPanel& panel, I2cPlace place, Advice& advice, bool real_panel_is_on_spi);

    const std::string& socket_name() const { return socket_name_; }
    bool has_open_files() const { return !connections_.empty(); }
    // Serves until one of these has an event or that time has come, and fills in their revents.
    void serve_until(std::span<pollfd> others, std::optional<Time> until);
    // Takes in what programs sent before they ended.
    void drain();

private:
    struct Connection {
        Fd socket;
        I2cFile file;
    };
    enum class Packet { None, Call, Unanswered, End };

    void serve_once(std::span<pollfd> others, std::optional<Time> deadline);
    void accept_connections();
    bool serve_queue(Connection& connection);
    Packet serve_packet(Connection& connection);
    void serve_call(Connection& connection, size_t size, int answer_socket);
    void explain(uint32_t failure);
    void show_if_due();

    EmulatedPanel& panel_;
    I2cPlace place_;
    Advice& advice_;
    bool real_panel_is_on_spi_;
    std::string socket_name_;
    Fd listener_;
    std::vector<std::unique_ptr<Connection>> connections_;
    // The one that may send a ShortWrite: the first to write to the panel. Those of two files could
    // not be put in order.
    Connection* short_writer_ = nullptr;
    int short_writes_in_a_row_ = 0;
    std::vector<uint8_t> packet_;
};

} // namespace pmoled::emulation
