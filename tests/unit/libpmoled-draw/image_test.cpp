// SPDX-License-Identifier: GPL-2.0-only
// Image files as people save them, and as they get damaged.
#include "image_helpers.hpp"
#include "libpmoled-draw/image/lzw.hpp"

#include <bit>
#include <cmath>
#include <numeric>
#include <random>

namespace pmoled {
namespace {

using files::little_endian;

// Odd in size, with a black, a white and two greys that every depth above one bit has.
const Drawing four_greys{19, 13, [](int x, int y) { return (x * x + 3 * y + x * y) % 4 * 85; }};

int worst_error(const Fitted& image, const Drawing& drawing) {
    int worst = 0;
    for (int y = 0; y < drawing.height; ++y)
        for (int x = 0; x < drawing.width; ++x)
            worst = std::max(worst, std::abs(image.at(x, y).grey - drawing.grey(x, y)));
    return worst;
}

struct BmpOptions {
    int bits = 1;
    int compression = 0;
    int header = 40;
    std::string tables = "\0\0\0\0\xff\xff\xff\0"s; // the palette or masks
    std::string header_tail = {};
};

std::string bmp(int width, int height, const std::string& pixels, const BmpOptions& options = {}) {
    const int field = options.header == 12 ? 2 : 4;
    std::string header = little_endian(options.header, 4) + little_endian(width, field) +
                         little_endian(height, field) + little_endian(1, 2) +
                         little_endian(options.bits, 2) + little_endian(options.compression, 4);
    header.resize(40);
    header += options.header_tail;
    header.resize(options.header);
    header += options.tables;
    return "BM" + std::string(8, '\0') + little_endian(14 + header.size(), 4) + header + pixels;
}

TEST(Png, EveryTypeAndDepthGivesTheSameGreys) {
    const std::pair<int, std::vector<int>> kinds[] = {{PNG_COLOR_TYPE_GRAY, {2, 4, 8, 16}},
                                                      {PNG_COLOR_TYPE_PALETTE, {2, 4, 8}},
                                                      {PNG_COLOR_TYPE_RGB, {8, 16}},
                                                      {PNG_COLOR_TYPE_GA, {8, 16}},
                                                      {PNG_COLOR_TYPE_RGBA, {8, 16}}};
    const Drawing no_white{19, 13, [](int x, int y) { return four_greys.grey(x, y) % 255; }};
    for (const auto& [type, depths] : kinds)
        for (const int depth : depths)
            for (const bool interlaced : {false, true})
                for (const bool clear : {false, true}) {
                    const std::string file =
                        files::png(four_greys, {type, depth, interlaced, clear});
                    EXPECT_EQ(worst_error(fitted(file, {19, 13}), clear ? no_white : four_greys), 0)
                        << type << ' ' << depth << ' ' << interlaced << ' ' << clear;
                }
}

TEST(Png, GammaIsHonoured) {
    const auto with_chunk = [](std::string file, const std::string& chunk) {
        constexpr size_t end_of_header = 33;
        return file.insert(end_of_header, chunk);
    };
    const std::string linear = "\0\0\0\4gAMA\0\1\x86\xa0\x31\xe8\x96\x5f"s;
    const std::string usual = "\0\0\0\4gAMA\0\0\xb1\x8f\x0b\xfc\x61\x05"s;
    // A third of white's light looks brighter than the middle grey: 255 * (1/3)^(1/2.2) is 155.
    const Drawing third{1, 1, [](int, int) { return 85; }};
    for (const files::PngOptions& options :
         {files::PngOptions{}, {PNG_COLOR_TYPE_PALETTE}, {PNG_COLOR_TYPE_RGBA, 16}}) {
        const std::string file = files::png(third, options);
        EXPECT_NEAR(fitted(with_chunk(file, linear), {1, 1}).greys[0], 155, 1);
        EXPECT_EQ(fitted(with_chunk(file, usual), {1, 1}).greys[0], 85);
    }
    Input animated("file", with_chunk(files::apng(1, 1, {{third}, {third}}), linear));
    const Animation animation = read_animation(animated, {1, 1}, Fit::Max, {Dither::None, 128});
    EXPECT_EQ(art(animation.frames.at(1).bitmap), "#");
}

TEST(Png, InterlacedWithEmptyPasses) {
    EXPECT_EQ(shown(files::png(drawn("# . #"), {.depth = 1, .interlaced = true}), {1, 3}), "# . #");
    EXPECT_EQ(shown(files::png(drawn("#.#"), {.depth = 1, .interlaced = true}), {3, 1}), "#.#");
}

TEST(Orientation, AllEightComeOutUpright) {
    const char* stored[] = {"##. #..",  ".## ..#",  "..# .##",  "#.. ##.",
                            "## #. ..", ".. #. ##", ".. .# ##", "## .# .."};
    for (int orientation = 1; orientation <= 8; ++orientation) {
        SCOPED_TRACE(orientation);
        const Drawing drawing = drawn(stored[orientation - 1], 16);
        const std::string exif = files::exif(orientation, orientation % 2);
        const files::JpegOptions after_xmp{.app1 = {"XMP, say", "Exif\0\0"s + exif}};
        EXPECT_EQ(shown(files::jpeg(drawing, after_xmp), {6, 2}), ".##... .#....");
        EXPECT_EQ(shown(files::png(drawing, {.exif = exif}), {6, 2}), ".##... .#....");
        EXPECT_EQ(shown(files::webp(drawing, exif), {6, 2}), ".##... .#....");
    }
}

TEST(Orientation, NonsenseIsUpright) {
    for (const std::string& exif : {files::exif(0), files::exif(9), files::exif(6).substr(0, 14)})
        EXPECT_EQ(shown(files::jpeg(drawn("#. ..", 8), {.app1 = {"Exif\0\0"s + exif}}), {2, 2}),
                  "#. ..");
}

TEST(Jpeg, EveryColourSpaceAtEveryScale) {
    const Drawing want{4, 2, [](int x, int y) { return (x + y) % 4 * 85; }};
    const Drawing large{64, 32, [&](int x, int y) { return want.grey(x / 16, y / 16); }};
    for (files::JpegOptions options : std::vector<files::JpegOptions>{
             {JCS_GRAYSCALE}, {JCS_YCbCr}, {JCS_RGB}, {JCS_CMYK}, {JCS_YCCK}, {JCS_CMYK, 0, false}})
        for (const bool progressive : {false, true})
            for (const int factor : {1, 2, 4, 16}) {
                options.progressive = progressive;
                const Drawing scaled{4 * factor, 2 * factor, [&](int x, int y) {
                                         return want.grey(x / factor, y / factor);
                                     }};
                const std::string file = files::jpeg(large, options);
                EXPECT_LE(worst_error(fitted(file, {scaled.width, scaled.height}), scaled), 3)
                    << options.space << ' ' << progressive << ' ' << factor;
            }
}

// Noise gives every scan work, and puts the bytes of markers among the codes that are skipped.
TEST(Jpeg, ProgressiveFromBlockMeansEqualsBaseline) {
    std::minstd_rand random;
    const Drawing noise{403, 301, [&](int x, int y) { return (x + y) / 6 + random() % 128; }};
    const Fitted baseline = fitted(files::jpeg(noise), {24, 18});
    random.seed();
    EXPECT_TRUE(fitted(files::jpeg(noise, {.progressive = true}), {24, 18}).greys ==
                baseline.greys);
}

// Cameras put restart markers within scans. They do not end a scan that is skipped.
TEST(Jpeg, ProgressiveWithRestartMarkers) {
    const auto small = [](bool progressive) {
        const Drawing stripes{403, 301, [](int x, int y) { return (x * x + 3 * y) % 256; }};
        return fitted(files::jpeg(stripes, {.progressive = progressive, .restart_interval = 3}),
                      {24, 18});
    };
    EXPECT_TRUE(small(true).greys == small(false).greys);
}

TEST(Gif, InterlacedWithItsOwnPalette) {
    const std::string file = files::gif(
        19, 13, {{.drawing = four_greys, .interlaced = true, .own_palette = true}, {drawn("#")}});
    EXPECT_EQ(worst_error(fitted(file, {19, 13}), four_greys), 0);
}

// Noise fills the table of codes many times, and a plain area gives strings longer than a row.
TEST(Gif, LongAndShortStringsOfPixels) {
    const Drawing drawing{61, 700, [](int x, int y) {
                              return y < 200 ? 85 : (x * x * 7 + y * y * 13 + x * y) % 251 % 4 * 85;
                          }};
    EXPECT_EQ(worst_error(fitted(files::gif(61, 700, {{drawing}}), {61, 700}), drawing), 0);
}

// Codes for pixels of two bits, of which 4 clears the table and 5 ends the frame.
std::string unpacked(const std::vector<unsigned>& codes, size_t width) {
    std::vector<uint8_t> bytes;
    size_t position = 0;
    unsigned since_clear = 0;
    for (const unsigned code : codes) {
        const int length = std::min(12, static_cast<int>(std::bit_width(since_clear + 5)));
        for (int bit = 0; bit < length; ++bit, ++position) {
            bytes.resize(position / 8 + 1);
            bytes.back() |= (code >> bit & 1) << position % 8;
        }
        since_clear = code == 4 ? 0 : since_clear + 1;
    }
    std::span<const uint8_t> left = bytes;
    LzwDecoder decoder(2, width, [&] { return std::exchange(left, {}); });
    std::string row;
    for (const uint8_t pixel : decoder.next_row())
        row += static_cast<char>('0' + pixel);
    return row;
}

TEST(Gif, CodesThatAreOddOrWrong) {
    EXPECT_EQ(unpacked({1, 2, 6, 8}, 7), "1212121") << "no clear code at the start";
    EXPECT_EQ(unpacked({4, 4, 1, 6, 4, 3, 6}, 6), "111333");
    EXPECT_EQ(unpacked({4, 1, 7, 2}, 4), "1112") << "a code that the table does not have yet";
    EXPECT_EQ(unpacked({4, 1, 1, 4, 6}, 3), "") << "or has no longer, with no string before it";
    EXPECT_EQ(unpacked({4, 1, 5, 1, 1}, 3), "") << "the end comes too soon";
    EXPECT_EQ(unpacked({4, 1}, 3), "");

    // An encoder may go on with a full table, whose last string is here the longest that can be.
    std::vector<unsigned> growing(4091);
    std::iota(growing.begin(), growing.end(), 5);
    growing[0] = 1;
    growing.insert(growing.end(), {2, 4095, 3});
    const std::string row = unpacked(growing, 4091 * 4092 / 2 + 4093);
    EXPECT_TRUE(row.ends_with("12" + std::string(4091, '1') + "3"));
}

TEST(Gif, AWrongCodeIsNotedAndTheRestShows) {
    // Two rows of three pixels, in black and white, from codes that start with 3 bits.
    const auto gif = [](const std::string& codes) {
        return "GIF89a\3\0\2\0\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0\3\0\2\0\0\2"s +
               static_cast<char>(codes.size()) + codes + "\0;"s;
    };
    const std::pair<std::string, const char*> cases[] = {
        {gif("\xcc\x11\x00"s), "### .#."}, // 4 1 7 0 1 0, where 7 is not in the table yet
        {gif("\xcc\x0b"), "### ..."},      // 4 1 7 5, which also ends too soon
    };
    for (const auto& [file, picture] : cases) {
        PictureReader reader = PictureReader::from_memory(file, "file", {3, 2});
        EXPECT_EQ(art(reader.read()), picture);
        EXPECT_THAT(reader.take_notes(), testing::Contains(testing::Field(
                                             &PictureNote::text, HasSubstr("pixels are damaged"))));
    }
    EXPECT_THAT(refusal(gif("\x8c\x0b")), HasSubstr("defective")) << "4 1 6 5 only ends too soon";
}

TEST(Gif, ACanvasOfNoSizeTakesTheFirstFrames) {
    EXPECT_EQ(shown(files::gif(0, 0, {{drawn("#.#")}}), {3, 1}), "#.#");
}

TEST(Webp, LosslessLossyAndLarge) {
    EXPECT_EQ(worst_error(fitted(files::webp(four_greys), {19, 13}), four_greys), 0);
    EXPECT_EQ(shown(files::webp(drawn("#?.")), {3, 1}, Background::Lit), "##.");
    EXPECT_EQ(shown(files::webp(drawn("#.# .#.", 840)), {3, 2}), "#.# .#.");
    // The same logo, in two files that Pillow wrote.
    const std::string lossy = shown(input_file("logo.webp"), {128, 64});
    const std::string exact = shown(input_file("logo.xbm"), {128, 64});
    EXPECT_GT(std::count(exact.begin(), exact.end(), '#'), 1000);
    EXPECT_LT(std::inner_product(lossy.begin(), lossy.end(), exact.begin(), 0, std::plus(),
                                 std::not_equal_to()),
              100);
}

TEST(Xbm, AsProgramsAndArduinoSketchesHaveIt) {
    for (
        const std::string& file : {
            "#define a_width 9\n#define a_height 2\nstatic char a_bits[] = {\n0x03,0x01,0x04,0x00};\n"s,
            "\xef\xbb\xbf/* {by} **/\r\n#define width 9\r\n#define height 2 // two\r\n"
            "#define a_x_hot 1\r\nconst uint8_t a[4] PROGMEM = { 3, 0XFF, /**/ 0b100, 0, };"s,
            "#define a_width 9\n#define a_height 2\nstatic short a_bits[] = {0x0103, 0x0004};"s,
        })
        EXPECT_EQ(shown(file, {9, 2}), "##......# ..#......") << file;
}

TEST(CArray, IsReadInTheLayoutThatGivesAPicture) {
    const std::string f = shown(input_file("f.pbm"), {16, 8});
    const std::string pages = "{0xff, 0xff, 9, 9, 9, 9, 9, 9, 1, 1, 1, 1, 0, 0, 0x80, B10000000};";
    for (const std::string& file :
         {input_file("f-rows.h"), input_file("f-image2cpp.h"),
          "// 'f', 16x8px\nchar f[] = " + pages, "const uint8_t f[] PROGMEM = " + pages,
          "#define SCREEN_WIDTH 128\n#define SCREEN_HEIGHT 64\nvoid loop() { wait(1); }\n" +
              input_file("f-rows.h")}) {
        PictureReader reader = PictureReader::from_memory(file, "file", {16, 8});
        EXPECT_EQ(art(reader.read()), f) << file;
        EXPECT_TRUE(reader.take_notes().empty()) << file;
    }
}

TEST(CArray, TellsTheLayoutOfADitheredPhoto) {
    const Size size{128, 64};
    const Drawing hills{size.width, size.height, [](int x, int y) {
                            return static_cast<int>(128 +
                                                    90 * std::sin(x / 9.0) * std::cos(y / 7.0));
                        }};
    const Bitmap photo = PictureReader::from_memory(files::png(hills), "photo", size).read();
    for (const ArrayLayout layout : {ArrayLayout::Rows, ArrayLayout::Xbm, ArrayLayout::Pages}) {
        std::string file = "// 'photo', 128x64px\nconst unsigned char photo[] PROGMEM = {";
        for (int i = 0; i < 1024; ++i) {
            int byte = 0;
            for (int bit = 0; bit < 8; ++bit) {
                const int x = i % 16 * 8 + (layout == ArrayLayout::Xbm ? bit : 7 - bit);
                const bool lit = layout == ArrayLayout::Pages
                                     ? photo.get(i % 128, i / 128 * 8 + bit)
                                     : photo.get(x, i / 16);
                byte |= lit ? 1 << bit : 0;
            }
            file += std::to_string(byte) + ',';
        }
        PictureReader reader = PictureReader::from_memory(file + "};", "file", size);
        EXPECT_TRUE(reader.read() == photo) << static_cast<int>(layout);
        EXPECT_TRUE(reader.take_notes().empty()) << static_cast<int>(layout);
    }
}

TEST(CArray, IsXbmIfOnlyItsNameTells) {
    EXPECT_EQ(shown("#define A_WIDTH 8\n#define A_HEIGHT 1\nchar a_bits[] = {0x03};", {8, 1}),
              "##......");
}

TEST(CArray, SaysWhatItCannotTellAndTakesItAsAnOption) {
    const std::string file = "char a[] = {0xc0};";
    EXPECT_THROW(PictureReader::from_memory(file, "", {9, 9}).read(), UnknownPictureSize);
    PictureReader reader = PictureReader::from_memory(file, "", {8, 1});
    EXPECT_EQ(art(reader.read()), "##......");
    EXPECT_EQ(reader.take_notes().at(0).kind, PictureNote::Kind::LayoutGuessed);
    reader = PictureReader::from_memory(file, "", {10, 1},
                                        {.layout = ArrayLayout::Xbm, .stored_size = Size{8, 1}});
    EXPECT_EQ(art(reader.read()), ".......##.");
    EXPECT_TRUE(reader.take_notes().empty());
}

TEST(Bmp, Depths) {
    const std::string rgb565 = "\0\xf8\0\0\xe0\x07\0\0\x1f\0\0\0"s;
    const std::string files[] = {
        bmp(3, 2, "\x20\0\0\0\xc0\0\0\0"s),
        bmp(3, -2, "\xc0\0\0\0\x20\0\0\0"s),
        bmp(3, 2, "\xc0\0\0\0\x20\0\0\0"s, {.header = 12, .tables = "\xff\xff\xff\0\0\0"s}),
        bmp(3, 2, "\0\x10\0\0\x11\0\0\0"s, {.bits = 4}),
        bmp(3, 2, "\0\0\1\0\1\1\0\0"s, {.bits = 8, .header = 124}),
        bmp(3, 2, "\0\0\0\x7c\xe0\x03\0\0\xff\x7f\xff\x7f\x1f\0\0\0"s, {.bits = 16}),
        bmp(3, 2, "\0\0\0\xf8\xe0\x07\0\0\xff\xff\xff\xff\x1f\0\0\0"s, {16, 3, 40, rgb565}),
        // Green and blue is lit, and green with a little blue is not: the order is BGR.
        bmp(3, 2, "\0\0\0\xff\x90\0\0\x90\xff\0\0\0\xff\xff\xff\xff\xff\0\0\0\0\0\0\0"s, {24}),
        bmp(3, 2, std::string(8, '\0') + "\xff\xff\xff\0\xff\xff\xff\0\xff\xff\xff\0\0\0\0\0"s,
            {32}),
    };
    for (const std::string& file : files)
        EXPECT_EQ(shown(file, {3, 2}), "##. ..#") << &file - files;
}

TEST(Bmp, Alpha) {
    const BmpOptions rgba{32, 3, 124, "", "\xff\0\0\0\0\xff\0\0\0\0\xff\0\0\0\0\xff"s};
    const std::string file = bmp(1, 3, "\xff\xff\xff\0\xff\xff\xff\xff\0\0\0\xff"s, rgba);
    EXPECT_EQ(shown(file, {1, 3}), ". # .");
    EXPECT_EQ(shown(file, {1, 3}, Background::Lit), ". # #");
}

TEST(Bmp, RunLengths) {
    // A run and literals; a jump right and up; a run past the edge; the end, a row early.
    EXPECT_EQ(shown(bmp(5, 4, "\2\1\0\3\0\1\0\0\0\0\0\2\3\1\x09\1\0\1"s, {8, 1}), {5, 4}),
              "..... ...## ..... ##.#.");
    EXPECT_EQ(shown(bmp(5, 2, "\5\x10\0\0\0\5\x01\x10\x10\0\0\0\0\1"s, {4, 2}), {5, 2}),
              ".##.# #.#.#");
}

TEST(Pnm, PlainAndRaw) {
    for (const std::string& file : {
             "P1\n# a comment\n3 2\n0 0 1\n1 1 0\n"s,
             "P1 3 2 001110"s,
             "P2\r\n3 2\r\n9\r\n9 5 4\r\n0 0 9"s,
             "P3 3 2 1  1 1 1 0 1 0 1 0 0  0 0 1 0 0 0 1 1 0\n"s,
             "P4\n3 2\n\x3f\xc0"s,
             "P4\r\n3 2\r\n\x3f\xc0"s,
             "P5 3#width\n2 255\n\xff\x80\n \x7f\xff"s,
             "P5 3 2 65535\n\xff\0\x90\0\0\xff\x70\xff\0\0\xff\xff"s,
             "P6 3 2 255\n\xff\xff\xff\0\xff\0\xff\0\0\0\0\xff\0\0\0\xff\xff\0"s,
         })
        EXPECT_EQ(shown(file, {3, 2}), "##. ..#") << file;
    EXPECT_EQ(shown("P4 3 2\r\n\xc0", {3, 2}), "### ..#") << "a first pixel that looks like LF";
}

TEST(Stream, ImagesBackToBack) {
    Input input("pipe", "P1 2 1 01\n" + files::png(drawn(".#")) + files::jpeg(drawn("#.", 8)) +
                            "P5 2 1 255\n\xff\xff" + bmp(2, 1, "\2\0\0\0\0\1"s, {8, 1}) + "\n");
    std::string frames;
    while (next_image(input))
        frames += art(to_bitmap(read_image(input, {2, 1}, Fit::Contain), {})) + " ";
    EXPECT_EQ(frames, "#. .# #. ## .. ");
}

TEST(Stream, RawFrames) {
    Input input("pipe", "\xff\0\x80\x80\0\0\xff\0\xff\0\xff"s);
    const auto next = [&](RawFormat format) {
        return art(to_bitmap(read_raw_frame(input, format, {2, 1}, {2, 1}, Fit::Contain),
                             {.dither = Dither::None}));
    };
    EXPECT_EQ(next(RawFormat::Gray), "#.");
    EXPECT_EQ(next(RawFormat::MonoB), "#.");
    EXPECT_EQ(next(RawFormat::MonoW), ".#");
    EXPECT_EQ(next(RawFormat::Rgb24), ".#");
    EXPECT_THROW(next(RawFormat::Gray), std::runtime_error);
}

TEST(Refusal, TruncatedAtAnyByte) {
    const std::string gif = files::gif(19, 13, {{four_greys}});
    for (const std::string& file :
         {files::png(four_greys, {.interlaced = true}), files::jpeg(four_greys),
          files::jpeg(drawn("#.", 128), {.progressive = true}), gif.substr(0, gif.size() - 1),
          bmp(3, 2, "\x20\0\0\0\xc0\0\0\0"s), bmp(3, 2, "\3\1\0\0\3\0\0\1"s, {8, 1}),
          "P5 2 2 255\nabcd"s, "P1 2 2 0110"s, files::webp(four_greys),
          "#define a_width 1\n#define a_height 1\n{1}"s}) {
        ASSERT_EQ(refusal(file), "accepted");
        for (size_t size = file.starts_with("RIFF") ? 12 : 4; size < file.size(); ++size)
            ASSERT_THAT(refusal(file.substr(0, size)), HasSubstr("file: truncated"))
                << file.substr(0, 4) << " at " << size;
    }
}

TEST(Refusal, NamesTheCause) {
    std::string png = files::png(four_greys);
    png[png.size() - 14] ^= 1;
    const std::string jpeg = files::jpeg(four_greys);
    const std::pair<std::string, const char*> cases[] = {
        {"", "it is empty"},
        {"hello", "not a PNG, JPEG, GIF, WebP, BMP, XBM or PNM image"},
        {"RIFF\x10\0\0\0WEBPVP8 \4\0\0\0junk"s, "this WebP: it is damaged"},
        {"\0\0\0\x18"s + "ftypheic", "HEIC image, which must be converted"},
        {"\xef\xbb\xbf\n<?xml?><!-- a licence --><svg/>", "an SVG drawing"},
        {"\0\0\1\0\1\0"s, "an ICO icon"},
        {"II*\0\x08"s, "a TIFF image"},
        {"<!DOCTYPE html><html><svg/>", "a web page"},
        {"#define a_width 8\n#define a_height 2\n{1}", "too few pixels"},
        {"#define a_width 8\n#define a_height 1\n{1, 2}", "too many pixels"},
        {"#define a_width 8\n#define a_height 1\n{256}", "'256' is not a number from 0 to 255"},
        {png, "CRC error"},
        {jpeg.substr(0, jpeg.size() - 60) + "\xff\xd9", "premature end"},
        {files::gif(1, 1, {}), "no picture"},
        {bmp(1, 1, "", {24, 4}), "compression 4"},
        {bmp(-1, 1, ""), "impossible size -1x1"},
        {"P5 0 1 255\n", "impossible size 0x1"},
        {"P5 x", "the width is not a number"},
        {"P5 99999999999 1", "the width is too large"},
        {"P5 1 1 0\n", "maximum value"},
        {"P2 1 1 9 10\n", "above the maximum"},
        {"P1 1 1 2", "neither 0 nor 1"},
    };
    for (const auto& [file, cause] : cases)
        EXPECT_THAT(refusal(file), HasSubstr(cause));
    EXPECT_THAT([] { Input("/").at_end(); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr("/: Is a directory")));
}

std::string jpeg_claiming(int width, int height, bool progressive) {
    std::string file = files::jpeg(four_greys, {.progressive = progressive});
    const std::string size = little_endian(height << 16 | width, 4);
    return file.replace(file.find(progressive ? "\xff\xc2" : "\xff\xc0") + 5, 4,
                        std::string(size.rbegin(), size.rend()));
}

// None of these has the pixels that it claims, so the refusal comes from the header.
TEST(Refusal, PastTheSizeLimit) {
    for (const std::string& file :
         {"P5 16000 15626 255\n"s, "P4 65536 1\n"s, bmp(20000, -20000, ""), bmp(1, INT32_MIN, ""),
          jpeg_claiming(20000, 20000, true), files::gif(20000, 20000, {{drawn("#")}}),
          "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0N \0\0N \x08\0\0\0\0\xc6\x1b\x19\xe5\0\0\0\1IDAT"s})
        EXPECT_THAT(refusal(file), HasSubstr("the limit is 250 megapixels"));
    EXPECT_THAT(refusal("P5 16320 12240 255\n"), HasSubstr("truncated"));
    EXPECT_THROW(fitted(jpeg_claiming(16320, 12240, true), {8, 8}, Fit::None), TooLargeAtThisScale);
}

} // namespace
} // namespace pmoled
