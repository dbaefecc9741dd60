// SPDX-License-Identifier: GPL-2.0-only
// The two file formats: PBM and I2C traces.
#include "sim/trace.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <sstream>
#include <system_error>

namespace pmoled::sim {
namespace {

constexpr std::string_view blanks = " \t\r\n\v\f";

template <typename Parse>
auto parse_file(const std::string& path, Parse parse) {
    std::ifstream in(path, std::ios::binary);
    std::string bytes;
    std::array<char, 4096> block{};
    while (in.read(block.data(), block.size()).gcount() > 0)
        bytes.append(block.data(), in.gcount());
    if (!in.eof())
        throw std::system_error(errno, std::generic_category(), path);
    try {
        return parse(bytes);
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(path + ": " + error.what());
    }
}

std::string_view take(std::string_view& text, size_t count) {
    const std::string_view head = text.substr(0, count);
    text.remove_prefix(head.size());
    return head;
}

// Skips white space and comments, and says whether anything is left.
bool more(std::string_view& text) {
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
    more(text);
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
            if (!more(text) || (text[0] != '0' && text[0] != '1'))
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
    while (more(line)) {
        const std::string_view pair = take(line, 2);
        const char* end = pair.data() + pair.size();
        uint8_t byte = 0;
        if (pair.size() != 2 || std::from_chars(pair.data(), end, byte, 16).ptr != end)
            throw fail("expected pairs of hex digits");
        bytes.push_back(byte);
    }
    if (bytes.front() > 0x7f)
        throw fail("the address has more than 7 bits");
    return {bytes.front(), {bytes.begin() + 1, bytes.end()}};
}

} // namespace

std::vector<Picture> parse_pbm(std::string_view bytes) {
    std::vector<Picture> pictures;
    do
        pictures.push_back(pbm_image(bytes));
    while (more(bytes));
    return pictures;
}

std::vector<Picture> read_pbm_all(const std::string& path) {
    return parse_file(path, parse_pbm);
}

Picture read_pbm(const std::string& path) {
    return read_pbm_all(path).front();
}

std::string to_pbm(const Picture& picture) {
    std::ostringstream out;
    out << "P4\n" << picture.width() << ' ' << picture.height() << '\n';
    for (int y = 0; y < picture.height(); ++y) {
        for (int left = 0; left < picture.width(); left += 8) {
            unsigned byte = 0;
            for (int x = left; x < left + 8; ++x)
                byte = byte << 1 | (x < picture.width() && !picture.get(x, y));
            out.put(static_cast<char>(byte));
        }
    }
    return out.str();
}

void write_pbm(const std::string& path, const std::vector<Picture>& pictures) {
    std::ofstream out(path, std::ios::binary);
    for (const Picture& picture : pictures)
        out << to_pbm(picture);
    if (!out.flush())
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
        if (more(line))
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
