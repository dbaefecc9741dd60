// SPDX-License-Identifier: GPL-2.0-only
// There are three processes:
//
//   oledctl      passes signals on to the program, and ends as it does
//    server      has the panel; lives until the program and all its descendants have ended
//     program
//
// So a signal never waits for the bus, and a program that puts itself in the background is served.
#include "oledctl/run/launch.hpp"

#include "common/process.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/run/server.hpp"

#include <elf.h>
#include <fcntl.h>
#include <link.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>
#include <cstring>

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

std::string find_in_path(const std::string& name) {
    const char* path = std::getenv("PATH");
    if (name.find('/') == std::string::npos && path)
        for (const std::string& directory : split(path, ':'))
            if (access((directory + "/" + name).c_str(), X_OK) == 0)
                return directory + "/" + name;
    return name;
}

// Why the library will not get into this program, or null.
const char* obstacle_to_preloading(const std::string& path) {
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
        return nullptr;
    if ((status.st_mode & S_ISUID && status.st_uid != getuid()) || base_name(path) == "sudo")
        return "changes user; put sudo before oledctl instead";

    const std::string start = read_whole_file(path, 4096).value_or("");
    ElfW(Ehdr) header{};
    if (!start.starts_with(ELFMAG) || start.size() < sizeof header)
        return nullptr;
    std::memcpy(&header, start.data(), sizeof header);
    if (header.e_ident[EI_CLASS] != (sizeof(void*) == 8 ? ELFCLASS64 : ELFCLASS32))
        return "is not of oledctl's kind, 32-bit or 64-bit; build it on this system";
    for (size_t i = 0; i < header.e_phnum; ++i) {
        ElfW(Phdr) segment{};
        if (header.e_phoff > start.size() ||
            (i + 1) * sizeof segment > start.size() - header.e_phoff)
            return nullptr;
        std::memcpy(&segment, start.data() + header.e_phoff + i * sizeof segment, sizeof segment);
        if (segment.p_type == PT_INTERP)
            return nullptr;
    }
    return "is statically linked; link it dynamically, or have it draw on /dev/fbN";
}

void arrange_preloading(const Launch& wanted, const std::string& library,
                        const std::string& socket_name) {
    const char* others = std::getenv("LD_PRELOAD");
    setenv("LD_PRELOAD", (others && *others ? others + (":" + library) : library).c_str(), 1);
    setenv((socket_variable + std::to_string(wanted.place.bus)).c_str(), socket_name.c_str(), 1);

    const std::string& name = wanted.command.front();
    if (const char* obstacle = obstacle_to_preloading(find_in_path(name)))
        warn(name + " itself will not find the panel, as it " + obstacle);
}

// The server tells oledctl two numbers: the program's process ID, and later its wait status.
// oledctl tells the server the signals that may have reached the program already.
void send_number(const Fd& socket, int number) {
    send(socket.get(), &number, sizeof number, MSG_NOSIGNAL);
}

std::optional<int> receive_number(const Fd& socket) {
    int number = 0;
    ssize_t size = 0;
    // ECONNRESET says only that the other end left a number unread; its own are still to come.
    do
        size = recv(socket.get(), &number, sizeof number, 0);
    while (size < 0 && (errno == EINTR || errno == ECONNRESET));
    return size == sizeof number ? std::optional(number) : std::nullopt;
}

