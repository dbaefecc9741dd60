// SPDX-License-Identifier: GPL-2.0-only
// oledctl's drawing commands, and the examples, judged on the glass.
#include "support/image_files.hpp"
#include "support/reference.hpp"
#include "support/test.hpp"

#include <csignal>
#include <map>
#include <unistd.h>

namespace pmoled::vm {
namespace {

using reference::painted;
using testing::HasSubstr;
using Words = std::vector<std::string>;

const Picture dark(128, 64);
const Picture first = Picture::random(128, 64, 1);
const Picture second = Picture::random(128, 64, 2);
const Picture third = Picture::random(128, 64, 3);

// Drawing needs no root, so all of it is done as a member of the video group.
Result oledctl(Words words, const std::string& input = "") {
    words.insert(words.begin(), "oledctl");
    return run(words, {.input = input, .user = video_user});
}

testing::AssertionResult succeeds(const Words& words, const std::string& input = "") {
    const Result result = oledctl(words, input);
    return testing::AssertionResult(result.status == 0 && result.err.empty()) << result;
}

files::Drawing drawing(const Picture& picture, int scale = 1) {
    return {picture.width() * scale, picture.height() * scale,
            [=](int x, int y) { return picture.get(x / scale, y / scale) ? 255 : 0; }};
}

Picture part(const Picture& picture, const Rect& area) {
    return painted(area.width, area.height,
                   [&](int x, int y) { return picture.get(area.x + x, area.y + y); });
}

// Lines of T, L and é as the 6x10 font has them, with `scale` pixels for each of the font's.
Picture lettered(const std::vector<std::u32string>& lines, int scale = 1) {
    const std::map<char32_t, std::string> glyphs = {
        {U'T', "......#####...#.....#.....#.....#.....#.....#..............."},
        {U'L', "......#.....#.....#.....#.....#.....#.....#####............."},
        {U'é', "...#....#..........###..#...#.#####.#......###.............."}};
    return painted(128, 64, [&](int x, int y) {
        const size_t row = y / scale / 10;
        const size_t column = x / scale / 6;
        return row < lines.size() && column < lines[row].size() && lines[row][column] != ' ' &&
               glyphs.at(lines[row][column])[y / scale % 10 * 6 + x / scale % 6] == '#';
    });
}

// When each of these pictures came to be whole on the glass.
class Arrivals {
public:
    Arrivals(Board& board, const std::vector<Picture>& pictures) : board_(board) {
        board.observe([this, pictures](const BusEvent& event, const sim::Simulator& simulator) {
            const auto found = std::find(pictures.begin(), pictures.end(), simulator.glass());
            const char name = static_cast<char>('0' + (found - pictures.begin()));
            if (found != pictures.end() && !order_.ends_with(name)) {
                order_ += name;
                times_.push_back(std::chrono::nanoseconds(event.ns));
            }
        });
    }
    ~Arrivals() { board_.observe({}); }

    // Such as "0101", by their places in the list.
    std::string order() {
        const auto locked = board_.sim();
        return order_;
    }
    Duration span() {
        const auto locked = board_.sim();
        return std::chrono::duration_cast<Duration>(times_.back() - times_.front());
    }

private:
    Board& board_;
    std::string order_;
    std::vector<std::chrono::nanoseconds> times_;
};

TEST(Show, EachFormatStaysWithTheConsoleElsewhere) {
    Board board;
    write_file("/tmp/picture.png", files::png(drawing(first, 2)));
    ASSERT_TRUE(succeeds({"show", "/tmp/picture.png"}));
    EXPECT_TRUE(shows_now(board, first));

    const files::JpegOptions sideways{.app1 = {std::string("Exif\0\0", 6) + files::exif(6)}};
    ASSERT_TRUE(succeeds({"show", "--dither=none", "-"},
                         files::jpeg(drawing(second.rotated(90)), sideways)));
    EXPECT_TRUE(shows_now(board, second));

    ASSERT_TRUE(succeeds({"show", "--invert", "-"}, files::gif(128, 64, {{drawing(third)}})));
    EXPECT_TRUE(shows_now(board, third.inverted()));

    // Whoever closes the card last makes the kernel put back its own picture, unless one is held.
    close(check(open(board.card().c_str(), O_RDWR), "open the card"));
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, third.inverted()));
    write_file(board.fb(), fbdev_bytes(board.fb(), first));
    EXPECT_TRUE(shows(board, first)) << "drawing takes over from a held picture";
}

