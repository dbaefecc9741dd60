// SPDX-License-Identifier: GPL-2.0-only
// A program that has a terminal for all its input and output. It leads a session, so that is its
// controlling terminal too.
#pragma once

#include "vm/process.hpp"

#include <cstdlib>

#include <termios.h>

namespace pmoled::vm {

class InTerminal {
public:
    explicit InTerminal(const std::string& command)
        : process({"sh", "-c", "exec " + command + " <>" + terminal_path() + " >&0 2>&0"}) {}

    void type(const std::string& keys) {
        check(write(master_.fd(), keys.data(), keys.size()), "type");
    }

    /// Waits for that text, after what was waited for before.
    bool wait_for(const std::string& text, Duration limit = patience) {
        return eventually(
            [&] {
                char chunk[4096];
                for (ssize_t size = 0; (size = read(master_.fd(), chunk, sizeof chunk)) > 0;)
                    printed.append(chunk, size);
                const size_t at = printed.find(text, seen_);
                if (at != printed.npos)
                    seen_ = at + text.size();
                return at != printed.npos;
            },
            limit);
    }

    bool echoes() const {
        termios modes{};
        check(tcgetattr(master_.fd(), &modes), "tcgetattr");
        return modes.c_lflag & ECHO;
    }

private:
    std::string terminal_path() const {
        check(unlockpt(master_.fd()), "unlockpt");
        return ptsname(master_.fd());
    }

    File master_{"/dev/ptmx", O_RDWR | O_NOCTTY | O_NONBLOCK};
    size_t seen_ = 0;

public:
    std::string printed;
    Process process;
};

} // namespace pmoled::vm
