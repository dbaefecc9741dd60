// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/unit_command.hpp"

#include "common/file.hpp"
#include "oledctl/system/systemd.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <cstring>
#include <memory>

namespace pmoled {
namespace {

/// Calls a function of libsystemd, whose parameters must have the types of these arguments. The
/// library is loaded here, so that no other command pays for it. Its headers are not used, as apt
/// installs those only by bringing all of systemd up to date.
template <typename Result = int, typename... Arguments>
Result call_libsystemd(const char* name, Arguments... arguments) {
    static void* const library = dlopen("libsystemd.so.0", RTLD_LAZY);
    void* const function = library ? dlsym(library, name) : nullptr;
    if (!function)
        throw Error(std::string("this machine has no libsystemd with ") + name);
    return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

/// As call_libsystemd(), for a function that returns a negative error number if it fails.
int sd_bus(const char* name, auto... arguments) {
    const int result = call_libsystemd(name, arguments...);
    if (result < 0)
        throw Error(std::string("cannot ask systemd through D-Bus: ") + std::strerror(-result),
                    "Only 'keep --run' needs that.");
    return result;
}

std::vector<std::string> read_words(void* message) {
    std::vector<std::string> words;
    sd_bus("sd_bus_message_enter_container", message, 'a', "s");
    for (const char* word = ""; sd_bus("sd_bus_message_read_basic", message, 's', &word);)
        words.emplace_back(word);
    sd_bus("sd_bus_message_exit_container", message);
    return words;
}

struct ExecStart {
    std::string program;
    std::vector<std::string> arguments, flags;
};

/// "systemctl show" would not tell where one argument ends and the next begins.
std::vector<ExecStart> ask_for_commands(const std::string& unit) {
    void *bus = nullptr, *reply = nullptr, *const no_error = nullptr;
    char* path = nullptr;
    sd_bus("sd_bus_open_system", &bus);
    const std::shared_ptr<void> tidy_up(nullptr, [&](void*) {
        std::free(path);
        call_libsystemd<void*>("sd_bus_message_unref", reply);
        call_libsystemd<void*>("sd_bus_flush_close_unref", bus);
    });
    sd_bus("sd_bus_path_encode", "/org/freedesktop/systemd1/unit", unit.c_str(), &path);
    sd_bus("sd_bus_get_property", bus, "org.freedesktop.systemd1", path,
           "org.freedesktop.systemd1.Service", "ExecStartEx", no_error, &reply, "a(sasasttttuii)");

    std::vector<ExecStart> commands;
    sd_bus("sd_bus_message_enter_container", reply, 'a', "(sasasttttuii)");
    while (sd_bus("sd_bus_message_enter_container", reply, 'r', "sasasttttuii")) {
        const char* program = "";
        sd_bus("sd_bus_message_read_basic", reply, 's', &program);
        commands.push_back({program, read_words(reply), read_words(reply)});
        sd_bus("sd_bus_message_skip", reply, "ttttuii");
        sd_bus("sd_bus_message_exit_container", reply);
    }
    return commands;
}

/// The first of these settings that the service does not leave at its default, as "Name=".
std::string first_in_use(const std::string& unit, const std::string& settings) {
    for (const std::string& line : lines_of(systemctl({"show", "-p", settings, "--", unit}))) {
        const size_t name_length = line.find('=') + 1;
        // "~" is a filter that forbids nothing.
        if (const std::string value = line.substr(name_length); !value.empty() && value != "~" &&
                                                                value != "no" && value != "auto" &&
                                                                value != "control-group")
            return line.substr(0, name_length);
    }
    return {};
}

/// systemd looks for a program in folders of its own, and oledctl in the service's PATH.
bool may_set_path(const std::string& unit) {
    for (const std::string& variable : split(unit_property(unit, "Environment"), ' '))
        if (variable.starts_with("PATH=") || variable.starts_with("\"PATH="))
            return true;
    return !first_in_use(unit, "EnvironmentFiles,PAMName").empty();
}

void check_can_be_wrapped(const std::string& unit, const ExecStart& command) {
    // The other commands would not find the panel. With the rest, systemd would watch or signal
    // the wrong process, or keep oledctl from the panel.
    const std::string setting = first_in_use(
        unit, "ExecCondition,ExecStartPre,ExecStartPost,ExecReload,ExecStop,ExecStopPost,"
              "PIDFile,KillMode,RootDirectory,RootImage,PrivateDevices,DevicePolicy,DeviceAllow,"
              "RestrictAddressFamilies,SystemCallFilter");
    if (!setting.empty())
        throw cannot_repeat(unit, "it has " + setting);
    if (command.arguments.at(0) != command.program ||
        command.program.find('$') != std::string::npos)
        throw cannot_repeat(unit, "it starts its program under another name");
    if (!command.program.starts_with('/') && may_set_path(unit))
        throw cannot_repeat(unit, "it names " + command.program +
                                      " without a folder, and may have a PATH of its own");
}

} // namespace

std::string unit_command(const std::string& unit, std::vector<std::string> wrapper) {
    const std::vector<ExecStart> commands = ask_for_commands(unit);
    if (commands.size() != 1)
        throw cannot_repeat(unit, commands.empty() ? "it starts no program"
                                                   : "it has more than one ExecStart=");
    const ExecStart& command = commands.front();
    if (!wrapper.empty())
        check_can_be_wrapped(unit, command);

    std::string line;
    for (const std::string& flag : command.flags) {
        if (flag != "ignore-failure" && flag != "no-env-expand")
            throw cannot_repeat(unit, "its ExecStart= is marked as " + flag);
        line += flag == "ignore-failure" ? '-' : ':';
    }
    wrapper.insert(wrapper.end(), command.arguments.begin(), command.arguments.end());
    for (const std::string& word : wrapper)
        line += as_unit_word(word) + (&word == &wrapper.back() ? "" : " ");
    return line;
}

} // namespace pmoled
