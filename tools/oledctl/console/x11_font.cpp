// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/x11_font.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <iconv.h>

namespace pmoled {
namespace {

/// No measure of a font that could fit the console comes near this.
constexpr int largest_measure = 255;

struct X11Glyph {
    int advance = 0;
    /// Where its box starts: to the right of the origin, and above the baseline.
    int left = 0;
    int top = 0;
    int width = 0;
    /// The leftmost pixel of each is in the top bit.
    std::vector<uint32_t> rows;
};

struct X11Font {
    int ascent = 0;
    int descent = 0;
    /// The two halves of the name of its encoding, such as "ISO8859" and "5".
    std::string registry, encoding;
    std::map<uint16_t, X11Glyph> glyphs;
};

/// Thrown by the parsers, which do not know the file's name.
struct DamagedFont {};

int checked_measure(int32_t value) {
    if (value < -largest_measure || value > largest_measure)
        throw DamagedFont{};
    return value;
}

/// Renumbers the glyphs of a font in an 8-bit encoding. One that is unknown passes for Unicode.
void convert_to_unicode(X11Font& font) {
    const std::string charset = font.registry + "-" + font.encoding;
    if (font.encoding.empty() || font.registry.ends_with("10646"))
        return;
    iconv_t converter = iconv_open("UCS-2BE", charset.c_str());
    if (reinterpret_cast<intptr_t>(converter) == -1)
        return;
    std::map<uint16_t, X11Glyph> converted;
    for (auto& [code, glyph] : font.glyphs) {
        char byte = static_cast<char>(code), wide[2]{};
        char *in = &byte, *out = wide;
        size_t in_left = 1, out_left = sizeof wide;
        if (code <= 0xff && iconv(converter, &in, &in_left, &out, &out_left) == 0)
            converted[static_cast<uint8_t>(wide[0]) << 8 | static_cast<uint8_t>(wide[1])] =
                std::move(glyph);
    }
    iconv_close(converter);
    font.glyphs = std::move(converted);
}

ConsoleFont put_in_cells(X11Font source, const std::string& name) {
    convert_to_unicode(source);
    int width = 0;
    for (const auto& [code, glyph] : source.glyphs)
        if (code >= ' ' && code <= '~')
            width = std::max(width, glyph.advance);
    if (width == 0)
        throw font_error(name, "has no ASCII characters");

    ConsoleFont font;
    font.set_size(width, std::max(0, source.ascent + source.descent), name);
    std::erase_if(source.glyphs, [&](const auto& entry) { return entry.second.advance > width; });
    font.count = std::max<uint32_t>(font.most_glyphs, source.glyphs.size());
    font.glyphs.resize(font.count * font.glyph_bytes());
    for (const auto& [code, glyph] : source.glyphs) {
        const auto place = static_cast<uint16_t>(font.characters.size());
        font.characters.push_back({code, place});
        for (int y = 0; y < std::ssize(glyph.rows); y++)
            for (int x = 0; x < std::min(glyph.width, 32); x++)
                if (glyph.rows[y] << x >> 31)
                    font.light(place, glyph.left + x, source.ascent - glyph.top + y);
    }
    return font;
}

/// Reads one table of a PCF file from its start.
class PcfTable {
public:
    enum Type { Properties = 1, Accelerators = 2, Metrics = 4, Bitmaps = 8, Encodings = 32 };

    PcfTable(std::string_view file, Type type) : rest_(file) {
        take(4);
        for (int32_t count = number(4); count > 0; count--) {
            const int32_t its_type = number(4);
            take(8);
            const int32_t offset = number(4);
            if (its_type == type) {
                rest_ = file;
                take(offset);
                format_ = number(4);
                return;
            }
        }
        throw DamagedFont{};
    }

    bool is_big_endian() const { return format_ & 4; }
    bool has_top_bit_first() const { return format_ & 8; }
    bool has_short_metrics() const { return format_ & 0x100; }
    int row_alignment() const { return 1 << (format_ & 3); }
    int word_size() const { return 1 << (format_ >> 4 & 3); }
    std::string_view rest() const { return rest_; }

    std::string_view take(int64_t size) {
        if (size < 0 || size > std::ssize(rest_))
            throw DamagedFont{};
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(size);
        return taken;
    }

    /// Only a number of four bytes has a sign.
    int32_t number(int size) {
        const std::string_view bytes = take(size);
        uint32_t value = 0;
        for (int i = 0; i < size; i++)
            value = value << 8 | static_cast<uint8_t>(bytes[is_big_endian() ? i : size - 1 - i]);
        return static_cast<int32_t>(value);
    }

