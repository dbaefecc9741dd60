// SPDX-License-Identifier: GPL-2.0-only
#include "report.hpp"

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace pmoled::bench {
namespace {

std::ofstream create(const std::string& path) {
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(path);
    return file;
}

bool is_figure(const std::string& cell) {
    return cell.find_first_not_of("0123456789.-%") == std::string::npos;
}

} // namespace

void progress(const std::string& step) {
    std::cerr << "==> Measuring " << step << '\n';
}

std::string number(double value, int decimals) {
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << value;
    return text.str();
}

void publish(const std::string& name, const std::string& title, const std::vector<Row>& table) {
    std::vector<std::string> lines(table.size() + 1, "|");
    for (size_t column = 0; column < table[0].size(); column++) {
        size_t width = 0;
        for (const Row& row : table)
            width = std::max(width, row.at(column).size());
        const bool figures = std::all_of(table.begin() + 1, table.end(),
                                         [&](const Row& row) { return is_figure(row[column]); });

        lines[1] += std::string(width + 1, '-') + (figures ? ":|" : "-|");
        for (size_t row = 0; row < table.size(); row++) {
            const std::string& cell = table[row][column];
            const std::string padding(width - cell.size(), ' ');
            lines[row ? row + 1 : 0] += ' ' + (figures ? padding + cell : cell + padding) + " |";
        }
    }

    std::string text;
    for (const std::string& line : lines)
        text += line + '\n';
    std::cout << '\n' << title << "\n\n" << text << std::flush;
    create("/out/" + name + ".md") << text;
}

void draw_chart(const std::string& path, const std::vector<ChartRow>& rows) {
    constexpr int width = 720, left = 80, top = 64, row_height = 38, bar_height = 9;
    constexpr int axis_clocks = 10000, axis_length = 580;
    constexpr const char *ours = "#1565c0", *kernels = "#ef8a17", *lumas = "#b0b7bd";
    const int bottom = top + row_height * int(rows.size());
    const auto length = [](double clocks) { return clocks * axis_length / axis_clocks; };

    std::ofstream svg = create(path);
    const auto box = [&](double x, int y, double wide, int tall, const char* colour) {
        svg << "<rect x='" << number(x, 1) << "' y='" << y << "' width='" << number(wide, 1)
            << "' height='" << tall << "' fill='" << colour << "'/>\n";
    };
    const auto label = [&](double x, int y, const std::string& text, const char* style = "") {
        svg << "<text x='" << number(x, 1) << "' y='" << y << "' " << style << ">" << text
            << "</text>\n";
    };

    svg << "<!-- SPDX-License-Identifier: GPL-2.0-only -->\n"
        << "<svg xmlns='http://www.w3.org/2000/svg' width='" << width << "' height='" << bottom + 28
        << "' font-family='sans-serif' font-size='12' fill='#222'>\n";
    box(0, 0, width, bottom + 28, "#fff");
    label(left, 22, "I2C clocks a frame on an SSD1306, 128x64 (fewer is better)",
          "font-size='15' font-weight='bold'");
    double x = left;
    for (const auto& [name, colour] :
         {std::pair{"pmoled", ours}, {"ssd130x", kernels}, {"luma.oled", lumas}}) {
        box(x, 36, 14, bar_height, colour);
        label(x + 19, 45, name);
        x += 100;
    }
    box(x, 34, 2, bar_height + 4, "#000");
    label(x + 8, 45, "floor: the changed bytes alone");

    for (int clocks = 0; clocks <= axis_clocks; clocks += 2000) {
        box(left + length(clocks), top - 6, 1, bottom - top + 6, "#e4e4e4");
        label(left + length(clocks), bottom + 15, number(clocks), "text-anchor='middle'");
    }
    int y = top;
    for (const ChartRow& row : rows) {
        label(left - 8, y + 18, row.film, "text-anchor='end'");
        box(left, y, length(row.pmoled), bar_height, ours);
        box(left, y + bar_height + 1, length(row.ssd130x), bar_height, kernels);
        box(left, y + 2 * (bar_height + 1), length(row.luma), bar_height, lumas);
        box(left + length(row.floor) - 1, y - 2, 2, bar_height + 2, "#000");
        label(left + length(row.pmoled) + 5, y + 8, number(row.pmoled), "font-size='11'");
        y += row_height;
    }
    svg << "</svg>\n";
}

} // namespace pmoled::bench
