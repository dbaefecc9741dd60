// SPDX-License-Identifier: GPL-2.0-only
// Where the window goes. tests/terminal has the real programs.
#include "oledctl/console/font_file.hpp"
#include "oledctl/console/window.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

using testing::HasSubstr;
using testing::Not;

class Window : public testing::Test {
protected:
    static constexpr uint8_t blue = 1, white = 7;

    void put(int column, int row, const std::string& words, uint8_t background = 0) {
        for (const char letter : words)
            text.cells[row * text.columns + column++] = {char32_t(letter), 15, background};
    }
    void draw_box() {
        for (int row = 2; row < 22; row++)
            put(10, row, std::string(60, ' '), white);
    }
    /// Puts the cursor there, and returns what the window then has.
    std::string with_cursor_at(int column, int row) {
        text.cursor = {column, row};
        window.follow(text);
        std::string seen;
        const auto [left, top] = window.corner();
        for (int line = top; line < top + 8; line++, seen += '\n')
            for (const char32_t letter : text.words(line, left, left + 25))
                seen += static_cast<char>(letter);
        return seen;
    }

    TerminalText text{80, 25, {}, std::vector<TerminalText::Cell>(2000)};
    TerminalWindow window{load_console_font("5x8"), {128, 64}};
};

TEST_F(Window, FollowsALongCommandAndReturnsForTheNextPrompt) {
    put(0, 20, "$ " + std::string(50, 'x') + " end");
    EXPECT_THAT(with_cursor_at(56, 20), HasSubstr("xx end"));
    put(0, 21, "answer");
    put(0, 22, "$");
    EXPECT_THAT(with_cursor_at(2, 22), HasSubstr("\nanswer"));
}

TEST_F(Window, PrefersAMenusListToItsButtonWhicheverIsDrawnLast) {
    draw_box();
    put(30, 5, "1", blue);
    put(33, 5, "First of all", blue);
    put(33, 15, "Second", white);
    with_cursor_at(45, 5);
    put(20, 20, "<  OK  >", blue);
    EXPECT_THAT(with_cursor_at(23, 20), HasSubstr("1  First of all"));

    put(30, 5, "1  First of all", white);
    put(33, 15, "Second", blue);
    put(68, 6, "#", blue);
    EXPECT_THAT(with_cursor_at(23, 20), HasSubstr("Second"));

    put(50, 20, "<Cancel>", white);
    with_cursor_at(23, 20);
    put(20, 20, "<  OK  >", white);
    put(50, 20, "<Cancel>", blue);
    EXPECT_THAT(with_cursor_at(51, 20), HasSubstr("<Cancel>"));
}

TEST_F(Window, StaysInTheFieldThatIsTypedIn) {
    draw_box();
    put(20, 4, "eth0______", blue);
    put(20, 18, "a_______________________________________", blue);
    with_cursor_at(24, 4);
    with_cursor_at(21, 18);
    put(20, 18, "ab", blue);
    EXPECT_THAT(with_cursor_at(22, 18), HasSubstr("ab__"));
    put(20, 18, "a name that is longer than the panel", blue);
    EXPECT_THAT(with_cursor_at(56, 18), HasSubstr("than the panel"));
}

TEST_F(Window, PrefersAPromptToTheKeysThatAreListedWithIt) {
    with_cursor_at(0, 1);
    put(0, 22, "Save the file?" + std::string(66, ' '), white);
    put(30, 24, "^C", white);
    EXPECT_THAT(with_cursor_at(15, 22), HasSubstr("Save the file?"));
}

TEST_F(Window, ShowsTheNamesInATableUntilSomethingIsTyped) {
    put(0, 6, "  PID USER" + std::string(59, ' ') + "COMMAND    ", white);
    put(69, 7, "systemd-j+");
    EXPECT_THAT(with_cursor_at(79, 24), HasSubstr("systemd-j+"));
    put(0, 0, "top - 12:00:03");
    EXPECT_THAT(with_cursor_at(0, 20), HasSubstr("systemd-j+"));
    put(0, 20, "$ ls");
    EXPECT_THAT(with_cursor_at(4, 20), HasSubstr("$ ls"));
    EXPECT_THAT(with_cursor_at(4, 20), Not(HasSubstr("COMMAND")));
}

TEST_F(Window, DrawsMarkedTextDarkAndUnderlinesTheCursor) {
    const auto cell = [&](int column) { return window.picture().part(5 * column, 0, {5, 8}); };
    put(0, 0, "RRR");
    put(1, 0, "R", white);
    with_cursor_at(2, 0);
    Bitmap marked = cell(0), underlined = cell(0);
    marked.invert();
    underlined.fill(0, 7, {5, 1});
    EXPECT_NE(cell(0), cell(3));
    EXPECT_EQ(cell(1), marked);
    EXPECT_EQ(cell(2), underlined);
}

TEST_F(Window, IsDarkForATerminalThatShowsGraphics) {
    put(0, 0, "secret");
    with_cursor_at(6, 0);
    EXPECT_NE(window.picture(), Bitmap({128, 64}));
    window.follow({});
    EXPECT_EQ(window.picture(), Bitmap({128, 64}));
}

} // namespace
} // namespace pmoled
