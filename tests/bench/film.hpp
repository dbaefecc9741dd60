// SPDX-License-Identifier: GPL-2.0-only
// Films, and what it costs to show them. The benchmark and the system tests share this.
#pragma once

#include "vm/board.hpp"

namespace pmoled::bench {

using sim::Picture;
using Frames = std::vector<Picture>;

// One of films/*.pbm, with the most I2C clocks that a frame may cost on average.
struct Sample {
    std::string name;
    std::string_view pbm;
    int ssd1306_budget;
    int sh1106_budget;

    Frames frames() const { return sim::parse_pbm(pbm); }
    int budget(const std::string& panel) const;
};

const std::vector<Sample>& samples();
const Sample& sample(std::string_view name);

// Seeded films of any size, which the driver was not tuned on.
Frames widgets(int width, int height, int count); // counters and bars, each at its own pace
Frames text_scroll(int width, int height, int count, int step, int header_rows = 0);
Frames video(int width, int height, int count);  // moving blobs, in an ordered dither
Frames game(int width, int height, int count);   // sprites over scenery that moves sideways
Frames slides(int width, int height, int count); // unrelated pages of text

// What frames 1 onward cost. Frame 0 is where the film starts from.
struct Cost {
    sim::Counters total;
    int frames = 0;
    int start_line_moves = 0;

    double clocks() const { return double(total.i2c_clocks + total.spi_clocks) / frames; }
    double messages() const { return double(total.messages) / frames; }
};

// Options for a board with the periodic refresh off, so that its traffic is exactly repeatable.
vm::BoardOptions quiet(vm::BoardOptions options);

// Repaints each frame whole and flips to it, with no damage clips. Throws unless the glass has
// that frame, turned by the panel's rotation, when the flip completes.
Cost play(vm::Board& board, const Frames& frames, int rotation = 0);

// When a line's newline comes. After the text, it also blanks the bottom line.
enum class Newline { BeforeText, AfterText };
// Fills the console on this board and prints further lines, checking the glass after each.
// The font is one of `oledctl console`, or if empty the kernel's 8x8.
Cost scroll_console(vm::Board& board, Newline newline, int lines, const std::string& font = "");

// The mean of the RAM bytes that differ from frame to frame, each under its best start line.
double changed_bytes(const sim::Module& module, const Frames& frames, int rotation = 0);

void require_picture(const Picture& glass, const Picture& expected, size_t frame);

} // namespace pmoled::bench
