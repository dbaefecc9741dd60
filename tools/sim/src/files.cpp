// SPDX-License-Identifier: GPL-2.0-only
// Reads and writes PBM pictures, and reads I2C traces.
#include "sim/trace.hpp"

#include "parsing.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <system_error>

namespace pmoled::sim {
namespace {

// Skips white space and comments, and says whether anything is left.
bool skip_blanks(std::string_view& text) {
    for (;;) {
        take(text, text.find_first_not_of(blanks));
        if (!text.starts_with('#'))
            return !text.empty();
        take(text, text.find('\n'));
    }
}

int pbm_size(std::string_view& text) {
    constexpr int largest = 16384;
    int size = 0;
    skip_blanks(text);
    const char* end = std::from_chars(text.data(), text.data() + text.size(), size).ptr;
    if (size < 1 || size > largest)
        throw std::runtime_error("a PBM's width and height must be 1 to " +
                                 std::to_string(largest));
    take(text, end - text.data());
    return size;
}

Picture pbm_image(std::string_view& text) {
    const std::string_view magic = take(text, 2);
    if (magic != "P1" && magic != "P4")
        throw std::runtime_error("not a PBM image");
    const bool binary = magic == "P4";
    const int width = pbm_size(text);
    const int height = pbm_size(text);
    if (text.starts_with('#'))
        take(text, text.find('\n'));
    take(text, 1);

    // Checked before allocating, so that a header cannot ask for more than the file could fill.
    const size_t pitch = binary ? (width + 7) / 8 : width;
    if (text.size() < pitch * height)
        throw std::runtime_error("the PBM image is cut short");
    Picture picture(width, height);
    for (int y = 0; y < height; ++y) {
        const std::string_view row = take(text, binary ? pitch : 0);
        for (int x = 0; x < width; ++x) {
            if (binary) {
                picture.set(x, y, (row[x / 8] & 0x80 >> x % 8) == 0);
                continue;
            }
            if (!skip_blanks(text) || (text[0] != '0' && text[0] != '1'))
                throw std::runtime_error("the PBM image lacks a 0 or 1");
            picture.set(x, y, take(text, 1) == "0");
        }
    }
    return picture;
}

TraceMessage trace_line(std::string_view line, size_t number) {
    const auto fail = [&](const std::string& cause) {
        return std::runtime_error("line " + std::to_string(number) + ": " + cause);
    };
    std::vector<uint8_t> bytes;
    while (skip_blanks(line)) {
        const auto byte = take_hex_byte(line);
        if (!byte)
            throw fail("expected pairs of hex digits");
        bytes.push_back(*byte);
    }
    if (bytes.front() > 0x7f)
        throw fail("the address has more than 7 bits");
    return {bytes.front(), {bytes.begin() + 1, bytes.end()}};
}

} // namespace

std::string read_whole_file(const std::string& path) {
    FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rbe");
    if (!file)
        throw std::system_error(errno, std::generic_category(), path);
    std::string bytes;
    std::array<char, 4096> block{};
    while (const size_t count = std::fread(block.data(), 1, block.size(), file))
        bytes.append(block.data(), count);
    const int error = std::ferror(file) ? errno : 0;
    if (file != stdin)
        std::fclose(file);
    if (error != 0)
        throw std::system_error(error, std::generic_category(), path);
    return bytes;
}

std::vector<Picture> parse_pbm(std::string_view bytes) {
    std::vector<Picture> pictures;
    do
        pictures.push_back(pbm_image(bytes));
    while (skip_blanks(bytes));
    return pictures;
}

std::vector<Picture> read_pbm_all(const std::string& path) {
    return parse_file(path, parse_pbm);
}

Picture read_pbm(const std::string& path) {
    return read_pbm_all(path).front();
}

std::string to_pbm(const Picture& picture) {
    std::string out =
        "P4\n" + std::to_string(picture.width()) + ' ' + std::to_string(picture.height()) + '\n';
    for (int y = 0; y < picture.height(); ++y) {
        for (int left = 0; left < picture.width(); left += 8) {
            unsigned byte = 0;
            for (int x = left; x < left + 8; ++x)
                byte = byte << 1 | (x < picture.width() && !picture.get(x, y));
            out += static_cast<char>(byte);
        }
    }
    return out;
}

void write_pbm(const std::string& path, const std::vector<Picture>& pictures) {
    std::string bytes;
    for (const Picture& picture : pictures)
        bytes += to_pbm(picture);
    FILE* file = std::fopen(path.c_str(), "wbe");
    const bool written = file && std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
    if (!file || std::fclose(file) != 0 || !written)
        throw std::system_error(errno, std::generic_category(), path);
}

void write_pbm(const std::string& path, const Picture& picture) {
    write_pbm(path, std::vector{picture});
}

std::vector<TraceMessage> parse_trace(std::string_view text) {
    std::vector<TraceMessage> trace;
    for (size_t number = 1; !text.empty(); ++number) {
        std::string_view line = take(text, text.find('\n'));
        take(text, 1);
        if (skip_blanks(line))
            trace.push_back(trace_line(line, number));
    }
    return trace;
}

std::vector<TraceMessage> read_trace(const std::string& path) {
    return parse_file(path, parse_trace);
}

size_t replay(Simulator& simulator, const std::vector<TraceMessage>& trace) {
    size_t acknowledged = 0;
    for (const TraceMessage& message : trace)
        acknowledged += simulator.i2c_write(message.address, message.bytes);
    return acknowledged;
}

} // namespace pmoled::sim
