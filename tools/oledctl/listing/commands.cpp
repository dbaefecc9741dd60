// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/commands.hpp"

#include "oledctl/setup/property_values.hpp"

#include <algorithm>
#include <cstdio>
#include <span>

extern "C" {
#include "core/tables/opcodes.h"
}

namespace pmoled::listing {
namespace {

using std::to_string;

std::string hex_digits(uint8_t value) {
    char text[3];
    std::snprintf(text, sizeof text, "%02X", value);
    return text;
}

/// The command with this opcode in one of the controller's lists; empty if there is none.
std::span<const u8> listed_command(const u8* list, uint8_t opcode) {
    for (; list && list[0]; list += list[0] + 1)
        if (list[1] == opcode)
            return {list + 1, list[0]};
    return {};
}

class Decoder {
public:
    Decoder(std::span<const Byte> bytes, const PanelEntry& given)
        : rest_(bytes), given_(given), chip_(*given.row()->controller),
          is_solomon_(chip_.flags & PMOLED_COLUMN_IS_START_ADDRESS),
          scans_columns_(chip_.flags & PMOLED_SCANS_COLUMNS) {
        pmoled_config_init(&config_, given.row());
    }

    Decoded read() {
        while (!rest_.empty()) {
            command_ = {rest_[0].line, "", ""};
            is_address_ = false;
            if (rest_[0].is_data)
                read_data();
            else
                read_command();
            const bool is_new = shown_.insert(command_.bytes).second;
            if (!has_drawn_ || (is_new && !is_address_) || command_.unaccounted)
                result_.commands.push_back(command_);
        }
        // A recording may end with the way down, which says nothing of the lit panel.
        result_.panel = config_.panel;
        result_.panel.pump = is_on_ ? config_.panel.pump : lit_pump_.value_or(config_.panel.pump);
        return result_;
    }

private:
    using Argument = std::optional<uint8_t>;

    void means(const std::string& meaning) {
        command_.meaning = command_.meaning.empty() ? meaning : meaning + ": " + command_.meaning;
    }
    void refuse(const std::string& reason) {
        command_.unaccounted = true;
        means(reason);
    }

    Argument take() {
        if (rest_.empty() || rest_[0].is_data) {
            if (!command_.unaccounted)
                refuse("an argument is missing");
            return {};
        }
        const Byte& byte = rest_[0];
        rest_ = rest_.subspan(1);
        command_.bytes +=
            (command_.bytes.empty() ? "" : " ") + (byte.value ? hex_digits(*byte.value) : "??");
        unknown_ = byte.value ? unknown_ : byte.text;
        return byte.value;
    }

    /// An argument that a parameter can stand in for, if the listing does not tell it.
    Argument take_for(const std::string& parameter) {
        const Argument argument = take();
        if (!argument && !command_.unaccounted && !given_.has(parameter))
            refuse("the value of '" + unknown_ + "' is not known; give " + parameter + "=");
        return argument;
    }

    void read_data() {
        const auto end = std::ranges::find(rest_, false, &Byte::is_data);
        const Columns columns{column_, static_cast<int>(end - rest_.begin())};
        // Clearing may well go past the glass.
        if (std::count(rest_.begin(), end, rest_[0]) != columns.count)
            result_.geometry.drawn.emplace(page_, columns);
        rest_ = {end, rest_.end()};
        command_.bytes = "data";
        means("a picture, which the driver replaces");
        has_drawn_ = true;
    }

    void read_command() {
        const bool is_doubt = rest_[0].is_doubt;
        const Argument opcode = take();
        if (is_doubt)
            refuse("cannot tell what '" + unknown_ + "' sends");
        else if (!opcode)
            refuse("the value of '" + unknown_ + "' is not known");
        else if (!read_address(*opcode) && !read_geometry(*opcode) && !read_drive(*opcode) &&
                 !read_usual(*opcode) && !read_foreign(*opcode))
            refuse(std::string("no command of the ") + chip_.name + " that the driver knows");
    }

    bool read_address(uint8_t opcode) {
        if (shown_.empty() && (opcode == 0x78 || opcode == 0x7a) && !rest_.empty() &&
            rest_[0].value == 0) {
            take();
            means("the chip's I2C address, and the byte that says that commands follow");
        } else if (opcode < OP_ADDRESS_MODE) {
            column_ = opcode < OP_COLUMN_HIGH ? (column_ & 0xf0) | opcode
                                              : (column_ & 0x0f) | (opcode & 0x0f) << 4;
            if (!has_drawn_ && !is_on_)
                result_.geometry.column = column_;
            means("column " + to_string(column_));
        } else if (opcode == OP_PAGE && (chip_.flags & PMOLED_PAGE_ARGUMENT)) {
            page_ = take().value_or(0);
            means("page " + to_string(page_));
        } else if ((opcode & 0xf0) == OP_PAGE && !(chip_.flags & PMOLED_PAGE_ARGUMENT)) {
            page_ = opcode & 0x0f;
            means("page " + to_string(page_));
        } else if (is_solomon_ && (opcode == OP_COLUMN_WINDOW || opcode == OP_PAGE_WINDOW)) {
            const Argument first = take(), last = take();
            if (opcode == OP_COLUMN_WINDOW && first && last && *first <= *last && !has_drawn_)
                result_.geometry.window = {*first, *last - *first + 1};
            means(opcode == OP_COLUMN_WINDOW ? "the columns to draw on" : "the pages to draw on");
        } else if ((is_solomon_ && opcode == OP_ADDRESS_MODE) ||
                   (scans_columns_ && (opcode & ~1) == OP_SH_PAGE_MODE)) {
            if (is_solomon_)
                take();
            means("address mode, which the driver chooses for itself");
        } else {
            return false;
        }
        is_address_ = true;
        return true;
    }