    /// A copy that is that many bytes further on.
    PcfTable after(int64_t size) const {
        PcfTable later = *this;
        later.take(size);
        return later;
    }

private:
    std::string_view rest_;
    int32_t format_ = 0;
};

std::string pcf_property(PcfTable table, std::string_view wanted) {
    const int64_t count = table.number(4);
    // Each has nine bytes. They are padded to whole words, and then comes the size of the strings.
    const PcfTable strings = table.after((count * 9 + 3) / 4 * 4 + 4);
    const auto string_at = [&](int32_t offset) {
        const std::string_view text = strings.after(offset).rest().substr(0, largest_measure);
        return text.substr(0, text.find('\0'));
    };
    for (int64_t i = 0; i < count; i++) {
        const std::string_view name = string_at(table.number(4));
        const bool is_string = table.number(1);
        const int32_t value = table.number(4);
        if (is_string && name == wanted)
            return std::string(string_at(value));
    }
    return {};
}

X11Glyph pcf_glyph(PcfTable metrics, PcfTable bitmaps, int64_t index) {
    const bool is_short = metrics.has_short_metrics();
    metrics.take(is_short ? 2 + 5 * index : 4 + 12 * index);
    const auto measure = [&] {
        return checked_measure(is_short ? metrics.number(1) - 0x80
                                        : static_cast<int16_t>(metrics.number(2)));
    };
    X11Glyph glyph;
    glyph.left = measure();
    glyph.width = std::max(0, measure() - glyph.left);
    glyph.advance = measure();
    glyph.top = measure();
    const int height = std::min(glyph.top + measure(), 2 * int{ConsoleFont::cell});

    const int64_t count = bitmaps.number(4);
    const int32_t offset = bitmaps.after(4 * index).number(4);
    bitmaps.take(4 * count + 16);
    bitmaps.take(offset);
    const int alignment = bitmaps.row_alignment();
    const int pitch = ((glyph.width + 7) / 8 + alignment - 1) / alignment * alignment;
    // Where the orders of bits and of bytes differ, the bytes of each word are reversed.
    const bool is_reversed = bitmaps.is_big_endian() != bitmaps.has_top_bit_first();
    const int swap = is_reversed ? bitmaps.word_size() - 1 : 0;
    for (int y = 0; y < height; y++) {
        uint32_t& row = glyph.rows.emplace_back();
        for (int x = 0; x < std::min(glyph.width, 32); x++) {
            const uint32_t byte = bitmaps.after((y * pitch + x / 8) ^ swap).number(1);
            row |= (byte >> (bitmaps.has_top_bit_first() ? 7 - x % 8 : x % 8) & 1) << (31 - x);
        }
    }
    return glyph;
}

X11Font read_pcf(std::string_view file) {
    X11Font font;
    const PcfTable properties(file, PcfTable::Properties);
    font.registry = pcf_property(properties, "CHARSET_REGISTRY");
    font.encoding = pcf_property(properties, "CHARSET_ENCODING");
    PcfTable accelerators = PcfTable(file, PcfTable::Accelerators).after(8);
    font.ascent = checked_measure(accelerators.number(4));
    font.descent = checked_measure(accelerators.number(4));

    const PcfTable metrics(file, PcfTable::Metrics), bitmaps(file, PcfTable::Bitmaps);
    PcfTable codes(file, PcfTable::Encodings);
    const auto byte_of_code = [&] { return codes.number(2) & 0xff; };
    const int first_low = byte_of_code(), last_low = byte_of_code();
    const int first_high = byte_of_code(), last_high = byte_of_code();
    codes.take(2);
    for (int high = first_high; high <= last_high; high++)
        for (int low = first_low; low <= last_low; low++)
            if (const int index = codes.number(2); index != 0xffff)
                font.glyphs[high << 8 | low] = pcf_glyph(metrics, bitmaps, index);
    return font;
}

X11Font read_bdf(std::string_view text) {
    X11Font font;
    X11Glyph glyph;
    int code = -1, common_advance = 0;
    bool in_bitmap = false;
    std::istringstream file{std::string(text)};
    const auto measure = [&] {
        int value = 0;
        if (!(file >> value))
            throw DamagedFont{};
        return checked_measure(value);
    };
    for (std::string word; file >> word; std::getline(file, word)) {
        if (word == "ENDFONT")
            return font;
        if (word == "ENDCHAR") {
            if (code >= 0 && code <= 0xffff)
                font.glyphs[code] = glyph;
            in_bitmap = false;
        } else if (in_bitmap) {
            if (word.find_first_not_of("0123456789abcdefABCDEF") != word.npos ||
                glyph.rows.size() > largest_measure)
                throw DamagedFont{};
            word.resize(8, '0');
            glyph.rows.push_back(std::stoul(word, nullptr, 16));
        } else if (word == "FONTBOUNDINGBOX") {
            common_advance = measure();
            const int height = measure();
            measure();
            font.descent = -measure();
            font.ascent = height - font.descent;
        } else if (word == "FONT_ASCENT" || word == "FONT_DESCENT") {
            (word == "FONT_ASCENT" ? font.ascent : font.descent) = measure();
        } else if (word == "CHARSET_REGISTRY" || word == "CHARSET_ENCODING") {
            std::string& value = word == "CHARSET_REGISTRY" ? font.registry : font.encoding;
            file >> value;
            std::erase(value, '"');
        } else if (word == "STARTCHAR") {
            glyph = {};
            glyph.advance = common_advance;
            code = -1;
        } else if (word == "ENCODING") {
            file >> code;
        } else if (word == "DWIDTH") {
            glyph.advance = measure();
        } else if (word == "BBX") {
            glyph.width = measure();
            glyph.top = measure();
            glyph.left = measure();
            glyph.top += measure();
        } else if (word == "BITMAP") {
            in_bitmap = true;
        }
    }
    throw DamagedFont{};
}

ConsoleFont parse_with(X11Font (*read)(std::string_view), std::string_view bytes,
                       const std::string& name) {
    try {
        return put_in_cells(read(bytes), name);
    } catch (const DamagedFont&) {
        throw font_error(name, "is damaged or cut short");
    }
}

} // namespace

ConsoleFont parse_pcf(std::string_view bytes, const std::string& name) {
    return parse_with(read_pcf, bytes, name);
}

ConsoleFont parse_bdf(std::string_view text, const std::string& name) {
    return parse_with(read_bdf, text, name);
}

} // namespace pmoled
