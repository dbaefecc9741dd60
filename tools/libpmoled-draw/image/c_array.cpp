// SPDX-License-Identifier: MIT
// Pictures as C source: XBM, and the arrays of Arduino sketches. A set bit is lit. Debian's reader
// of XBM is a part of Xlib, and takes no comments or PROGMEM.
#include "libpmoled-draw/image/formats.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <utility>

namespace pmoled {
namespace {

constexpr size_t max_c_word_length = 256;
constexpr size_t max_array_bytes = 4 << 20;
// A file may have any number of sizes before its array, of which the nearest are kept.
constexpr size_t most_stated_sizes = 16;
// The layout of a larger picture is told from its top left corner.
constexpr int most_judged_side = 512;

constexpr bool is_c_word_character(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

// Arduino writes binary numbers as B0101. A number that is too large gives the greatest.
std::optional<uint64_t> c_number(std::string_view token) {
    int prefix = 0;
    int base = token.starts_with('0') ? 8 : 10;
    if (token.starts_with("0x") || token.starts_with("0X")) {
        prefix = 2;
        base = 16;
    } else if (token.starts_with("0b") || token.starts_with("0B") || token.starts_with('B')) {
        prefix = token[0] == 'B' ? 1 : 2;
        base = 2;
    }
    const char* const end = token.data() + token.size();
    uint64_t value = UINT64_MAX;
    const auto result = std::from_chars(token.data() + prefix, end, value, base);
    if (result.ptr != end || result.ec == std::errc::invalid_argument)
        return std::nullopt;
    return value;
}

// The first array of numbers in a file, and what the text before it says.
struct CArray {
    std::vector<uint8_t> bytes;
    // The nearest to the array comes first.
    std::vector<std::pair<int64_t, int64_t>> stated_sizes;
    // It is called NAME_bits, as the programs that write XBM call it.
    bool is_xbm = false;
    // Its sizes are in lower case, as in XBM.
    bool resembles_xbm = false;
    // X10's XBM has numbers of 16 bits.
    bool has_shorts = false;
};

class CArrayParser {
public:
    explicit CArrayParser(Input& input) : input_(input) {}

    CArray parse() {
        std::string_view token = find_first_number();
        const uint32_t max = array_.has_shorts ? UINT16_MAX : UINT8_MAX;
        for (; token != "}"; token = next_token()) {
            if (token == ",")
                continue;
            const uint64_t value = c_number(token).value_or(UINT64_MAX);
            if (value > max)
                input_.fail("cannot read this array: '" + std::string(token) +
                            "' is not a number from 0 to " + std::to_string(max));
            if (array_.bytes.size() >= max_array_bytes)
                input_.fail("too large; the limit is 4 MiB in an array");
            array_.bytes.push_back(value & 0xff);
            if (array_.has_shorts)
                array_.bytes.push_back(value >> 8);
        }
        if (input_.peek().starts_with(';'))
            input_.skip(1);
        return std::move(array_);
    }

private:
    std::string_view find_first_number() {
        std::string name, previous;
        std::optional<int64_t> width, height;
        for (;;) {
            const std::string_view token = next_token();
            if (previous == "{" && c_number(token))
                return token;
            if (token == ";")
                array_.is_xbm = array_.has_shorts = false;
            array_.is_xbm |= token.ends_with("_bits");
            array_.has_shorts |= token == "short";
            // Either "#define NAME 16" or "NAME = 16".
            if (const auto number = c_number(token); number && *number <= UINT32_MAX) {
                array_.resembles_xbm |= name.ends_with("width");
                std::transform(name.begin(), name.end(), name.begin(), ::tolower);
                if (name.ends_with("width") || name.ends_with("_w"))
                    width = *number;
                if (name.ends_with("height") || name.ends_with("_h"))
                    height = *number;
            }
            if (width && height)
                state_size(*std::exchange(width, {}), *std::exchange(height, {}));
            if (token != "=")
                name = token;
            previous = token;
        }
    }

    void state_size(int64_t width, int64_t height) {
        auto& sizes = array_.stated_sizes;
        sizes.emplace(sizes.begin(), width, height);
        sizes.resize(std::min(sizes.size(), most_stated_sizes));
    }

    // image2cpp gives the size only in a comment, as in "// 'logo', 128x64px".
    void skip_comment(std::string_view ending) {
        std::string text;
        while (!text.ends_with(ending)) {
            if (text.size() > max_c_word_length)
                text.erase(0, text.size() - ending.size());
            text += static_cast<char>(input_.byte());
        }
        for (size_t at = 0; array_.bytes.empty() && at < text.size(); ++at) {
            unsigned int width = 0, height = 0;
            if (text[at] >= '1' && text[at] <= '9' &&
                (at == 0 || !std::isdigit(text[at - 1] & 0xff)) &&
                std::sscanf(&text[at], "%5u x %5u", &width, &height) == 2)
                state_size(width, height);
        }
    }

    // A name, a number or one other character. It lasts until the next call.
    std::string_view next_token() {
        for (;;) {
            if (array_.bytes.empty() && input_.at_end())
                input_.fail("truncated, or it has no array of numbers");
            const char c = static_cast<char>(input_.byte());
            if (c == '/' && (input_.peek().starts_with('/') || input_.peek().starts_with('*'))) {
                skip_comment(input_.byte() == '/' ? "\n" : "*/");
            } else if (!std::isspace(static_cast<unsigned char>(c))) {
                word_[0] = c;
                size_t length = 1;
                while (is_c_word_character(c) && length < word_.size() && !input_.at_end() &&
                       is_c_word_character(input_.peek()[0]))
                    word_[length++] = static_cast<char>(input_.byte());
                return {word_.data(), length};
            }
        }
    }

    Input& input_;
    CArray array_;
    std::array<char, max_c_word_length> word_{};
};

// X10's rows are whole numbers of 16 bits.
int padded_width(const CArray& array, Size size) {
    return array.has_shorts ? (size.width + 15) / 16 * 16 : size.width;
}

size_t bytes_needed(const CArray& array, Size size, ArrayLayout layout) {
    return layout == ArrayLayout::Pages
               ? Size{size.width, (size.height + 7) / 8}.area()
               : Size{(padded_width(array, size) + 7) / 8, size.height}.area();
}

Bitmap array_as_bitmap(const CArray& array, Size size, ArrayLayout layout) {
    if (layout == ArrayLayout::Pages)
        return Bitmap::from_pages(array.bytes, size);
    std::vector<uint8_t> rows = array.bytes;
    if (layout == ArrayLayout::Xbm) {
        std::array<uint8_t, 256> mirrored{};
        for (int byte = 1; byte < 256; ++byte)
            mirrored[byte] = mirrored[byte >> 1] >> 1 | (byte & 1) << 7;
        for (uint8_t& byte : rows)
            byte = mirrored[byte];
    }
    return Bitmap::from_rows(rows, {padded_width(array, size), size.height}).part(0, 0, size);
}

// How varied the picture's squares of 3x3 pixels are, as the bits that it takes to name them all.
// The wrong layout cuts shapes up, and so brings more kinds of square. Counting edges would not do,
// as a dithered photo has the most of those when it is right.
double disorder_of(const Bitmap& picture) {
    const int width = std::min(picture.width(), most_judged_side);
    const int height = std::min(picture.height(), most_judged_side);
    std::array<int, 1 << 9> counts{};
    double total = 0;
    for (int y = 0; y + 2 < height; ++y) {
        unsigned int square = 0;
        for (int x = 0; x < width; ++x) {
            for (int row = y; row <= y + 2; ++row)
                square = (2 * square + (picture.get(x, row) ? 1 : 0)) % counts.size();
            if (x >= 2) {
                ++counts[square];
                ++total;
            }
        }
    }
    double bits = 0;
    for (const int count : counts)
        if (count > 0)
            bits += count * std::log2(total / count);
    return bits;
}

// The picture in the layout that gives it the least disorder. The likeliest layouts come first.
Bitmap in_best_layout(Input& input, const CArray& array, Size size,
                      const std::vector<ArrayLayout>& layouts) {
    std::vector<std::pair<double, Bitmap>> tried;
    for (const ArrayLayout layout : layouts) {
        Bitmap picture = array_as_bitmap(array, size, layout);
        const double disorder = layouts.size() > 1 ? disorder_of(picture) : 0;
        tried.emplace_back(disorder, std::move(picture));
    }
    const auto clearly_less = [](double a, double b) { return a + a / 32 + 8 < b; };
    const auto* best = &tried.front();
    for (const auto& other : tried)
        if (clearly_less(other.first, best->first))
            best = &other;
    for (const auto& other : tried)
        if (other.second != best->second && !clearly_less(best->first, other.first))
            input.note({PictureNote::Kind::LayoutGuessed,
                        "the order of this array's pixels cannot be told, and was guessed"});
    return best->second;
}

Bitmap read_c_array(Input& input, Size panel, const ArrayHints& hints) {
    using enum ArrayLayout;
    const CArray array = CArrayParser(input).parse();
    std::vector<ArrayLayout> layouts{Rows, Xbm, Pages};
    if (array.is_xbm || array.resembles_xbm)
        std::swap(layouts[0], layouts[1]);
    if (hints.layout != Auto || array.has_shorts || (array.is_xbm && array.resembles_xbm))
        layouts = {hints.layout == Auto ? Xbm : hints.layout};

    auto sizes = array.stated_sizes;
    if (hints.size)
        sizes = {{hints.size->width, hints.size->height}};
    const bool size_is_stated = !sizes.empty();
    if (!size_is_stated)
        sizes = {{panel.width, panel.height}};
    for (const auto& [width, height] : sizes) {
        if (std::min(width, height) < 1 || std::max(width, height) > max_image_side)
            continue;
        const Size size{static_cast<int>(width), static_cast<int>(height)};
        std::vector<ArrayLayout> fitting = layouts;
        std::erase_if(fitting, [&](ArrayLayout layout) {
            return bytes_needed(array, size, layout) != array.bytes.size();
        });
        if (!fitting.empty())
            return in_best_layout(input, array, checked_size(input, width, height), fitting);
    }

    if (!size_is_stated)
        throw UnknownPictureSize(input.name() + ": the size of this array of " +
                                 std::to_string(array.bytes.size()) + " bytes is not given");
    const Size size = checked_size(input, sizes[0].first, sizes[0].second);
    const bool too_few = array.bytes.size() < bytes_needed(array, size, layouts[0]);
    throw UnknownPictureSize(input.name() + ": this array has too " + (too_few ? "few" : "many") +
                             " pixels for " + std::to_string(size.width) + "x" +
                             std::to_string(size.height));
}

} // namespace

void decode_c_array(Input& input, Fitter& fitter, Size panel, const ArrayHints& hints) {
    const Bitmap picture = read_c_array(input, panel, hints);
    fitter.begin(picture.size());
    const Palette palette = Palette::of_greys(1);
    const size_t width = picture.width();
    RowConverter converter;
    for (int y = 0; y < picture.height(); ++y) {
        const auto bytes = picture.bytes().subspan((width + 7) / 8 * y);
        fitter.add_row(y, converter.from_indices(bytes, width, 1, palette));
    }
}

} // namespace pmoled
