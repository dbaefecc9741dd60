// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/obstacles.hpp"

#include "common/panel_device.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"

#include <elf.h>
#include <link.h>
#include <pwd.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace pmoled::emulation {

std::string find_in_path(const std::string& name) {
    const char* path = std::getenv("PATH");
    if (name.find('/') == std::string::npos && path)
        for (const std::string& directory : split(path, ':'))
            if (access((directory + "/" + name).c_str(), X_OK) == 0)
                return directory + "/" + name;
    return name;
}

const char* obstacle_to_preloading(const std::string& path) {
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
        return nullptr;
    if ((status.st_mode & S_ISUID && status.st_uid != getuid()) || base_name(path) == "sudo")
        return "changes user";

    const std::string start = read_whole_file(path, 4096).value_or("");
    ElfW(Ehdr) header{};
    if (!start.starts_with(ELFMAG) || start.size() < sizeof header)
        return nullptr;
    std::memcpy(&header, start.data(), sizeof header);
    if (header.e_ident[EI_CLASS] != (sizeof(void*) == 8 ? ELFCLASS64 : ELFCLASS32))
        return "is not of oledctl's kind, 32-bit or 64-bit";
    if (start.find(std::string_view("\4\0\0\0Go\0\0", 8)) != start.npos)
        return "is written in Go, and makes its own system calls";
    if (start.find("/ld-musl-") != start.npos)
        return "is built with musl";
    for (size_t i = 0; i < header.e_phnum; ++i) {
        ElfW(Phdr) segment{};
        if (header.e_phoff > start.size() ||
            (i + 1) * sizeof segment > start.size() - header.e_phoff)
            return nullptr;
        std::memcpy(&segment, start.data() + header.e_phoff + i * sizeof segment, sizeof segment);
        if (segment.p_type == PT_INTERP)
            return nullptr;
    }
    return "is statically linked";
}

std::string command_to_lend(const std::string& device, uid_t user,
                            std::vector<std::string> command) {
    std::string line = "sudo oledctl lend";
    if (PanelDevice::all_even_if_lent().size() > 1)
        line += " -d " + device;
    if (user != 0) {
        const passwd* account = getpwuid(user);
        line += " --user " + (account ? as_shell_word(account->pw_name) : std::to_string(user));
    }
    // sudo has a PATH of its own, which lacks a virtual environment's python3.
    if (const std::string path = find_in_path(command.front()); directory_of(path) != "/usr/bin")
        command.front() = path;
    return line + " -- " + as_shell_line(command);
}

void Advice::say_once(const std::string& text) {
    if (std::count(said_.begin(), said_.end(), text))
        return;
    said_.push_back(text);
    warn(text);
}

void Advice::offer_lend(const std::string& cause) {
    say_once(cause + " This gives it the real panel:\n  " + lend_line_);
}

} // namespace pmoled::emulation
