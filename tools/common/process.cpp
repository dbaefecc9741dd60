// SPDX-License-Identifier: MIT
#include "common/process.hpp"

#include "common/file.hpp"
#include "common/system_call.hpp"

#include <cstdio>
#include <cstring>

#include <sys/mman.h>
#include <sys/wait.h>

namespace pmoled {

void become_program(const std::vector<std::string>& words, const char* error_prefix) {
    std::vector<char*> arguments;
    for (const std::string& word : words)
        arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    execvp(arguments[0], arguments.data());
    const int error = errno;
    dprintf(STDERR_FILENO, "%scannot run %s: %s\n", error_prefix, arguments[0],
            std::strerror(error));
    _exit(error == ENOENT ? not_found_status : cannot_execute_status);
}

pid_t start_process(const std::vector<std::string>& words, const std::function<void()>& prepare,
                    const char* error_prefix) {
    const pid_t child = fork();
    if (child < 0)
        throw_os_error("cannot start " + words.front());
    if (child > 0)
        return child;
    prepare();
    become_program(words, error_prefix);
}

ToolResult run_tool(const std::vector<std::string>& words) {
    const Fd output(memfd_create("output", MFD_CLOEXEC));
    const pid_t child = start_process(words, [&] {
        dup2(output.get(), STDOUT_FILENO);
        dup2(output.get(), STDERR_FILENO);
    });
    int status = -1;
    uninterrupted([&] { return waitpid(child, &status, 0); });
    std::string text =
        read_whole_file("/proc/self/fd/" + std::to_string(output.get())).value_or("");
    text.erase(text.find_last_not_of('\n') + 1);
    return {status == 0, status != 0 && text.empty() ? words.front() + " failed" : text};
}

} // namespace pmoled
