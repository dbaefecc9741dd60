// SPDX-License-Identifier: GPL-2.0-only
// Chips that people ask for and the driver does not have. After a change, run "make generate".
#pragma once

#include <string>

namespace pmoled {

struct OtherChip {
    const char* name;
    const char* kind;
    /// The driver that Linux has for it, and Raspberry Pi's overlay, if there is one.
    const char* driver = nullptr;
    const char* overlay = nullptr;

    std::string hint() const {
        return std::string("That is a ") + kind + " chip, and pmoled is for monochrome OLEDs." +
               (driver ? std::string(" Linux's own driver ") + driver + " has it." : "") +
               (overlay ? std::string(" On a Raspberry Pi, see 'dtoverlay -h ") + overlay + "'."
                        : "");
    }
};

inline constexpr OtherChip other_chips[] = {
    {.name = "ili9341", .kind = "colour LCD", .driver = "ili9341"},
    {.name = "sh1122", .kind = "grey"},
    {.name = "ssd1322", .kind = "grey", .driver = "ssd130x"},
    {.name = "ssd1325", .kind = "grey", .driver = "ssd130x"},
    {.name = "ssd1327", .kind = "grey", .driver = "ssd130x", .overlay = "ssd1327-spi"},
    {.name = "ssd1331", .kind = "colour", .driver = "ssd130x", .overlay = "ssd1331-spi"},
    {.name = "ssd1351", .kind = "colour", .driver = "fb_ssd1351", .overlay = "ssd1351-spi"},
    {.name = "ssd1362", .kind = "grey"},
    {.name = "ssd1363", .kind = "grey"},
    {.name = "st7735", .kind = "colour LCD", .driver = "st7735r", .overlay = "adafruit-st7735r"},
    {.name = "st7789", .kind = "colour LCD", .driver = "panel-mipi-dbi", .overlay = "mipi-dbi-spi"},
};

} // namespace pmoled
