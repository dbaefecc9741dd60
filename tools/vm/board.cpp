// SPDX-License-Identifier: GPL-2.0-only
#include "vm/board.hpp"

#include "vm/device_tree.hpp"
#include "vm/process.hpp"

#include <cstring>
#include <filesystem>
#include <iostream>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

constexpr size_t kept_events = 100'000;

sim::Simulator make_simulator(const BoardOptions& options) {
    sim::Board board{.reset_line = options.reset_line,
                     .i2c_address = options.address,
                     .reads = options.reads,
                     .status_id = options.status_id};
    if (options.rails != Rails::None)
        board.vdd = sim::Supply::Switched;
    if (options.rails == Rails::Pump)
        board.vbat = sim::Supply::Switched;
    if (options.rails == Rails::External)
        board.vcc = sim::Supply::Switched;
    return sim::Simulator(options.glass ? *options.glass : sim::find_module(options.panel), board);
}

vbus_host host_kind(const BoardOptions& options) {
    if (options.bus != Bus::I2c)
        return options.nine_bit_host ? VBUS_SPI_9BIT : VBUS_SPI_8BIT;
    if (options.adapter == Adapter::Plain)
        return VBUS_I2C;
    return options.adapter == Adapter::SmbusBlock ? VBUS_SMBUS_BLOCK : VBUS_SMBUS_BYTE;
}

sim::Ending ending(const BusEvent& event) {
    return event.flags & VBUS_CUT ? sim::Ending::Cut : sim::Ending::Whole;
}

std::string last_part(const std::string& path) {
    return path.substr(path.rfind('/') + 1);
}

} // namespace

Board::Board(BoardOptions options)
    : options_(std::move(options)), file_("/dev/pmoled-vbus"),
      slot_(check(ioctl(file_.fd(), VBUS_GET_SLOT), "get the slot")),
      simulator_(make_simulator(options_)), wake_(check(eventfd(0, EFD_CLOEXEC), "eventfd")),
      server_([this](const std::stop_token& stop) { serve(stop); }) {
    set_real_time(options_.real_time);
    set(VBUS_SECOND_ADDRESS, options_.second_address);
    if (options_.heeds_signals)
        set(VBUS_HEEDS_SIGNALS, options_.heeds_signals);
    if (options_.attach)
        attach();
}

Board::~Board() {
    try {
        clear_faults();
        detach();
        if (options_.strict) {
            const Handle chip = sim();
            problems_ += chip->violation_text();
            if (chip->noise_was_visible())
                problems_ += "noise was visible\n";
        }
    } catch (const std::exception& error) {
        problems_ += error.what();
    }
    server_.request_stop();
    server_.join();
    if (problems_.empty())
        return;
    const std::string text = options_.panel + ":\n" + problems_;
    if (report_problem)
        report_problem(text);
    else
        std::cerr << text;
}

void Board::attach() {
    const std::vector<char> tree = device_tree(options_, slot_);
    const vbus_attach request{.tree = reinterpret_cast<uintptr_t>(tree.data()),
                              .tree_size = uint32_t(tree.size()),
                              .host = host_kind(options_),
                              .address = options_.address,
                              .declared_limit = options_.declared_limit,
                              .hidden_limit = options_.hidden_limit,
                              .behind_usb = options_.behind_usb};
    KernelLog log;
    bus_number_ = check(ioctl(file_.fd(), VBUS_ATTACH, &request), "attach the board");
    if (options_.node && options_.wait) {
        if (!eventually([&] { return bound(); }))
            throw std::runtime_error("no driver took " + options_.panel + ":\n" + log.text());
        if (!wait_until_lit())
            throw std::runtime_error(options_.panel + " is not lit:\n" + violations() + log.text());
        eventually([&] { return !find_paths(sysfs() + "/graphics/fb*").empty(); });
    }
    set_permissions();
}

void Board::detach() {
    check(ioctl(file_.fd(), VBUS_DETACH), "detach the board");
}

// The guest has no udev.
void Board::set_permissions() const {
    for (const auto& [pattern, directory] :
         {std::pair{"/drm/card*", "/dev/dri/"}, std::pair{"/graphics/fb*", "/dev/"}}) {
        for (const auto& path : find_paths(sysfs() + pattern)) {
            const std::string node = directory + last_part(path);
            check(chown(node.c_str(), 0, video_group), "chown " + node);
            check(chmod(node.c_str(), 0660), "chmod " + node);
        }
    }
}

