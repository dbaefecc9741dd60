// SPDX-License-Identifier: GPL-2.0-only
#include "common/process.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/run/emulation.hpp"

namespace pmoled {
namespace {

sim::Module emulated_module(const DriverPanel& panel, const std::optional<std::string>& name) {
    try {
        if (name && sim::find_module(*name).name != panel.info().panel)
            return sim::find_module(*name);
    } catch (const std::invalid_argument& error) {
        throw UsageError(std::string("--as: ") + error.what());
    }
    return emulation::module_of(panel);
}

emulation::Launch parse_launch(const Args& args) {
    const DriverPanel panel = args.panel();
    I2cPlace place = I2cPlace::of_device(panel.info().device).value_or(I2cPlace{});
    if (const auto text = args.value("bus")) {
        const BusName bus = parse_bus(*text, "--bus");
        if (bus.chip_select)
            throw UsageError("--bus is the I2C bus that the program opens, such as 1");
        place.bus = bus.number;
    }
    if (const auto text = args.value("address"))
        place.address = parse_number(*text, "--address", 0x03, 0x77);
    return {.command = args.operands(),
            .device = panel.device(),
            .module = emulated_module(panel, args.value("as")),
            .place = place,
            .blank_at_end = args.has("blank"),
            .unit = args.value("unit").value_or("")};
}

Exit run_program(const Args& args) {
    // The service may also run a fan, and must outlive a kernel for which the driver did not build.
    if (args.has("unit")) {
        try {
            args.panel();
        } catch (const Error& error) {
            warn(error.what() + (", so " + args.operands()[0] + " runs on the real bus"));
            become_program(args.operands(), "oledctl: warning: ");
        }
    }
    return static_cast<Exit>(emulation::emulate(parse_launch(args)));
}

} // namespace

const Command run_command{
    .name = "run",
    .operands = "-- COMMAND [ARGUMENT]...",
    .summary = "run a program that was written for a bare I2C panel",
    .description = "Run an unchanged program that uses luma.oled, Adafruit's libraries or its own\n"
                   "I2C code. It finds the chip that it expects, and its picture appears on the\n"
                   "panel. Other addresses go to the real bus. Signals and the exit status pass\n"
                   "through. A program that this cannot serve is told how to use 'oledctl lend'.\n",
    .examples = "oledctl run -- python3 stats.py\n"
                "oledctl run --as ssd1306-128x32 -- ./display\n",
    .options =
        {
            {"as", 0, "PANEL", "the panel that it was written for (default: this)"},
            {"bus", 'b', "N", "the I2C bus that it opens (default: the panel's, or 1)"},
            {"address", 'a', "0x3c|0x3d",
             "the address that it uses (default: the panel's, or 0x3c)"},
            {"blank", 0, nullptr, "blank the panel when the program ends or is stopped"},
            {"unit", 0, "UNIT", "for 'oledctl keep': with no panel, just run the program"},
        },
    .min_operands = 1,
    .max_operands = any_number,
    .run = run_program,
    .runs_a_program = true,
};

} // namespace pmoled
