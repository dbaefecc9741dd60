// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled-draw/image/input.hpp"
#include "libpmoled-draw/text/marquee.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/renderer.hpp"

#include <sys/stat.h>

#include <thread>

namespace pmoled {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

TextOptions parse_text_options(const Args& args) {
    TextOptions options;
    options.fonts = args.value("font");
    options.style.wrap = !args.has("no-wrap");
    options.style.marquee = args.has("marquee");
    options.style.keep_end = args.operands().empty();
    options.style.horizontal = Align::ByDirection;
    if (const auto word = args.value("keep")) {
        options.style.keep_end = parse_choice(*word, "--keep", {"top", "bottom"}) == 1;
        options.accepts_overflow = true;
    }
    if (const auto word = args.value("align"))
        options.style.horizontal =
            Align(parse_choice(*word, "--align", {"left", "center", "right"}));
    if (const auto word = args.value("valign"))
        options.style.vertical =
            Align(parse_choice(*word, "--valign", {"top", "middle", "bottom"}));
    if (const auto word = args.value("size"); word == "fit")
        options.fit = true;
    else if (word)
        options.height = parse_number(*word, "--size", Font::min_height, Font::max_height);
    return options;
}

struct MarqueeOptions {
    // The time in which a line moves one pixel.
    steady_clock::duration step;
    // 0 is for ever.
    int64_t loops;
};

MarqueeOptions parse_marquee_options(const Args& args) {
    for (const std::string option : {"speed", "loops"})
        if (args.has(option) && !args.has("marquee"))
            throw UsageError("--" + option + " needs --marquee");
    return {steady_clock::duration(1000s) /
                parse_thousandths(args.value("speed").value_or("25"), "--speed", 100, 500'000),
            parse_number(args.value("loops").value_or("0"), "--loops", 0, 1'000'000)};
}

// Keeps a page on the panel. Its long lines are placed by the clock, not by counting frames, so a
// slow bus makes their steps longer and leaves their speed alone.
class TextDisplay {
public:
    TextDisplay(DriverPanel panel, MarqueeOptions marquee, bool invert)
        : panel_(std::move(panel)), marquee_(marquee), invert_(invert) {
        panel_.claim();
    }

    void show(TextPage page) {
        // A ticker goes on when only the clock above it has changed.
        const bool restarts = marquee_round(page) != marquee_round(page_);
        page_ = std::move(page);
        if (!restarts)
            return advance();
        moved_ = 0;
        draw();
        // From here, as the first picture may have had to wake the panel.
        start_ = steady_clock::now();
    }

    bool scrolling() const {
        return !page_.long_lines.empty() && (marquee_.loops == 0 || moved_ < last_step());
    }
    steady_clock::time_point next_step() const { return start_ + (moved_ + 1) * marquee_.step; }

    void advance() {
        moved_ = (steady_clock::now() - start_) / marquee_.step;
        draw();
    }

private:
    int64_t last_step() const { return marquee_.loops * marquee_round(page_); }

    void draw() {
        Bitmap bitmap = marquee_frame(page_, scrolling() ? moved_ : 0);
        if (invert_)
            bitmap.invert();
        if (bitmap != shown_)
            panel_.draw(bitmap);
        shown_ = std::move(bitmap);
    }

    DriverPanel panel_;
    MarqueeOptions marquee_;
    bool invert_;
    TextPage page_;
    Bitmap shown_;
    steady_clock::time_point start_;
    int64_t moved_ = 0;
};

// Lines that come together are drawn together: a screen that a script clears and writes again does
// not flicker, and a flood does not fall behind the bus. False at the end of the input.
bool read_burst(Input& input, Transcript& transcript) {
    input.peek();
    for (const auto limit = steady_clock::now() + 200ms; steady_clock::now() < limit;) {
        if (input.at_end()) {
            transcript.feed("", true);
            return false;
        }
        const std::string_view bytes = input.peek();
        transcript.feed(bytes);
        input.consume(bytes.size());
        if (!input.ready(20ms)) {
            transcript.note_pause();
            break;
        }
    }
    return true;
}

void follow_standard_input(TextDisplay& display, TextRenderer& renderer, Transcript& transcript) {
    Input input = Input::standard_input();
    for (bool more = true; more;) {
        const auto until_next_step =
            std::chrono::ceil<std::chrono::milliseconds>(display.next_step() - steady_clock::now());
        if (display.scrolling() && !input.ready(std::max(0ms, until_next_step))) {
            display.advance();
            continue;
        }
        more = read_burst(input, transcript);
        display.show(renderer.render(transcript));
    }
}

// Most programs take "-" for standard input, but scripts may rely on this one showing a dash.
void warn_if_dash_means_input(const std::vector<std::string>& words) {
    struct stat input = {};
    if (words.size() == 1 && words[0] == "-" && fstat(STDIN_FILENO, &input) == 0 &&
        !S_ISCHR(input.st_mode))
        warn("showing '-'; standard input is read only when there are no arguments, so leave out "
             "the - to show what is piped");
}

Exit run_text(const Args& args) {
    const TextOptions options = parse_text_options(args);
    const MarqueeOptions marquee = parse_marquee_options(args);
    const std::vector<std::string>& words = args.operands();
    DriverPanel panel = args.panel();
    const Size size = panel.size();
    Transcript transcript(words.empty() ? size.height : SIZE_MAX, !options.style.keep_end,
                          args.value("encoding").value_or(""));
    TextRenderer renderer(options, size, warn);
    TextDisplay display(std::move(panel), marquee, args.has("invert"));
    if (words.empty()) {
        follow_standard_input(display, renderer, transcript);
    } else {
        warn_if_dash_means_input(words);
        for (size_t i = 0; i < words.size(); ++i)
            transcript.feed((i ? " " : "") + words[i], i + 1 == words.size());
        display.show(renderer.render(transcript));
    }
    while (display.scrolling()) {
        std::this_thread::sleep_until(display.next_step());
        display.advance();
    }
    return Exit::Ok;
}

} // namespace

const Command text_command{
    .name = "text",
    .operands = "[WORD]...",
    .summary = "show text, or follow standard input",
    .description = "Show the words, wrapped to the panel. With none, follow standard input like a\n"
                   "terminal: the newest lines show, progress meters rewrite their line, and a\n"
                   "form feed clears the panel. Characters that the font lacks come from other\n"
                   "installed fonts. The text stays until something else is drawn. With --marquee\n"
                   "the command runs for as long as a line scrolls.\n",
    .examples = "oledctl text 'Hello, world'\n"
                "oledctl text --size fit --align center --valign middle \"$(date +%R)\"\n"
                "oledctl text --marquee 'Now playing: a title too long for the panel'\n"
                "journalctl -f -o cat | oledctl text --keep bottom --size 8\n",
    .options =
        {
            {"font", 0, "FILE", "font files or names: 9x15B, or 6x10,icons.ttf"},
            {"size", 0, "N", "line height, 6 to 160, or 'fit' for the largest"},
            {"align", 0, "left|center|right", "where lines go (where reading starts)"},
            {"valign", 0, "top|middle|bottom", "where the text goes (top)"},
            {"no-wrap", 0, nullptr, "cut long lines off"},
            {"marquee", 0, nullptr, "scroll long lines"},
            {"speed", 0, "N", "of --marquee: pixels a second, 0.1 to 500 (25)"},
            {"loops", 0, "N", "end --marquee after N rounds; 0 is never (0)"},
            {"keep", 0, "top|bottom", "which end of too much text to show"},
            {"encoding", 0, "NAME", "of the text, as iconv names it (UTF-8)"},
            {"invert", 0, nullptr, "dark text on a lit panel"},
        },
    .max_operands = any_number,
    .run = run_text,
};

} // namespace pmoled
