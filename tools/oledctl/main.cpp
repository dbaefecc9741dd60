// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/man_page.hpp"
#include "oledctl/commands/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

void print_overview() {
    std::puts("Usage: oledctl [-d NAME] COMMAND [OPTION]... [ARGUMENT]...\n\n"
              "Draw on, adjust and test the OLED panels of the pmoled driver.\n\nCommands:");
    for (const Command* command : commands)
        std::printf("  %-12s%s\n", command->name, command->summary);
    std::puts("\nOptions:");
    for (const Option& option : program_options)
        std::fputs(help_line(option).c_str(), stdout);
    std::puts("\nExamples:\n"
#if PMOLED_DRAW
              "  oledctl text 'Hello, world'\n"
              "  oledctl show photo.jpg\n"
#endif
              "  oledctl -d 1-003d contrast 50%");
}

const Command& find_command(const std::string& name) {
    for (const Command* command : commands)
        if (name == command->name)
            return *command;
    throw UsageError((name.starts_with('-') ? "unknown option '" : "unknown command '") + name +
                     "'");
}

/// Sets `help_command` to the command whose --help would explain a usage error.
Exit dispatch(std::vector<std::string> words, std::string& help_command) {
    // -d may stand before the command; it is parsed with the command's own options.
    size_t at = 0;
    while (at < words.size() && (words[at].starts_with("-d") || words[at].starts_with("--device")))
        at += words[at] == "-d" || words[at] == "--device" ? 2 : 1;
    if (at >= words.size())
        throw UsageError("no command given");
    const std::string name = words[at];
    words.erase(words.begin() + static_cast<std::ptrdiff_t>(at));

    if (name == "--version" || name == "-V") {
        std::puts("oledctl " PMOLED_VERSION);
    } else if (name == "--man-page") {
        std::fputs(man_page(commands).c_str(), stdout);
    } else if (name == "help" && at < words.size()) {
        std::fputs(help_text(find_command(words[at])).c_str(), stdout);
    } else if (name == "help" || name == "--help" || name == "-h") {
        print_overview();
    } else {
        const Command& command = find_command(name);
        help_command += " " + name;
        const Args args(command, words);
        if (!args.has("help"))
            return command.run(args);
        std::fputs(help_text(command).c_str(), stdout);
    }
    return Exit::Ok;
}

/// A file that is opened later would get the number of a closed one, and be read or printed to.
void open_closed_standard_files() {
    for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) != fd)
            throw_os_error("cannot open /dev/null");
}

Exit exit_code_for(const Error& error) {
    if (dynamic_cast<const UsageError*>(&error) || dynamic_cast<const SeveralPanelsError*>(&error))
        return Exit::Usage;
    if (dynamic_cast<const TestFailedError*>(&error))
        return Exit::TestFailed;
    if (dynamic_cast<const NoPanelError*>(&error))
        return Exit::NoPanel;
    if (dynamic_cast<const AccessError*>(&error))
        return Exit::Denied;
    return dynamic_cast<const BusyError*>(&error) ? Exit::Busy : Exit::Failure;
}

} // namespace
} // namespace pmoled

int main(int argc, char** argv) {
    using namespace pmoled;
    std::string help_command = "oledctl";
    try {
        open_closed_standard_files();
        const Exit code = dispatch({argv + 1, argv + argc}, help_command);
        if (std::fflush(stdout) != 0 || std::ferror(stdout))
            throw_os_error("cannot write the output");
        return static_cast<int>(code);
    } catch (const Error& error) {
        std::fflush(stdout);
        std::fprintf(stderr, "oledctl: %s\n", error.what());
        if (!error.hint().empty())
            std::fprintf(stderr, "%s\n", error.hint().c_str());
        else if (exit_code_for(error) == Exit::Usage)
            std::fprintf(stderr, "Try '%s --help'.\n", help_command.c_str());
        return static_cast<int>(exit_code_for(error));
    } catch (const std::exception& error) {
        std::fprintf(stderr, "oledctl: %s\n", error.what());
        return static_cast<int>(Exit::Failure);
    }
}
