// SPDX-License-Identifier: GPL-2.0-only
// oledctl's command line, the values on it, and console fonts.
#include "oledctl/cli/command.hpp"
#include "oledctl/cli/json.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/console/font_file.hpp"
#include "oledctl/console/repertoire.hpp"

#include <cstdlib>
#include <sstream>

namespace {

using namespace pmoled;

/// Input may be refused; what is accepted has to be sound.
template <typename Check>
void unless_refused(Check sound) {
    try {
        if (!sound())
            std::abort();
    } catch (const Error&) {
    }
}

void parse_values(std::string_view text) {
    unless_refused([&] { return parse_number(text, "", 1, 63) - 1 < 63; });
    unless_refused([&] {
        const uint32_t value = parse_thousandths(text, "", 0, UINT32_MAX);
        return parse_thousandths(format_thousandths(value), "", 0, UINT32_MAX) == value;
    });
    unless_refused([&] {
        const uint32_t ms = parse_period(text, "", 1, UINT32_MAX);
        return parse_duration(format_duration(ms), "", 0, UINT32_MAX) == ms;
    });
    unless_refused([&] { return parse_level(text, "").from(100) <= 255; });
    unless_refused([&] {
        const Range span = parse_range(text, "", 64);
        return span.first >= 0 && span.count > 0 && span.count <= 64 - span.first;
    });
    unless_refused([&] { return !parse_gpio(text, "").line.empty(); });
    unless_refused([&] {
        return parse_bus(text, "").chip_select.has_value() == (text.find("spi") != text.npos);
    });
    unless_refused([&] { return match_answer(text, {"yes", "no", "noise"}).value_or(0) < 3; });
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const std::string text(reinterpret_cast<const char*>(data), size);
    parse_values(text);
    unless_refused([&] { return Json(text).line().ends_with('"'); });

    unless_refused([&] {
        ConsoleFont font = parse_console_font(text, "");
        font.replace_blank_glyphs();
        font = fitted_to_console(font);
        for (const unipair& pair : font.characters)
            if (pair.fontpos >= font.count)
                return false;
        return font.glyphs.size() == font.count * font.glyph_bytes();
    });

    static const Command command{"c", "", "",
                                 "",  "", {{"fade", 'f', "TIME", ""}, {"json", 'j', nullptr, ""}},
                                 0,   3,  nullptr};
    std::vector<std::string> words;
    std::istringstream stream(text);
    for (std::string word; std::getline(stream, word, '\0');)
        words.push_back(word);
    unless_refused([&] { return Args(command, words).operands().size() <= words.size(); });
    return 0;
}
