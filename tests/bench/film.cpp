// SPDX-License-Identifier: GPL-2.0-only
#include "film.hpp"

#include "oledctl/console/font_file.hpp"
#include "oledctl/console/repertoire.hpp"
#include "oledctl/console/vt.hpp"
#include "support/console.hpp"
#include "support/kms.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <stdexcept>

namespace pmoled::bench {

vm::BoardOptions quiet(vm::BoardOptions options) {
    options.properties.emplace_back("pmoled,refresh-ms", 0);
    return options;
}

void require_picture(const Picture& glass, const Picture& expected, size_t frame) {
    if (glass != expected)
        throw std::runtime_error("frame " + std::to_string(frame) + " is wrong on the glass: " +
                                 sim::describe_difference(glass, expected));
}

namespace {

// Frames 1 to last, each of which show() puts on the glass.
Cost measure(vm::Board& board, int last, const std::function<void(int)>& show) {
    Cost cost{.total = {}, .frames = last};
    board.sim()->clear_counters();
    for (int i = 1; i <= last; i++) {
        const int start_line = board.sim()->registers().start_line;
        show(i);
        cost.start_line_moves += board.sim()->registers().start_line != start_line;
    }
    cost.total = board.sim()->counters();
    return cost;
}

} // namespace

Cost play(vm::Board& board, const Frames& frames, int rotation) {
    vm::Kms kms(board.card());
    vm::Buffer buffers[] = {vm::Buffer(kms), vm::Buffer(kms)};
    const auto show = [&](int i) {
        buffers[i % 2].draw(frames[i]);
        kms.flip(buffers[i % 2]);
        require_picture(board.glass(), rotation ? frames[i].rotated(rotation) : frames[i], i);
    };

    kms.set_crtc(buffers[1]);
    show(0);
    return measure(board, int(frames.size()) - 1, show);
}

Cost scroll_console(vm::Board& board, Newline newline, int lines, const std::string& font) {
    static const std::string text[] = {"eth0: link up",  "dhcp: 10.0.0.17", "ntp: in step",
                                       "mounted /data",  "sshd listening",  "cpu 48.3 C",
                                       "backup started", "1204 files, 2G",  "backup done: ok",
                                       "wlan0: -61 dBm", "load 0.31 0.28"};
    const int width = board.glass().width(), height = board.glass().height();
    vm::Console console(board);
    VirtualTerminal terminal(1);
    const ConsoleFont kernels = terminal.font();
    if (!font.empty())
        terminal.set_font(fitted_to_console(load_console_font(font)));
    const int rows = height / int(terminal.font().height);
    int printed = 0;
    const auto next_line = [&] {
        const std::string& line = text[printed++ % std::size(text)];
        return newline == Newline::BeforeText ? "\n" + line : line + "\n";
    };
    const auto show = [&](int i, const std::string& output) {
        console.print(output);
        const Picture expected = vm::Console::expected(width, height);
        board.wait_for_glass(expected);
        // A driver may still be sending what is already on the glass.
        board.wait_until_quiet(std::chrono::milliseconds(30));
        require_picture(board.glass(), expected, i);
    };

    std::string screenful;
    while (printed < rows)
        screenful += next_line();
    show(0, screenful);
    const Cost cost = measure(board, lines, [&](int i) { show(i, next_line()); });
    terminal.set_font(kernels);
    return cost;
}

namespace {

// For chips whose start line moves the picture up or down: a column of RAM is one word.
int follow_rows(std::vector<uint64_t>& ram, const Picture& glass, int lines) {
    const uint64_t visible = ~0ULL >> (64 - glass.height());
    std::vector<uint64_t> wanted(glass.width());
    for (int y = 0; y < glass.height(); y++)
        for (int x = 0; x < glass.width(); x++)
            wanted[x] |= uint64_t{glass.get(x, y)} << y;
    const auto difference = [&](size_t x, int line) {
        return (ram[x] ^ std::rotl(wanted[x], line)) & std::rotl(visible, line);
    };

    ram.resize(wanted.size());
    int least = INT_MAX, best = 0;
    for (int line = 0; line < lines; line++) {
        int bytes = 0;
        for (size_t x = 0; x < ram.size() && bytes < least; x++)
            for (uint64_t rest = difference(x, line); rest != 0; rest >>= 8)
                bytes += (rest & 0xff) != 0;
        if (bytes < least)
            least = bytes, best = line;
    }
    for (size_t x = 0; x < ram.size(); x++)
        ram[x] ^= difference(x, best);
    return least;
}

// For chips whose start line moves it sideways.
int follow_columns(std::vector<uint8_t>& ram, const Picture& glass, int columns, int lines) {
    const int pages = glass.height() / 8;
    std::vector<uint8_t> wanted(size_t(glass.width()) * pages);
    for (int y = 0; y < glass.height(); y++)
        for (int x = 0; x < glass.width(); x++)
            wanted[x * pages + y / 8] |= glass.get(x, y) << y % 8;

    ram.resize(size_t(columns) * pages);
    const auto cell = [&](size_t i, size_t line) -> uint8_t& {
        return ram[(i + line * pages) % ram.size()];
    };
    int least = INT_MAX, best = 0;
    for (int line = 0; line < lines; line++) {
        int bytes = 0;
        for (size_t i = 0; i < wanted.size() && bytes < least; i++)
            bytes += cell(i, line) != wanted[i];
        if (bytes < least)
            least = bytes, best = line;
    }
    for (size_t i = 0; i < wanted.size(); i++)
        cell(i, best) = wanted[i];
    return least;
}

} // namespace

double changed_bytes(const sim::Module& module, const Frames& frames, int rotation) {
    const int columns = sim::ram_columns(module.controller);
    std::vector<uint64_t> words;
    std::vector<uint8_t> bytes;
    const auto follow = [&](const Picture& frame, bool may_move) {
        const Picture glass = frame.rotated(rotation);
        if (module.controller == sim::Controller::SH1108) // has no start line
            return follow_columns(bytes, glass, columns, 1);
        if (module.controller == sim::Controller::SH1107)
            return follow_columns(bytes, glass, columns, may_move ? columns : 1);
        return follow_rows(words, glass, may_move ? 64 : 1);
    };

    follow(frames[0], false);
    double total = 0;
    for (size_t i = 1; i < frames.size(); i++)
        total += follow(frames[i], true);
    return total / double(frames.size() - 1);
}

} // namespace pmoled::bench
