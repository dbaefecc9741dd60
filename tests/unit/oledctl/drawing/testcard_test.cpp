// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/testcard.hpp"
#include "support/art.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

TEST(Testcard, HasItsBorderAndNameAtEverySize) {
    for (const Size upright : {Size{96, 16},
                               {64, 32},
                               {64, 48},
                               {72, 40},
                               {128, 32},
                               {128, 64},
                               {128, 128},
                               {128, 160},
                               {160, 160}})
        for (const Size size : {upright, Size{upright.height, upright.width}}) {
            SCOPED_TRACE(std::to_string(size.width) + "x" + std::to_string(size.height));
            const Bitmap card = draw_testcard(size, "ssd1306-128x64");
            EXPECT_NE(card, draw_testcard(size, "ssd1306-128x65")) << "the name's end shows";
            EXPECT_NE(card, draw_testcard(size, "xsd1306-128x64")) << "and its start";
            Bitmap frame = card;
            frame.fill(2, 2, {size.width - 4, size.height - 4}, false);
            Bitmap border(size);
            border.invert();
            border.fill(1, 1, {size.width - 2, size.height - 2}, false);
            EXPECT_EQ(frame, border);
        }
}

} // namespace
} // namespace pmoled