TEST(Show, WebpAndWhatComesOutBlank) {
    Board board;
    ASSERT_TRUE(succeeds({"show", "-"}, files::webp(drawing(first, 3))));
    EXPECT_TRUE(shows_now(board, first));

    const Result result = oledctl({"show", "--dither=none", "-"}, "P2 1 1 255 76");
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("warning: standard input: it comes out blank"));
    EXPECT_TRUE(shows_now(board, dark));
}

TEST(Show, FitsAndDithersOnATurnedPanel) {
    Board board({.panel = "sh1106-128x64", .bus = Bus::Spi4, .properties = {{"rotation", 90}}});
    const Picture tall = Picture::random(64, 128, 4);
    ASSERT_TRUE(succeeds({"show", "-"}, to_pbm(tall)));
    EXPECT_TRUE(shows_now(board, tall.rotated(90)));

    ASSERT_TRUE(succeeds({"show", "--dither", "ordered", "-"}, "P2 1 1 255 128"));
    const auto square = [](int x, int y) { return y >= 32 && y < 96 && (x + y) % 2 == 0; };
    EXPECT_TRUE(shows_now(board, painted(64, 128, square).rotated(90)));

    ASSERT_TRUE(succeeds({"show", "--fit", "cover", "-"}, "P2 1 1 255 64"));
    EXPECT_NEAR(board.glass().lit_count(), 128 * 64 * 0.25, 100);
}

TEST(Show, StaysOverABlinkingCursorUntilTheConsolePrints) {
    Board board;
    Console console(board);
    console.print("console");
    console.show_cursor(true);
    const auto blinks = [&] {
        const Picture before = board.glass();
        return eventually([&] { return board.glass() != before; }) && board.wait_for_glass(before);
    };
    board.wait_until_quiet(50ms);
    ASSERT_TRUE(blinks());

    ASSERT_TRUE(succeeds({"show", "-"}, to_pbm(first)));
    // The cursor blinks every 200 ms.
    EXPECT_FALSE(eventually([&] { return board.glass() != first; }, 1s));

    console.show_cursor(false);
    console.print(" again");
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));

    ASSERT_TRUE(succeeds({"clear"}));
    EXPECT_TRUE(shows_now(board, dark));
    ASSERT_TRUE(succeeds({"clear", "--release"}));
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

TEST(Show, ARefusalNamesItsCauseAndChangesNothing) {
    Board board;
    ASSERT_TRUE(succeeds({"show", "-"}, to_pbm(first)));
    const std::string gif = files::gif(128, 64, {{drawing(second)}, {drawing(third)}});
    const struct {
        Words words;
        std::string input;
        int status;
        const char* cause;
    } cases[] = {
        {{"show", "-"}, files::png(drawing(second)).substr(0, 300), 1, "truncated"},
        {{"show", "-"}, "P5 20000 20000 255\n", 1, "the limit is 250 megapixels"},
        {{"show", "/no/such.png"}, "", 1, "/no/such.png: No such file"},
        {{"show", "--fit", "tight", "-"}, "", 2, "contain"},
        {{"play"}, gif.substr(0, 1000), 1, "truncated"},
        {{"show", "-"}, "<svg/>", 1, "rsvg-convert"},
        {{"text", "--encoding", "klingon"}, "T", 2, "unknown encoding"},
        {{"text", "--speed", "9", "T"}, "", 2, "needs --marquee"},
        {{"text", "-- Menu --"}, "", 2, "put -- before"},
        {{"play", "--raw", "gray"}, "short", 1, "truncated"},
        {{"text", "--font", "/no/such.ttf", "T"}, "", 1, "No such file"},
    };
    for (const auto& refused : cases) {
        const Result result = oledctl(refused.words, refused.input);
        EXPECT_EQ(result.status, refused.status) << result;
        EXPECT_THAT(result.err, HasSubstr(refused.cause));
        EXPECT_TRUE(shows_now(board, first)) << result;
    }
    EXPECT_EQ(run({"oledctl", "clear"}, {.user = plain_user}).status, 5);
    EXPECT_TRUE(shows_now(board, first));
}

