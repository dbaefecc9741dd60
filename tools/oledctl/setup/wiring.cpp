// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/wiring.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/device_tree.hpp"
#include "oledctl/setup/neighbours.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// A bus on the header, with the GPIOs that its overlay gives it unless told otherwise.
struct HeaderBus {
    const char* bus;
    /// The filter of the models that have it so, or null for all.
    const char* model;
    /// SDA and SCL; or MOSI and SCLK, and then the chip selects. MISO is free: no panel answers.
    std::vector<unsigned long> pins;
};

const HeaderBus header_buses[] = {
    {"i2c0", nullptr, {0, 1}},
    {"i2c1", nullptr, {2, 3}},
    {"i2c3", "pi4", {4, 5}},
    {"i2c4", "pi4", {8, 9}},
    {"i2c5", "pi4", {12, 13}},
    {"i2c6", "pi4", {22, 23}},
    {"i2c2", "pi5", {4, 5}},
    {"i2c3", "pi5", {6, 7}},
    {"spi0", nullptr, {10, 11, 8, 7}},
    {"spi1", nullptr, {20, 21, 18, 17, 16}},
    {"spi2", "cm1", {41, 42, 43, 44, 45}},
    {"spi2", "cm3", {41, 42, 43, 44, 45}},
    {"spi3", "pi4", {2, 3, 0, 24}},
    {"spi4", "pi4", {6, 7, 4, 25}},
    {"spi5", "pi4", {14, 15, 12, 26}},
    {"spi6", "pi4", {20, 21, 18, 27}},
    {"spi2", "pi5", {2, 3, 0, 24}},
    {"spi3", "pi5", {6, 7, 4, 25}},
    {"spi5", "pi5", {14, 15, 12, 26}},
};

/// Common overlays whose driver holds a GPIO, with the parameter that moves it.
constexpr struct {
    const char* overlay;
    const char* parameter;
    unsigned long pin;
} gpio_overlays[] = {
    {"w1-gpio", "gpiopin", 4},
    {"w1-gpio-pi5", "gpiopin", 4},
    {"gpio-fan", "gpiopin", 12},
    {"gpio-ir", "gpio_pin", 18},
    {"gpio-shutdown", "gpio_pin", 3},
    {"gpio-poweroff", "gpiopin", 26},
    {"i2c-rtc-gpio", "i2c_gpio_sda", 23},
    {"i2c-rtc-gpio", "i2c_gpio_scl", 24},
    {"mcp2515-can0", "interrupt", 25},
    {"mcp2515-can1", "interrupt", 25},
    {"enc28j60", "int_pin", 25},
    {"w5500", "int_pin", 25},
    {"sc16is750-i2c", "int_pin", 24},
    {"sc16is752-i2c", "int_pin", 24},
};

/// Null if the model has no such bus. Where the model is not known, the first that has one.
const HeaderBus* header_bus(const BootConfig& config, const std::string& bus) {
    for (const HeaderBus& row : header_buses)
        if (row.bus == bus && (!row.model || config.is_model(row.model) != Applies::No))
            return &row;
    return nullptr;
}

bool is_gpio_bus(const std::string& bus) {
    return bus == "i2c_gpio" || (bus.starts_with("/i2c@") && bus.rfind('/') == 0);
}

/// The bus whose wires a panel's traffic starts on: for a multiplexer's channel, the one before.
std::string wired_bus(const std::string& bus) {
    return bus.substr(0, bus.find("/mux@"));
}

std::string gpio_bus_line(const std::string& bus, const PanelEntry& settings) {
    std::string text = "dtoverlay=i2c-gpio";
    if (bus != "i2c_gpio")
        text += ",bus=" + std::to_string(firmware_number("0x" + bus.substr(5)).value_or(0));
    for (const char* pin : {"sda", "scl"})
        if (settings.has(pin))
            text += std::string(",i2c_gpio_") + pin + "=" + settings.value(pin);
    return text;
}

std::string extra_bus_line(const BootConfig& config, const std::string& bus,
                           unsigned long chip_select) {
    const HeaderBus* row = header_bus(config, bus);
    if (!row)
        throw UsageError("the " + config.model + " has no bus " + bus + " on its header",
                         bus.starts_with("spi")
                             ? "Every model has spi0.0, spi0.1 and spi1.0."
                             : "Any two pins make an I2C bus: give the bus as gpio, "
                               "with sda= and scl=.");
    const bool pi5 = row->model && std::string_view(row->model) == "pi5";
    return "dtoverlay=" + bus +
           (bus.starts_with("spi") ? "-" + std::to_string(chip_select + 1) + "cs" : "") +
           (pi5 ? "-pi5" : "");
}