void Board::serve(const std::stop_token& stop) {
    const std::stop_callback wake(stop, [&] { eventfd_write(wake_.fd(), 1); });
    pollfd files[] = {{file_.fd(), POLLIN, 0}, {wake_.fd(), POLLIN, 0}};
    while (poll(files, 2, -1), !stop.stop_requested()) {
        const std::lock_guard lock(mutex_);
        drain();
    }
}

void Board::drain() {
    uint8_t chunk[16384];
    while (const int size = check(read(file_.fd(), chunk, sizeof chunk), "read the bus"))
        stream_.insert(stream_.end(), chunk, chunk + size);

    auto next = stream_.begin();
    while (size_t(stream_.end() - next) >= sizeof(vbus_event)) {
        BusEvent event;
        std::memcpy(static_cast<vbus_event*>(&event), &*next, sizeof(vbus_event));
        const auto bytes = next + sizeof(vbus_event);
        if (size_t(stream_.end() - bytes) < event.length)
            break;
        next = bytes + event.length;
        event.bytes.assign(bytes, next);

        deliver(event);
        last_event_ns_ = int64_t(event.ns);
        if (observer_)
            observer_(event, simulator_);
        if (events_.size() == 2 * kept_events)
            events_.erase(events_.begin(), events_.begin() + kept_events);
        events_.push_back(std::move(event));
    }
    stream_.erase(stream_.begin(), next);
}

void Board::deliver(const BusEvent& event) {
    const auto when = int64_t(event.ns);
    if (event.flags & VBUS_NAK)
        return;
    const bool i2c = event.type == VBUS_EVENT_I2C_WRITE || event.type == VBUS_EVENT_I2C_READ;
    if (i2c && event.target == options_.second_address)
        return deliver_to_second_device(event);
    switch (event.type) {
    case VBUS_EVENT_I2C_WRITE:
        simulator_.i2c_write(event.target, event.bytes, when, ending(event));
        break;
    case VBUS_EVENT_I2C_READ:
        answer(event);
        break;
    case VBUS_EVENT_SPI:
        deliver_spi(event);
        break;
    default:
        if (event.target == VBUS_RESET)
            simulator_.set_reset(event.value == 0, when);
        else
            simulator_.set_rail(static_cast<sim::Rail>(event.target - VBUS_VDD), event.value, when);
    }
}

void Board::answer(const BusEvent& event) {
    vbus_answer reply{};
    if (simulator_.i2c_read(event.target, {reply.bytes, event.value}, int64_t(event.ns)))
        reply.length = event.value;
    check(ioctl(file_.fd(), VBUS_ANSWER, &reply), "answer a read");
}

void Board::deliver_to_second_device(const BusEvent& event) {
    if (event.type == VBUS_EVENT_I2C_READ) {
        vbus_answer reply{};
        while (reply.length < event.value)
            reply.bytes[reply.length++] = second_registers_[second_pointer_++];
        check(ioctl(file_.fd(), VBUS_ANSWER, &reply), "answer a read");
    } else if (!event.bytes.empty()) {
        second_pointer_ = event.bytes[0];
        for (size_t i = 1; i < event.bytes.size(); i++)
            second_registers_[second_pointer_++] = event.bytes[i];
    }
}

void Board::deliver_spi(const BusEvent& event) {
    const auto when = int64_t(event.ns);
    // The chips sample on the rising edge, which modes 0 and 3 give.
    if ((event.spi_mode & 1) != (event.spi_mode >> 1 & 1))
        problems_ = "SPI mode " + std::to_string(event.spi_mode & 3) + " samples the wrong edge\n";

    if (options_.bus == Bus::Spi4) {
        if (event.word_bits != 8)
            problems_ = "9-bit words on a 4-wire bus\n";
        simulator_.spi4_write(event.value, event.bytes, event.hz, when, ending(event));
        return;
    }

    // A packed word may lie across two transfers.
    selected_.insert(selected_.end(), event.bytes.begin(), event.bytes.end());
    if (event.flags & VBUS_MORE)
        return;
    if (event.word_bits == 9) {
        std::vector<uint16_t> words(selected_.size() / 2);
        std::memcpy(words.data(), selected_.data(), words.size() * 2);
        simulator_.spi3_write_words(words, event.hz, when, ending(event));
    } else {
        simulator_.spi3_write_packed(selected_, event.hz, when, ending(event));
    }
    selected_.clear();
}

Board::Handle Board::sim() {
    std::unique_lock lock(mutex_);
    // Taken first, so that no event that is still to come lies before it.
    const int64_t now = now_ns();
    drain();
    simulator_.advance(now);
    return {std::move(lock), &simulator_};
}

