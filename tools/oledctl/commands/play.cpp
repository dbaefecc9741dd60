// SPDX-License-Identifier: GPL-2.0-only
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
    std::string file;
    PictureOptions picture;
    std::optional<Clock::duration> period;
    std::optional<int> loops;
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

PlayOptions parse_play_options(const Args& args) {
    PlayOptions options;
    options.file = args.operands().empty() ? "-" : args.operands()[0];
    options.picture = parse_picture_options(args, Dither::Ordered);
    if (const auto word = args.value("fps"))
        options.period = Clock::duration(1000s) / parse_thousandths(*word, "--fps", 1, 1'000'000);
    if (const auto word = args.value("loops"))
        options.loops = static_cast<int>(parse_number(*word, "--loops", 0, 1'000'000));
    if (const auto word = args.value("raw"))
        options.picture.raw =
            RawFormat(parse_choice(*word, "--raw", {"gray", "monob", "monow", "rgb24"}));
    if (args.has("size") && !args.has("raw") && !args.has("layout"))
        throw UsageError("--size is the size of raw frames, and needs --raw, or else --layout");
    return options;
}

void play_animation(DriverPanel panel, PictureReader& reader, const PlayOptions& options) {
    const Animation animation = reader.read_animation();
    print_warnings(options.file, reader.take_notes());
    FramePacer pacer(std::move(panel));
    const int loops = animation.frames.size() == 1 ? 1 : options.loops.value_or(animation.loops);
    for (int64_t done = 0; loops == 0 || done < loops; ++done)
        for (const Animation::Frame& frame : animation.frames)
            pacer.present(frame.bitmap, options.period.value_or(frame.delay), true);
    pacer.finish();
}

void play_stream(DriverPanel panel, PictureReader& reader, const PlayOptions& options) {
    if (options.loops)
        throw UsageError("--loops is for an animated GIF, PNG or WebP; other input plays once");
    FramePacer pacer(std::move(panel));
    do {
        const Bitmap frame = reader.read();
        pacer.present(frame, options.period.value_or(0s), reader.ready());
        print_warnings(options.file, reader.take_notes(false));
    } while (reader.more());
    print_warnings(options.file, reader.take_notes());
    pacer.finish();
}

Exit run_play(const Args& args) {
    const PlayOptions options = parse_play_options(args);
    DriverPanel panel = args.panel();
    if (options.file == "-" && isatty(STDIN_FILENO))
        throw UsageError("play needs a FILE, or frames on standard input");
    PictureReader reader = open_picture_input(options.file, panel.size(), options.picture);
    read_with_advice(options.file, [&] {
        if (reader.is_animation())
            play_animation(std::move(panel), reader, options);
        else
            play_stream(std::move(panel), reader, options);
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
    }),
    .max_operands = 1,
    .run = run_play,
};

} // namespace pmoled
