// SPDX-License-Identifier: GPL-2.0-only
// Pictures, file formats and the oledsim command.
#include "bench.hpp"
#include "vm/process.hpp"

#include <filesystem>
#include <fstream>
#include <png.h>
#include <unistd.h>

namespace pmoled::sim {
namespace {

const char* const corner = "P1 # a comment\n3 2\n001\n1 1 1\n";

TEST(SimPicture, TurnsAndPrints) {
    const Picture picture = parse_pbm(corner).front();
    EXPECT_EQ(to_text(picture), "##.\n...\n");
    EXPECT_EQ(to_text(picture.rotated(90)), "..\n#.\n#.\n");
    EXPECT_EQ(picture.rotated(90).rotated(270), picture);
    EXPECT_EQ(to_text(picture.rolled(-1, 1)), "...\n#.#\n");
    EXPECT_EQ(to_half_blocks(picture.rotated(90)), "\u2584 \n\u2580 \n");
    EXPECT_TRUE(describe_difference(picture, picture.rolled(1, 0)).ends_with("+#-\n...\n"));
    EXPECT_EQ(describe_difference(picture, Picture(2, 3)), "the picture is 3x2, not 2x3");
}

TEST(SimFiles, PbmImagesFollowEachOther) {
    const std::vector pictures{Picture::random(13, 5, 1), Picture::random(8, 9, 2)};
    EXPECT_EQ(parse_pbm(to_pbm(pictures[0]) + to_pbm(pictures[1])), pictures);
    for (const char* bad :
         {"", "P5 1 1 x", "P4 0 1 x", "P4 99999999999 1 ", "P4 9 1 x", "P1 1 1 2"})
        EXPECT_THROW(parse_pbm(bad), std::runtime_error) << bad;
}

TEST(SimFiles, Traces) {
    const auto trace = parse_trace("# start\r\n3c 00aF\r\n\n3d 40 01 # one byte");
    ASSERT_EQ(trace.size(), 2U);
    EXPECT_EQ(trace[0].bytes, (std::vector<uint8_t>{0x00, 0xaf}));
    EXPECT_EQ(trace[1].address, 0x3d);
    for (const char* bad : {"3c 0", "3c 0g", "3c -1", "80 00"})
        EXPECT_THROW(parse_trace(bad), std::runtime_error) << bad;
}

class SimCommand : public testing::Test {
protected:
    void SetUp() override { std::filesystem::create_directory(folder); }
    void TearDown() override { std::filesystem::remove_all(folder); }

    int run(const std::string& trace, const std::string& arguments) {
        std::ofstream(folder + "in.i2c") << trace;
        const auto result = vm::shell("cd '" + folder + "' && '" OLEDSIM "' " + arguments);
        output = result.out + result.err;
        return result.status;
    }

    const std::string folder = testing::TempDir() + "oledsim-" + std::to_string(getpid()) + "/";
    std::string output;
};

TEST_F(SimCommand, APictureThatFindsNoRoomLeavesTheOldFile) {
    std::ofstream(folder + "in.i2c") << "3c 00af";
    for (const std::string option : {"--png", "--pbm"}) {
        // A limit on the size of files stands in for a full disk.
        const auto result = vm::shell("cd '" + folder +
                                      "' && printf old >a && (trap '' XFSZ; "
                                      "ulimit -f 0; '" OLEDSIM "' ssd1306-128x64 in.i2c " +
                                      option + " a 2>&1; echo status $?) | cat - a");
        EXPECT_TRUE(result.out.ends_with("status 2\nold")) << result.out;
    }
}

TEST_F(SimCommand, WritesTheGlass) {
    const std::string trace = "3d 00a1c82000\n3d 4001" + std::string(2 * 1023, '0') + "\n3d 00af";
    ASSERT_EQ(run(trace, "ssd1309-128x64 in.i2c --pbm a.pbm --png a.png --scale 3"), 0) << output;
    Picture dot(128, 64);
    dot.set(0, 0);
    EXPECT_EQ(read_pbm(folder + "a.pbm"), dot);

    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    ASSERT_NE(png_image_begin_read_from_file(&image, (folder + "a.png").c_str()), 0);
    std::vector<uint8_t> grey(PNG_IMAGE_SIZE(image)), expected(size_t{384} * 192);
    ASSERT_NE(png_image_finish_read(&image, nullptr, grey.data(), 0, nullptr), 0);
    for (int i = 0; i < 9; ++i)
        expected[i / 3 * 384 + i % 3] = 255;
    EXPECT_EQ(grey, expected);
}

TEST_F(SimCommand, TellsViolationsFromMistakes) {
    const struct {
        const char* trace;
        const char* arguments;
        int status;
        const char* says;
    } cases[] = {{"3c 008d", "sh1106-128x64 in.i2c", 1, "foreign-opcode"},
                 {"3c 00\n3c zz", "sh1106-128x64 in.i2c", 2, "in.i2c: line 2"},
                 {"pmoled-i2c 1-003c: [drm] command: ae 8d", "--kernel-log sh1106-128x64 <in.i2c",
                  1, "foreign-opcode"},
                 {"50 00", "sh1106-128x64 in.i2c", 2, "no message to"},
                 {"", "sh1106 in.i2c", 2, "sh1107-64x128"},
                 {"", "sh1106-128x64 missing", 2, "missing: No such file"},
                 {"", "sh1106-128x64 .", 2, "Is a directory"},
                 {"3c 00", "sh1106-128x64 in.i2c --pbm no/a.pbm", 2, "no/a.pbm: No such file"},
                 {"3c 00", "sh1106-128x64 in.i2c --scale 0", 2, "--scale"}};
    for (const auto& row : cases) {
        EXPECT_EQ(run(row.trace, row.arguments), row.status) << row.arguments;
        EXPECT_NE(output.find(row.says), std::string::npos) << output;
    }
}

} // namespace
} // namespace pmoled::sim
