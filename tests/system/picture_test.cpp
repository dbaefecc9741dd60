// SPDX-License-Identifier: GPL-2.0-only
// What a KMS program draws is what the glass shows.
#include "support/ioctl.hpp"
#include "support/reference.hpp"
#include "support/test.hpp"

#include <future>
#include <linux/udmabuf.h>
#include <pmoled_drm.h>
#include <random>
#include <sys/ioctl.h>
#include <sys/mman.h>

namespace pmoled::vm {
namespace {

using reference::Colour;
using reference::colour_of;
using Random = std::mt19937;
using Rule = std::function<bool(const Colour&, int x, int y)>;

bool brightest(const Colour& colour, int, int) {
    return colour.bright();
}

bool luma(const Colour& colour, int, int) {
    return colour.luma() >= 128;
}

// Small ones are as likely as large ones, as their edges are what goes wrong.
Rect random_rect(Random& random, int width, int height) {
    const auto side = [&](int whole) { return 1 + int(random() % (random() % 2 ? whole : 9)); };
    const int across = side(width), down = side(height);
    return {int(random() % (width - across + 1)), int(random() % (height - down + 1)), across,
            down};
}

// A buffer of random colours, and the picture that it should give.
struct Canvas {
    Buffer& buffer;
    Picture picture;
    int left = 0, top = 0; // the source offset
    Rule rule = brightest;

    // Takes the picture's coordinates, and returns the buffer's.
    Rect scribble(Random& random, const Rect& area) {
        for (int y = area.y; y < area.y + area.height; y++) {
            for (int x = area.x; x < area.x + area.width; x++) {
                // Any one of three channels lights a pixel, so most would be lit otherwise.
                const uint32_t pixel = random() & (random() % 2 ? ~0U : 0xff7f7fffU);
                buffer.set(left + x, top + y, pixel);
                picture.set(x, y,
                            rule(colour_of(bits_per_pixel(buffer.layout().format), pixel), x, y));
            }
        }
        return {left + area.x, top + area.y, area.width, area.height};
    }

    void fill(Random& random) { scribble(random, {0, 0, picture.width(), picture.height()}); }
};

struct Turn {
    int rotation = 0;
    bool mirror_x = false, mirror_y = false;
};

// A whole picture and then damage, by DIRTYFB and by atomic commits in turn.
void draw_and_judge(Board& board, Kms& kms, Canvas canvas, Random& random, const Turn& turn = {}) {
    const auto expected = [&] {
        return canvas.picture.mirrored(turn.mirror_x, turn.mirror_y).rotated(turn.rotation);
    };
    canvas.fill(random);
    kms.set_crtc(canvas.buffer, canvas.left, canvas.top);
    ASSERT_TRUE(shows_now(board, expected()));

    for (int round = 0; round < 10; round++) {
        std::vector<Rect> damage;
        for (int count = 1 + round % 3; count > 0; count--)
            damage.push_back(
                canvas.scribble(random, random_rect(random, kms.width(), kms.height())));
        if (round % 2 == 0)
            kms.dirty(canvas.buffer, damage);
        else
            kms.commit(canvas.buffer, damage, canvas.left, canvas.top);
        ASSERT_TRUE(shows_now(board, expected())) << "round " << round;
    }
}

// A board for each rotation, all at once, as most of a board's life is spent waiting for power.
void in_every_rotation(const BoardOptions& options, Turn turn = {}) {
    const sim::Module& module = sim::find_module(options.panel);
    const auto one = [&](Turn turn, Rails rails) {
        SCOPED_TRACE("rotation " + std::to_string(turn.rotation));
        BoardOptions own = options;
        own.rails = rails;
        own.reset_line = turn.rotation != 0;
        own.properties.emplace_back("rotation", turn.rotation);
        Board board(own);
        Kms kms(board.card());
        const bool sideways = turn.rotation % 180 != 0;
        ASSERT_EQ(kms.width(), sideways ? module.height : module.width);
        ASSERT_EQ(kms.height(), sideways ? module.width : module.height);

        const std::string name = module.name + std::to_string(turn.rotation + int(options.bus));
        std::seed_seq seed(name.begin(), name.end());
        Random random(seed);
        Buffer buffer(kms);
        draw_and_judge(board, kms, {buffer, Picture(kms.width(), kms.height())}, random, turn);
    };

    const Rails usual = sim::has_pump(module.controller) ? Rails::Pump : Rails::External;
    std::vector<std::future<void>> runs;
    for (const Rails rails : {Rails::None, usual, Rails::External, Rails::None}) {
        runs.push_back(std::async(std::launch::async, one, turn, rails));
        turn.rotation += 90;
    }
    for (auto& run : runs)
        run.get();
}

struct Wiring {
    std::string name;
    BoardOptions options;

