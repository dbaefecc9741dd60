// SPDX-License-Identifier: GPL-2.0-only
// Image files for the tests, with their pixels written by the formats' own libraries.
#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
#include <string>
#include <vector>

#include <gif_lib.h>
#include <jpeglib.h>
#include <png.h>

namespace pmoled::files {

struct Drawing {
    int width;
    int height;
    // In a GIF, a WebP or an animated PNG, -1 is transparent.
    std::function<int(int x, int y)> grey;
};

// An EXIF block from its TIFF header on. Motorola's byte order is big-endian.
std::string exif(int orientation, bool motorola = false);

struct PngOptions {
    int type = PNG_COLOR_TYPE_GRAY;
    int depth = 8;
    bool interlaced = false;
    // Where the type has no alpha channel, through tRNS.
    bool white_is_transparent = false;
    std::string exif = {};
};
std::string png(const Drawing& drawing, const PngOptions& options = {});

struct JpegOptions {
    J_COLOR_SPACE space = JCS_YCbCr;
    bool progressive = false;
    // Without Adobe's marker, inks are stored as they are rather than inverted.
    bool adobe = true;
    std::vector<std::string> app1 = {};
    unsigned restart_interval = 0;
};
std::string jpeg(const Drawing& drawing, const JpegOptions& options = {});

struct Frame {
    Drawing drawing;
    int left = 0;
    int top = 0;
    int centiseconds = 0;
    int disposal = DISPOSAL_UNSPECIFIED;
    bool interlaced = false;
    bool own_palette = false;
    // In a PNG or WebP, whether transparent pixels let the frame before show through.
    bool blends = true;
};
// With `repeats` of -1 the file has no looping block.
std::string gif(int width, int height, const std::vector<Frame>& frames, int repeats = -1);

std::string apng(int width, int height, const std::vector<Frame>& frames, int loops = 1);

// Lossless.
std::string webp(const Drawing& drawing, const std::string& exif = "");
// A frame's place must be even.
std::string animated_webp(int width, int height, const std::vector<Frame>& frames, int loops = 1);

std::string little_endian(uint32_t value, int bytes);

} // namespace pmoled::files
