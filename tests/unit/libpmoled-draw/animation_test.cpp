// SPDX-License-Identifier: GPL-2.0-only
// Animated GIF, PNG and WebP files, whole and damaged.
#include "image_helpers.hpp"
#include "vm/os.hpp"

#include <sys/mman.h>

namespace pmoled {
namespace {

using files::Frame;

Animation played(const std::string& file, Size panel) {
    Input input("file", file);
    EXPECT_TRUE(is_animation(input));
    return read_animation(input, panel, Fit::Contain, {.dither = Dither::None});
}

// Each frame's picture and milliseconds, and then the notes.
std::string story(const std::string& file, Size panel) {
    Input input("file", file);
    std::string text;
    for (const auto& frame :
         read_animation(input, panel, Fit::Contain, {.dither = Dither::None}).frames)
        text += art(frame.bitmap) + " " + std::to_string(frame.delay.count()) + ", ";
    return text + notes_of(input);
}

std::vector<std::string> in_each_format(int width, int height, const std::vector<Frame>& frames) {
    return {files::gif(width, height, frames), files::apng(width, height, frames),
            files::animated_webp(width, height, frames)};
}

TEST(Animation, FramesAreComposedAndDisposedOf) {
    for (const std::string& file : in_each_format(4, 1,
                                                  {{drawn("##.."), 0, 0, 5, DISPOSE_DO_NOT},
                                                   {drawn(".?#"), 0, 0, 0},
                                                   {drawn("##"), 2, 0, 1, DISPOSE_BACKGROUND},
                                                   {drawn("#"), 0, 0, 300}}))
        EXPECT_EQ(story(file, {4, 1}), "##.. 50, .##. 100, .### 100, ##.. 3000, ");
}

TEST(Animation, RestoringThePreviousFrameUndoesAllOfIt) {
    const std::vector<Frame> frames{
        {drawn("#..")}, {drawn(".##"), 0, 0, 0, DISPOSE_PREVIOUS}, {drawn("???")}};
    for (const std::string& file : {files::gif(3, 1, frames), files::apng(3, 1, frames)})
        EXPECT_EQ(story(file, {3, 1}), "#.. 100, .## 100, #.. 100, ");
}

TEST(Animation, AFrameMayReplaceWhatIsBelowWithTransparency) {
    const std::vector<Frame> frames{{drawn("##")}, {.drawing = drawn("?#"), .blends = false}};
    for (const std::string& file : {files::apng(2, 1, frames), files::animated_webp(2, 1, frames)})
        EXPECT_EQ(story(file, {2, 1}), "## 100, .# 100, ");
}

TEST(Animation, Loops) {
    const std::vector<Frame> frames{{drawn("#")}, {drawn(".")}};
    for (const auto& [repeats, loops] : {std::pair{-1, 1}, {0, 0}, {1, 2}, {300, 301}}) {
        EXPECT_EQ(played(files::gif(1, 1, frames, repeats), {1, 1}).loops, loops);
        EXPECT_EQ(played(files::apng(1, 1, frames, loops), {1, 1}).loops, loops);
        EXPECT_EQ(played(files::animated_webp(1, 1, frames, loops), {1, 1}).loops, loops);
    }
}

TEST(Animation, AsAStillPictureItIsItsFirstFrameWithANote) {
    for (const std::string& file : in_each_format(2, 1, {{drawn("#.")}, {drawn(".#")}})) {
        Input input("file", file);
        EXPECT_EQ(art(to_bitmap(read_image(input, {2, 1}, Fit::Contain), {})), "#.");
        EXPECT_EQ(input.take_notes().at(0).kind, PictureNote::Kind::FirstFrameOnly);
    }
}

TEST(Animation, PixelArtKeepsTheSizeOfItsFirstFrame) {
    for (const std::string& file : in_each_format(3, 1, {{drawn("#.#")}, {drawn("###")}}))
        EXPECT_EQ(story(file, {8, 2}), ".##..##. .##..##. 100, .######. .######. 100, ");
}

TEST(Animation, CutAtAnyByteItPlaysItsWholeFramesAndWarnsOfTheRest) {
    const std::string whole = "#. 100, .# 100, ";
    for (const std::string& file : in_each_format(2, 1, {{drawn("#.")}, {drawn(".#")}})) {
        int silent = 0;
        int partial = 0;
        for (size_t size = 12; size < file.size(); ++size) {
            try {
                const std::string text = story(file.substr(0, size), {2, 1});
                EXPECT_THAT(text, testing::StartsWith("#. 100, "));
                silent += !text.starts_with(whole) && text.find("truncated") == std::string::npos;
                partial += !text.starts_with(whole);
            } catch (const DamagedImage& error) {
                EXPECT_THAT(error.what(), HasSubstr("truncated"));
                EXPECT_EQ(partial, 0) << "a shorter file played";
            }
        }
        EXPECT_GT(partial, 10);
        // A GIF that ends just after a frame looks whole.
        EXPECT_EQ(silent, file.starts_with("GIF") ? 1 : 0);
    }
}

TEST(Animation, FilesOfOtherPrograms) {
    const Animation three = played(input_file("three-frames.apng.png"), {128, 64});
    ASSERT_EQ(three.frames.size(), 3U);
    EXPECT_EQ(art(three.frames[0].bitmap), shown(input_file("three-frames.apng.png"), {128, 64}));
    EXPECT_NE(three.frames[0].bitmap, three.frames[1].bitmap);
    EXPECT_NE(three.frames[1].bitmap, three.frames[2].bitmap);
    const std::string gif = input_file("no-trailer.gif");
    EXPECT_EQ(story(gif, {128, 64}), story(gif + ";", {128, 64}));
}

TEST(Animation, ADamagedPngFrameIsNotShown) {
    std::string file = files::apng(2, 1, {{drawn("#.")}, {drawn(".#")}});
    file[file.find("fdAT") + 10] ^= 1;
    EXPECT_EQ(story(file, {2, 1}),
              "#. 100, cannot read this PNG: CRC error; playing only up to frame 1\n");
    EXPECT_THAT(story(files::apng(2, 1, {{drawn("#.")}, {drawn(".#"), 1, 0}}), {2, 1}),
                HasSubstr("a frame lies outside"));
}

TEST(Animation, AGifFrameIsClippedToTheCanvas) {
    EXPECT_EQ(story(files::gif(2, 1, {{drawn("#.")}, {drawn("### ###"), 1, 0}}), {2, 1}),
              "#. 100, ## 100, ");
}

TEST(Animation, Limits) {
    const auto refused = testing::ThrowsMessage<std::runtime_error>(HasSubstr("the limit is"));
    for (const std::string& file : in_each_format(4001, 4000, {{drawn("#")}, {drawn("#")}}))
        EXPECT_THAT([&] { played(file, {1, 1}); }, refused);
    const std::string one = files::gif(1, 1, {{drawn("#")}});
    const size_t start = 13 + 3 * 256;
    std::string many = one.substr(0, start);
    for (size_t i = 0; i <= max_animation_frames; ++i)
        many += one.substr(start, one.size() - start - 1);
    EXPECT_THAT([&] { played(many + ";", {1, 1}); }, refused);

    // With its first frame damaged, only counting before decoding can find that it is too long.
    many[start + one.substr(start).find(',') + 10] = 99;
    const vm::File file(memfd_create("gif", 0));
    const std::string path = "/proc/self/fd/" + std::to_string(file.fd());
    vm::write_file(path, many);
    EXPECT_THAT([&] { load_animation(path, {1, 1}); }, refused);
    EXPECT_THAT([&] { played(many, {1, 1}); }, refused);
}

} // namespace
} // namespace pmoled
