// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled/screen.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/image/input.hpp"
#include "oledctl/text/layout.hpp"
#include "oledctl/text/transcript.hpp"

#include <cstdio>
#include <set>
#include <utility>

namespace pmoled {
namespace {

using namespace std::chrono_literals;

struct TextOptions {
    TextStyle style;
    std::optional<std::string> font;
    std::optional<int> height;
    bool fit = false;
    bool invert = false;
};

TextOptions parse_options(const Args& args) {
    TextOptions options;
    options.font = args.value("font");
    options.invert = args.has("invert");
    options.style.wrap = !args.has("no-wrap");
    options.style.keep_end = args.operands().empty();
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

// Turns a transcript into a picture, and says once each what it could not show as given.
class TextRenderer {
public:
    TextRenderer(const TextOptions& options, Size size)
        : options_(options), size_(size), font_(options.font     ? Font::named(*options.font)
                                                : options.height ? Font::fixed(*options.height)
                                                                 : Font::fixed_for(size)) {
        if (options.font && options.height)
            font_.resize(*options.height);
    }

    Bitmap print(const Transcript& transcript) {
        const std::vector<std::u32string_view> lines = transcript.lines();
        TextPage page =
            options_.fit ? largest(lines) : render_text(lines, font_, size_, options_.style);
        if (transcript.saw_invalid())
            warn("invalid UTF-8 is shown as U+FFFD; convert other encodings with iconv");
        if (page.missing && !std::exchange(warned_of_missing_, true)) {
            char code[16];
            std::snprintf(code, sizeof(code), "U+%04X", static_cast<unsigned>(page.missing));
            warn(std::string("the font lacks ") + code + "; choose another with --font");
        }
        if (page.overflows && !options_.style.keep_end)
            warn(options_.fit ? "the text does not all fit"
                              : "the text does not all fit; try --size fit");
        if (options_.invert)
            page.bitmap.invert();
        return page.bitmap;
    }

private:
    // The fixed fonts differ in shape, so a size that fits says nothing of the smaller ones.
    TextPage largest(const std::vector<std::u32string_view>& lines) {
        const int rows = static_cast<int>(std::max<size_t>(1, lines.size()));
        for (int height = std::max(Font::min_height, size_.height / rows);;) {
            if (options_.font)
                font_.resize(height);
            else
                font_ = Font::fixed(height);
            TextPage page = render_text(lines, font_, size_, options_.style);
            height = std::min(height, font_.height()) - 1;
            if ((!page.overflows && !page.splits_word) || height < Font::min_height)
                return page;
        }
    }

    void warn(const std::string& message) {
        if (warned_.insert(message).second)
            std::fprintf(stderr, "oledctl: warning: %s\n", message.c_str());
    }

    TextOptions options_;
    Size size_;
    Font font_;
    bool warned_of_missing_ = false;
    std::set<std::string> warned_;
};

void follow(Screen& screen, TextRenderer& renderer) {
    Input input("-");
    Transcript transcript(screen.size().height);
    std::optional<Bitmap> shown;
    for (bool ended = false; !ended;) {
        input.peek();
        // Lines that come together are drawn together: a screen that a script clears and writes
        // again does not flicker, and a flood does not fall behind the bus.
        const auto limit = std::chrono::steady_clock::now() + 200ms;
        do {
            ended = input.at_end();
            const std::string_view bytes = ended ? "" : input.peek();
            transcript.feed(bytes, ended);
            input.consume(bytes.size());
        } while (!ended && std::chrono::steady_clock::now() < limit && input.ready(20ms));
        const Bitmap bitmap = renderer.print(transcript);
        if (bitmap != shown)
            screen.draw(bitmap);
        shown = bitmap;
    }
}

Exit run(const Args& args) {
    const TextOptions options = parse_options(args);
    Panel panel = args.panel();
    TextRenderer renderer(options, size_of(panel));
    Screen screen(std::move(panel));
    if (args.operands().empty()) {
        follow(screen, renderer);
        return Exit::Ok;
    }
    std::string words;
    for (const std::string& word : args.operands())
        words += word + ' ';
    words.pop_back();
    Transcript transcript(SIZE_MAX);
    transcript.feed(words, true);
    screen.draw(renderer.print(transcript));
    return Exit::Ok;
}

} // namespace

const Command text_command{
    .name = "text",
    .operands = "[WORD]...",
    .summary = "show text, or follow standard input",
    .description = "Show the words, wrapped to the panel. With none, follow standard input like a\n"
                   "log: the newest lines show, and a form feed clears the panel. Text is UTF-8,\n"
                   "or UTF-16 with a byte-order mark. It stays until something else is drawn.\n",
    .examples = "oledctl text 'Hello, world'\n"
                "oledctl text --size fit --align center --valign middle \"$(date +%R)\"\n"
                "journalctl -f -o cat | oledctl text --size 8\n",
    .options =
        {
            {"font", 0, "FILE", "a font file, or an installed one's name: 9x15B"},
            {"size", 0, "N", "line height, 6 to 160, or 'fit' for the largest"},
            {"align", 0, "left|center|right", "where lines go (left)"},
            {"valign", 0, "top|middle|bottom", "where the text goes (top)"},
            {"no-wrap", 0, nullptr, "cut long lines off"},
            {"invert", 0, nullptr, "dark text on a lit panel"},
        },
    .min_operands = 0,
    .max_operands = any_number,
    .run = run,
};

} // namespace pmoled
