// SPDX-License-Identifier: GPL-2.0-only
// The benchmark's results: printed, and kept in /out for the manual.
#pragma once

#include <string>
#include <vector>

namespace pmoled::bench {

using Row = std::vector<std::string>;

void progress(const std::string& step);
std::string number(double value, int decimals = 0);

// Prints a Markdown table whose first row is its head, and saves it as /out/NAME.md.
void publish(const std::string& name, const std::string& title, const std::vector<Row>& table);

struct ChartRow {
    std::string film;
    double pmoled, ssd130x, luma, floor;
};
void draw_chart(const std::string& path, const std::vector<ChartRow>& rows);

} // namespace pmoled::bench