/// How many chip selects an SPI bus has. Its overlay's name says: "spi1-2cs".
unsigned long chip_selects(const BootConfig& config, const std::string& bus) {
    const ConfigOverlay* maker = maker_of(config, bus);
    return maker ? maker->name[5] - '0' : 2;
}

struct PinUse {
    unsigned long pin;
    std::string what;
    /// Its driver claims it from the kernel, which then refuses a second claim. A bus's own pins
    /// are not claimed, so a second use silently takes them from the bus.
    bool held;
};

void add_bus_pins(std::vector<PinUse>& uses, const BootConfig& config, const std::string& bus) {
    const ConfigOverlay* maker = maker_of(config, bus);
    const std::string of =
        " of " + bus + (maker ? " (" + config.lines[maker->line].where() + ")" : "");
    if (maker && is_gpio_bus(bus)) {
        uses.push_back({maker->number("i2c_gpio_sda", 23), "SDA" + of, true});
        uses.push_back({maker->number("i2c_gpio_scl", 24), "SCL" + of, true});
    }
    const HeaderBus* row = header_bus(config, bus);
    if (!row)
        return;

    if (bus.starts_with("i2c")) {
        unsigned long sda = row->pins[0];
        // Such as "pins_2_3".
        for (const Parameter& given : maker ? maker->parameters : std::vector<Parameter>{})
            if (given.name.starts_with("pins_") && given.is_on())
                sda = std::strtoul(given.name.c_str() + 5, nullptr, 10);
        uses.push_back({sda, "SDA" + of, false});
        uses.push_back({sda + 1, "SCL" + of, false});
        return;
    }
    uses.push_back({row->pins[0], "MOSI" + of, false});
    uses.push_back({row->pins[1], "SCLK" + of, false});
    for (size_t i = 0; i < chip_selects(config, bus) && i + 2 < row->pins.size(); i++) {
        const std::string name = "cs" + std::to_string(i) + "_pin";
        uses.push_back({maker ? maker->number(name, row->pins[i + 2]) : row->pins[i + 2],
                        "chip select " + std::to_string(i) + of, true});
    }
}

void add_panel_pins(std::vector<PinUse>& uses, const PanelEntry& entry, const std::string& whose) {
    if (const auto pin = entry.dc_pin())
        uses.push_back({*pin, "D/C (dc_pin) of " + whose, true});
    if (const auto pin = entry.reset_pin())
        uses.push_back({*pin, "RES (reset_pin) of " + whose, true});
}

/// The pins of all but this panel and its bus. Another device's bus counts as held.
std::vector<PinUse> other_pins(const BootConfig& config, const PanelEntry& entry) {
    std::vector<PinUse> uses;
    std::vector<std::string> buses{wired_bus(entry.bus())};
    const auto add_bus = [&](const std::string& bus) {
        if (!std::count(buses.begin(), buses.end(), bus))
            add_bus_pins(uses, config, bus);
        buses.push_back(bus);
    };
    for (const PanelEntry& other : PanelEntry::all_in(config)) {
        const ConfigLine& line = config.lines[other.lines[0]];
        if (other.place() == entry.place() || line.applies != Applies::Yes)
            continue;
        add_panel_pins(uses, other, "the panel at " + other.place() + " (" + line.where() + ")");
        add_bus(wired_bus(other.bus()));
    }
    for (const Neighbour& other : neighbours_in(config))
        add_bus(wired_bus(other.bus));
    for (PinUse& use : uses)
        use.held = true;

    if (config.switched_on("spi"))
        add_bus("spi0");
    if (config.switched_on("i2c_arm") || config.switched_on("i2c") || config.switched_on("i2c1"))
        add_bus("i2c1");
    for (const ConfigOverlay& overlay : config.overlays) {
        const ConfigLine& line = config.lines[overlay.line];
        if (line.applies != Applies::Yes)
            continue;
        add_bus(bus_made_by(overlay));
        for (const auto& row : gpio_overlays)
            if (overlay.name == row.overlay)
                uses.push_back({overlay.number(row.parameter, row.pin),
                                "the pin of " + overlay.name + " (" + line.where() + ")", true});
    }
    return uses;
}

/// The firmware drops an overlay whose bus has no alias, and kernels differ in those they have.
void check_bus_is_in_tree(const BootConfig& config, const std::string& bus) {
    const DeviceTree tree(config.root);
    const bool spi = bus.starts_with("spi");
    if (is_gpio_bus(bus) || bus.find('/') != bus.npos || !tree.resolve(bus).empty() ||
        tree.resolve(spi ? "spi0" : "i2c1").empty())
        return;
    std::string buses;
    for (int number = 0; number <= (spi ? 6 : 11); number++)
        if (const std::string name = std::to_string(number);
            !tree.resolve(bus.substr(0, 3) + name).empty())
            buses += spi ? " spi" + name + ".0" : " i2c-" + name;
    throw UsageError("this system's device tree has no bus " + bus, "It has:" + buses);
}

