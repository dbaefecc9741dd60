// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/neighbours.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/wiring.hpp"

#include <algorithm>

#include <fnmatch.h>

namespace pmoled {
namespace {

constexpr std::string_view i2c_device_overlays[] = {
    "ads1015",  "ads1115", "i2c-fan", "i2c-mux", "i2c-pwm-pca9685a", "i2c-rtc",       "i2c-sensor",
    "mcp23017", "mcp342x", "pca953x", "pcf857x", "sc16is750-i2c",    "sc16is752-i2c",
};

/// Overlays for a device on spi0, with its chip select unless cs= moves it. Others name their place
/// in a parameter, such as "spi0-1" or "spi0-1-present".
constexpr std::pair<std::string_view, unsigned long> spi0_device_overlays[] = {
    {"ads7846", 1}, {"enc28j60", 0}, {"mcp2515-can0", 0}, {"mcp2515-can1", 1}, {"w5500", 0},
};

/// The DS1307 and the PCF8574 are rated for 100 kHz. Other chips are trusted with 400 kHz.
unsigned long safe_hz(const ConfigOverlay& overlay) {
    const bool slow = overlay.find("ds1307") || overlay.find("pcf8574") || overlay.find("pcf8574a");
    return slow ? 100000 : 400000;
}

/// Whether the line names a panel's overlay, even with quotes, spaces, capitals or the like.
bool looks_like_panel_line(const ConfigLine& line) {
    const std::string key = name_key(line.text.substr(0, line.text.find_first_of(",#")));
    const auto is_named = [&](const char* name) { return key.find(name) != key.npos; };
    return key.starts_with("dtoverlay") &&
           (is_named("ssd130") || is_named("sh110") || is_named("pmoled"));
}

} // namespace

std::vector<Neighbour> neighbours_in(const BootConfig& config) {
    std::vector<Neighbour> found;
    for (const ConfigOverlay& overlay : config.overlays) {
        if (overlay.name.empty() || config.lines[overlay.line].applies != Applies::Yes)
            continue;
        const Parameter* address = overlay.find("addr");
        if (std::ranges::count(i2c_device_overlays, overlay.name))
            found.push_back({&overlay, i2c_bus_chosen_by(overlay),
                             firmware_number(address ? address->value : "")});
        for (const auto& [name, chip_select] : spi0_device_overlays)
            if (overlay.name == name)
                found.push_back({&overlay, "spi0", overlay.number("cs", chip_select)});
        for (const Parameter& given : overlay.parameters)
            if (const std::string& name = given.name;
                fnmatch("spi[0-6]-[0-2]", name.substr(0, name.find("-present")).c_str(), 0) == 0 &&
                given.is_on())
                found.push_back({&overlay, name.substr(0, 4), name[5] - '0'});
    }
    return found;
}

std::string i2c_bus_chosen_by(const ConfigOverlay& overlay) {
    std::string bus = "i2c1";
    for (const Parameter& given : overlay.parameters) {
        if (given.name == "i2c-path")
            bus = given.value;
        else if (given.name.starts_with("i2c_csi_dsi"))
            bus = "i2c10";
        else if (given.name.size() == 4 && given.name.starts_with("i2c") && given.is_on())
            bus = given.name;
    }
    return bus;
}

const Parameter* rival_clock(const BootConfig& config, const PanelEntry& entry) {
    const std::vector<PanelEntry> panels = PanelEntry::all_in(config);
    for (const ConfigOverlay& overlay : config.overlays) {
        const bool is_panel_on_bus = std::ranges::any_of(panels, [&](const PanelEntry& other) {
            return other.lines[0] == overlay.line && other.bus() == entry.bus() &&
                   other.place() != entry.place();
        });
        for (const Parameter& given : overlay.parameters) {
            const std::string& name = given.name;
            const bool of_board =
                name == entry.bus() + "_baudrate" ||
                (entry.bus() == "i2c1" && (name == "i2c_arm_baudrate" || name == "i2c_baudrate"));
            if ((of_board || (name == "speed" && is_panel_on_bus) ||
                 (name == "baudrate" && bus_made_by(overlay) == entry.bus())) &&
                config.lines[given.line].applies != Applies::No &&
                firmware_number(given.value) != entry.number("speed", 0))
                return &given;
        }
    }
    return nullptr;
}

std::vector<std::string> check_neighbours(const BootConfig& config, const PanelEntry& entry) {
    std::vector<std::string> warnings;
    const unsigned long hz = entry.is_spi() ? 0 : entry.number("speed", 0);
    const std::string whole_bus = "speed= is the clock of all of " + entry.bus() + ", but ";
    for (const Neighbour& other : neighbours_in(config)) {
        const ConfigLine& line = config.lines[other.overlay->line];
        if (other.bus == entry.bus() && other.address == entry.address())
            throw UsageError(line.where() + " puts another device at " + entry.place() + ": " +
                                 line.text,
                             "Give the panel another address or chip select. If that line is for "
                             "this panel, remove it.");
        if (other.bus == entry.bus() && hz > safe_hz(*other.overlay))
            warnings.push_back(whole_bus + "the chip of " + line.where() +
                               " may not be rated for it: " + line.text);
    }
    if (const Parameter* rival = hz ? rival_clock(config, entry) : nullptr)
        warnings.push_back(whole_bus + config.lines[rival->line].where() + " has " + rival->text() +
                           ". Only one of the two counts.");
    const std::vector<PanelEntry> panels = PanelEntry::all_in(config);
    for (size_t i = 0; i < config.lines.size(); i++)
        if (const ConfigLine& line = config.lines[i];
            line.applies != Applies::No && looks_like_panel_line(line) &&
            !std::ranges::count(panels, i, [](const PanelEntry& panel) { return panel.lines[0]; }))
            warnings.push_back(line.where() + " is not read as a panel's line, and is left as it " +
                               "is. If it is for this panel, remove it: " + line.text);
    return warnings;
}

} // namespace pmoled
