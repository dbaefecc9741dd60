// SPDX-License-Identifier: GPL-2.0-only
// `oledctl status` beside a luma.oled script that shows the same, and its memory over a week.
#include "bench.hpp"
#include "oledctl/status/dashboard.hpp"
#include "oledctl/system/shared_screen.hpp"
#include "perf.hpp"
#include "vm/process.hpp"

#include <arpa/inet.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/wait.h>

namespace pmoled::bench {
namespace {

using namespace std::chrono_literals;

/// Both programs update once a second. The count takes in many refreshes and one shift.
constexpr int counted_seconds = 120;
constexpr int warm_up_seconds = 10;

void run_shell(const std::string& command) {
    if (const vm::Result result = vm::shell(command); result.status != 0)
        throw std::runtime_error(command + ": " + result.err);
}

/// An idle guest's figures stand still, which would cost `oledctl status` nothing. This makes the
/// CPU's load, the temperature and the network's rate change every second.
class LivelyMachine {
public:
    LivelyMachine() {
        run_shell("modprobe dummy && ip link set dummy0 up && "
                  "ip address add 192.0.2.42/24 dev dummy0 && "
                  "cp /proc/stat /tmp/stat && mount --bind /tmp/stat /proc/stat && "
                  "mount -t tmpfs tmpfs /sys/class/thermal && "
                  "mkdir /sys/class/thermal/thermal_zone0");
        step();
    }
    ~LivelyMachine() { vm::shell("umount /proc/stat /sys/class/thermal; rmmod dummy"); }

    void live(int seconds) {
        auto next = std::chrono::steady_clock::now();
        for (int i = 0; i < seconds; i++) {
            step();
            std::this_thread::sleep_until(next += 1s);
        }
    }

private:
    void step() {
        const int chance = steps_++ * 37 % 40;
        busy_ += 2 + chance;
        vm::write_file("/tmp/stat", "cpu  " + std::to_string(busy_) + " 0 0 " +
                                        std::to_string(100 * steps_ - busy_) + " 0 0 0 0 0 0\n");
        vm::write_file("/sys/class/thermal/thermal_zone0/temp",
                       std::to_string(47000 + 1000 * (steps_ % 3)));
        const sockaddr_in nobody{AF_INET, htons(9), {inet_addr("192.0.2.1")}, {}};
        const std::string packet(200 + 30 * chance, 'x');
        vm::check(sendto(socket_.fd(), packet.data(), packet.size(), 0,
                         reinterpret_cast<const sockaddr*>(&nobody), sizeof nobody),
                  "send into the dummy interface");
    }

