// SPDX-License-Identifier: GPL-2.0-only
#include "log.hpp"

#include <array>
#include <ostream>

namespace pmoled::sim {

void Log::report(ViolationKind kind, std::string text) {
    // Past this, only a new kind gets an entry, so that endless garbage takes bounded memory.
    constexpr size_t max_entries = 200;
    for (auto it = violations.rbegin(); it != violations.rend(); ++it) {
        if (it->kind == kind && (violations.size() >= max_entries || it->text == text)) {
            ++it->count;
            return;
        }
    }
    violations.push_back({kind, std::move(text), now});
}

std::string hex(uint8_t byte) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    return {digits[byte >> 4], digits[byte & 15]};
}

std::string hex(std::span<const uint8_t> bytes) {
    std::string text;
    for (const uint8_t byte : bytes) {
        if (!text.empty())
            text += ' ';
        text += hex(byte);
    }
    return text;
}

std::string_view to_string(ViolationKind kind) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"foreign-opcode", "bad-argument", "wrong-address-family", "page-wrap",
         "ram-access-while-scrolling", "change-while-scrolling", "converter-while-on",
         "power-order", "power-wait", "ram-not-cleared", "traffic-unpowered", "traffic-in-reset",
         "short-reset", "spi-too-fast", "partial-word", "bad-control-byte", "unsupported-bus",
         "unspecified"});
    static_assert(names.size() == static_cast<size_t>(ViolationKind::Unspecified) + 1);
    return names.at(static_cast<size_t>(kind));
}

std::string_view to_string(EventKind kind) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"vdd-on", "vdd-off", "vbat-on", "vbat-off", "vcc-on", "vcc-off", "reset-asserted",
         "reset-released", "pump-on", "pump-off", "display-on", "display-off", "ram-fully-written",
         "brown-out"});
    static_assert(names.size() == static_cast<size_t>(EventKind::BrownOut) + 1);
    return names.at(static_cast<size_t>(kind));
}

std::ostream& operator<<(std::ostream& out, ViolationKind kind) {
    return out << to_string(kind);
}

std::ostream& operator<<(std::ostream& out, EventKind kind) {
    return out << to_string(kind);
}

std::string to_string(const Violation& violation) {
    std::string text = std::string(to_string(violation.kind)) + ": " + violation.text;
    if (violation.when)
        text += " (at " + std::to_string(*violation.when / 1000) + " us)";
    if (violation.count > 1)
        text += " (" + std::to_string(violation.count) + " times)";
    return text;
}

std::ostream& operator<<(std::ostream& out, const Violation& violation) {
    return out << to_string(violation);
}

std::ostream& operator<<(std::ostream& out, const Event& event) {
    out << event.kind;
    if (event.when)
        out << " at " << *event.when / 1000 << " us";
    return out;
}

std::ostream& operator<<(std::ostream& out, const Registers& r) {
    constexpr std::array modes{"horizontal", "vertical", "page"};
    return out << (r.display_on ? "AF" : "AE") << (r.seg_remap ? " A1" : " A0")
               << (r.com_reverse ? " C8" : " C0") << (r.all_on ? " A5" : " A4")
               << (r.inverse ? " A7" : " A6") << (r.dimmed ? " dimmed" : "")
               << (r.locked ? " locked" : "") << (r.read_modify_write ? " E0" : "")
               << " mode=" << modes.at(static_cast<size_t>(r.mode)) << " 21=" << hex(r.column_start)
               << ',' << hex(r.column_end) << " 22=" << hex(r.page_start) << ',' << hex(r.page_end)
               << " start=" << hex(r.start_line) << " 81=" << hex(r.contrast)
               << " A8=" << hex(r.multiplex) << " A9=" << hex(r.resolution)
               << " D3=" << hex(r.offset) << " D5=" << hex(r.clock) << " D9=" << hex(r.precharge)
               << " DA=" << hex(r.com_pins) << " DB=" << hex(r.vcomh)
               << " 8D=" << hex(r.charge_pump) << " AD=" << hex(r.supply)
               << " level=" << hex(r.level) << " DC=" << hex(r.vsegm) << " 23=" << hex(r.fade)
               << " D6=" << hex(r.zoom) << " D8=" << hex(r.colour_mode) << " A3=" << hex(r.area_top)
               << ',' << hex(r.area_rows);
}

} // namespace pmoled::sim
