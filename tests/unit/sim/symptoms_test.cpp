// SPDX-License-Identifier: GPL-2.0-only
// The pictures of Documentation/troubleshooting.md are what the driver's core gives on the wrong
// glass, and each remedy there gives the right picture. PMOLED_REDRAW=1 writes the pictures anew.
#include "sim/png.hpp"
#include "sim/simulator.hpp"

#include <algorithm>
#include <gtest/gtest.h>
#include <png.h>

extern "C" {
#include "core/chip/chip.h"
}

namespace {

using namespace pmoled::sim;

constexpr int scale = 2;

// A border, the word OLED and a mark at the top left.
Picture card(int width, int height) {
    constexpr std::string_view word[] = {"### #   ### ## ", "# # #   #   # #", "# # #   ##  # #",
                                         "# # #   #   # #", "### ### ### ## "};
    const int size = height / 10;
    Picture picture(width, height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const int across = x - (width - 15 * size) / 2;
            const int down = y - (height - 5 * size) / 2;
            const bool letter = across >= 0 && across < 15 * size && down >= 0 && down < 5 * size &&
                                word[down / size][across / size] == '#';
            const bool border = x == 0 || y == 0 || x == width - 1 || y == height - 1;
            picture.set(x, y, letter || border || x + y < 12);
        }
    }
    return picture;
}

Picture glass(const Module& module, const pmoled_panel& panel, bool mirror_x = false) {
    const auto width = static_cast<int>(panel.width);
    const Picture picture = card(width, static_cast<int>(panel.height)).mirrored(mirror_x, false);
    std::vector<u8> frame(pmoled_frame_bytes(&panel));
    for (int y = 0; y < picture.height(); y++)
        for (int x = 0; x < width; x++)
            frame[y / 8 * width + x] |= static_cast<int>(picture.get(x, y)) << y % 8;

    Simulator simulator(module);
    const auto write = [](void* context, u8 kind, const u8* bytes, size_t size) {
        std::vector<u8> message(size + 1, kind);
        std::copy_n(bytes, size, message.begin() + 1);
        return static_cast<Simulator*>(context)->i2c_write(0x3c, message) ? 0 : -EIO;
    };
    const pmoled_link link{write, &simulator, PMOLED_I2C_MAX_MESSAGE - 1, PMOLED_I2C_BYTE_CLOCKS,
                           PMOLED_I2C_MESSAGE_CLOCKS};
    const auto chip = std::make_unique<pmoled_chip>();
    const pmoled_chip_target scene{frame.data(), 0x80, false, {}};
    pmoled_chip_init(chip.get(), &panel, &link);
    EXPECT_EQ(pmoled_chip_setup(chip.get()), 0);
    EXPECT_EQ(pmoled_chip_show(chip.get(), &scene), 0);
    EXPECT_EQ(pmoled_chip_pump(chip.get()), 0);
    EXPECT_EQ(pmoled_chip_display(chip.get(), true), 0);
    return simulator.glass();
}

void expect_in_manual(const std::string& name, const Picture& picture) {
    const std::string path = TOP "/Documentation/symptoms/" + name + ".png";
    if (std::getenv("PMOLED_REDRAW"))
        write_png(path, picture, scale);

    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    ASSERT_TRUE(png_image_begin_read_from_file(&image, path.c_str())) << path;
    image.format = PNG_FORMAT_GRAY;
    std::vector<png_byte> pixels(size_t{image.width} * image.height);
    ASSERT_TRUE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr)) << path;
    Picture shown(static_cast<int>(image.width) / scale, static_cast<int>(image.height) / scale);
    for (int y = 0; y < shown.height(); y++)
        for (int x = 0; x < shown.width(); x++)
            shown.set(x, y, pixels[(size_t{image.width} * y + x) * scale] != 0);
    EXPECT_EQ(describe_difference(shown, picture), "") << path;
}

void expect_symptom(const std::string& name, const Module& module, const char* wrong,
                    const pmoled_panel& remedy, bool mirror_x = false) {
    const Picture right = card(module.width, module.height);
    const Picture seen = glass(module, *pmoled_panel_find(wrong));
    EXPECT_NE(seen, right);
    expect_in_manual(name, seen);
    EXPECT_EQ(describe_difference(glass(module, remedy, mirror_x), right), "");
}

void expect_wrong_panel(const std::string& name, const char* real, const char* wrong) {
    expect_symptom(name, find_module(real), wrong, *pmoled_panel_find(real));
}

TEST(Symptoms, None) {
    expect_in_manual("right",
                     glass(find_module("ssd1306-128x64"), *pmoled_panel_find("ssd1306-128x64")));
}

TEST(Symptoms, OfTheWrongPanel) {
    expect_wrong_panel("noise", "sh1106-128x64", "ssd1306-128x64");
    expect_wrong_panel("squashed", "ssd1306-128x32", "ssd1306-128x64");
    expect_wrong_panel("striped", "ssd1306-128x64", "ssd1306-128x32");
}

TEST(Symptoms, Shifted) {
    Module module = find_module("sh1106-128x64");
    pmoled_panel remedy = *pmoled_panel_find("sh1106-128x64");
    module.seg_offset = 4;
    remedy.column_offset = 4;
    expect_symptom("shifted", module, remedy.name, remedy);
}

TEST(Symptoms, Interleaved) {
    Module module = find_module("ssd1309-128x64");
    pmoled_panel remedy = *pmoled_panel_find("ssd1309-128x64");
    module.com_layout = ComLayout::Sequential;
    remedy.com_layout = PMOLED_COM_SEQUENTIAL;
    expect_symptom("interleaved", module, remedy.name, remedy);
}

TEST(Symptoms, Mirrored) {
    Module module = find_module("ssd1306-128x64");
    module.mirror_x = true;
    expect_symptom("mirrored", module, "ssd1306-128x64", *pmoled_panel_find("ssd1306-128x64"),
                   true);
}

} // namespace
