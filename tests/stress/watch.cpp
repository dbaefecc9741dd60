// SPDX-License-Identifier: GPL-2.0-only
#include "watch.hpp"

#include <sstream>

namespace pmoled::vm {
namespace {

// Without what the driver may choose afresh, and what only a thorough refresh repairs.
sim::Registers settings(const sim::Simulator& chip) {
    const sim::Registers reset;
    sim::Registers kept = chip.registers();
    kept.mode = reset.mode;
    kept.column_start = kept.column_end = kept.page_start = kept.page_end = kept.start_line = 0;
    if (!sim::has_hw_scroll(chip.module().controller))
        kept.supply = reset.supply;
    if (chip.module().height < reset.area_rows) {
        kept.area_top = reset.area_top;
        kept.area_rows = reset.area_rows;
    }
    return kept;
}

} // namespace

Watch::Watch(Board& board) : board_(board), healthy_(settings(*board.sim())) {
    board.observe([this](const BusEvent& event, const sim::Simulator&) {
        last_ns_ = int64_t(event.ns);
        bytes_ += event.length;
        if (event.flags & VBUS_CUT)
            cut_ns_ = last_ns_;
    });
}

Watch::~Watch() {
    board_.observe({});
}

std::string Watch::wrong(const Picture& picture) {
    const auto chip = board_.sim();
    if (!chip->lit())
        return "the panel is dark";
    if (chip->mid_command() || chip->scroll().active)
        return "the chip is in mid-command, or scrolling";
    if (settings(*chip) != healthy_) {
        std::ostringstream text;
        text << "the registers are\n" << settings(*chip) << "\nand should be\n" << healthy_;
        return text.str();
    }
    const Picture glass = chip->glass();
    return glass == picture ? "" : sim::describe_difference(glass, picture);
}

std::optional<Duration> Watch::recovery(const Picture& picture, int64_t since, Duration quiet) {
    using std::chrono::nanoseconds;
    const int64_t start = now_ns();
    for (int64_t judged = since;;) {
        std::this_thread::sleep_for(std::max(quiet, 10ms));
        const int64_t now = now_ns();
        const auto chip = board_.sim();
        if (last_ns_ > judged && (quiet == 0ms || nanoseconds(now - last_ns_) >= quiet)) {
            judged = last_ns_;
            if (wrong(picture).empty())
                return std::chrono::ceil<Duration>(nanoseconds(judged - since));
        }
        if (nanoseconds(now - start) > patience)
            return std::nullopt;
    }
}

int64_t Watch::struck() {
    if (!eventually([&] { return !board_.fault_pending(); }))
        throw std::runtime_error("the fault never struck");
    const auto chip = board_.sim();
    return cut_ns_;
}

uint64_t Watch::bytes() {
    const auto chip = board_.sim();
    return bytes_;
}

bool needs_power_cycle(Board& board) {
    const auto chip = board.sim();
    const sim::Controller controller = chip->module().controller;
    return controller >= sim::Controller::SH1106 && sim::has_pump(controller) &&
           board.options().rails != Rails::External && !chip->pump_on();
}

drm_pmoled_scroll set_scroll(int card, bool on, uint32_t flags) {
    drm_pmoled_scroll scroll{};
    scroll.flags = flags;
    scroll.dx = on ? -1 : 0;
    scroll.speed = on ? 24'000 : 0;
    return call(card, DRM_IOCTL_PMOLED_SET_SCROLL, scroll);
}

} // namespace pmoled::vm
