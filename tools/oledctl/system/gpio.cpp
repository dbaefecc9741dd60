// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/gpio.hpp"

#include "common/panel_device.hpp"

#include <gpiod.h>

namespace pmoled {
namespace {

template <auto release>
struct Releaser {
    void operator()(auto* object) const { release(object); }
};
template <typename T, auto release>
using Owned = std::unique_ptr<T, Releaser<release>>;

constexpr const char* consumer = "oledctl";

struct Edge {
    bool falling;
    int64_t ns;
};

gpiod_chip* open_chip(const std::string& path) {
    // For its error message, which names the group to join.
    open_device(path);
    gpiod_chip* chip = gpiod_chip_open(path.c_str());
    if (!chip)
        throw_os_error("cannot use " + path + " as a GPIO chip");
    return chip;
}

/// Overlays count pins on the chip of the Pi's header, which is not always the first.
std::string header_chip() {
    const auto chips = find_paths("/dev/gpiochip*");
    if (chips.empty())
        throw Error("this machine has no GPIO chip");
    for (const auto& path : chips) {
        const std::string device = real_path("/sys/bus/gpio/devices/" + base_name(path) + "/..");
        const std::string driver = driver_of(device);
        if (driver == "pinctrl-rp1" || driver == "pinctrl-bcm2835")
            return path;
    }
    return chips.front();
}

} // namespace

#if PMOLED_GPIOD_MAJOR >= 2
struct Gpio::Chip {
    Owned<gpiod_chip, gpiod_chip_close> chip;
    Owned<gpiod_line_request, gpiod_line_request_release> request = {};

    int find(const std::string& name) {
        return gpiod_chip_get_line_offset_from_name(chip.get(), name.c_str());
    }
    bool take(unsigned int offset, Use use) {
        const Owned<gpiod_line_settings, gpiod_line_settings_free> settings(
            gpiod_line_settings_new());
        const Owned<gpiod_line_config, gpiod_line_config_free> lines(gpiod_line_config_new());
        const Owned<gpiod_request_config, gpiod_request_config_free> config(
            gpiod_request_config_new());
        if (!settings || !lines || !config)
            return false;
        if (use == Use::Output) {
            gpiod_line_settings_set_direction(settings.get(), GPIOD_LINE_DIRECTION_OUTPUT);
            gpiod_line_settings_set_output_value(settings.get(), GPIOD_LINE_VALUE_ACTIVE);
        } else {
            gpiod_line_settings_set_direction(settings.get(), GPIOD_LINE_DIRECTION_INPUT);
            gpiod_line_settings_set_bias(settings.get(), GPIOD_LINE_BIAS_PULL_UP);
            gpiod_line_settings_set_edge_detection(settings.get(), GPIOD_LINE_EDGE_BOTH);
        }
        gpiod_request_config_set_consumer(config.get(), consumer);
        if (gpiod_line_config_add_line_settings(lines.get(), &offset, 1, settings.get()) == 0)
            request.reset(gpiod_chip_request_lines(chip.get(), config.get(), lines.get()));
        return request != nullptr;
    }
    int set(unsigned int offset, bool high) {
        return gpiod_line_request_set_value(
            request.get(), offset, high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE);
    }
    int event_fd() const { return gpiod_line_request_get_fd(request.get()); }
    std::optional<Edge> read_edge() const {
        const Owned<gpiod_edge_event_buffer, gpiod_edge_event_buffer_free> buffer(
            gpiod_edge_event_buffer_new(1));
        if (!buffer || gpiod_line_request_read_edge_events(request.get(), buffer.get(), 1) != 1)
            return {};
        gpiod_edge_event* event = gpiod_edge_event_buffer_get_event(buffer.get(), 0);
        return Edge{gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_FALLING_EDGE,
                    static_cast<int64_t>(gpiod_edge_event_get_timestamp_ns(event))};
    }
};
#else
struct Gpio::Chip {
    Owned<gpiod_chip, gpiod_chip_close> chip;
    gpiod_line* line = nullptr;

    int find(const std::string& name) {
        gpiod_line* found = gpiod_chip_find_line(chip.get(), name.c_str());
        return found ? static_cast<int>(gpiod_line_offset(found)) : -1;
    }
    bool take(unsigned int offset, Use use) {
        line = gpiod_chip_get_line(chip.get(), offset);
        if (!line && offset < gpiod_chip_num_lines(chip.get()))
            throw Error("this kernel lacks the GPIO interface of libgpiod 1",
                        "Build oledctl with libgpiod 2, or the kernel with CONFIG_GPIO_CDEV_V1.");
        if (line && use == Use::Button)
            return gpiod_line_request_both_edges_events_flags(
                       line, consumer, GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP) == 0;
        return line && gpiod_line_request_output(line, consumer, 1) == 0;
    }
    int set(unsigned int /*offset*/, bool high) { return gpiod_line_set_value(line, high); }
    int event_fd() const { return gpiod_line_event_get_fd(line); }
    std::optional<Edge> read_edge() const {
        gpiod_line_event event{};
        if (gpiod_line_event_read(line, &event) != 0)
            return {};
        return Edge{event.event_type == GPIOD_LINE_EVENT_FALLING_EDGE,
                    int64_t{event.ts.tv_sec} * 1'000'000'000 + event.ts.tv_nsec};
    }
};
#endif

Gpio::Gpio(const GpioName& name, Use use)
    : chip_(std::make_unique<Chip>()), inverted_(name.inverted) {
    std::vector<std::string> paths;
    if (name.chip.empty())
        paths = name.offset ? std::vector{header_chip()} : find_paths("/dev/gpiochip*");
    else
        paths = {name.chip.find('/') == std::string::npos ? "/dev/" + name.chip : name.chip};

    const char* listing = "'gpioinfo' lists the lines and who holds them.";
    for (const auto& path : paths) {
        chip_->chip.reset(open_chip(path));
        const int64_t offset = name.offset ? int64_t{*name.offset} : chip_->find(name.line);
        if (offset < 0)
            continue;
        offset_ = offset;
        if (chip_->take(offset_, use))
            return;
        if (errno == EINVAL)
            throw Error(path + " has no line " + name.line, listing);
        throw_os_error("cannot take line " + name.line + " of " + path, errno, listing);
    }
    throw Error("no GPIO line is called '" + name.line + "'", listing);
}

Gpio::~Gpio() = default;

void Gpio::set(bool high) {
    if (chip_->set(offset_, high != inverted_) != 0)
        throw_os_error("cannot set GPIO " + std::to_string(offset_));
}

int Gpio::event_fd() const {
    return chip_->event_fd();
}

bool Gpio::read_press() {
    constexpr int64_t bounce_ns = 30'000'000;
    const std::optional<Edge> edge = chip_->read_edge();
    if (!edge)
        throw_os_error("cannot read GPIO " + std::to_string(offset_));
    return edge->ns - std::exchange(last_edge_ns_, edge->ns) > bounce_ns && edge->falling;
}

} // namespace pmoled
