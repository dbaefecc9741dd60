// SPDX-License-Identifier: GPL-2.0-only
#include "vm/process.hpp"

#include "common/process.hpp"

#include <csignal>
#include <grp.h>
#include <ostream>
#include <stdexcept>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

// Output goes to memory, not to a pipe, so that a program never waits for the test to read.
File capture() {
    File file(check(memfd_create("output", MFD_CLOEXEC), "memfd_create"));
    fcntl(file.fd(), F_SETFL, O_APPEND);
    return file;
}

std::string captured(const File& file) {
    return read_file("/proc/self/fd/" + std::to_string(file.fd()));
}

} // namespace

std::ostream& operator<<(std::ostream& out, const Result& result) {
    return out << "status " << result.status << "\nout: " << result.out << "\nerr: " << result.err;
}

Process::Process(const std::vector<std::string>& arguments, const User& user, Streams streams)
    : out_(capture()), err_(capture()) {
    int ends[2];
    check(pipe2(ends, O_CLOEXEC), "pipe");
    const File child_input(ends[0]);
    input_ = File(ends[1]);
    if (streams != Streams::Captured)
        close_input();
    // A program need not read all that it is sent.
    std::signal(SIGPIPE, SIG_IGN);

    pid_ = start_process(arguments, [&] {
        for (const int number : {SIGPIPE, SIGINT, SIGQUIT})
            std::signal(number, SIG_DFL);
        if (streams != Streams::SharedBoth)
            dup2(child_input.fd(), STDIN_FILENO);
        if (streams == Streams::Captured) {
            setsid();
            dup2(out_.fd(), STDOUT_FILENO);
            dup2(err_.fd(), STDERR_FILENO);
        }
        if (user.uid != 0 && (setgroups(user.groups.size(), user.groups.data()) != 0 ||
                              setgid(user.uid) != 0 || setuid(user.uid) != 0))
            _exit(cannot_execute_status);
    });
}

Process::~Process() {
    if (status_)
        return;
    kill(-pid_, SIGKILL);
    kill(pid_, SIGKILL); // it may not have made its group yet
    waitpid(pid_, nullptr, 0);
}

void Process::send(const std::string& input) {
    for (size_t done = 0; done < input.size();) {
        const ssize_t size = write(input_.fd(), input.data() + done, input.size() - done);
        if (size < 0 && errno == EPIPE)
            return;
        done += check(size, "write to a program");
    }
}

void Process::close_input() {
    input_ = File();
}

void Process::signal(int number) {
    if (running())
        check(kill(pid_, number), "kill");
}

bool Process::running() {
    int status = 0;
    if (!status_ && check(waitpid(pid_, &status, WNOHANG), "waitpid") == pid_)
        status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return !status_;
}

std::string Process::out() const {
    return captured(out_);
}

std::string Process::err() const {
    return captured(err_);
}

bool Process::wait_for_output(const std::string& needle, Duration limit) const {
    return eventually([&] { return (out() + err()).find(needle) != std::string::npos; }, limit);
}

Result Process::wait(Duration limit) {
    close_input();
    if (!eventually([&] { return !running(); }, limit))
        throw std::runtime_error("a program did not end. It wrote:\n" + out() + err());
    return {*status_, out(), err()};
}

Result run(const std::vector<std::string>& arguments, const RunOptions& options) {
    Process process(arguments, options.user);
    process.send(options.input);
    return process.wait(options.limit);
}

Result shell(const std::string& command, const RunOptions& options) {
    return run({"sh", "-c", command}, options);
}

} // namespace pmoled::vm
