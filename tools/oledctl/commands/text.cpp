// SPDX-License-Identifier: GPL-2.0-only
#include "common/system_call.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/placement.hpp"
#include "oledctl/drawing/renderer.hpp"

#include <poll.h>
#include <sys/stat.h>

#include <thread>

namespace pmoled {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

// Of standard input, when it goes round upwards. More would not fit on the library's page.
constexpr size_t most_rolling_lines = 4096;

TextOptions parse_text_options(const Args& args) {
    TextOptions options;
    options.fonts = args.value("font");
    options.style.wrap = !args.has("no-wrap");
    options.style.marquee = args.has("marquee");
    options.style.marquee_up = args.has("marquee-up");
    options.style.keep_end = args.operands().empty();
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
        options.style.fit_up_to = Font::max_height;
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
        if (args.has(option) && !args.has("marquee") && !args.has("marquee-up"))
            throw UsageError("--" + option + " needs --marquee or --marquee-up");
    return {steady_clock::duration(1000s) /
                parse_thousandths(args.value("speed").value_or("25"), "--speed", 100, 500'000),
            parse_number(args.value("loops").value_or("0"), "--loops", 0, 1'000'000)};
}

// Keeps a page on the panel. Its long lines are placed by the clock, not by counting frames, so a
// slow bus makes their steps longer and leaves their speed alone.
class TextDisplay {
public:
    TextDisplay(Placement& placement, MarqueeOptions marquee, bool invert)
        : placement_(placement), marquee_(marquee), invert_(invert) {
        placement_.claim();
    }

    void show(const TextPage& page) {
        // A ticker goes on when only the clock above it has changed.
        const bool restarts = page.period() != period();
        page_ = page;
        moved_ = restarts ? 0 : moved_by_now();
        draw();
        // From here, as the first picture may have had to wake the panel.
        if (restarts)
            start_ = steady_clock::now();
    }

    // When advance() next has work to do; the end of time if it has none.
    steady_clock::time_point next_step() const {
        const steady_clock::time_point check = placement_.next_check();
        return scrolling() ? std::min(check, start_ + (moved_ + 1) * marquee_.step) : check;
    }

    // Returns false once the time of a notice is over.
    bool advance() {
        if (scrolling()) {
            moved_ = moved_by_now();
            draw();
        }
        return placement_.keep_up();
    }

private:
    int period() const { return page_ ? page_->period() : 0; }
    int64_t moved_by_now() const { return (steady_clock::now() - start_) / marquee_.step; }
    bool scrolling() const {
        return period() > 0 && (marquee_.loops == 0 || moved_ < marquee_.loops * period());
    }

    void draw() {
        Bitmap bitmap = page_->frame(scrolling() ? moved_ : 0);
        if (invert_)
            bitmap.invert();
        if (bitmap != shown_)
            placement_.draw(bitmap);
        shown_ = std::move(bitmap);
    }

    Placement& placement_;
    MarqueeOptions marquee_;
    bool invert_;
    std::optional<TextPage> page_;
    Bitmap shown_;
    steady_clock::time_point start_;
    int64_t moved_ = 0;
};

// Whether standard input has bytes, or has ended, by that time.
bool input_arrives_by(steady_clock::time_point time) {
    const auto wait = std::chrono::ceil<std::chrono::milliseconds>(
        std::clamp<steady_clock::duration>(time - steady_clock::now(), 0s, 1h));
    pollfd event{STDIN_FILENO, POLLIN, 0};
    return poll(&event, 1, static_cast<int>(wait.count())) > 0;
}

// Lines that come together are drawn together: a screen that a script clears and writes again does
// not flicker, and a flood does not fall behind the bus. False at the end of the input.
bool read_burst(Transcript& transcript) {
    for (const auto limit = steady_clock::now() + 200ms; steady_clock::now() < limit;) {
        char bytes[65536];
        const ssize_t count =
            uninterrupted([&] { return read(STDIN_FILENO, bytes, sizeof bytes); });
        if (count < 0 && errno != EAGAIN)
            throw Error(os_message("standard input"));
        transcript.feed({bytes, static_cast<size_t>(std::max<ssize_t>(0, count))}, count == 0);
        if (count == 0)
            return false;
        if (!input_arrives_by(steady_clock::now() + 20ms)) {
            transcript.note_pause();
            break;
        }
    }
    return true;
}

// Returns at the end of the input, or of the time of a notice.
void follow_standard_input(TextDisplay& display, TextRenderer& renderer, Transcript& transcript) {
    for (bool more = true; more && display.advance();) {
        if (!input_arrives_by(display.next_step()))
            continue;
        more = read_burst(transcript);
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
    Placement placement(args);
    const size_t kept_lines = !words.empty()             ? SIZE_MAX
                              : options.style.marquee_up ? most_rolling_lines
                                                         : placement.size().height;
    Transcript transcript(kept_lines, !options.style.keep_end, args.value("encoding").value_or(""));
    TextRenderer renderer(options, placement.size(), warn);
    TextDisplay display(placement, marquee, args.has("invert"));
    if (words.empty()) {
        follow_standard_input(display, renderer, transcript);
    } else {
        warn_if_dash_means_input(words);
        for (size_t i = 0; i < words.size(); ++i)
            transcript.feed((i ? " " : "") + words[i], i + 1 == words.size());
        display.show(renderer.render(transcript));
    }
    while (display.advance() && display.next_step() != steady_clock::time_point::max())
        std::this_thread::sleep_until(display.next_step());
    return Exit::Ok;
}

} // namespace

const Command text_command{
    .name = "text",
    .operands = "[WORD]...",
    .summary = "show text, or follow standard input",
    .description =
        "Show the words, wrapped to the panel. With none, follow standard input like a\n"
        "terminal: the newest lines show, progress meters rewrite their line, and a\n"
        "form feed clears the panel. Characters that the font lacks come from other\n"
        "installed fonts. The text stays until something else is drawn. With --marquee\n"
        "or --marquee-up the command runs for as long as the text moves, and with --for\n"
        "for as long as the text shows.\n",
    .examples = "oledctl text 'Hello, world'\n"
                "oledctl text --size fit --align center --valign middle \"$(date +%R)\"\n"
                "oledctl text --marquee 'Now playing: a title too long for the panel'\n"
                "oledctl text --for 5s --size fit Doorbell\n"
                "oledctl text --area 108x16+20+0 21.5°C\n"
                "journalctl -f -o cat | oledctl text --keep bottom --size 8\n",
    .options = with_placement_options({
        {"font", 0, "FILE", "font files or names: 9x15B, or 6x10,icons.ttf"},
        {"size", 0, "N", "line height, 6 to 160, or 'fit' for the largest"},
        {"align", 0, "left|center|right", "where lines go (where reading starts)"},
        {"valign", 0, "top|middle|bottom", "where the text goes (top)"},
        {"no-wrap", 0, nullptr, "cut long lines off"},
        {"marquee", 0, nullptr, "scroll long lines"},
        {"marquee-up", 0, nullptr, "scroll text that is too tall upwards"},
        {"speed", 0, "N", "of a marquee: pixels a second, 0.1 to 500 (25)"},
        {"loops", 0, "N", "end a marquee after N rounds; 0 is never (0)"},
        {"keep", 0, "top|bottom", "which end of too much text to show"},
        {"encoding", 0, "NAME", "of the text, as iconv names it (UTF-8)"},
        {"invert", 0, nullptr, "dark text on a lit panel"},
    }),
    .max_operands = any_number,
    .run = run_text,
};

} // namespace pmoled
