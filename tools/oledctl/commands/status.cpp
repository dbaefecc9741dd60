// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/status/dashboard.hpp"
#include "oledctl/system/gpio.hpp"
#include "oledctl/system/shared_screen.hpp"

#include <algorithm>
#include <csignal>
#include <ctime>

#include <poll.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

namespace pmoled {
namespace {

using status::Millis;

/// The CPU's load and the network's rate are means over at least this long.
constexpr Millis first_measurement = 250;

struct StatusOptions {
    std::vector<status::Item> items;
    status::Timing timing;
    Millis return_after = SharedScreen::usual_return;
    std::optional<GpioName> button;
    bool needs_time_of_day = false;
};

StatusOptions parse_status_options(const Args& args) {
    StatusOptions options;
    options.items = status::parse_items(args.values("items"));
    const auto read_time = [&](const std::string& name, Millis& time, auto parse) {
        constexpr uint32_t day = 86400000;
        if (const auto word = args.value(name))
            time = parse(*word, "--" + name, 100, day);
    };
    read_time("interval", options.timing.interval, parse_duration);
    read_time("command-interval", options.timing.command_interval, parse_duration);
    read_time("page-time", options.timing.page, parse_period);
    read_time("shift", options.timing.shift, parse_period);
    read_time("awake", options.timing.awake, parse_period);
    read_time("return-after", options.return_after, parse_duration);
    if (const auto word = args.value("button"))
        options.button = parse_gpio(*word, "--button");
    if (const auto word = args.value("dark"))
        options.timing.dark = status::parse_hours(*word, "--dark");
    if (args.has("once") && (args.has("awake") || args.has("dark") || options.button))
        throw UsageError(
            "--once exits at once, so it cannot be used with --awake, --dark or --button");
    options.needs_time_of_day =
        args.has("dark") || std::any_of(options.items.begin(), options.items.end(), [](auto& item) {
            return item.kind == status::Item::Kind::Clock;
        });
    return options;
}

Millis steady_millis() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return Millis{time.tv_sec} * 1000 + time.tv_nsec / 1000000;
}

/// Turns the signals that we act on into something that poll() can wait for.
Fd open_signal_queue() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGCHLD}) {
        // nohup must keep working. An ignored SIGCHLD, though, would hide the end of a command.
        if (std::signal(signal, SIG_DFL) == SIG_IGN && signal == SIGHUP)
            std::signal(signal, SIG_IGN);
        else
            sigaddset(&signals, signal);
    }
    sigprocmask(SIG_BLOCK, &signals, nullptr);
    Fd queue(signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC));
    if (!queue)
        throw_os_error("cannot wait for signals");
    return queue;
}

struct Signals {
    bool wake = false;
    bool quit = false;
};

Signals take_signals(const Fd& queue) {
    Signals got;
    for (signalfd_siginfo signal{}; read(queue.get(), &signal, sizeof signal) > 0;) {
        got.wake |= signal.ssi_signo == SIGUSR1;
        got.quit |= signal.ssi_signo != SIGUSR1 && signal.ssi_signo != SIGCHLD;
    }
    return got;
}

status::Glass glass_of(const DriverPanel& panel) {
    return status::glass_of(panel.size(), static_cast<int>(panel.info().rotation));
}

/// Tells the dashboard what it cannot find out itself, and returns whether its picture may be new.
bool update_dashboard(status::Dashboard& dashboard, status::AddressWatch& addresses,
                      const StatusOptions& options, Millis now) {
    if (const auto all = addresses.take_change(now))
        dashboard.set_addresses(*all, now);
    if (options.needs_time_of_day)
        dashboard.set_time_of_day(status::time_of_day());
    return dashboard.update(now);
}

Exit draw_status_once(DriverPanel panel, const StatusOptions& options, const Fd& signals) {
    const status::Timing timing{.interval = first_measurement,
                                .command_interval = status::UserCommand::least_time_limit,
                                .page = 0,
                                .shift = 0};
    status::AddressWatch addresses;
    status::Dashboard dashboard(options.items, glass_of(panel), timing, steady_millis());
    // Rates and the CPU's load take two whole measurements.
    for (int measurements = 0;;) {
        update_dashboard(dashboard, addresses, options, steady_millis());
        if (!dashboard.is_waiting() && !addresses.is_awaited() && ++measurements == 2)
            break;
        poll(nullptr, 0, first_measurement);
        if (take_signals(signals).quit)
            return Exit::Failure;
    }
    panel.draw(dashboard.still_picture());
    if (dashboard.page_count() > 1)
        warn("this is the first of " + std::to_string(dashboard.page_count()) +
             " pages; choose what to show with --items");
    return Exit::Ok;
}

