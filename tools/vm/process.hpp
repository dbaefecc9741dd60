// SPDX-License-Identifier: GPL-2.0-only
// Programs that the demo or a test starts, feeds and watches.
#pragma once

#include "vm/os.hpp"

#include <iosfwd>
#include <optional>
#include <sys/types.h>

namespace pmoled::vm {

constexpr gid_t video_group = 44;

struct User {
    uid_t uid = 0;
    std::vector<gid_t> groups = {};
};
inline const User plain_user{1000};
inline const User video_user{1000, {video_group}};

struct Result {
    int status = 0; // the exit code, or 128 and the number of the signal
    std::string out;
    std::string err;
};
std::ostream& operator<<(std::ostream& out, const Result& result);

enum class Streams {
    Captured,   // the test sends the input and reads the output
    SharedOut,  // the output goes where ours does, and the input is empty
    SharedBoth, // the program also reads our input, which may be a terminal
};

// A program running beside the test. It is killed, with its children, if it outlives this object.
class Process {
public:
    explicit Process(const std::vector<std::string>& arguments, const User& user = {},
                     Streams streams = Streams::Captured);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    pid_t pid() const { return pid_; }
    void send(const std::string& input);
    void close_input();
    void signal(int number);
    bool running();
    // What it has written so far.
    std::string out() const;
    std::string err() const;
    bool wait_for_output(const std::string& needle, Duration limit = patience) const; // in either
    // Closes its input and waits for it to end. Throws if it does not.
    Result wait(Duration limit = 2 * patience);

private:
    File input_, out_, err_;
    pid_t pid_;
    std::optional<int> status_;
};

struct RunOptions {
    std::string input = {};
    User user = {};
    Duration limit = 2 * patience;
};

Result run(const std::vector<std::string>& arguments, const RunOptions& options = {});
Result shell(const std::string& command, const RunOptions& options = {});

} // namespace pmoled::vm
