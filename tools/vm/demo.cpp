// SPDX-License-Identifier: GPL-2.0-only
// The guest's side of `make demo`: wires up a panel, runs a command, and shows the glass meanwhile.
//
//   pmoled-demo DIRECTORY ROWS COLUMNS
//
// The directory has the files panel, bus, settings, run and term. A terminal of 0 rows gets no live
// view.
#include "oledctl/setup/request.hpp"
#include "sim/png.hpp"
#include "vm/board.hpp"
#include "vm/process.hpp"

#include <algorithm>
#include <csignal>
#include <iostream>
#include <sys/ioctl.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

// Two by four pixels a character, for a terminal that has no room for half blocks.
std::string to_braille(const Picture& picture) {
    constexpr int dot[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    std::string text;
    for (int top = 0; top < picture.height(); top += 4) {
        for (int left = 0; left < picture.width(); left += 2) {
            int dots = 0;
            for (int y = top; y < std::min(top + 4, picture.height()); y++)
                for (int x = left; x < std::min(left + 2, picture.width()); x++)
                    dots |= picture.get(x, y) ? dot[y - top][x - left] : 0;
            text += {'\xe2', char(0xa0 | dots >> 6), char(0x80 | (dots & 0x3f))};
        }
        text += '\n';
    }
    return text;
}

// Keeps the glass at the top of the terminal, while the command's output scrolls below it.
class LiveView {
public:
    LiveView(const Picture& glass, int rows, int columns)
        : rows_(rows), blocks_(glass.width() <= columns && glass.height() / 2 <= rows - spare),
          height_(std::clamp(glass.height() / (blocks_ ? 2 : 4), 0, std::max(rows - spare, 0))) {
        const winsize size{uint16_t(rows), uint16_t(columns), 0, 0};
        ioctl(STDOUT_FILENO, TIOCSWINSZ, &size);
        // Scrolling, unlike clearing, keeps what was on the screen in the terminal's history.
        std::cout << std::string(rows, '\n') << at(height_ + 1);
        if (height_ < glass.height() / 4)
            std::cout << "(the terminal is too short for the rest)";
        std::cout << at(height_ + 2) << std::flush;
        draw(glass);
    }

    void draw(const Picture& glass) {
        // Now and then even if it is the same, as the command may have cleared the terminal.
        if (glass == shown_ && ++skipped_ < 50)
            return;
        shown_ = glass;
        skipped_ = 0;
        const std::string text = blocks_ ? sim::to_half_blocks(glass) : to_braille(glass);
        std::string out = "\0337\033[" + std::to_string(height_ + 2) + ";" + std::to_string(rows_) +
                          "r\033[0;97;40m\033[?7l";
        size_t start = 0;
        for (int row = 1; row <= height_; row++) {
            const size_t end = text.find('\n', start);
            out += at(row) + text.substr(start, end - start);
            start = end + 1;
        }
        out += "\033[?7h\033[m\0338";
        // One write, which the terminal driver will not mix with the command's output.
        check(write(STDOUT_FILENO, out.data(), out.size()), "draw on the terminal");
    }

private:
    static constexpr int spare = 4; // rows left for the command
    static std::string at(int row) { return "\033[" + std::to_string(row) + "H"; }

    int rows_;
    bool blocks_;
    int height_;
    Picture shown_;
    int skipped_ = 0;
};

// The board that `oledctl setup` would describe with these settings. The glass stays the panel's,
// and the pins are the guest's own.
BoardOptions choose(const std::string& panel, const std::string& bus, const std::string& settings) {
    const sim::Module& module = sim::find_module(panel);
    Request request = Request::parse(panel, {"bus=" + bus, settings});
    const PanelEntry& entry = request.entry;
    const Bus kind = !entry.is_spi() ? Bus::I2c : entry.is_on("3wire") ? Bus::Spi3 : Bus::Spi4;
    if (!sim::has_bus(module.controller, kind))
        throw std::invalid_argument(panel + " has no bus \"spi3\"; its buses are: i2c spi");
    for (const std::string& note : request.fit_to_chip())
        std::cerr << "demo: " << note << '\n';
    entry.check();

    // Not strict, as the user's own program may break any rule: that is only reported.
    BoardOptions options{.panel = module.name, .bus = kind, .strict = false};
    options.rails = entry.is_on("ext_vcc") ? Rails::External : Rails::None;
    options.address = entry.number("address", options.address);
    options.bus_hz = entry.number("speed", 0);
    if (entry.has("label"))
        options.properties.emplace_back("label", entry.value("label"));
    for (const Parameter& given : entry.parameters) {
        const pmoled_property* property = property_of(given.name);
        if (!property)
            continue;
        if (property->type == PMOLED_PROPERTY_WORD)
            options.properties.emplace_back(property->name, given.value);
        else if (property->type == PMOLED_PROPERTY_NUMBER)
            options.properties.emplace_back(property->name, uint32_t(entry.number(given.name, 0)));
        else if (given.is_on())
            options.properties.emplace_back(property->name);
    }
    return options;
}

int demo(const std::string& directory, int rows, int columns) {
    Board board(choose(read_file(directory + "/panel"), read_file(directory + "/bus"),
                       read_file(directory + "/settings")));
    std::optional<LiveView> view;
    if (rows > 0)
        view.emplace(board.glass(), rows, columns);

    setenv("TERM", read_file(directory + "/term").c_str(), 1);
    Process command({"sh", "-c", read_file(directory + "/run")}, {},
                    exists("/vm/keyboard") ? Streams::SharedBoth : Streams::SharedOut);
    while (command.running()) {
        if (view)
            view->draw(board.glass());
        std::this_thread::sleep_for(40ms);
    }

    // The kernel passes on what was drawn through fbdev a little later.
    board.wait_until_quiet(150ms, 1s);
    const Picture glass = board.glass();
    if (view)
        view->draw(glass);
    sim::write_png("/out/demo.png", glass, 4);
    write_file("/out/demo.txt", sim::to_half_blocks(glass));
    std::cerr << board.violations();
    return command.wait().status;
}

} // namespace
} // namespace pmoled::vm

int main(int argc, char** argv) {
    // The keyboard's signals are for the shell, which also takes over the terminal.
    for (const int number : {SIGINT, SIGQUIT, SIGTTOU})
        std::signal(number, SIG_IGN);
    try {
        if (argc != 4)
            throw std::invalid_argument("usage: pmoled-demo DIRECTORY ROWS COLUMNS");
        return pmoled::vm::demo(argv[1], std::stoi(argv[2]), std::stoi(argv[3]));
    } catch (const pmoled::Error& error) {
        std::cerr << "demo: " << error.what() << '\n'
                  << error.hint() << (error.hint().empty() ? "" : "\n");
        return 2;
    } catch (const std::exception& error) {
        std::cerr << "demo: " << error.what() << '\n';
        return 2;
    }
}
