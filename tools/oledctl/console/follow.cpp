// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/follow.hpp"

#include "common/process.hpp"
#include "oledctl/console/vt.hpp"
#include "oledctl/console/window.hpp"
#include "oledctl/system/replace_file.hpp"
#include "oledctl/system/shared_screen.hpp"

#include <chrono>
#include <csignal>
#include <thread>

#include <poll.h>
#include <sys/inotify.h>
#include <sys/stat.h>

namespace pmoled {
namespace {

using namespace std::chrono_literals;

/// Programs draw in pieces, and the window should move once for them all.
constexpr auto time_to_finish_drawing = 30ms;
constexpr int check_period_ms = 1000;

/// The follower has a write lock on this, which anyone may ask about and only root can take.
std::string follower_lock_path(const PanelDevice& panel) {
    return std::string(state_directory) + "/follower-" + panel.device;
}

/// The follower's process id, or 0 if there is none, or -1 if it is outside this container.
pid_t follower_of(const PanelDevice& panel) {
    const Fd file(open(follower_lock_path(panel).c_str(), O_RDONLY | O_CLOEXEC));
    struct flock holder = {};
    holder.l_type = F_RDLCK;
    if (fcntl(file.get(), F_GETLK, &holder) != 0 || holder.l_type == F_UNLCK)
        return 0;
    return holder.l_pid > 0 ? holder.l_pid : -1;
}

Fd take_follower_lock(const PanelDevice& panel) {
    stop_follower(panel);
    const std::string path = follower_lock_path(panel);
    make_parent_directories(path);
    // No other user may open it before it is locked, as a read lock would keep this one out.
    Fd file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
    if (!file || lockf(file.get(), F_TLOCK, 0) != 0 || fchmod(file.get(), 0644) != 0)
        throw_os_error("cannot lock " + path);
    return file;
}

void wait_for_follower(const std::function<bool()>& done, const std::string& failure) {
    for (int tries = 0; !done(); tries++) {
        if (tries == 1000)
            throw Error("the process that follows the console " + failure,
                        "'sudo oledctl console follow --foreground' may show why.");
        std::this_thread::sleep_for(20ms);
    }
}

/// Cuts a new process loose from the terminal, the signals and the folder of this one.
void detach_process() {
    setsid();
    const Fd null(open("/dev/null", O_RDWR | O_CLOEXEC));
    for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        dup2(null.get(), fd);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    std::signal(SIGTERM, SIG_DFL);
    if (chdir("/") != 0)
        _exit(1);
}

/// Has something to read once another program has been at the panel, or the panel has gone.
Fd watch_nodes(const PanelDevice& panel) {
    constexpr uint32_t events = IN_CLOSE | IN_MODIFY | IN_ATTRIB;
    Fd watch(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
    for (const std::string& node : {panel.card, panel.fb_path()})
        if (!node.empty() && inotify_add_watch(watch.get(), node.c_str(), events) < 0)
            throw_os_error("cannot watch " + node);
    return watch;
}

} // namespace

bool has_follower(const PanelDevice& panel) {
    return follower_of(panel) != 0;
}

void stop_follower(const PanelDevice& panel) {
    const pid_t follower = follower_of(panel);
    if (follower < 0)
        throw BusyError("the console is followed from outside this container");
    if (follower) {
        kill(follower, SIGTERM);
        kill(follower, SIGCONT);
        wait_for_follower([&] { return follower_of(panel) != follower; }, "does not end");
    }
    unlink(follower_lock_path(panel).c_str());
}

void start_follower(const PanelDevice& panel, const ConsoleChoice& choice) {
    std::vector<std::string> words{real_path("/proc/self/exe"),
                                   "--device=" + panel.device,
                                   "console",
                                   "follow",
                                   "--foreground",
                                   "--font=" + choice.font};
    if (choice.terminal)
        words.push_back("--vt=" + std::to_string(choice.terminal));

    if (exists("/run/systemd/system")) {
        // systemd would expand a variable in the font's path, unless each dollar sign is doubled.
        for (std::string& word : words)
            for (size_t at = 0; (at = word.find('$', at)) != word.npos; at += 2)
                word.insert(at, "$");
        // As a service, it outlives the login or the unit that asks for it, and may start early.
        words.insert(words.begin(),
                     {"systemd-run", "--collect", "--property=DefaultDependencies=no",
                      "--property=IgnoreOnIsolate=yes",
                      "--unit=pmoled-console-" + std::to_string(getpid()),
                      "--description=Console on the OLED panel " + panel.device});
        if (const ToolResult result = run_tool(words); !result.ok)
            throw Error("systemd-run failed", result.output);
    } else {
        start_process(words, detach_process);
    }
    wait_for_follower([&] { return has_follower(panel); }, "does not start");
}

void be_follower(const PanelDevice& panel, ConsoleFont font, int terminal) {
    Panel card = Panel::open(panel.card);
    require_driver(card.fd(), {1, 3});
    TerminalWindow window(std::move(font), card.size());
    SharedScreen screen(std::move(card), SharedScreen::usual_return, DRM_PMOLED_COVER_TERMINAL);
    const Fd nodes = watch_nodes(panel);
    const Fd lock = take_follower_lock(panel);

    for (bool nodes_were_used = false;;) {
        // A file reports the changes since it was first polled, and then read. This one is opened
        // anew each time, as a terminal is destroyed and made again between logins.
        const Fd changes(open(terminal_memory("vcsa", terminal).c_str(), O_RDONLY | O_CLOEXEC));
        pollfd files[] = {{changes.get(), POLLPRI, 0}, {nodes.get(), POLLIN, 0}};
        poll(files, 1, 0);
        char bytes[1024];
        bool is_current = read(changes.get(), bytes, 1) == 1;
        try {
            // The terminal is not kept open, as logind starts no login on one that is in use.
            window.follow(VirtualTerminal(terminal ? terminal : VirtualTerminal::active()).text());
        } catch (const Error&) {
            // The terminal was hung up or resized just then, or is not there yet.
            is_current = false;
        }
        screen.set_picture(window.picture());
        screen.update(std::chrono::steady_clock::now().time_since_epoch() / 1ms);

        // What a program draws through fbdev reaches the driver a moment after its last write.
        const bool may_sleep = is_current && screen.is_on_show() && !nodes_were_used;
        poll(files, std::size(files), may_sleep ? -1 : check_period_ms);
        std::this_thread::sleep_for(time_to_finish_drawing);
        nodes_were_used = false;
        while (read(nodes.get(), bytes, sizeof bytes) > 0)
            nodes_were_used = true;
    }
}

} // namespace pmoled
