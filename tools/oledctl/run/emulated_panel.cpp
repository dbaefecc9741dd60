// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/emulated_panel.hpp"

#include "oledctl/drive/drive.hpp"

extern "C" {
#include "core/chip/chip.h"
}

#include <algorithm>
#include <cstdlib>
#include <ctime>

namespace pmoled::emulation {
namespace {

// The simulator always has this address. I2cFile knows the one that the program uses.
constexpr uint8_t chip_address = sim::Board{}.i2c_address;
constexpr Time one_second = 1000 * millisecond;
// A loop that the slow bus used to hold back must not take a whole CPU. No panel scans faster.
constexpr Time shortest_frame = 10 * millisecond;

// The chip as a loan would leave it, but lit whether or not its pump runs.
sim::Simulator chip_as_lent(const sim::Module& module, const DriverPanel& panel) {
    sim::Simulator chip(module, {.vcc = sim::Supply::AlwaysOn, .reset_line = true});
    pmoled_config config;
    pmoled_config_init(&config, pmoled_panel_find(module.name.c_str()));
    if (module.name == panel.info().panel)
        config = drive::running_config(panel.device()).value_or(config);
    const auto write = [](void* context, u8 kind, const u8* bytes, size_t length) {
        static_cast<sim::Simulator*>(context)->spi4_write(kind == PMOLED_DATA, {bytes, length});
        return 0;
    };
    const pmoled_link link{write, &chip, PMOLED_MAX_PAYLOAD, 1, 1};
    const auto known = std::make_unique<pmoled_chip>();
    pmoled_chip_init(known.get(), &config.panel, &link);
    pmoled_chip_hand_over(known.get(), config.rotation);
    chip.clear_counters();
    return chip;
}

} // namespace

Time monotonic_now() {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * one_second + now.tv_nsec;
}

EmulatedPanel::EmulatedPanel(const sim::Module& module, const DriverPanel& panel)
    : chip_(chip_as_lent(module, panel)), real_(panel, module), shown_settings_(settings()) {
    chip_.observe_ram_writes([this](int address) { before_ram_write(address); });
}

EmulatedPanel::Geometry EmulatedPanel::geometry() const {
    const sim::Registers& r = chip_.registers();
    return {r.seg_remap,  r.com_reverse, r.start_line, r.multiplex,
            r.resolution, r.offset,      r.com_pins,   r.zoom};
}

EmulatedPanel::Settings EmulatedPanel::settings() const {
    return {.geometry = geometry(),
            .lit = chip_.lit(),
            .inverse = chip_.registers().inverse,
            .all_on = chip_.registers().all_on,
            .scroll_number = chip_.scroll().active ? chip_.scroll().starts : 0};
}

void EmulatedPanel::write(sim::Bytes message) {
    message_time_ = monotonic_now();
    chip_.i2c_write(chip_address, message, message_time_);
    for (const sim::Event& event : chip_.events())
        restarted_ |= event.kind == sim::EventKind::DisplayOff;
    chip_.clear_events();
    // A few commands, such as a shift by one column, change the picture but no setting.
    const bool changed = settings() != shown_settings_ || chip_.contrast() != shown_contrast_;
    const Time due = message_time_ + (changed ? 0 : FrameDetector::short_pause);
    next_update_ = std::min(next_update_.value_or(due), due);
}

void EmulatedPanel::read(std::span<uint8_t> out) {
    chip_.i2c_read(chip_address, out, monotonic_now());
}

bool EmulatedPanel::was_addressed() const {
    return chip_.counters().i2c_clocks != 0;
}

void EmulatedPanel::before_ram_write(int address) {
    if (detector_geometry_ != geometry()) {
        detector_geometry_ = geometry();
        const sim::Controller controller = chip_.module().controller;
        std::vector<bool> visible(static_cast<size_t>(sim::ram_columns(controller)) *
                                  sim::ram_pages(controller));
        for (const int shown : chip_.pixel_addresses())
            if (shown >= 0)
                visible[shown] = true;
        frames_.set_visible(std::move(visible));
    }
    if (frames_.add_write(address, message_time_)) {
        update_real_panel();
        // The time spent on the real bus was no pause of the program's.
        frames_.postpone(monotonic_now() - message_time_);
        message_time_ = monotonic_now();
    }
    ram_changed_ = true;
}

std::optional<Time> EmulatedPanel::deadline() const {
    // Settings wait for the frame in progress.
    const auto frame = frames_.deadline();
    return frame ? frame : next_update_;
}

void EmulatedPanel::show() {
    const bool whole = frames_.has_whole_frame();
    frames_.mark_shown();
    chip_.advance(monotonic_now());
    update_real_panel();
    if (!whole)
        return;
    if (const Time wait = last_whole_frame_ + shortest_frame - monotonic_now(); wait > 0)
        usleep(wait / 1000);
    last_whole_frame_ = monotonic_now();
}

void EmulatedPanel::finish(bool killed, bool blank) {
    failed_at_.reset();
    if (killed && frames_.is_mid_frame())
        frames_.mark_shown();
    else if (deadline())
        show();
    next_update_.reset();
    driver_scrolls_ = false;
    try {
        real_.finish(blank);
    } catch (const Error& error) {
        report_failure(error);
    }
}

// The scroll in progress, if it is of a kind that the driver has: one band that wraps round.
std::optional<BandScroll> EmulatedPanel::band_scroll() const {
    const sim::ScrollSetup& setup = chip_.scroll().setup;
    const sim::Registers& r = chip_.registers();
    const sim::Module& module = chip_.module();
    const int step = std::max(std::abs(setup.columns_per_step), setup.rows_per_step);
    const bool sideways = setup.columns_per_step != 0;
    const bool upward = setup.rows_per_step != 0;
    if (!chip_.scroll().active || setup.frames_per_step == 0 || step == 0)
        return std::nullopt;

    BandScroll scroll{
        .band = sim::Picture(module.width, module.height, true),
        .dx = setup.columns_per_step / step * (r.seg_remap != module.mirror_x ? 1 : -1),
        .dy = setup.rows_per_step / step * (r.com_reverse != module.mirror_y ? -1 : 1),
        .pixels_per_second = step * chip_.frame_rate_hz() / setup.frames_per_step};
    if (sideways) {
        const int columns = sim::ram_columns(module.controller);
        const std::vector<int> addresses = chip_.pixel_addresses();
        std::vector<bool> on_view(columns);
        for (int i = 0; i < static_cast<int>(addresses.size()); ++i) {
            const int page = addresses[i] / columns, column = addresses[i] % columns;
            const bool moves = page >= setup.first_page && page <= setup.last_page &&
                               column >= setup.first_column && column <= setup.last_column;
            scroll.band.set(i % module.width, i / module.width, moves);
            if (moves)
                on_view[column] = true;
        }
        const bool passes_hidden_ram = std::count(on_view.begin(), on_view.end(), true) !=
                                       setup.last_column - setup.first_column + 1;
        if (scroll.dx == 0 || passes_hidden_ram)
            return std::nullopt;
    }
    const bool moves_as_one = scroll.dy != 0 && r.area_top == 0 && r.area_rows == module.height &&
                              scroll.band.lit_count() == module.width * module.height;
    return !upward || moves_as_one ? std::optional(scroll) : std::nullopt;
}

void EmulatedPanel::draw_or_switch_off() {
    if (!chip_.lit()) {
        driver_scrolls_ = false;
        // A program begins with the display off. What the panel shows stays until its first frame.
        if (was_ever_lit_)
            real_.switch_off();
        return;
    }
    was_ever_lit_ = true;
    hint_at_wrong_panel();
    // The program may have pulsed the real chip's reset pin, so the driver must start it anew too.
    if (std::exchange(restarted_, false))
        real_.switch_off();
    if (!driver_scrolls_ || ram_changed_ || settings() != shown_settings_)
        driver_scrolls_ = real_.draw(chip_.glass(), band_scroll());
    real_.switch_on(chip_.contrast());

    const int frames_per_step = chip_.scroll().setup.frames_per_step;
    if (chip_.scroll().active && !driver_scrolls_ && frames_per_step != 0)
        next_update_ = monotonic_now() + static_cast<Time>(frames_per_step / chip_.frame_rate_hz() *
                                                           static_cast<double>(one_second));
}

void EmulatedPanel::update_real_panel() {
    next_update_.reset();
    if (!failed_at_ || monotonic_now() >= *failed_at_ + one_second) {
        try {
            draw_or_switch_off();
            failed_at_.reset();
        } catch (const Error& error) {
            report_failure(error);
        }
    }
    if (failed_at_)
        next_update_ = *failed_at_ + one_second;
    shown_settings_ = settings();
    shown_contrast_ = chip_.contrast();
    ram_changed_ = false;
}

void EmulatedPanel::report_failure(const Error& error) {
    if (!failed_at_)
        warn(std::string(error.what()) + "; the program is not told");
    failed_at_ = monotonic_now();
    driver_scrolls_ = false;
    real_.close();
}

void EmulatedPanel::hint_at_wrong_panel() {
    const sim::Module& module = chip_.module();
    if (hinted_)
        return;
    const auto& violations = chip_.violations();
    const bool sets_page_window =
        std::any_of(violations.begin(), violations.end(), [](const sim::Violation& violation) {
            return violation.kind == sim::ViolationKind::ForeignOpcode &&
                   violation.text.ends_with(" 22");
        });
    const int rows = chip_.registers().multiplex + 1;
    const bool other_height = module.controller == sim::Controller::SSD1306 &&
                              rows != module.height && (rows == 32 || rows == 64) &&
                              detector_geometry_.has_value();
    hinted_ = sets_page_window || other_height;
    if (hinted_)
        warn("the program does not seem to be for the " + module.name +
             "; if the picture is wrong, try --as ssd1306-128x" + (rows == 32 ? "32" : "64"));
}

} // namespace pmoled::emulation
