// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/emulation.hpp"

#include "common/process.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/run/server.hpp"
#include "oledctl/system/launch.hpp"
#include "oledctl/system/running_process.hpp"

#include <sys/wait.h>

#include <cstdlib>

namespace pmoled::emulation {
namespace {

std::string preload_library() {
    const std::string bin = directory_of(real_path("/proc/self/exe"));
    const std::string path = directory_of(bin) + "/lib/pmoled/libpmoled-run.so";
    if (access(path.c_str(), R_OK) != 0)
        throw_os_error("cannot read " + path, errno, "Install pmoled again.");
    if (path.find_first_of(": ") != std::string::npos)
        throw Error("cannot preload " + path + ": its path has a space or a colon");
    return path;
}

std::string lend_line(const Launch& wanted) {
    if (wanted.unit.empty())
        return command_to_lend(wanted.device.device, getuid(), wanted.command);
    return "sudo oledctl keep -d " + wanted.device.device + " --lend " + as_shell_word(wanted.unit);
}

class EmulationHost : public ProgramHost {
public:
    explicit EmulationHost(const Launch& wanted)
        : wanted_(wanted), advice_(lend_line(wanted)),
          panel_(wanted.module, DriverPanel(wanted.device.card)),
          server_(panel_, wanted.place, advice_, wanted.device.is_on_spi()) {
        // A service must start even while the boot splash has the panel.
        if (wanted.unit.empty())
            panel_.claim_real_panel();
        const std::string& name = wanted.command.front();
        if (const char* obstacle = obstacle_to_preloading(find_in_path(name)))
            advice_.offer_lend(name + " itself will not find the panel, as it " + obstacle + ".");
    }

    void prepare_program() override {
        const char* others = std::getenv("LD_PRELOAD");
        setenv("LD_PRELOAD", (others && *others ? others + (":" + library_) : library_).c_str(), 1);
        setenv((socket_variable + std::to_string(wanted_.place.bus)).c_str(),
               server_.socket_name().c_str(), 1);
        // systemd addresses a service's sockets and its watchdog to the process that it started.
        for (const char* name : {"LISTEN_PID", "WATCHDOG_PID"})
            if (const char* pid = std::getenv(name); pid && pid == std::to_string(oledctl_))
                setenv(name, std::to_string(getpid()).c_str(), 1);
    }

    void serve_until(std::span<pollfd> files) override {
        if (panel_.was_ever_lit() || advice_.was_given())
            return server_.serve_until(files, std::nullopt);
        server_.serve_until(files, monotonic_now() + 1000 * millisecond);
        if (is_unexplained())
            look_for_bypass();
        // A sudo that is soon over is not seen, and the program may never end.
        if (!panel_.was_ever_lit() && !advice_.was_given() && monotonic_now() > advice_due_)
            advice_.offer_lend("the program has lit no panel yet. It cannot if it uses sudo, or "
                               "its own system calls.");
    }

    void program_ended(std::optional<int> status, bool has_descendants) override {
        server_.drain();
        if (!has_descendants || !server_.has_open_files())
            panel_.finish(status && WIFSIGNALED(*status), wanted_.blank_at_end && !has_descendants);
        const bool started = !status || !WIFEXITED(*status) ||
                             (WEXITSTATUS(*status) != cannot_execute_status &&
                              WEXITSTATUS(*status) != not_found_status);
        // A service that goes into the background is still watched, and has a log for advice.
        if (started && (!has_descendants || wanted_.unit.empty()))
            explain_empty_screen(has_descendants);
    }

private:
    bool is_unexplained() const { return !panel_.was_addressed() && !advice_.was_given(); }

    void look_for_bypass() {
        const std::string bus = wanted_.place.path();
        for (const RunningProcess& process : RunningProcess{getpid()}.descendants()) {
            if (process.name() == "sudo")
                advice_.offer_lend("what the program starts with sudo will not find the panel.");
            else if (process.has_open(bus))
                advice_.offer_lend(process.name() + " has opened " + bus +
                                   " by its own system calls, and may write behind the driver.");
        }
    }

    void explain_empty_screen(bool has_descendants) {
        const std::string chip = "the emulated chip at " + hex_byte(wanted_.place.address) +
                                 " on " + wanted_.place.path();
        if (is_unexplained())
            advice_.offer_lend(
                (has_descendants ? "the program has gone into the background before it reached "
                                 : "the program did not reach ") +
                chip +
                ".\nIf it uses another bus or address, give --bus or --address. It cannot be "
                "served if it\nuses SPI, sudo or its own system calls.");
        else if (panel_.was_addressed() && !panel_.was_ever_lit() && !has_descendants)
            advice_.say_once("the program never switched its display on");
    }

    const Launch& wanted_;
    const std::string library_ = preload_library();
    const pid_t oledctl_ = getppid();
    const Time advice_due_ = monotonic_now() + 20'000 * millisecond;
    Advice advice_;
    EmulatedPanel panel_;
    Server server_;
};

} // namespace

int emulate(const Launch& wanted) {
    return launch(wanted.command, [&] { return std::make_unique<EmulationHost>(wanted); });
}

} // namespace pmoled::emulation