/// The GPIOs above the header's run the SD card, Wi-Fi and the like.
void check_pin_is_on_header(const BootConfig& config, const PinUse& use) {
    // The Pi 1 has a second, small header.
    const unsigned long last = config.is_model("pi1") == Applies::Yes ? 31 : 27;
    if (use.pin > last && config.model.starts_with("Raspberry Pi") &&
        config.model.find("Compute Module") == std::string::npos)
        throw UsageError("GPIO " + std::to_string(use.pin) + ", as " + use.what +
                             ", is not on the header, and the board itself may need it",
                         "Give the number in the pin's name, such as 21 for GPIO 21 at place 40.");
}

void check_bus_is_made(const BootConfig& config, const PanelEntry& entry) {
    for (const BusLine& needed : bus_lines(config, entry)) {
        const ConfigOverlay* maker = needed.bus.empty() ? nullptr : maker_of(config, needed.bus);
        if (!needed.bus.empty() && !maker)
            throw UsageError("no line makes the bus " + needed.bus,
                             "Put this above the panel's line: " + needed.text);
        const unsigned long channels = !maker                   ? 8
                                       : maker->find("pca9542") ? 2
                                       : maker->find("pca9545") ? 4
                                                                : 8;
        if (channels < 8 &&
            firmware_number(entry.bus().substr(entry.bus().rfind('@') + 1)) >= channels)
            throw UsageError("the multiplexer of " + config.lines[maker->line].where() + " has " +
                             std::to_string(channels) + " channels, which count from 0");
        if (maker && maker->line > entry.lines[0])
            throw UsageError(config.lines[maker->line].where() + " makes the bus " + needed.bus +
                                 " too late",
                             "Move that line above " + config.lines[entry.lines[0]].where() + ".");
    }
    if (!entry.is_spi() || entry.address() < chip_selects(config, entry.bus()))
        return;
    // An overlay of the user's own may add chip selects, under any name.
    for (const ConfigOverlay& overlay : config.overlays)
        if (overlay.name.find("cs") != std::string::npos && bus_made_by(overlay).empty())
            return;
    throw UsageError(entry.bus() + " has no chip select " + entry.value("cs", "0"),
                     "It has " + std::to_string(chip_selects(config, entry.bus())) +
                         ", which count from 0.");
}

} // namespace

std::vector<BusLine> bus_lines(const BootConfig& config, const PanelEntry& entry,
                               const PanelEntry& settings) {
    const std::string node = entry.bus(), bus = wired_bus(node);
    const bool numbered = bus.size() == 4 && bus[3] >= '1' && bus[3] <= '6';
    std::vector<BusLine> lines;
    if (bus == "i2c1")
        lines.push_back({"", "dtparam=i2c_arm=on"});
    else if (bus == "spi0")
        lines.push_back({"", "dtparam=spi=on"});
    // Before the Pi 5 these two share a controller, which only this line switches on.
    else if (bus == "i2c0" || (bus == "i2c10" && config.is_model("pi5") != Applies::Yes))
        lines.push_back({"", "dtparam=i2c_vc=on"});
    else if (is_gpio_bus(bus))
        lines.push_back(
            {bus, gpio_bus_line(bus, settings), settings.has("sda") || settings.has("scl")});
    else if (const ConfigOverlay* maker = numbered ? maker_of(config, bus) : nullptr;
             maker && !config.lines[maker->line].in_block)
        lines.push_back({bus, config.lines[maker->line].text});
    // Up to Linux 6.6, a Pi 5's camera connectors are i2c4 and i2c6, and need no line.
    else if (numbered &&
             (config.is_model("pi5") != Applies::Yes || (bus != "i2c4" && bus != "i2c6")))
        lines.push_back({bus, extra_bus_line(config, bus, entry.address())});

    if (bus != node) {
        const std::string mux = node.substr(0, node.find('/', bus.size() + 1));
        const std::string parent = bus == "i2c1"               ? ""
                                   : numbered || bus == "i2c0" ? "," + bus
                                                               : ",i2c-path=" + bus;
        lines.push_back({mux,
                         "dtoverlay=i2c-mux," + settings.value("mux_chip", "pca9548") + ",addr=0x" +
                             mux.substr(mux.rfind('@') + 1) + parent,
                         settings.has("mux_chip")});
    }
    return lines;
}