TEST(Snapshot, WorksWhileAnotherProgramIsMasterButDrawingDoesNot) {
    Board board({.panel = "ssd1306-72x40", .properties = {{"rotation", 270}}});
    const Picture picture = Picture::random(40, 72, 5);
    Kms kms(board.card());
    // A picture is for the user who drew it.
    check(seteuid(video_user.uid), "seteuid");
    kms.show(picture);
    check(seteuid(0), "seteuid");

    const Result refused = oledctl({"text", "T"});
    EXPECT_EQ(refused.status, 6);
    EXPECT_THAT(refused.err, HasSubstr("another program is DRM master"));
    ASSERT_TRUE(shows_now(board, picture.rotated(270)));

    EXPECT_EQ(oledctl({"snapshot"}).out, to_half_blocks(picture));
    ASSERT_TRUE(succeeds({"snapshot", "--scale", "3", "/tmp/snapshot.png"}));
    const std::string file = read_file("/tmp/snapshot.png");
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    ASSERT_TRUE(png_image_begin_read_from_memory(&image, file.data(), file.size()));
    image.format = PNG_FORMAT_GRAY;
    std::vector<uint8_t> greys(PNG_IMAGE_SIZE(image));
    ASSERT_TRUE(png_image_finish_read(&image, nullptr, greys.data(), 0, nullptr));
    EXPECT_TRUE(
        same_picture(painted(image.width, image.height,
                             [&](int x, int y) { return greys[y * image.width + x]; }),
                     painted(120, 216, [&](int x, int y) { return picture.get(x / 3, y / 3); })));
}

TEST(Play, AGifKeepsItsDelaysAndLoops) {
    Board board;
    // Frames this long are never left out, however busy the machine is.
    const Picture corner(16, 8, true);
    const Picture both =
        painted(128, 64, [](int x, int y) { return (x < 16 && y < 8) || first.get(x, y); });
    const std::string gif =
        files::gif(128, 64, {{drawing(first), 0, 0, 100}, {drawing(corner), 0, 0, 100}}, 1);
    Arrivals arrivals(board, {first, both});
    ASSERT_TRUE(succeeds({"play"}, gif));
    EXPECT_EQ(arrivals.order(), "0101");
    EXPECT_GE(arrivals.span(), 3s);
    EXPECT_TRUE(shows_now(board, both));
}

TEST(Play, AnimatedPngAndWebpAndAGifThatIsCutShort) {
    Board board;
    const std::vector<files::Frame> frames{{drawing(first)}, {drawing(second)}};
    ASSERT_TRUE(succeeds({"play"}, files::apng(128, 64, frames)));
    EXPECT_TRUE(shows_now(board, second));

    const std::string gif = files::gif(128, 64, frames);
    const Result result = oledctl({"play"}, gif.substr(0, gif.size() - 100));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("truncated"));
    EXPECT_TRUE(shows_now(board, first));

    ASSERT_TRUE(succeeds({"play"}, files::animated_webp(128, 64, frames)));
    EXPECT_TRUE(shows_now(board, second));
}

TEST(Play, AnEndlessGifLeavesAFrameAfterCtrlC) {
    Board board;
    Arrivals arrivals(board, {first, second});
    Process player({"oledctl", "play", "--fps", "1000"}, video_user);
    player.send(files::gif(128, 64, {{drawing(first)}, {drawing(second)}}, 0));
    ASSERT_TRUE(eventually([&] { return arrivals.order().size() > 4; }));
    player.signal(SIGINT);
    EXPECT_EQ(player.wait().status, 128 + SIGINT);
    board.wait_until_quiet();
    EXPECT_TRUE(board.glass() == first || board.glass() == second) << board.glass();
}

TEST(Play, FramesShowAsTheyArriveAndTheLastSurvivesAKill) {
    Board board;
    Process player({"oledctl", "play"}, video_user);
    for (const Picture& frame : {first, second, third}) {
        player.send(to_pbm(frame));
        ASSERT_TRUE(shows(board, frame));
    }
    player.signal(SIGKILL);
    player.wait();
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, third));
}