    vm::File socket_{socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    int steps_ = 0, busy_ = 0;
};

/// Of the kernel and of every program but this one, in which the simulator runs.
double instructions_a_second(LivelyMachine& machine) {
    const KernelInstructions counter(KernelInstructions::Programs::CountedToo);
    int64_t own = 0;
    const uint64_t all = counter.during([&] {
        own = -own_instructions();
        machine.live(counted_seconds);
        own += own_instructions();
    });
    return (double(all) - double(own)) / counted_seconds;
}

double memory_kib(const std::string& pid, const std::string& file, const std::string& field) {
    const std::string text = vm::read_file("/proc/" + pid + '/' + file);
    return std::stod(text.substr(text.find(field + ':') + field.size() + 1));
}

/// The memory of a program and its children that is not files. What they share counts once.
double own_kib(const std::string& pid) {
    double kib = memory_kib(pid, "smaps_rollup", "Pss_Anon");
    const std::string children = vm::read_file("/proc/" + pid + "/task/" + pid + "/children");
    for (const std::string& child : split(children, ' '))
        kib += own_kib(child);
    return kib;
}

struct UpdateCost {
    double instructions, resident_kib, own_kib, clocks;
};

UpdateCost measure_program(LivelyMachine& machine, vm::Board& board,
                           const std::vector<std::string>& command, double idle) {
    progress("the status screen of " + command[0]);
    vm::Process program(command);
    // The guest's clock runs ahead while it waits for its disk.
    for (int tries = 0; tries < 600 && board.glass().lit_count() < 500; tries++)
        machine.live(1);
    machine.live(warm_up_seconds);
    const Picture before = board.glass();
    board.sim()->clear_counters();
    const double instructions = instructions_a_second(machine) - idle;
    const double clocks = double(board.sim()->counters().i2c_clocks) / counted_seconds;
    machine.live(2);
    if (!program.running() || board.glass().lit_count() < 500 || board.glass() == before)
        throw std::runtime_error(command[0] + " does not keep up its screen: " + program.err());
    const std::string pid = std::to_string(program.pid());
    const double own = own_kib(pid),
                 files = memory_kib(pid, "status", "VmRSS") - memory_kib(pid, "status", "RssAnon");
    return {instructions, own + files, own, clocks};
}

void compare_with_luma() {
    LivelyMachine machine;
    machine.live(warm_up_seconds);
    const double idle = instructions_a_second(machine);
    const auto measure_ours = [&](const vm::BoardOptions& options) {
        vm::Board board(options);
        return measure_program(machine, board, {"oledctl", "status"}, idle);
    };
    UpdateCost ours = measure_ours({});
    // The refresh takes the same clocks however often the picture is updated.
    const double clocks_with_refresh = std::exchange(ours.clocks, measure_ours(quiet({})).clocks);
    vm::Board board({.reset_line = false, .node = false, .strict = false});
    const UpdateCost theirs = measure_program(
        machine, board, {"python3", "/bench/status_luma.py", std::to_string(board.bus_number())},
        idle);

    std::vector<Row> table{{"", "`oledctl status`", "luma.oled and Pillow", "Times less"}};
    const auto add = [&](const std::string& what, double UpdateCost::*figure, double unit,
                         int goal) {
        const double times = theirs.*figure / ours.*figure;
        table.push_back(
            {what, number(ours.*figure / unit), number(theirs.*figure / unit), number(times, 1)});
        target(times >= goal, "status screen, " + std::to_string(goal) + " times less: " + what);
    };
    add("Thousands of instructions an update", &UpdateCost::instructions, 1000, 20);
    add("Resident memory, KiB", &UpdateCost::resident_kib, 1, 3);
    add("Of which its own, not shared files", &UpdateCost::own_kib, 1, 3);
    add("I2C clocks an update", &UpdateCost::clocks, 1, 5);
    table.push_back({"I2C clocks a second, with the driver's refresh", number(clocks_with_refresh),
                     number(theirs.clocks), number(theirs.clocks / clocks_with_refresh, 1)});
    publish("status", "Status screen", table);
}

struct Holdings {
    size_t heap_bytes, files;
};

/// The parts of `oledctl status`, on the real panel, with a clock that jumps five minutes at a
/// time. Every hour a command prints something new and the address changes.
void live_a_week(Holdings (&days)[7]) {
    constexpr status::Millis minute = 60000, hour = 60 * minute;
    Panel panel = Panel::open();
    std::vector<status::Item> items = status::default_items(panel.size());
    items.push_back(status::parse_items({"Process=echo №$$"})[0]);
    status::Dashboard dashboard(items, status::glass_of(panel.size()),
                                {.command_interval = hour, .page = 5 * minute}, 0);
    SharedScreen screen(std::move(panel), minute);
    status::Millis now = 0;
    for (Holdings& day : days) {
        for (const status::Millis end = now + 24 * hour; now < end; now += 5 * minute) {
            if (now % hour == 0)
                dashboard.set_addresses({{"eth0", status::Address::Link::Wired,
                                          "192.0.2." + std::to_string(now / hour)}},
                                        now);
            if (dashboard.update(now))
                screen.set_picture(dashboard.picture());
            screen.update(now);
        }
        const struct mallinfo2 heap = mallinfo2();
        day = {heap.uordblks + heap.hblkhd, vm::find_paths("/proc/self/fd/*").size()};
    }
}

void measure_week() {
    progress("a week of the status screen");
    const vm::Board board(quiet({}));
    // In a process of its own, as the simulator's memory does grow.
    void* shared = mmap(nullptr, sizeof(Holdings[7]), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    vm::check(shared == MAP_FAILED ? -1 : 0, "share memory");
    auto& days = *static_cast<Holdings(*)[7]>(shared);
    const pid_t child = vm::check(fork(), "fork");
    if (child == 0) {
        live_a_week(days);
        _exit(0);
    }
    int outcome = 0;
    if (waitpid(child, &outcome, 0) != child || outcome != 0)
        throw std::runtime_error("the status screen did not last the week");

    Row head{"After day"}, heap{"Bytes more than after day 1"};
    for (const Holdings& day : days) {
        head.push_back(std::to_string(head.size()));
        heap.push_back(number(double(day.heap_bytes) - double(days[0].heap_bytes)));
    }
    publish("week", "Status screen: the heap over a simulated week", {head, heap});
    // The least leak at each update would come to 54 KiB, and at each command to 4.5 KiB.
    target(days[6].heap_bytes < days[0].heap_bytes + 4096, "status screen: no growth of memory");
    target(days[6].files == days[0].files, "status screen: no more open files after a week");
    munmap(shared, sizeof days);
}

const Part status_part("status", [] {
    compare_with_luma();
    measure_week();
});

} // namespace
} // namespace pmoled::bench
