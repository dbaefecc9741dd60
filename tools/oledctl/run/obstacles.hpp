// SPDX-License-Identifier: GPL-2.0-only
// What keeps "oledctl run" from serving a program, and what the user is told then.
#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace pmoled::emulation {

// The program that the shell would run for this name, or else the name.
std::string find_in_path(const std::string& name);

// Why the library will not get into this program, such as "is statically linked"; or null.
const char* obstacle_to_preloading(const std::string& path);

// What to type to have that user's command run under "oledctl lend".
std::string command_to_lend(const std::string& device, uid_t user,
                            std::vector<std::string> command);

// Warnings, each of which is given only once.
class Advice {
public:
    explicit Advice(std::string lend_line) : lend_line_(std::move(lend_line)) {}

    void say_once(const std::string& text);
    // Follows the cause, a sentence, with the line that will serve the program.
    void offer_lend(const std::string& cause);
    bool was_given() const { return !said_.empty(); }

private:
    std::string lend_line_;
    std::vector<std::string> said_;
};

} // namespace pmoled::emulation