TEST(Play, RawFrames) {
    Board board;
    // A PBM's pixels are ffmpeg's monow.
    const auto monob = [](const Picture& picture) {
        const std::string pbm = to_pbm(picture.inverted());
        return pbm.substr(pbm.size() - 1024);
    };
    Arrivals arrivals(board, {first, second, third});
    ASSERT_TRUE(succeeds({"play", "--raw", "monob"}, monob(first) + monob(second) + monob(third)));
    EXPECT_EQ(arrivals.order(), "012");

    // The bus takes 23 ms for one of these, so most are left out; but never the last.
    board.set_real_time(true);
    std::string film;
    for (int i = 0; i < 20; ++i)
        film += monob(first) + monob(second);
    ASSERT_TRUE(succeeds({"play", "--raw", "monob", "--fps", "1000"}, film + monob(third)));
    EXPECT_LT(arrivals.order().size(), 40U);
    EXPECT_TRUE(shows_now(board, third));

    ASSERT_TRUE(succeeds({"play", "--raw", "gray", "--size", "2x1"}, std::string("\xff\0", 2)));
    EXPECT_TRUE(shows_now(board, painted(128, 64, [](int x, int) { return x < 64; })));
}

TEST(Text, FromArguments) {
    Board board;
    ASSERT_TRUE(succeeds({"text", "TLé\tT", "LLLLLLLLLLLLe\u0301\r\n\033[1mT"}));
    EXPECT_TRUE(shows_now(board, lettered({U"TLé     T", U"LLLLLLLLLLLLé", U"T"})));

    ASSERT_TRUE(succeeds({"text", "--font", "6x10", "--size", "fit", "--invert", "TL TL TL"}));
    EXPECT_TRUE(shows_now(board, lettered({U"TL TL", U"TL"}, 3).inverted()));

    ASSERT_TRUE(succeeds({"text", "--align", "right", "--valign", "middle", "T"}));
    EXPECT_TRUE(shows_now(board, lettered({U"T"}).rolled(122, 27)));

    const Result result = oledctl({"text", "T\nL\nT\nL\nT\nL\n\xff"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, testing::AllOf(HasSubstr("invalid UTF-8"), HasSubstr("not all fit")));
    EXPECT_TRUE(shows_now(board, lettered({U"T", U"L", U"T", U"L", U"T", U"L"})));
}

TEST(Text, FollowsStandardInput) {
    Board board;
    Process log({"oledctl", "text"}, video_user);
    log.send("\xef\xbb\xbfT\r\nL\xc3");
    ASSERT_TRUE(shows(board, lettered({U"T", U"L"})));
    log.send("\xa9\nT\nTT\nTTT\nTTTT\nTTTTT\n");
    ASSERT_TRUE(shows(board, lettered({U"Lé", U"T", U"TT", U"TTT", U"TTTT", U"TTTTT"})));
    log.send("\fL");
    ASSERT_TRUE(shows(board, lettered({U"L"})));
    log.signal(SIGTERM);
    log.wait();
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, lettered({U"L"})));
}

TEST(Text, MetersEncodingsAndTooManyLines) {
    Board board;
    Process meter({"oledctl", "text", "--encoding", "CP850"}, video_user);
    meter.send("T\nLLL\r");
    ASSERT_TRUE(shows(board, lettered({U"T", U"LLL"})));
    meter.send("\x82");
    ASSERT_TRUE(shows(board, lettered({U"T", U"é"})));
    EXPECT_EQ(meter.wait().err, "");

    const std::string seven = "L\nT\nT\nT\nT\nT\né\n";
    EXPECT_THAT(oledctl({"text"}, seven).err, HasSubstr("--keep top"));
    EXPECT_TRUE(shows_now(board, lettered({U"T", U"T", U"T", U"T", U"T", U"é"})));
    ASSERT_TRUE(succeeds({"text", "--keep", "top"}, seven));
    EXPECT_TRUE(shows_now(board, lettered({U"L", U"T", U"T", U"T", U"T", U"T"})));

    EXPECT_THAT(oledctl({"text", "-"}, "T\n").err, HasSubstr("only when there are no arguments"));
    EXPECT_EQ(board.glass().lit_count(), 5) << "a dash";
}