Exit keep_drawing_status(DriverPanel panel, const StatusOptions& options, const Fd& signals) {
    // This starts anew after each loan. The workers and commands of the last time were killed, but
    // not waited for, as one may be stuck.
    while (waitpid(-1, nullptr, WNOHANG) > 0) {
    }

    std::optional<Gpio> button;
    if (options.button)
        button.emplace(*options.button, Gpio::Use::Button);
    status::AddressWatch addresses;
    Millis now = steady_millis();
    status::Dashboard dashboard(options.items, glass_of(panel), options.timing, now);
    SharedScreen screen(std::move(panel), options.return_after);

    for (;;) {
        if (update_dashboard(dashboard, addresses, options, now))
            screen.set_picture(dashboard.picture());
        screen.update(now);

        pollfd sources[] = {{signals.get(), POLLIN, 0},
                            {button ? button->event_fd() : -1, POLLIN, 0},
                            {addresses.fd(), POLLIN, 0}};
        const Millis wait = std::min(dashboard.next_due(), now + 1000) - steady_millis();
        poll(sources, std::size(sources), wait > 0 ? static_cast<int>(wait) : 0);
        now = steady_millis();

        const Signals got = sources[0].revents ? take_signals(signals) : Signals{};
        if (got.quit)
            return Exit::Ok;
        if ((sources[1].revents && button->read_press()) || got.wake) {
            dashboard.press(now);
            screen.stop_waiting();
        }
    }
}

/// Opens the panel once it is not lent. Empty if a signal says to quit first.
std::optional<DriverPanel> open_after_loans(const PanelDevice& device, const std::string& name,
                                            const Fd& signals) {
    for (bool may_try_again = true;;) {
        while (device.has_loan_record()) {
            pollfd source{signals.get(), POLLIN, 0};
            if (poll(&source, 1, 1000) > 0 && take_signals(signals).quit)
                return {};
        }
        try {
            return DriverPanel(name);
        } catch (const Error&) {
            // The next loan may have begun meanwhile, and may even have ended.
            if (!device.has_loan_record() && !std::exchange(may_try_again, false))
                throw;
        }
    }
}

Exit run_status(const Args& args) {
    StatusOptions options = parse_status_options(args);
    const Fd signals = open_signal_queue();
    const PanelDevice device = PanelDevice::find_even_if_lent(args.panel_name(), "with -d");
    std::optional<DriverPanel> panel =
        args.has("once") ? args.panel() : open_after_loans(device, args.panel_name(), signals);
    if (!panel)
        return Exit::Ok;
    if (options.items.empty())
        options.items = status::default_items(panel->size());
    for (status::Item& item : options.items)
        if (item.kind == status::Item::Kind::Temperature && args.has("fahrenheit"))
            item.argument = "F";
    if (args.has("once"))
        return draw_status_once(std::move(*panel), options, signals);
    for (bool first = true; panel; panel = open_after_loans(device, device.device, signals)) {
        try {
            if (std::exchange(first, false))
                panel->warn_if_dark();
            return keep_drawing_status(std::move(*panel), options, signals);
        } catch (const NoPanelError&) {
            // While the old card is open, the next one gets another number.
            panel.reset();
        }
    }
    return Exit::Ok;
}

} // namespace

const Command status_command{
    .name = "status",
    .operands = "",
    .summary = "show this machine's address, load and temperature",
    .description =
        "Keep the state of this machine on the panel, in pages if it does not all fit.\n"
        "The items are host, address, address:INTERFACE, ipv6, ipv6:INTERFACE, cpu,\n"
        "temperature, memory, disk, disk:/PATH, network, uptime, voltage, clock and\n"
        "clock:12; those that the machine lacks are left out. LABEL= before a path's or\n"
        "an interface's item names it.\n"
        "LABEL=COMMAND shows a shell command's output, and takes the rest of its list.\n"
        "The screen gives way while another program draws, and comes back. SIGUSR1 or\n"
        "the button wakes it, or turns the page. A new address wakes it too, except in\n"
        "the dark hours.\n"
        "To have it from boot: sudo systemctl enable --now pmoled-status\n",
    .examples = "oledctl status\n"
                "oledctl status --items host,address,cpu --items 'Users=who | wc -l'\n"
                "oledctl status --items clock,address:eth0,NAS=disk:/mnt/share --dark 23-7\n"
                "oledctl status --awake 2m --button 17\n",
    .options =
        {
            {"items", 'i', "LIST", "what to show, between commas; may be repeated"},
            {"fahrenheit", 0, nullptr, "show the temperature in Fahrenheit"},
            {"once", 0, nullptr, "draw the first page, leave it there and exit"},
            {"interval", 0, "TIME", "measure this often (1s)"},
            {"command-interval", 0, "TIME", "run the commands this often (10s)"},
            {"page-time", 0, "TIME", "show each page this long, or off (5s)"},
            {"shift", 0, "TIME", "move by a pixel this often, or off (2m)"},
            {"awake", 0, "TIME", "go dark this long after being woken (off)"},
            {"dark", 0, "FROM-TO", "stay dark in these hours, such as 22:30-07:00"},
            {"button", 0, "GPIO", "a push button between this GPIO and ground"},
            {"return-after", 0, "TIME", "let another program's picture stay this long (30s)"},
        },
    .min_operands = 0,
    .max_operands = 0,
    .run = run_status,
};

} // namespace pmoled
