// SPDX-License-Identifier: GPL-2.0-only
// What `oledctl text` makes of its bytes and options, and what it warns of.
#include "oledctl/drawing/export.hpp"
#include "oledctl/drawing/renderer.hpp"
#include "support/art.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

using testing::HasSubstr;

struct Rendered {
    Bitmap bitmap;
    std::string warnings;
};

Rendered rendered(const std::string& bytes, const TextOptions& options = {}) {
    Transcript transcript(64);
    transcript.feed(bytes, true);
    Rendered result;
    TextRenderer renderer(options, {128, 64},
                          [&](const std::string& message) { result.warnings += message + '\n'; });
    renderer.render(transcript);
    result.bitmap = renderer.render(transcript).frame();
    return result;
}

TEST(Renderer, FilesInOtherScripts) {
    EXPECT_EQ(rendered(input_file("symbols.txt")).warnings, "");
    EXPECT_EQ(rendered(input_file("hebrew.txt")).bitmap, rendered("\u202dםלוע םולש").bitmap);
}

TEST(Renderer, FontsAfterACommaAreTriedFirst) {
    const auto picture = [](const char* text, const char* fonts) {
        return rendered(text, {.style = {}, .fonts = fonts}).bitmap;
    };
    EXPECT_EQ(picture("Song", "6x10,DejaVuSans"), picture("Song", "6x10"));
    EXPECT_NE(picture("\uf001", "6x10,DejaVuSans"), picture("\uf001", "6x10"));
}

TEST(Png, WhatIsWrittenIsReadBack) {
    Bitmap bitmap({9, 2});
    bitmap.fill(7, 0, {2, 1});
    bitmap.set(0, 1);
    EXPECT_EQ(art(PictureReader::from_memory(to_png(bitmap), "", {9, 2}).read()),
              ".......## #........");
}

TEST(HalfBlocks, TwoRowsALine) {
    Bitmap bitmap({4, 3});
    bitmap.fill(1, 0, {1, 3});
    bitmap.set(2, 0);
    bitmap.set(3, 1);
    EXPECT_EQ(to_half_blocks(bitmap), " █▀▄\n ▀  \n");
}

TEST(Warnings, EachLossIsReportedOnceWithItsRemedy) {
    const std::string seven = input_file("seven-lines.txt");
    EXPECT_EQ(rendered(seven, {.style = {.keep_end = true}}).warnings,
              "the text does not all fit, so its top is cut off; try --keep top, --size fit, "
              "--marquee or --marquee-up\n");
    EXPECT_EQ(rendered(seven, {.style = {}, .accepts_overflow = true}).warnings, "");
    EXPECT_EQ(rendered(seven, {.style = {.fit_up_to = 160}}).warnings, "");
    EXPECT_EQ(rendered("1\n2\n3\n4\n5\n6\n\n \n", {.style = {.keep_end = true}}).warnings, "");
    EXPECT_THAT(rendered("\xb0").warnings, HasSubstr("--encoding"));
    EXPECT_THAT(rendered("\U0010fff0").warnings, HasSubstr("no installed font has U+10FFF0"));
    EXPECT_EQ(rendered("नमस्ते ที่ 1️⃣").warnings, "");
    EXPECT_EQ(rendered(seven, {.style = {.marquee_up = true}}).warnings, "");
}

} // namespace
} // namespace pmoled