std::string bus_made_by(const ConfigOverlay& overlay) {
    const std::string& name = overlay.name;
    if (name == "i2c-gpio")
        return overlay.find("bus") ? "/i2c@" + unit_address(overlay.number("bus", 0)) : "i2c_gpio";
    if (name == "i2c-mux")
        return i2c_bus_chosen_by(overlay) + "/mux@" + unit_address(overlay.number("addr", 0x70));
    // "i2c3", "i2c3-pi5", "spi1-2cs", "spi3-1cs-pi5"
    const std::string plain = name.substr(0, name.find("-pi5"));
    const bool spi = plain.size() == 8 && plain.starts_with("spi") && plain.ends_with("cs") &&
                     plain[5] >= '0' && plain[5] <= '9';
    return spi || (plain.size() == 4 && plain.starts_with("i2c")) ? plain.substr(0, 4) : "";
}

const ConfigOverlay* maker_of(const BootConfig& config, const std::string& bus) {
    const ConfigOverlay* maker = nullptr;
    for (const ConfigOverlay& overlay : config.overlays)
        if (!bus.empty() && bus_made_by(overlay) == bus &&
            config.lines[overlay.line].applies != Applies::No)
            maker = &overlay;
    return maker;
}

const ConfigOverlay* i2c_maker_on_pins(const BootConfig& config, unsigned long sda,
                                       unsigned long scl) {
    for (const ConfigOverlay& overlay : config.overlays) {
        std::vector<PinUse> pins;
        if (overlay.name.starts_with("i2c") && config.lines[overlay.line].applies == Applies::Yes)
            add_bus_pins(pins, config, bus_made_by(overlay));
        if (pins.size() == 2 && pins[0].pin == sda && pins[1].pin == scl)
            return &overlay;
    }
    return nullptr;
}

std::string bus_value_of(const ConfigOverlay& maker) {
    if (maker.name != "i2c-gpio")
        return maker.name.substr(3, 1);
    return maker.find("bus") ? std::to_string(maker.number("bus", 0)) : "gpio";
}

std::vector<std::string> check_wiring(const BootConfig& config, const PanelEntry& entry) {
    check_bus_is_in_tree(config, wired_bus(entry.bus()));
    check_bus_is_made(config, entry);

    std::vector<PinUse> own;
    add_bus_pins(own, config, wired_bus(entry.bus()));
    const ConfigOverlay* maker =
        entry.is_spi() || own.empty() ? nullptr : i2c_maker_on_pins(config, own[0].pin, own[1].pin);
    if (maker && bus_made_by(*maker) != wired_bus(entry.bus()))
        throw UsageError(config.lines[maker->line].where() + " makes another bus of the pins of " +
                             wired_bus(entry.bus()),
                         "To put the panel on it, give setup --bus i2c-" + bus_value_of(*maker));
    add_panel_pins(own, entry, "this panel");
    const auto clash = [](const PinUse& a, const PinUse& b) {
        return "GPIO " + std::to_string(a.pin) + " cannot be both " + a.what + " and " + b.what;
    };
    const std::string hint = "Wire one of them to a free GPIO, and give its number. Those are the "
                             "numbers\nin names such as GPIO 24, not the places on the header.";

    std::vector<std::string> warnings = check_neighbours(config, entry);
    const std::vector<PinUse> others = other_pins(config, entry);
    for (size_t i = 0; i < own.size(); i++) {
        check_pin_is_on_header(config, own[i]);
        for (size_t j = 0; j < i; j++)
            if (own[i].pin == own[j].pin)
                throw UsageError(clash(own[i], own[j]), hint);
        for (const PinUse& other : others) {
            if (own[i].pin != other.pin)
                continue;
            // gpio-shutdown's button may share a pin with a bus, as it does by default with SCL.
            const bool shared_input =
                !own[i].held && other.what.starts_with("the pin of gpio-shutdown");
            if (other.held && !shared_input)
                throw UsageError(clash(own[i], other), hint);
            warnings.push_back(clash(own[i], other) + "; one of them may not work");
        }
    }
    const bool shares_controller =
        (entry.bus() == "i2c0" || entry.bus() == "i2c10") && config.is_model("pi5") == Applies::No;
    if (entry.has("speed") && !entry.is_spi() &&
        (shares_controller || is_gpio_bus(entry.bus()) || entry.bus() != wired_bus(entry.bus())))
        warnings.push_back("speed= has no effect on " + entry.bus() +
                           "; set it in the bus's own line");
    return warnings;
}

} // namespace pmoled