TEST(Text, GuessesNoEncoding) {
    Board board;
    const auto picture_of = [&](const std::string& utf8) {
        EXPECT_TRUE(succeeds({"text", utf8}));
        return board.glass();
    };
    const Picture replaced = picture_of("\ufffd\ufffd\ufffd\ufffd\ufffd\ufffd");
    const Picture right = picture_of("Привет");
    const std::string cp1251 = "\xcf\xf0\xe8\xe2\xe5\xf2";

    const Result result = oledctl({"text"}, cp1251);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("--encoding"));
    EXPECT_TRUE(shows_now(board, replaced));
    ASSERT_TRUE(succeeds({"text", "--encoding", "CP1251"}, cp1251));
    EXPECT_TRUE(shows_now(board, right));
}

TEST(Text, AMarqueeGoesRoundAtItsSpeed) {
    Board board({.bus = Bus::Spi4});
    // The long line is 132 pixels, and the gap after it 32.
    constexpr int round = 164;
    const std::string text = "T\nL" + std::string(20, ' ') + "T";
    const Picture t = lettered({U"T"}), l = lettered({U"L"});
    const auto moved_by = [&](int moved) {
        return painted(128, 64, [&](int x, int y) {
            const int along = (x + moved) % round;
            return y < 10 ? t.get(x, y)
                          : (along < 6 && l.get(along, y - 10)) ||
                                (along >= 126 && along < 132 && t.get(along - 126, y - 10));
        });
    };
    // However slow the guest, a picture comes no sooner than its time, and 3 s is time for some.
    std::vector<Picture> steps;
    for (int moved = 0; moved < 64; ++moved)
        steps.push_back(moved_by(moved));
    {
        Arrivals arrivals(board, steps);
        Process ticker({"oledctl", "text", "--marquee", "--speed", "20"}, video_user);
        ticker.send(text);
        ticker.close_input();
        ASSERT_TRUE(eventually([&] { return arrivals.order().size() >= 8; })) << ticker.err();
        EXPECT_TRUE(ticker.running()) << "it goes on after its input has ended";
        ticker.signal(SIGINT);
        ticker.wait();
        board.wait_until_quiet();
        const std::string order = arrivals.order();
        EXPECT_EQ(order.front(), '0');
        EXPECT_GE(arrivals.span(), (order.back() - '0') * 50ms);
    }
    ASSERT_TRUE(succeeds({"clear"}));
    ASSERT_TRUE(succeeds({"text", "--marquee", "--speed", "500", "--loops", "1", text}));
    EXPECT_TRUE(shows_now(board, steps[0]));
    ASSERT_TRUE(succeeds({"text", "--marquee", "T"})) << "with nothing to scroll, it ends";
    EXPECT_TRUE(shows_now(board, t));
}

TEST(Text, TooTallGoesRoundUpwards) {
    Board board({.bus = Bus::Spi4});
    // Seven lines are 70 pixels, and the gap after them 16.
    const Picture l = lettered({U"L"});
    std::vector<Picture> steps(70);
    for (int moved = 0; moved < 70; ++moved)
        steps[moved] = painted(128, 64, [&](int x, int y) {
            const int along = (y + moved) % 86;
            return along < 70 && l.get(x, along % 10);
        });
    Arrivals arrivals(board, steps);
    ASSERT_TRUE(succeeds({"text", "--marquee-up", "--loops", "1"}, "L\nL\nL\nL\nL\nL\nL\n"));
    EXPECT_GT(arrivals.order().size(), 4U);
    EXPECT_TRUE(shows_now(board, steps[0]));
}

TEST(Text, AnInstalledFontStandsInForThoseOfX11) {
    Board board;
    for (const char* command : {"text Hello", "testcard", "status --items host"}) {
        ASSERT_TRUE(succeeds({"clear"}));
        Process process(
            {"unshare", "-m", "sh", "-c",
             std::string("mount -t tmpfs none /usr/share/fonts/X11 && exec oledctl ") + command});
        EXPECT_TRUE(eventually([&] { return board.glass().lit_count() > 20; })) << process.err();
        save_picture(board.glass(), "outlines");
    }
}

// The picture without the dark rows and columns round it.
Picture trimmed(const Picture& picture) {
    int left = picture.width(), top = picture.height(), right = 0, bottom = 0;
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            if (picture.get(x, y))
                std::tie(left, top, right, bottom) = std::tuple(
                    std::min(left, x), std::min(top, y), std::max(right, x), std::max(bottom, y));
    return part(picture, {left, top, right - left + 1, bottom - top + 1});
}

