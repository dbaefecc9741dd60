// SPDX-License-Identifier: GPL-2.0-only
// Text is right in every script: words can be told apart, and are shaped as Pillow shapes them.
#include "common/ink_box.hpp"
#include "libpmoled-draw/text/installed_fonts.hpp"
#include "pmoled/draw.hpp"
#include "support/art.hpp"
#include "vm/process.hpp"

#include <gmock/gmock.h>

#include <future>
#include <map>

namespace pmoled {
namespace {

std::string ink_of(const std::string& text, Font& font) {
    const TextPage drawn = font.page(text, {400, 100});
    EXPECT_EQ(drawn.missing() + drawn.unclear(), 0U) << text;
    const Bitmap all = drawn.frame();
    const InkBox ink = find_ink_box(all.size(), [&](int x, int y) { return all.get(x, y); });
    return art(all.part(ink.x, ink.y, ink.size));
}

TEST(Scripts, DifferentWordsLookDifferentAtEverySize) {
    const auto words = split("can cân cần cấn cẩn cẫn cận căn cằn cắn ÂR ÅR ÄR ÀR ÁR AR X X́ şi și "
                             "ЕЛЬ ЁЛЬ мой мои нос мос ΑΝ ΆΝ علی علي لا لأ لإ لآ كتب كَتب ที่ ที ท่ ที้ "
                             "ปี ปี่ किताब कीताब कताब שָׁם שֵׁם שם はは ばは ぱは",
                             ' ');
    Font font;
    for (const int height : {6, 7, 8, 10, 13, 15, 20}) {
        font.resize(height);
        std::map<std::string, std::string> seen;
        for (const std::string& word : words)
            EXPECT_EQ(seen.emplace(ink_of(word, font), word).first->second, word) << height;
    }
}

TEST(Scripts, WhatNoFontDrawsClearlyIsReported) {
    // Only Unifont has this letter of Kannada, and it cannot be shaped.
    EXPECT_EQ(Font().page("\u0cf3", {64, 64}).unclear(), U'\u0cf3');
}

// The ink of the text with that many pixels to the em, as art() writes it.
std::string by_pillow(const std::string& font, int em, const std::string& text) {
    const vm::Result result = vm::run({"/usr/bin/python3", "-c", R"(
import sys
from PIL import Image, ImageDraw, ImageFont
font = ImageFont.truetype(sys.argv[1], int(sys.argv[2]), layout_engine=ImageFont.Layout.RAQM)
image = Image.new("1", (400, 100))
ImageDraw.Draw(image).text((20, 20), sys.argv[3], font=font, fill=1)
left, top, right, bottom = image.getbbox()
print(*("".join(".#"[bool(image.getpixel((x, y)))] for x in range(left, right))
        for y in range(top, bottom)), end="")
)",
                                       find_font_file(font), std::to_string(em), text});
    EXPECT_EQ(result.status, 0) << result;
    return result.out;
}

TEST(Scripts, AreShapedAsPillowShapesThem) {
    const struct {
        const char* font;
        int height;
        int em;
        const char* text;
    } cases[] = {{"NotoSansThai-Regular", 16, 10, "ที่"},
                 {"NotoSansThai-Regular", 31, 20, "น้ำที่นี่"},
                 {"NotoSansDevanagari-Regular", 27, 20, "किताब हिन्दी"},
                 {"NotoSansTamil-Regular", 26, 20, "கொடு"},
                 {"NotoNaskhArabic-Regular", 35, 20, "السَّلام عليكم"}};
    for (const auto& [name, height, em, text] : cases) {
        Font font(name, height);
        EXPECT_EQ(ink_of(text, font), by_pillow(name, em, text)) << text;
    }
    Font fixed;
    EXPECT_EQ(ink_of("किताब", fixed), by_pillow("NotoSansDevanagari-Regular", 14, "किताब"));
}

TEST(Scripts, ThreadsWithTheirOwnFontsDrawAlike) {
    const auto draw = [] { return Font().page("Jóga 東京 ที่ किताब", {128, 64}).frame(); };
    auto other = std::async(std::launch::async, draw);
    const Bitmap mine = draw();
    EXPECT_EQ(other.get(), mine);
}

} // namespace
} // namespace pmoled