    bool read_geometry(uint8_t opcode) {
        Geometry& geometry = result_.geometry;
        const bool has_start_line = pmoled_has_start_line(&chip_);
        const int line_bits = scans_columns_ ? 0x7f : 0x3f;
        if ((opcode & ~1) == OP_SEGMENT_NORMAL) {
            geometry.segments_remapped = opcode == OP_SEGMENT_REMAP;
            means(opcode == OP_SEGMENT_REMAP ? "segments in reverse order" : "segments in order");
        } else if (opcode == OP_SCAN_NORMAL || opcode == OP_SCAN_REVERSE) {
            geometry.scan_reversed = opcode == OP_SCAN_REVERSE;
            means(opcode == OP_SCAN_REVERSE ? "scan in reverse" : "scan forward");
        } else if (opcode == (has_start_line ? OP_MUX : OP_RESOLUTION)) {
            const Argument argument = take_for(scans_columns_ ? "width" : "height");
            geometry.lines =
                !argument ? static_cast<int>(given_.number(scans_columns_ ? "width" : "height", 0))
                : has_start_line ? (*argument & line_bits) + 1
                                 : 64 + 32 * (*argument & 3);
            means(argument ? "scan " + to_string(*geometry.lines) + " lines" : "lines to scan");
        } else if (opcode == OP_COM_OFFSET && has_start_line) {
            geometry.line_offset = take_for("com_offset").value_or(0) & line_bits;
            means("display offset");
        } else if (scans_columns_ ? has_start_line && opcode == OP_SH1107_START_LINE
                                  : (opcode & 0xc0) == OP_START_LINE) {
            geometry.start_line =
                (scans_columns_ ? take_for("com_offset").value_or(0) : opcode) & line_bits;
            means("start line " + to_string(geometry.start_line));
        } else {
            return false;
        }
        return true;
    }

    bool read_drive(uint8_t opcode) {
        const struct {
            bool chip_has_it;
            uint8_t opcode;
            const char* parameter;
            const char* meaning;
        } settings[] = {
            {true, OP_CONTRAST, "contrast", "contrast"},
            {true, OP_CLOCK, "clock", "oscillator and divider"},
            {true, OP_PRECHARGE, "precharge", "pre-charge periods"},
            {true, OP_VCOMH, "vcomh", "COM deselect level"},
            {!(chip_.flags & PMOLED_NO_COM_LAYOUT), OP_COM_LAYOUT, "com_layout",
             "order of the pads"},
            {chip_.pump_opcode != 0, chip_.pump_opcode, "pump", "pump"},
            {chip_.iref_bits.free != 0, OP_IREF, "iref_mode", "current reference"},
            {chip_.vsegm_bits.free != 0, OP_SH1108_VSEGM, "vsegm", "pre-charge level"},
            {(chip_.flags & PMOLED_HAS_LOW_POWER) != 0, OP_SSD1305_COLOUR_MODE, "low_power",
             "colour and power mode"},
        };
        for (const auto& setting : settings) {
            if (setting.chip_has_it && setting.opcode == opcode) {
                set(setting.parameter, take_for(setting.parameter));
                means(setting.meaning);
                return true;
            }
        }
        const auto is_one_of = [&](pmoled_bits bits) {
            return bits.fixed && (opcode & ~bits.free) == bits.fixed;
        };
        const bool is_voltage = is_one_of(chip_.pump_voltage_bits);
        if (!is_voltage && !is_one_of(chip_.discharge_bits))
            return false;
        set(is_voltage ? "pump_voltage" : "discharge", opcode);
        means(is_voltage ? "the pump's voltage" : "discharge level");
        return true;
    }

