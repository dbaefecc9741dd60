// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled-draw/image/decode.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/picture_input.hpp"
#include "oledctl/drawing/picture_options.hpp"

#include <thread>

namespace pmoled {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

struct PlayOptions {
    PictureOptions picture;
    std::optional<Clock::duration> period;
    std::optional<int> loops;
    std::optional<RawFormat> raw;
    std::optional<Size> size;
};

// Draws each frame at its time. Where the bus is too slow for that it leaves frames out, so that
// the animation takes no longer than it should.
class FramePacer {
public:
    explicit FramePacer(DriverPanel panel) : panel_(std::move(panel)) { panel_.claim(); }

    // A late frame is skipped only if the next one can be drawn in its place at once.
    void present(const Bitmap& frame, Clock::duration duration, bool next_is_ready) {
        const Clock::time_point now = Clock::now();
        // After a long stall, such as Ctrl-Z, carry on from here rather than race to catch up.
        if (!last_drawn_ || now - due_ > 1s)
            due_ = now;
        std::this_thread::sleep_until(due_);
        due_ += duration;
        const bool late = duration > 0s && due_ < now;
        if (late && next_is_ready && now - *last_drawn_ < 250ms) {
            skipped_ = frame;
            return;
        }
        panel_.draw(frame);
        skipped_.reset();
        // The first frame's time counts from here, as it may have had to wake the panel.
        if (!last_drawn_)
            due_ = Clock::now() + duration;
        last_drawn_ = Clock::now();
    }

    // The last frame stays on the panel, so it is never left out.
    void finish() {
        if (skipped_)
            panel_.draw(*skipped_);
        std::this_thread::sleep_until(due_);
    }

private:
    DriverPanel panel_;
    Clock::time_point due_;
    std::optional<Clock::time_point> last_drawn_;
    std::optional<Bitmap> skipped_;
};

Size parse_size(const std::string& text) {
    const size_t cross = text.find_first_of("xX");
    if (cross == std::string::npos)
        throw UsageError("--size must be WIDTHxHEIGHT, such as 128x64, not '" + text + "'");
    const auto side = [](const std::string& number, const char* what) {
        return static_cast<int>(parse_number(number, what, 1, max_image_side));
    };
    return {side(text.substr(0, cross), "the width"), side(text.substr(cross + 1), "the height")};
}

PlayOptions parse_play_options(const Args& args) {
    PlayOptions options;
    options.picture = parse_picture_options(args, Dither::Ordered);
    if (const auto word = args.value("fps"))
        options.period = Clock::duration(1000s) / parse_thousandths(*word, "--fps", 1, 1'000'000);
    if (const auto word = args.value("loops"))
        options.loops = static_cast<int>(parse_number(*word, "--loops", 0, 1'000'000));
    if (const auto word = args.value("raw"))
        options.raw = RawFormat(parse_choice(*word, "--raw", {"gray", "monob", "monow", "rgb24"}));
    if (const auto word = args.value("size"))
        options.size = parse_size(*word);
    if (options.size && !options.raw)
        throw UsageError("--size is the size of raw frames, and needs --raw");
    return options;
}

void play_animation(DriverPanel panel, Input& input, const PlayOptions& options) {
    const Animation animation =
        read_animation(input, panel.size(), options.picture.fit, options.picture.dithering);
    print_warnings(input);
    FramePacer pacer(std::move(panel));
    const int loops = animation.frames.size() == 1 ? 1 : options.loops.value_or(animation.loops);
    for (int64_t done = 0; loops == 0 || done < loops; ++done)
        for (const Animation::Frame& frame : animation.frames)
            pacer.present(frame.bitmap, options.period.value_or(frame.delay), true);
    pacer.finish();
}

void play_stream(DriverPanel panel, Input& input, const PlayOptions& options) {
    if (options.loops)
        throw UsageError("--loops is for an animated GIF, PNG or WebP; other input plays once");
    const Size size = panel.size();
    Fit fit = options.picture.fit;
    Ditherer ditherer(options.picture.dithering);
    FramePacer pacer(std::move(panel));
    do {
        const Fitted image = options.raw ? read_raw_frame(input, *options.raw,
                                                          options.size.value_or(size), size, fit)
                                         : read_image(input, size, fit);
        // A video must not change size when one of its frames happens to look like pixel art.
        if (fit == Fit::Contain && !image.whole_pixels)
            fit = Fit::Max;
        pacer.present(ditherer.convert(image), options.period.value_or(0s), input.ready());
        print_warnings(input);
    } while (options.raw ? !input.at_end() : next_image(input));
    if (ditherer.problem())
        input.note(*ditherer.problem());
    print_warnings(input);
    pacer.finish();
}

Exit run_play(const Args& args) {
    const PlayOptions options = parse_play_options(args);
    DriverPanel panel = args.panel();
    Input input = open_picture_input(args.operands().empty() ? "-" : args.operands()[0]);
    if (input.is_terminal())
        throw UsageError("play needs a FILE, or frames on standard input");
    if (input.at_end())
        input.fail("it is empty");
    read_with_advice(input, [&] {
        if (!options.raw && is_animation(input))
            play_animation(std::move(panel), input, options);
        else
            play_stream(std::move(panel), input, options);
    });
    return Exit::Ok;
}

} // namespace

const Command play_command{
    .name = "play",
    .operands = "[FILE]",
    .summary = "play an animation, or frames from a pipe",
    .description = "Play an animated GIF, PNG or WebP, images that follow one another (ffmpeg's\n"
                   "image2pipe), or with --raw bare frames (ffmpeg's rawvideo). Without FILE,\n"
                   "read standard input. An animation keeps its own time; other frames show as\n"
                   "they arrive, or at --fps. The default dither is ordered, which does not\n"
                   "flicker. The last frame stays, also after Ctrl-C.\n",
    .examples = "oledctl play --loops 3 cat.gif\n"
                "ffmpeg -re -i film.mp4 -vf scale=128:-1 -f image2pipe -c:v pgm - |\n"
                "    oledctl play\n"
                "oledctl play --raw gray --size 320x240 --fps 25 frames.raw\n",
    .options = with_picture_options({
        {"fps", 0, "N", "frames a second; late frames are left out"},
        {"loops", 0, "N", "play an animation N times; 0 is for ever"},
        {"raw", 0, "gray|monob|monow|rgb24", "frames have no header, and this pixel format"},
        {"size", 0, "WxH", "the size of raw frames (the panel's)"},
    }),
    .max_operands = 1,
    .run = run_play,
};

} // namespace pmoled