sigset_t set_of_signal(int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

// The server blocks signals. If this one is waiting there too, it was sent to every process.
void pass_on_unless_sent_to_all(pid_t program, int number) {
    const sigset_t set = set_of_signal(number);
    const timespec no_wait{};
    if (sigtimedwait(&set, nullptr, &no_wait) != number)
        kill(program, number);
}

void explain_empty_screen(const EmulatedPanel& panel, BusAddress place) {
    if (!panel.was_addressed())
        warn("the program sent nothing to address " + hex_byte(place.address) + " of " +
             place.path() + "; if it uses another, give --bus or --address");
    else if (!panel.was_ever_lit())
        warn("the program never switched its display on");
}

void serve_program(pid_t program, const Fd& oledctl, Server& server, EmulatedPanel& panel,
                   BusAddress place) {
    const sigset_t child_ended = set_of_signal(SIGCHLD);
    const Fd children(signalfd(-1, &child_ended, SFD_CLOEXEC | SFD_NONBLOCK));
    if (!children)
        throw_os_error("cannot watch the program");
    pollfd files[] = {{children.get(), POLLIN, 0}, {oledctl.get(), POLLIN, 0}};

    for (bool descendants = true; descendants;) {
        server.serve_until(files);
        if (files[1].revents) {
            if (const auto number = receive_number(oledctl)) {
                pass_on_unless_sent_to_all(program, *number);
            } else {
                // oledctl goes first only by SIGKILL, which it cannot pass on.
                kill(program, SIGKILL);
                files[1].fd = -1;
            }
        }
        for (signalfd_siginfo unused{}; ::read(children.get(), &unused, sizeof unused) > 0;) {
        }
        std::optional<int> program_status;
        int status = 0;
        pid_t ended = 0;
        while ((ended = waitpid(-1, &status, WNOHANG)) > 0)
            if (ended == program)
                program_status = status;
        descendants = ended == 0;
        if (descendants && !program_status)
            continue;

        server.drain();
        if (!descendants || !server.has_open_files())
            panel.finish(program_status && WIFSIGNALED(*program_status));
        if (!program_status)
            continue;
        if (!descendants && WIFEXITED(*program_status) &&
            WEXITSTATUS(*program_status) < cannot_execute_status)
            explain_empty_screen(panel, place);
        send_number(oledctl, *program_status);
        files[1].fd = -1;
    }
}

// The server needs two files for each that the program opens, and must not keep a pipe to or from
// the program open.
void arrange_server_files() {
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    const Fd null(open("/dev/null", O_RDWR | O_CLOEXEC));
    dup2(null.get(), STDIN_FILENO);
    dup2(null.get(), STDOUT_FILENO);
}

// All but the signals of job control, with which the whole group stops and goes on together.
sigset_t signals_for_the_program() {
    sigset_t signals;
    sigfillset(&signals);
    for (const int number : {SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT})
        sigdelset(&signals, number);
    return signals;
}

void run_server(const Launch& wanted, const Fd& oledctl, const sigset_t& usual_mask) {
    const std::string library = preload_library();
    EmulatedPanel panel(wanted.module, DriverPanel(wanted.card));
    Server server(panel, wanted.place);

    prctl(PR_SET_CHILD_SUBREAPER, 1UL, 0UL, 0UL, 0UL);
    const auto usual_child_action = std::signal(SIGCHLD, SIG_DFL);
    const pid_t program = start_process(
        wanted.command,
        [&] {
            std::signal(SIGCHLD, usual_child_action);
            sigprocmask(SIG_SETMASK, &usual_mask, nullptr);
            arrange_preloading(wanted, library, server.socket_name());
        },
        "oledctl: warning: ");
    send_number(oledctl, program);
    arrange_server_files();
    serve_program(program, oledctl, server, panel, wanted.place);
}

bool is_from_systemd(const signalfd_siginfo& arrived) {
    const char* started = std::getenv("SYSTEMD_EXEC_PID");
    return started && started == std::to_string(getpid()) &&
           static_cast<pid_t>(arrived.ssi_pid) == getppid();
}

// Passes signals on until the server has something to say.
void pass_signals_on(pid_t program, const Fd& server) {
    const sigset_t signals = signals_for_the_program();
    const Fd arrivals(signalfd(-1, &signals, SFD_CLOEXEC));
    pollfd files[] = {{arrivals.get(), POLLIN, 0}, {server.get(), POLLIN, 0}};
    while (TEMP_FAILURE_RETRY(poll(files, 2, -1)) > 0 && !files[1].revents) {
        signalfd_siginfo arrived{};
        if (::read(arrivals.get(), &arrived, sizeof arrived) <= 0)
            continue;
        // The terminal's Ctrl-C reaches the program by itself, but a hang-up may not.
        const auto number = static_cast<int>(arrived.ssi_signo);
        if (number == SIGCHLD || (arrived.ssi_code == SI_KERNEL && number != SIGHUP))
            continue;
        // systemd signals this process and then, by default, the rest of the service. A second
        // SIGTERM would break into the program's cleaning up.
        constexpr int time_to_signal_the_rest_ms = 200;
        if (!is_from_systemd(arrived))
            kill(program, number);
        else if (poll(&files[1], 1, time_to_signal_the_rest_ms) == 0)
            send_number(server, number);
    }
}

void end_by_signal(int number) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(number, SIG_DFL);
    const sigset_t only = set_of_signal(number);
    sigprocmask(SIG_UNBLOCK, &only, nullptr);
    raise(number);
}

} // namespace

int launch(const Launch& wanted) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        throw_os_error("cannot make a socket");
    Fd to_server(ends[0]), to_oledctl(ends[1]);
    const sigset_t signals = signals_for_the_program();
    sigset_t usual_mask;
    sigprocmask(SIG_BLOCK, &signals, &usual_mask);

    const pid_t server = fork();
    if (server < 0)
        throw_os_error("cannot start a process");
    if (server == 0) {
        // An error in the server is reported by its own copy of main().
        to_server = Fd();
        run_server(wanted, to_oledctl, usual_mask);
        _exit(0);
    }
    to_oledctl = Fd();

    std::optional<int> status;
    if (const auto program = receive_number(to_server)) {
        pass_signals_on(*program, to_server);
        status = receive_number(to_server);
    }
    if (!status) {
        int failure = 0;
        if (waitpid(server, &failure, 0) != server || !WIFEXITED(failure))
            throw Error("the process that serves the panel has died");
        return WEXITSTATUS(failure);
    }
    if (WIFSIGNALED(*status))
        end_by_signal(WTERMSIG(*status));
    return WIFEXITED(*status) ? WEXITSTATUS(*status) : 128 + WTERMSIG(*status);
}

} // namespace pmoled::emulation
