// SPDX-License-Identifier: GPL-2.0-only
// Retail boards, by what their makers' programs send. After a change, run "make generate".
#pragma once

namespace pmoled {

/// Each list of parameters or GPIOs has commas between its items.
struct RetailBoard {
    const char* name;
    const char* title;
    const char* panel;
    /// It is sold set for SPI.
    bool spi = false;
    /// The parameters for either bus, and those for each.
    const char* settings = "";
    const char* on_i2c = "";
    const char* on_spi = "";
    /// GPIOs that its buttons short to ground, so that none may be an output.
    const char* buttons = "";
    /// What its owner has to know.
    const char* note = "";
    /// The GitHub repository that the facts are from.
    const char* source;
};

// clang-format off
inline constexpr RetailBoard retail_boards[] = {
    {.name = "adafruit-pioled", .title = "Adafruit PiOLED", .panel = "ssd1306-128x32",
     .source = "adafruit/Adafruit_CircuitPython_SSD1306"},
    {.name = "adafruit-bonnet", .title = "Adafruit OLED Bonnet", .panel = "ssd1306-128x64",
     .buttons = "4,5,6,17,22,23,27", .source = "adafruit/Adafruit_CircuitPython_SSD1306"},
    {.name = "adafruit-2.23-bonnet", .title = "Adafruit 2.23-inch Bonnet (4567)",
     .panel = "ssd1305-128x32", .on_i2c = "reset_pin=4",
     .source = "adafruit/Adafruit_CircuitPython_SSD1305"},
    {.name = "adafruit-2675", .title = "Adafruit 2.3-inch breakout (2675), white",
     .panel = "ssd1305-128x32", .settings = "col_offset=0",
     .note = "You wire this one: add --bus spi, or on I2C --reset GPIO. "
             "The older, blue one is ssd1305-128x32.",
     .source = "adafruit/Adafruit_CircuitPython_SSD1305"},
    {.name = "adafruit-ssd1305-128x64", .title = "Adafruit's 128x64 SSD1305 modules",
     .panel = "ssd1305-128x64", .settings = "col_offset=0",
     .note = "You wire this one: add --bus spi, or on I2C --reset GPIO.",
     .source = "adafruit/Adafruit_SSD1305"},
    {.name = "argon-eon", .title = "Argon EON", .panel = "ssd1306-128x64",
     .note = "If the picture is upside down, add --rotate 180.",
     .source = "Argon40Tech/Argon40case"},
    {.name = "geeekpi-mini-tower", .title = "GeeekPi Mini Tower", .panel = "ssd1306-128x64",
     .source = "geeekpi/absminitowerkit"},
    {.name = "pikvm", .title = "PiKVM", .panel = "ssd1306-128x32", .source = "pikvm/kvmd"},
    {.name = "pikvm-v4", .title = "PiKVM V4 Plus", .panel = "ssd1306-128x64",
     .settings = "rotate=180", .source = "pikvm/kvmd"},
    {.name = "pimoroni-1.12", .title = "Pimoroni 1.12-inch breakout", .panel = "sh1107-128x128",
     .on_spi = "cs=1,dc_pin=9,no_reset", .note = "For the SPI version, add --bus spi.",
     .source = "pimoroni/breakout-garden"},
    {.name = "pironman5", .title = "SunFounder Pironman 5", .panel = "ssd1306-128x64",
     .note = "Some need --address 0x3d.", .source = "sunfounder/pm_auto"},
    {.name = "radxa-penta", .title = "Radxa Penta top board, on a Pi", .panel = "ssd1306-128x32",
     .on_i2c = "reset_pin=23", .source = "radxa/rockpi-penta"},
    {.name = "raspdac-mini", .title = "RaspDAC Mini", .panel = "ssd1306-128x64", .spi = true,
     .settings = "rotate=180", .on_spi = "dc_pin=27,reset_pin=24", .source = "antiprism/mpd_oled"},
    {.name = "uctronics-u6143", .title = "UCTRONICS rack (U6143)", .panel = "ssd1306-128x32",
     .source = "UCTRONICS/U6143_ssd1306"},
    {.name = "waveshare-1.3-hat", .title = "Waveshare 1.3inch OLED HAT", .panel = "sh1106-128x64",
     .spi = true, .settings = "rotate=180", .on_i2c = "reset_pin=25",
     .on_spi = "dc_pin=24,reset_pin=25", .source = "evilsocket/pwnagotchi"},
    {.name = "waveshare-2.23-hat", .title = "Waveshare 2.23inch OLED HAT",
     .panel = "ssd1305-128x32", .spi = true, .on_i2c = "reset_pin=25",
     .on_spi = "dc_pin=24,reset_pin=25", .source = "tsbarnes/oledpi"},
    {.name = "waveshare-poe-hat-b", .title = "Waveshare PoE HAT (B)", .panel = "ssd1306-128x32",
     .source = "klamann/raspi-poe-mon"},
};
// clang-format on

} // namespace pmoled
