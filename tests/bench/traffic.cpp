// SPDX-License-Identifier: GPL-2.0-only
// What goes over the bus. The simulator does the counting, for all three drivers.
#include "bench.hpp"
#include "sim/trace.hpp"

#include <cmath>

namespace pmoled::bench {
namespace {

using vm::Bus;

constexpr int i2c_byte_clocks = 9;
const std::string ssd1306 = "ssd1306-128x64";

std::string chip_name(const std::string& panel) {
    return panel.substr(0, panel.find('-'));
}

std::string controller_name(const std::string& panel) {
    return std::string(to_string(sim::find_module(panel).controller));
}

// Each film has a new panel, so that none depends on the one before.
Cost play_on(const vm::BoardOptions& options, const Frames& frames, int rotation = 0) {
    vm::Board board(options);
    return play(board, frames, rotation);
}

// luma_film.py recorded this on the host.
Cost replay_luma(const std::string& panel, const std::string& film, const Frames& frames) {
    sim::Simulator simulator(sim::find_module(panel));
    const std::string trace = vm::read_file("/luma/" + chip_name(panel) + "-" + film + ".i2c");
    std::string_view rest = trace;
    for (size_t i = 0; i < frames.size(); i++) {
        const size_t end = rest.find("\n\n");
        if (end == rest.npos)
            throw std::runtime_error("luma.oled's trace of " + film + " ends early");
        sim::replay(simulator, sim::parse_trace(rest.substr(0, end + 1)));
        rest.remove_prefix(end + 2);
        require_picture(simulator.glass(), frames[i], i);
        if (i == 0)
            simulator.clear_counters();
    }
    return {.total = simulator.counters(), .frames = int(frames.size()) - 1};
}

std::string quotient(double dividend, double divisor, int decimals) {
    return divisor == 0 ? "-" : number(dividend / divisor, decimals);
}

// Of the ratios that exist: `still` costs pmoled nothing.
class GeometricMean {
public:
    void add(double dividend, double divisor) {
        if (divisor != 0)
            logs_ += std::log(dividend / divisor), count_++;
    }
    double value() const { return std::exp(logs_ / count_); }

private:
    double logs_ = 0;
    int count_ = 0;
};

std::vector<ChartRow> compare_films(const std::string& panel) {
    std::vector<Row> table{{"Film", "pmoled", "Budget", "Floor", "ssd130x", "luma.oled",
                            "ssd130x / pmoled", "fps, 100 kHz", "fps, 400 kHz"}};
    std::vector<ChartRow> chart;
    GeometricMean gain;
    progress("the films on " + panel);
    for (const Sample& film : samples()) {
        const Frames frames = film.frames();
        const ChartRow row{film.name, play_on(wired(Driver::Pmoled, panel), frames).clocks(),
                           play_on(wired(Driver::Ssd130x, panel), frames).clocks(),
                           replay_luma(panel, film.name, frames).clocks(),
                           changed_bytes(sim::find_module(panel), frames) * i2c_byte_clocks};
        const auto rates = [&](double hz) {
            return quotient(hz, row.pmoled, 0) + " (" + quotient(hz, row.ssd130x, 0) + ")";
        };
        table.push_back({film.name, number(row.pmoled), number(film.budget(panel)),
                         number(row.floor), number(row.ssd130x), number(row.luma),
                         quotient(row.ssd130x, row.pmoled, 2), rates(100e3), rates(400e3)});
        chart.push_back(row);
        gain.add(row.ssd130x, row.pmoled);
        target(row.pmoled <= film.budget(panel), "the budget of " + film.name + " on " + panel);
    }
    table.push_back({"Geometric mean", "", "", "", "", "", number(gain.value(), 2), "", ""});
    publish(chip_name(panel),
            controller_name(panel) + " on I2C: clocks a frame, and the frame rates that the bus " +
                "allows pmoled (and ssd130x)",
            table);
    return chart;
}

void bench_films() {
    draw_chart("/out/performance.svg", compare_films(ssd1306));
    compare_films("sh1106-128x64");
}

void bench_spi() {
    progress("the films on SPI");
    std::vector<Row> table{{"Film", "pmoled clocks", "Transfers", "ssd130x clocks", "Transfers",
                            "pmoled 3-wire clocks", "Transfers"}};
    for (const Sample& film : samples()) {
        const Frames frames = film.frames();
        Row& row = table.emplace_back(Row{film.name});
        for (const auto& [driver, bus] : {std::pair{Driver::Pmoled, Bus::Spi4},
                                          {Driver::Ssd130x, Bus::Spi4},
                                          {Driver::Pmoled, Bus::Spi3}}) {
            const Cost cost = play_on(wired(driver, ssd1306, bus), frames);
            row.insert(row.end(), {number(cost.clocks()), number(cost.messages(), 1)});
        }
    }
    publish("spi", "SSD1306 on SPI at 10 MHz: clocks and transfers a frame", table);
}

Row compare_scrolls(const std::string& panel, const std::string& font, Newline newline) {
    const std::string text =
        newline == Newline::AfterText ? "text, then newline" : "newline, then text";
    const std::string size = font.empty() ? "8x8" : font;
    std::vector<double> clocks;
    for (const Driver driver : drivers) {
        vm::Board board(wired(driver, panel));
        clocks.push_back(scroll_console(board, newline, 22, font).clocks());
    }
    target(4 * clocks[0] <= clocks[1], "a console scroll for a quarter of ssd130x's clocks: " +
                                           panel + ", " + size + ", " + text);
    return {controller_name(panel),
            size,
            text,
            number(clocks[0]),
            number(clocks[1]),
            number(100 * clocks[0] / clocks[1], 1) + "%"};
}

void bench_console() {
    progress("the console");
    std::vector<Row> table{{"Chip", "Font", "Written", "pmoled", "ssd130x", "pmoled / ssd130x"}};
    for (const std::string panel : {"ssd1306-128x64", "sh1106-128x64"})
        for (const std::string font : {"", "5x8", "4x6"})
            for (const Newline newline : {Newline::AfterText, Newline::BeforeText})
                table.push_back(compare_scrolls(panel, font, newline));
    publish("console", "fbcon: I2C clocks for a line that scrolls the screen", table);
}

void bench_others() {
    progress("other films and panels");
    constexpr int count = 41;
    const struct {
        std::string panel;
        int rotation;
        std::string name;
        Frames frames;
    } films[] = {
        {ssd1306, 0, "widgets", widgets(128, 64, count)},
        {ssd1306, 0, "list under a header of 8 rows", text_scroll(128, 64, count, 2, 8)},
        {ssd1306, 0, "list under a header of 16 rows", text_scroll(128, 64, count, 10, 16)},
        {ssd1306, 0, "dithered video", video(128, 64, count)},
        {ssd1306, 0, "side-scrolling game", game(128, 64, count)},
        {ssd1306, 0, "pages of text", slides(128, 64, count)},
        {ssd1306, 90, "log", text_scroll(64, 128, count, 8)},
        {"ssd1306-128x32", 0, "log", text_scroll(128, 32, count, 8)},
        {"ssd1306-128x32", 180, "smooth scroll", text_scroll(128, 32, count, 1)},
        {"sh1106-128x64", 0, "widgets", widgets(128, 64, count)},
        {"sh1107-64x128", 90, "log", text_scroll(128, 64, count, 8)},
        {"sh1107-64x128", 90, "smooth scroll", text_scroll(128, 64, count, 1)},
        {"sh1107-128x128", 0, "side-scrolling game", game(128, 128, count)},
        {"sh1108-128x160", 0, "widgets", widgets(128, 160, count)},
        {"sh1108-128x160", 0, "log", text_scroll(128, 160, count, 8)},
        {"sh1108-128x160", 0, "dithered video", video(128, 160, count)},
        {"sh1108-128x160", 0, "side-scrolling game", game(128, 160, count)},
    };

    std::vector<Row> table{{"Panel", "Rotation", "Film", "pmoled", "Floor", "All pixels",
                            "fps, 100 kHz", "fps, 400 kHz"}};
    for (const auto& [panel, rotation, name, frames] : films) {
        const sim::Module& module = sim::find_module(panel);
        vm::BoardOptions options = wired(Driver::Pmoled, panel);
        options.properties.emplace_back("rotation", rotation);
        const double clocks = play_on(options, frames, rotation).clocks();
        const int bytes = module.width * module.height / 8;
        table.push_back({panel, number(rotation), name, number(clocks),
                         number(changed_bytes(module, frames, rotation) * i2c_byte_clocks),
                         number(bytes * i2c_byte_clocks), quotient(100e3, clocks, 0),
                         quotient(400e3, clocks, 0)});
    }
    publish("others", "Other films and panels: I2C clocks a frame", table);
}

const Part films_part("films", bench_films);
const Part spi_part("spi", bench_spi);
const Part console_part("console", bench_console);
const Part others_part("others", bench_others);

} // namespace
} // namespace pmoled::bench