TEST(Testcard, HasABorderThePanelsNameAndARamp) {
    const struct {
        const char* panel;
        const char* font;
        Rect name;
        Rect ramp;
    } cards[] = {{"tw-ol069s1", "5x7", {1, 1, 94, 8}, {2, 10, 92, 4}},
                 {"ssd1306-128x64", "6x13", {34, 15, 93, 30}, {3, 53, 122, 8}},
                 {"sh1108-160x160", "9x15", {1, 86, 158, 34}, {4, 136, 152, 20}}};
    for (const auto& want : cards) {
        Board board({.panel = want.panel});
        ASSERT_TRUE(succeeds({"text", "--font", want.font, want.panel}));
        const Picture name = trimmed(board.glass());
        ASSERT_TRUE(succeeds({"testcard"}));
        const Picture card = board.glass();
        save_picture(card, want.panel);

        const int width = card.width(), height = card.height();
        EXPECT_EQ(card.lit_count() - part(card, {1, 1, width - 2, height - 2}).lit_count(),
                  2 * (width + height) - 4);
        EXPECT_TRUE(same_picture(trimmed(part(card, want.name)), name));
        const int quarter = want.ramp.width / 4;
        for (int i = 0; i < 4; ++i) {
            const Rect step{want.ramp.x + i * quarter, want.ramp.y, quarter, want.ramp.height};
            EXPECT_NEAR(1.0 * part(card, step).lit_count() / quarter / step.height, (i + 0.5) / 4,
                        0.06);
        }
    }
}

const std::string examples = "/usr/share/doc/pmoled/examples/";

TEST(Examples, Kms) {
    Board board({.panel = "ssd1306-64x32"});
    Process example({examples + "kms", board.card()}, video_user);
    ASSERT_TRUE(example.wait_for_output("Press Enter")) << example.err();
    EXPECT_TRUE(shows_now(
        board, painted(64, 32, [](int x, int y) { return x >= 4 && x < 60 && y >= 8 && y < 24; })));
    EXPECT_EQ(example.wait().status, 0);
    EXPECT_TRUE(shows(board, Picture(64, 32)));
}

TEST(Examples, NowPlaying) {
    Board board({.bus = Bus::Spi4});
    // The title is 132 pixels, and has 110.
    const std::string title = "L" + std::string(20, ' ') + "T";
    write_file("/tmp/cover.pbm", to_pbm(part(first, {0, 0, 16, 16})));
    const Result result =
        run({examples + "now_playing", title, "2", "/tmp/cover.pbm"}, {.user = video_user});
    ASSERT_EQ(result.status, 0) << result;
    const Picture end = board.glass();
    EXPECT_TRUE(same_picture(part(end, {0, 0, 16, 16}), part(first, {0, 0, 16, 16})));
    // After two seconds the title has moved 50 pixels, and its start comes round at 159.
    const Picture t = lettered({U"T"}).rolled(126 - 50, 3), l = lettered({U"L"}).rolled(109, 3);
    EXPECT_TRUE(same_picture(part(end, {18, 0, 110, 16}), painted(110, 16, [&](int x, int y) {
                                 return t.get(x, y) || l.get(x, y);
                             })));
    EXPECT_EQ(part(end, {0, 56, 128, 8}).lit_count(), 128 * 8) << "the progress bar is full";
    EXPECT_EQ(part(end, {0, 53, 128, 1}).lit_count(), 16 * 6) << "the foot of the meter";

    ASSERT_EQ(run({examples + "now_playing", "Jóga 東京", "0.1"}).status, 0);
    const Picture page = board.glass();
    save_picture(page, "page");
    ASSERT_TRUE(succeeds({"text", "Jóga 東京"}));
    EXPECT_TRUE(same_picture(trimmed(part(page, {18, 0, 110, 16})), trimmed(board.glass())));
}

TEST(Examples, Fbdev) {
    Board board;
    const Result result = run({examples + "fbdev.py", board.fb()}, {.user = video_user});
    ASSERT_EQ(result.status, 0) << result;
    EXPECT_TRUE(shows(board, painted(128, 64, [](int x, int y) {
                          return x % 127 == 0 || y % 63 == 0 || y == x / 2 || y == 63 - x / 2;
                      })));
}

} // namespace
} // namespace pmoled::vm