    void set(const std::string& parameter, Argument argument) {
        result_.sets_pump |= parameter == "pump";
        const std::string given =
            parameter == "iref_mode" && given_.has("iref") ? "iref" : parameter;
        if (given_.has(given))
            return means("your " + Parameter{given, given_.value(given)}.text() + " is kept");
        if (!argument)
            return;

        u32 value = *argument;
        if (parameter == "com_layout")
            value = (value & (chip_.flags & PMOLED_HAS_COM_SWAP ? 0x30 : 0x10)) | 0x02;
        if (parameter == "low_power" && value != 0 && value != COLOUR_MODE_LOW_POWER)
            return refuse("the driver has no area colours");
        const pmoled_property& property = *property_of(parameter);
        pmoled_config changed = config_;
        if (!pmoled_config_set(&changed, &property,
                               parameter == "low_power" ? value != 0 : value) ||
            pmoled_config_finish(&changed))
            return refuse(legal_values(config_, property));
        config_ = changed;

        std::string result = parameter_of(config_, property).text();
        if (parameter == "vcomh" && config_.panel.vcomh != value)
            result += ", as the chip lacks the other bits";
        if (parameter == "pump")
            result = pmoled_panel_has_pump(&config_.panel) ? "on, " + result : "off";
        means(result);
    }

    /// The commands that need no parameter, as the driver sends them too.
    bool read_usual(uint8_t opcode) {
        std::span<const u8> usual = listed_command(chip_.defaults, opcode);
        if (usual.empty())
            usual = listed_command(chip_.unlock, opcode);
        if (!usual.empty()) {
            std::string text = hex_digits(opcode);
            for (const uint8_t argument : usual.subspan(1)) {
                take();
                text += " " + hex_digits(argument);
            }
            if (text == command_.bytes)
                means("a usual value, which the driver sends too");
            else
                refuse("no parameter sets this; the driver sends " + text);
        } else if (opcode == OP_DISPLAY_OFF || opcode == OP_DISPLAY_ON) {
            if (is_on_ || opcode == OP_DISPLAY_ON)
                lit_pump_ = config_.panel.pump;
            is_on_ = opcode == OP_DISPLAY_ON;
            means(is_on_ ? "display on" : "display off");
        } else if (opcode == OP_SHOW_RAM || opcode == OP_NORMAL || opcode == OP_NOP) {
            means(opcode == OP_NOP      ? "nothing"
                  : opcode == OP_NORMAL ? "not inverted"
                                        : "show the picture");
        } else if (opcode == OP_INVERSE) {
            refuse("inverted, which no parameter sets; 'oledctl invert' does");
        } else if (opcode == OP_SHOW_RAM + 1) {
            refuse("light every pixel, whatever the picture");
        } else {
            return chip_.hw_scroll && read_scroll(opcode);
        }
        return true;
    }

    bool read_scroll(uint8_t opcode) {
        if (opcode == OP_SCROLL_STOP) {
            means("stop scrolling");
        } else if (opcode == OP_SCROLL_AREA) {
            take();
            take();
            means("the area to scroll, which the driver chooses for itself");
        } else if (opcode >= OP_SCROLL_RIGHT && opcode <= OP_SCROLL_START) {
            for (const u8* argument = chip_.hw_scroll->sideways;
                 opcode <= OP_SCROLL_LEFT && *argument != PMOLED_ARG_END; argument++)
                take();
            refuse("scrolling, which no parameter sets; 'oledctl scroll' does");
        } else {
            return false;
        }
        return true;
    }

    /// Much code for these chips is copied from a related one's. The chip drops an opcode that it
    /// lacks, and takes the argument for a command, which must then do no harm.
    bool read_foreign(uint8_t opcode) {
        constexpr uint8_t with_argument[] = {OP_ADDRESS_MODE, OP_CHARGE_PUMP,
                                             OP_COM_LAYOUT,   OP_LOCK,
                                             OP_IREF,         OP_SSD1305_COLOUR_MODE};
        if (opcode != OP_SCROLL_STOP && !std::ranges::count(with_argument, opcode))
            return false;
        const Argument argument = opcode == OP_SCROLL_STOP ? 0 : take();
        const std::string meaning = std::string("another chip's command, which the ") + chip_.name;
        if (argument &&
            (*argument < OP_ADDRESS_MODE || argument == 0x8e || (*argument & ~1) == 0x94))
            means(meaning + " ignores");
        else
            refuse(meaning + " does not have");
        return true;
    }

    std::span<const Byte> rest_;
    const PanelEntry& given_;
    const pmoled_controller& chip_;
    const bool is_solomon_;
    const bool scans_columns_;

    pmoled_config config_{};
    Decoded result_{};
    std::set<std::string> shown_;
    int column_ = 0;
    int page_ = 0;
    bool is_on_ = false;
    /// The pump's setting when the display was last on.
    std::optional<u32> lit_pump_;
    bool has_drawn_ = false;

    /// The command that is being read.
    ChipCommand command_{};
    bool is_address_ = false;
    /// How the last byte with no value was written.
    std::string unknown_;
};

} // namespace

Decoded decode(const std::vector<Byte>& bytes, const PanelEntry& given) {
    return Decoder(bytes, given).read();
}

} // namespace pmoled::listing