    friend std::ostream& operator<<(std::ostream& out, const Wiring& it) { return out << it.name; }
};

std::vector<Wiring> every_panel_on_every_bus() {
    std::vector<Wiring> all;
    for (const sim::Module& module : sim::modules()) {
        for (Wiring wiring : {Wiring{"i2c", {.bus = Bus::I2c}}, Wiring{"spi4", {.bus = Bus::Spi4}},
                              Wiring{"spi3-8bit", {.bus = Bus::Spi3}},
                              Wiring{"spi3-9bit", {.bus = Bus::Spi3, .nine_bit_host = true}}}) {
            wiring.name = test_name(module.name + "-" + wiring.name);
            wiring.options.panel = module.name;
            if (sim::has_bus(module.controller, wiring.options.bus))
                all.push_back(wiring);
        }
    }
    return all;
}

class Damage : public testing::TestWithParam<Wiring> {};

TEST_P(Damage, GivesTheReferenceInEveryRotation) {
    in_every_rotation(GetParam().options);
}

INSTANTIATE_TEST_SUITE_P(Panels, Damage, testing::ValuesIn(every_panel_on_every_bus()),
                         testing::PrintToStringParamName());

// One panel lies off the centre of its RAM, and the other has its axes exchanged.
TEST(Mirroring, ComesBeforeRotation) {
    in_every_rotation({.panel = "ssd1306-96x16", .properties = {{"pmoled,mirror-x"}}},
                      {.mirror_x = true});
    in_every_rotation({.panel = "sh1107-64x128", .properties = {{"pmoled,mirror-y"}}},
                      {.mirror_y = true});
    in_every_rotation(
        {.panel = "ssd1305-128x32", .properties = {{"pmoled,mirror-x"}, {"pmoled,mirror-y"}}},
        {.mirror_x = true, .mirror_y = true});
}

TEST(SpiHost, WithShortTransfersGetsWholeWords) {
    in_every_rotation({.bus = Bus::Spi4, .declared_limit = 32});
    in_every_rotation({.bus = Bus::Spi3, .declared_limit = 32});
    in_every_rotation({.bus = Bus::Spi3, .nine_bit_host = true, .declared_limit = 32});
}

class Format : public testing::TestWithParam<uint32_t> {};

TEST_P(Format, HonoursPitchAndOffsets) {
    for (const int rotation : {0, 90}) {
        Board board({.panel = "ssd1306-72x40", .properties = {{"rotation", rotation}}});
        Kms kms(board.card());
        const Picture blank(kms.width(), kms.height());
        Random random(GetParam());

        Buffer plain(kms, {.format = GetParam()});
        draw_and_judge(board, kms, {plain, blank}, random, {rotation});

        // The source starts in the middle of an R1 byte, and all around it is lit.
        Buffer large(kms, {GetParam(), kms.width() + 21, kms.height() + 9, 412, 1236});
        std::fill(large.bytes().begin(), large.bytes().end(), 0xff);
        draw_and_judge(board, kms, {large, blank, 13, 5}, random, {rotation});
    }
}

TEST_P(Format, TakesTheLumaThreshold) {
    Board board({.properties = {{"pmoled,conversion", "luma"}}});
    Kms kms(board.card());
    Buffer buffer(kms, {.format = GetParam()});
    Random random(GetParam());
    draw_and_judge(board, kms, {buffer, Picture(128, 64), 0, 0, luma}, random);
}

INSTANTIATE_TEST_SUITE_P(Formats, Format,
                         testing::Values(DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8,
                                         DRM_FORMAT_R1),
                         [](const auto& info) {
                             return test_name({reinterpret_cast<const char*>(&info.param), 4});
                         });

TEST(Source, PansOverABufferWithNoDamage) {
    Board board;
    Kms kms(board.card());
    Buffer buffer(kms, {.width = 160, .height = 100});
    const Picture whole = Picture::random(160, 100, 1);
    buffer.draw(whole);
    kms.commit(buffer);
    for (const auto& [left, top] : {std::pair{1, 0}, {1, 3}, {32, 36}, {0, 0}}) {
        kms.commit(buffer, {{0, 0, 1, 1}}, left, top);
        Picture expected(128, 64);
        for (int y = 0; y < 64; y++)
            for (int x = 0; x < 128; x++)
                expected.set(x, y, whole.get(left + x, top + y));
        EXPECT_TRUE(shows_now(board, expected)) << left << ", " << top;
    }
}

TEST(Source, IsReadOnlyWhereItIsDamaged) {
    Board board;
    Kms kms(board.card());
    Buffer buffer(kms);
    kms.set_crtc(buffer);
    buffer.set(3, 3, 0xffffff);
    buffer.set(120, 60, 0xffffff);
    kms.dirty(buffer, {{3, 3, 1, 1}});
    Picture expected(128, 64);
    expected.set(3, 3);
    EXPECT_TRUE(shows_now(board, expected));
}

void draw_through(const File& dma_buf) {
    for (const Bus bus : {Bus::I2c, Bus::Spi4}) {
        Board board({.bus = bus});
        Kms kms(board.card());
        Buffer imported(kms, dma_buf);
        Random random(int{bus == Bus::I2c});
        draw_and_judge(board, kms, {imported, Picture(128, 64)}, random);
    }
}

TEST(Source, MayBeAUdmabuf) {
    if (!exists("/dev/udmabuf"))
        GTEST_SKIP() << "this kernel has no udmabuf";
    constexpr int size = 128 * 64 * 4;
    const File memory(check(memfd_create("picture", MFD_ALLOW_SEALING), "memfd_create"));
    check(ftruncate(memory.fd(), size), "ftruncate");
    check(fcntl(memory.fd(), F_ADD_SEALS, F_SEAL_SHRINK), "seal");
    udmabuf_create create{uint32_t(memory.fd()), UDMABUF_FLAGS_CLOEXEC, 0, size};
    draw_through(File(check(ioctl(File("/dev/udmabuf").fd(), UDMABUF_CREATE, &create), "udmabuf")));
}

TEST(Source, MayBeAnotherCardsBuffer) {
    Board board;
    Kms kms(board.card());
    draw_through(Buffer(kms).export_dma_buf());
}

void convert(const Kms& kms, uint32_t conversion) {
    set(kms.fd(), DRM_PMOLED_SET_CONVERSION, &drm_pmoled_settings::conversion, conversion);
}

TEST(Conversion, ChangesAtRunTime) {
    Board board;
    Kms kms(board.card());
    Buffer buffer(kms);
    // Ramps of red, green, blue and grey, which cross both thresholds.
    constexpr uint32_t tints[] = {0x010000, 0x000100, 0x000001, 0x010101};
    Picture by_channel(128, 64), by_luma(128, 64);
    for (int y = 0; y < 64; y++) {
        for (int x = 0; x < 128; x++) {
            const uint32_t pixel = tints[y / 16] * (2 * x + y % 2);
            buffer.set(x, y, pixel);
            by_channel.set(x, y, brightest(colour_of(32, pixel), x, y));
            by_luma.set(x, y, luma(colour_of(32, pixel), x, y));
        }
    }
    kms.set_crtc(buffer);
    EXPECT_TRUE(shows_now(board, by_channel));
    convert(kms, DRM_PMOLED_CONVERT_LUMA);
    EXPECT_TRUE(shows_now(board, by_luma));
    convert(kms, DRM_PMOLED_CONVERT_BRIGHTEST);
    EXPECT_TRUE(shows_now(board, by_channel));
}

// The matrix is not promised, so it is measured first, and then everything must follow from it.
TEST(Conversion, DitherIsOrderedAndDependsOnPositionOnly) {
    Board board({.panel = "sh1107-128x128", .properties = {{"pmoled,conversion", "dither"}}});
    Kms kms(board.card());
    const auto level_at = [](int x, int y) { return unsigned(y / 8 * 16 + x / 8); };
    Buffer greys(kms, {.format = DRM_FORMAT_R8});
    for (int y = 0; y < 128; y++)
        for (int x = 0; x < 128; x++)
            greys.set(x, y, level_at(x, y));
    kms.set_crtc(greys);

    const Picture tiles = board.glass();
    const auto lit = [&](unsigned level, int x, int y) {
        return tiles.get(int(level % 16 * 8) + x % 8, int(level / 16 * 8) + y % 8);
    };
    for (unsigned level = 0; level < 256; level++) {
        int count = 0;
        for (int i = 0; i < 64; i++) {
            count += lit(level, i % 8, i / 8);
            ASSERT_TRUE(level == 0 || lit(level, i % 8, i / 8) >= lit(level - 1, i % 8, i / 8));
        }
        ASSERT_NEAR(count, level * 64 / 255.0, level % 255 == 0 ? 0 : 1) << "level " << level;
    }
    EXPECT_NE(lit(128, 0, 0), lit(128, 1, 0)) << "mid grey is a chequerboard";
    EXPECT_NE(lit(128, 0, 0), lit(128, 0, 1));

    const Rule dither = [&](const Colour& colour, int x, int y) {
        return lit(colour.luma(), x, y);
    };
    Random random(1);
    Buffer colours(kms, {.width = 140, .height = 140});
    draw_and_judge(board, kms, {colours, Picture(128, 128), 3, 5, dither}, random);
}

} // namespace
} // namespace pmoled::vm
