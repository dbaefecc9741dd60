// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/tune/tuner.hpp"

#include "oledctl/setup/names.hpp"
#include "oledctl/setup/request.hpp"

#include <algorithm>

extern "C" {
#include "core/pixels/convert.h"
}

namespace pmoled::tune {

pmoled_config with_parameters(const pmoled_config& config, const std::vector<std::string>& words,
                              Names& named) {
    const pmoled_config defaults = drive::default_config(config);
    PanelEntry entry;
    entry.set({"panel", config.panel.name});
    entry.set({"ext_vcc", config.panel.external_vcc ? "on" : "off"});
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        if (drive::value_of(config, *property) != drive::value_of(defaults, *property))
            entry.set({property->parameter, drive::value_text(config, *property)});

    std::vector<std::string> tuned;
    for (const pmoled_property* property : drive::properties_of(config))
        tuned.emplace_back(property->parameter);
    const Request typed = Request::parse(config.panel.name, words);
    for (const PanelEntry* part : {&typed.entry, &typed.bus_settings}) {
        for (const Parameter& given : part->parameters) {
            const bool is_reference = given.name == "iref" && given.is_on();
            if (given.name != "panel" && !is_reference && !std::ranges::count(tuned, given.name))
                throw unknown_name_error("parameter to tune on this panel", given.name, tuned);
            entry.set(given);
            named.insert(is_reference ? "iref_mode" : given.name);
        }
    }
    pmoled_config changed = entry.check();
    drive::finish(changed);
    if (pmoled_panel_has_pump(&changed.panel) != pmoled_panel_has_pump(&config.panel))
        throw UsageError("that value would switch off the pump, which the panel runs on",
                         "If it has a supply of its own, give ext_vcc to 'oledctl setup'.");
    return changed;
}

void switch_off_abandoned(Port& port, pmoled_panel panel) {
    // Any reference that the chip has may have been chosen.
    panel.iref = panel.controller->iref_bits.free;
    Trial(port, panel).undo();
}

Tuner::Tuner(Port& port, pmoled_config& config, Bitmap card)
    : config_(config), card_(std::move(card)), trial_(port, config.panel) {
    switch_on();
}

void Tuner::change(const pmoled_config& wanted) {
    trial_.adjust(wanted.panel, frame_for(wanted));
    config_ = wanted;
}

std::string Tuner::frame_rate_text() const {
    constexpr int slowest_steady_hz = 70;
    const int hz = drive::frame_rate_hz(config_.panel);
    return "about " + std::to_string(hz) + " frames a second" +
           (hz < slowest_steady_hz ? ", which may flicker" : "");
}

std::vector<uint8_t> Tuner::frame_for(const pmoled_config& config) const {
    pmoled_orientation orientation;
    pmoled_orientation_init(&orientation, &config.panel, config.rotation, config.mirror_x,
                            config.mirror_y);
    pmoled_source source{};
    source.pixels = card_.bytes().data();
    source.pitch = (card_.width() + 7) / 8;
    source.format = PMOLED_R1;
    std::vector<uint8_t> frame(orientation.frame_bytes);
    pmoled_convert(frame.data(), &orientation, &source, {0, 0, card_.width(), card_.height()},
                   PMOLED_BRIGHTEST);
    return frame;
}

} // namespace pmoled::tune
