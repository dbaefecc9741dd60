// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/probe/bus.hpp"
#include "oledctl/probe/interview.hpp"
#include "oledctl/setup/boot_config.hpp"

#include <cstdio>

namespace pmoled {
namespace {

std::optional<GpioName> gpio_option(const Args& args, const std::string& option) {
    const auto text = args.value(option);
    return text ? std::optional(parse_gpio(*text, "--" + option)) : std::nullopt;
}

void refuse_options(const Args& args, const std::vector<std::string>& options, const char* bus) {
    for (const auto& option : options)
        if (args.has(option))
            throw usage_error("--" + option + " does not apply to " + bus);
}

std::unique_ptr<WiredPort> open_port(const Args& args, Dialogue& dialogue) {
    const BusName bus = parse_bus(args.operands()[0], "the bus");
    const auto reset = gpio_option(args, "reset");
    if (!bus.chip_select) {
        refuse_options(args, {"dc", "3wire", "speed"}, "I2C");
        std::optional<uint8_t> address;
        if (const auto text = args.value("address"))
            address = 0x3c + parse_choice(*text, "--address", {"0x3c", "0x3d"});
        return open_i2c(bus.number, address, reset, dialogue);
    }

    refuse_options(args, {"address"}, "SPI");
    // No default: driving a pin that is wired to something else could do harm.
    if (args.has("dc") == args.has("3wire"))
        throw usage_error("SPI needs either --dc, with the GPIO of the D/C pin, or --3wire");
    std::optional<uint32_t> hz;
    if (const auto text = args.value("speed"))
        hz = parse_number(*text, "--speed", 10000, 10000000);
    return open_spi(bus.number, *bus.chip_select, hz, gpio_option(args, "dc"), reset);
}

const pmoled_panel* parse_panel(const std::string& name) {
    std::vector<std::string_view> names;
    for (const pmoled_panel* row = pmoled_panels; row->name; row++)
        names.emplace_back(row->name);
    return &pmoled_panels[parse_choice(name, "--panel", names)];
}

Exit run(const Args& args) {
    refuse_options(args, {"device"}, "probe, which takes a bus such as /dev/i2c-1");
    Clues clues;
    clues.named = args.has("panel");
    clues.sold_as = clues.named ? parse_panel(*args.value("panel")) : nullptr;
    clues.external_vcc = args.has("ext-vcc");

    TerminalDialogue dialogue;
    TerminalDialogue::quit_on_signals();
    const auto port = open_port(args, dialogue);
    const auto choice = port ? find_panel(*port, dialogue, clues) : std::nullopt;
    if (!choice)
        throw Error(Exit::Failure, "stopped before a card was good");

    if (!clues.named)
        dialogue.say("\nRelated chips show the same card, but differ in drive and scrolling. If "
                     "yours\nwas sold as an SSD1305, SSD1309 or SSD1315, or has a maker's number, "
                     "try that\nfirst with --panel.");
    dialogue.say("\nAdd this to /boot/firmware/config.txt, under [all], and reboot:");
    const auto wiring = port->wiring();
    auto parameters = choice->parameters();
    parameters.insert(parameters.end(), wiring.parameters.begin(), wiring.parameters.end());
    for (const auto& line : config_lines(wiring.overlay, parameters))
        std::puts(line.c_str());
    return Exit::Ok;
}

} // namespace

const Command probe_command{
    .name = "probe",
    .operands = "DEVICE",
    .summary = "find out what an unknown panel is",
    .description = "For a panel that no driver has: show test cards, ask what is seen, and print\n"
                   "the lines for config.txt. DEVICE is /dev/i2c-N or /dev/spidevB.C. On I2C only\n"
                   "0x3c and 0x3d are touched. A GPIO is a number, a line's name or CHIP:LINE.\n",
    .examples = "oledctl probe /dev/i2c-1\n"
                "oledctl probe /dev/spidev0.0 --dc 24 --reset 25\n"
                "oledctl probe /dev/i2c-1 --panel ssd1309-128x64 --reset 4\n",
    .options =
        {
            {"panel", 'p', "NAME", "try this panel first"},
            {"reset", 0, "GPIO", "the line wired to RES"},
            {"ext-vcc", 0, nullptr, "the panel has its own supply: leave the pump off"},
            {"address", 'a', "0x3c|0x3d", "I2C: look only there"},
            {"dc", 0, "GPIO", "SPI: the line wired to D/C"},
            {"3wire", 0, nullptr, "SPI: there is no D/C line"},
            {"speed", 0, "HZ", "SPI: the clock (default 1000000)"},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};

} // namespace pmoled
