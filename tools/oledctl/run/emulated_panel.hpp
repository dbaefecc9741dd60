// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/run/frame_detector.hpp"
#include "oledctl/run/real_panel.hpp"
#include "sim/simulator.hpp"

#include <array>

namespace pmoled::emulation {

Time monotonic_now();

// The panel that the program believes it has: the simulator, whose picture goes to the real panel
// frame by frame. Nothing that goes wrong with the real panel reaches the program.
class EmulatedPanel {
public:
    EmulatedPanel(const sim::Module& module, const DriverPanel& panel);
    EmulatedPanel(const EmulatedPanel&) = delete;
    EmulatedPanel& operator=(const EmulatedPanel&) = delete;

    void claim_real_panel() { real_.claim(); }
    void write(sim::Bytes message);
    void read(std::span<uint8_t> out);
    bool was_addressed() const;
    uint64_t write_count() const { return chip_.counters().messages; }
    bool was_ever_lit() const { return was_ever_lit_; }

    // When show() is next due, unless more traffic comes first.
    std::optional<Time> deadline() const;
    void show();
    // Shows what is left, and lets go of the real panel until there is more to show.
    // A program that was killed may have left half a frame, which is not shown.
    void finish(bool killed, bool blank);

private:
    // The registers that decide which RAM bit a pixel shows.
    using Geometry = std::array<int, 8>;
    // All that decides the picture, besides RAM.
    struct Settings {
        Geometry geometry = {};
        bool lit = false;
        bool inverse = false;
        bool all_on = false;
        uint64_t scroll_number = 0; // 0 while there is no scroll

        bool operator==(const Settings&) const = default;
    };

    Geometry geometry() const;
    Settings settings() const;
    void before_ram_write(int address);
    std::optional<BandScroll> band_scroll() const;
    void update_real_panel();
    void draw_or_switch_off();
    void report_failure(const Error& error);
    void hint_at_wrong_panel();

    sim::Simulator chip_;
    RealPanel real_;
    FrameDetector frames_;
    std::optional<Geometry> detector_geometry_;
    Time message_time_ = 0;
    // For what is not a write to RAM: a setting, a step of a scroll, another try after a failure.
    std::optional<Time> next_update_;

    Settings shown_settings_;
    int shown_contrast_ = -1;
    bool ram_changed_ = false;
    bool driver_scrolls_ = false;
    Time last_whole_frame_ = 0;
    bool was_ever_lit_ = false;
    // The program has started its chip since the last picture, or has shown none yet.
    bool restarted_ = true;
    std::optional<Time> failed_at_;
    bool hinted_ = false;
};

} // namespace pmoled::emulation