bool Board::wait_for(const std::function<bool(const sim::Simulator&)>& condition, Duration limit) {
    return eventually([&] { return condition(*sim()); }, limit);
}

bool Board::wait_for_glass(const Picture& picture, Duration limit) {
    return wait_for([&](const auto& chip) { return chip.glass() == picture; }, limit);
}

bool Board::wait_until_lit(bool lit, Duration limit) {
    return wait_for([&](const auto& chip) { return chip.lit() == lit; }, limit);
}

bool Board::wait_until_quiet(Duration quiet, Duration limit) {
    const int64_t start = now_ns();
    return wait_for(
        [&](const auto&) {
            return std::chrono::nanoseconds(now_ns() - std::max(start, last_event_ns_)) >= quiet;
        },
        limit);
}

std::vector<BusEvent> Board::take_events() {
    const Handle chip = sim();
    return std::exchange(events_, {});
}

void Board::observe(Observer observer) {
    const Handle chip = sim();
    observer_ = std::move(observer);
}

std::string Board::name() const {
    char text[32];
    if (options_.bus == Bus::I2c)
        std::snprintf(text, sizeof text, "%d-%04x", bus_number_, options_.address);
    else
        std::snprintf(text, sizeof text, "spi%d.0", bus_number_);
    return text;
}

std::string Board::sysfs() const {
    return (options_.bus == Bus::I2c ? "/sys/bus/i2c/devices/" : "/sys/bus/spi/devices/") + name();
}

bool Board::bound() const {
    return !find_paths(sysfs() + "/drm/card*").empty();
}

std::string Board::child(const std::string& pattern) const {
    const auto paths = find_paths(sysfs() + pattern);
    if (paths.empty())
        throw std::runtime_error("there is no " + sysfs() + pattern);
    return paths.front();
}

std::string Board::card() const {
    return "/dev/dri/" + last_part(child("/drm/card*"));
}

std::string Board::fb() const {
    return "/dev/" + last_part(child("/graphics/fb*"));
}

std::string Board::backlight() const {
    return child("/backlight/*");
}

std::string Board::bus_device() const {
    const std::string number = std::to_string(bus_number_);
    return options_.bus == Bus::I2c ? "/dev/i2c-" + number : "/dev/spidev" + number + ".0";
}

std::string Board::gpio_chip() const {
    const std::string slot = "/sys/bus/platform/devices/vbus-" + std::to_string(slot_);
    return "/dev/" + last_part(find_paths(slot + "/gpiochip*").at(0));
}

void Board::unbind() {
    driver_ = std::filesystem::canonical(sysfs() + "/driver");
    write_file(driver_ + "/unbind", name());
}

void Board::bind() {
    write_file(driver_ + "/bind", name());
    set_permissions();
}

void Board::shut_down() {
    check(ioctl(file_.fd(), VBUS_SHUTDOWN), "shut the board down");
}

void Board::set(vbus_knob knob, uint32_t value) {
    const vbus_setting setting{knob, value};
    check(ioctl(file_.fd(), VBUS_SET, &setting), "set a knob of the board");
}

void Board::unplug() {
    set(VBUS_UNPLUGGED, 1);
    sim()->set_health(sim::Health::Absent);
}

void Board::plug() {
    const Handle chip = sim();
    chip->set_health(sim::Health::Working);
    chip->brown_out(now_ns());
    set(VBUS_UNPLUGGED, 0);
}

void Board::fail_after(uint32_t bytes, int error) {
    set(VBUS_FAIL_ERRNO, error);
    set(VBUS_FAIL_BYTE, bytes + 1);
}

void Board::fail_signals(unsigned mask, uint32_t count, uint32_t skip) {
    set(VBUS_FAIL_COUNT, 0);
    set(VBUS_FAIL_SIGNALS, mask);
    set(VBUS_FAIL_SKIP, skip);
    set(VBUS_FAIL_COUNT, count);
}

bool Board::fault_pending() const {
    const auto get = [&](vbus_knob knob) {
        return check(ioctl(file_.fd(), VBUS_GET, long(knob)), "get a knob of the board");
    };
    return get(VBUS_FAIL_BYTE) != 0 || get(VBUS_FAIL_COUNT) != 0;
}

void Board::clear_faults() {
    set(VBUS_FAIL_BYTE, 0);
    set(VBUS_FAIL_COUNT, 0);
}

void Board::set_real_time(bool on) {
    set(VBUS_REAL_TIME_HZ, on ? bus_hz(options_) : 0);
}

} // namespace pmoled::vm
