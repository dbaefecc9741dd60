// SPDX-License-Identifier: GPL-2.0-only
#include "support/image_files.hpp"

#include <webp/encode.h>
#include <zlib.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace pmoled::files {
namespace {

// Index 0 is white, so that an index taken for a grey shows.
void set_png_palette(png_structp writer, png_infop info, const PngOptions& options) {
    const int count = 1 << options.depth;
    std::vector<png_color> palette;
    for (int i = 0; i < count; ++i) {
        const auto grey = static_cast<png_byte>(255 - i * 255 / (count - 1));
        palette.push_back({grey, grey, grey});
    }
    png_set_PLTE(writer, info, palette.data(), count);
}

std::vector<png_byte> png_row(const Drawing& drawing, const PngOptions& options, int y) {
    const bool palette = options.type == PNG_COLOR_TYPE_PALETTE;
    const int colours = !palette && options.type & PNG_COLOR_MASK_COLOR ? 3 : 1;
    std::vector<png_byte> row;
    const auto put = [&](int value) {
        row.push_back(value >> std::max(0, 8 - options.depth));
        if (options.depth == 16)
            row.push_back(value);
    };
    for (int x = 0; x < drawing.width; ++x) {
        const int grey = drawing.grey(x, y);
        for (int i = 0; i < colours; ++i)
            put(palette ? 255 - grey : grey);
        if (options.type & PNG_COLOR_MASK_ALPHA)
            put(grey < 0 || (options.white_is_transparent && grey == 255) ? 0 : 255);
    }
    return row;
}

void put_gif_frame(GifFileType* writer, const Frame& frame, const ColorMapObject* own) {
    constexpr int transparent = 1;
    const GraphicsControlBlock control{frame.disposal, false, frame.centiseconds, transparent};
    GifByteType block[4];
    EGifGCBToExtension(&control, block);
    EGifPutExtension(writer, GRAPHICS_EXT_FUNC_CODE, sizeof(block), block);

    const Drawing& drawing = frame.drawing;
    EGifPutImageDesc(writer, frame.left, frame.top, drawing.width, drawing.height, frame.interlaced,
                     frame.own_palette ? own : nullptr);
    using Passes = std::vector<std::pair<int, int>>;
    for (const auto& [first, step] :
         frame.interlaced ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
        for (int y = first; y < drawing.height; y += step) {
            std::vector<GifPixelType> row;
            for (int x = 0; x < drawing.width; ++x) {
                const int grey = drawing.grey(x, y);
                row.push_back(grey < 0 ? transparent : frame.own_palette ? 255 - grey : grey);
            }
            EGifPutLine(writer, row.data(), drawing.width);
        }
    }
}

std::string big_endian(uint32_t value, int bytes) {
    const std::string text = little_endian(value, bytes);
    return {text.rbegin(), text.rend()};
}

std::string png_chunk(const std::string& type, const std::string& data) {
    const std::string body = type + data;
    return big_endian(data.size(), 4) + body +
           big_endian(crc32(0, reinterpret_cast<const Bytef*>(body.data()), body.size()), 4);
}

std::string riff_chunk(const std::string& type, const std::string& data) {
    return type + little_endian(data.size(), 4) + data + std::string(data.size() % 2, '\0');
}

std::string webp_pixels_chunk(const Drawing& drawing) {
    std::vector<uint8_t> rgba;
    for (int i = 0; i < drawing.width * drawing.height; ++i) {
        const int grey = drawing.grey(i % drawing.width, i / drawing.width);
        rgba.insert(rgba.end(), 3, grey);
        rgba.push_back(grey < 0 ? 0 : 255);
    }
    uint8_t* bytes = nullptr;
    const size_t size = WebPEncodeLosslessRGBA(rgba.data(), drawing.width, drawing.height,
                                               4 * drawing.width, &bytes);
    const std::string file(reinterpret_cast<char*>(bytes), size);
    WebPFree(bytes);
    return file.substr(file.find("VP8L"));
}

std::string webp_size(int width, int height) {
    return little_endian(width - 1, 3) + little_endian(height - 1, 3);
}

std::string extended_webp(int flags, int width, int height, const std::string& chunks) {
    const std::string header = little_endian(flags, 4) + webp_size(width, height);
    return riff_chunk("RIFF", "WEBP" + riff_chunk("VP8X", header) + chunks);
}

} // namespace

std::string little_endian(uint32_t value, int bytes) {
    std::string result;
    for (; bytes > 0; --bytes, value >>= 8)
        result += static_cast<char>(value);
    return result;
}

std::string exif(int orientation, bool motorola) {
    const auto number = motorola ? big_endian : little_endian;
    return (motorola ? "MM" : "II") + number(42, 2) + number(8, 4) + number(1, 2) +
           number(0x112, 2) + number(3, 2) + number(1, 4) + number(orientation, 2) + number(0, 2) +
           number(0, 4);
}

std::string png(const Drawing& drawing, const PngOptions& options) {
    std::string file;
    png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(writer);
    const auto append = [](png_structp self, png_bytep data, size_t size) {
        static_cast<std::string*>(png_get_io_ptr(self))
            ->append(reinterpret_cast<char*>(data), size);
    };
    png_set_write_fn(writer, &file, append, [](png_structp) {});
    png_set_compression_level(writer, 1);
    png_set_IHDR(writer, info, drawing.width, drawing.height, options.depth, options.type,
                 options.interlaced, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (options.type == PNG_COLOR_TYPE_PALETTE)
        set_png_palette(writer, info, options);
    if (options.white_is_transparent && !(options.type & PNG_COLOR_MASK_ALPHA)) {
        const png_byte alpha = 0;
        const auto top = static_cast<png_uint_16>((1 << options.depth) - 1);
        const png_color_16 white{0, top, top, top, top};
        png_set_tRNS(writer, info, &alpha, 1, &white);
    }
    std::vector<png_byte> block(options.exif.begin(), options.exif.end());
    if (!block.empty())
        png_set_eXIf_1(writer, info, block.size(), block.data());
    png_write_info(writer, info);
    png_set_packing(writer);
    for (int passes = png_set_interlace_handling(writer); passes > 0; --passes)
        for (int y = 0; y < drawing.height; ++y)
            png_write_row(writer, png_row(drawing, options, y).data());
    png_write_end(writer, nullptr);
    png_destroy_write_struct(&writer, &info);
    return file;
}

std::string jpeg(const Drawing& drawing, const JpegOptions& options) {
    jpeg_compress_struct writer{};
    jpeg_error_mgr errors{};
    writer.err = jpeg_std_error(&errors);
    jpeg_create_compress(&writer);
    unsigned char* bytes = nullptr;
    unsigned long size = 0;
    jpeg_mem_dest(&writer, &bytes, &size);

    const bool inks = options.space == JCS_CMYK || options.space == JCS_YCCK;
    writer.image_width = drawing.width;
    writer.image_height = drawing.height;
    writer.input_components = inks ? 4 : 3;
    writer.in_color_space = inks ? JCS_CMYK : JCS_RGB;
    jpeg_set_defaults(&writer);
    jpeg_set_colorspace(&writer, options.space);
    jpeg_set_quality(&writer, 90, TRUE);
    writer.write_Adobe_marker &= options.adobe;
    writer.restart_interval = options.restart_interval;
    if (options.progressive)
        jpeg_simple_progression(&writer);
    jpeg_start_compress(&writer, TRUE);
    for (const std::string& segment : options.app1)
        jpeg_write_marker(&writer, JPEG_APP0 + 1, reinterpret_cast<const JOCTET*>(segment.data()),
                          segment.size());

    std::vector<JSAMPLE> row(size_t{writer.image_width} * writer.input_components);
    for (int y = 0; y < drawing.height; ++y) {
        JSAMPROW sample = row.data();
        for (int x = 0; x < drawing.width; ++x) {
            const int grey = drawing.grey(x, y);
            // The left half is printed in black ink, and the right half in the three others.
            for (int i = 0; i < writer.input_components; ++i) {
                const int value = !inks || (i == 3) == (x < drawing.width / 2) ? grey : 255;
                *sample++ = options.adobe ? value : 255 - value;
            }
        }
        sample = row.data();
        jpeg_write_scanlines(&writer, &sample, 1);
    }
    jpeg_finish_compress(&writer);
    jpeg_destroy_compress(&writer);
    std::string file(reinterpret_cast<char*>(bytes), size);
    std::free(bytes);
    return file;
}

std::string gif(int width, int height, const std::vector<Frame>& frames, int repeats) {
    std::string file;
    const auto append = [](GifFileType* self, const GifByteType* data, int size) {
        static_cast<std::string*>(self->UserData)
            ->append(reinterpret_cast<const char*>(data), size);
        return size;
    };
    GifColorType greys[256];
    GifColorType reversed[256];
    for (int i = 0; i < 256; ++i)
        greys[i] = reversed[255 - i] = {GifByteType(i), GifByteType(i), GifByteType(i)};
    const ColorMapObject shared{256, 8, false, greys};
    const ColorMapObject own{256, 8, false, reversed};

    GifFileType* writer = EGifOpen(&file, append, nullptr);
    EGifSetGifVersion(writer, true);
    EGifPutScreenDesc(writer, width, height, 8, 255, &shared);
    if (repeats >= 0) {
        EGifPutExtensionLeader(writer, APPLICATION_EXT_FUNC_CODE);
        EGifPutExtensionBlock(writer, 11, "NETSCAPE2.0");
        EGifPutExtensionBlock(writer, 3, ("\1" + little_endian(repeats, 2)).data());
        EGifPutExtensionTrailer(writer);
    }
    for (const Frame& frame : frames) {
        put_gif_frame(writer, frame, &own);
        // giflib would forget it at a frame that has none.
        GifFreeMapObject(std::exchange(writer->Image.ColorMap, nullptr));
    }
    EGifCloseFile(writer, nullptr);
    return file;
}

std::string apng(int width, int height, const std::vector<Frame>& frames, int loops) {
    const auto size = [](int x, int y) { return big_endian(x, 4) + big_endian(y, 4); };
    std::string file = "\x89PNG\r\n\x1a\n" +
                       png_chunk("IHDR", size(width, height) + std::string("\x08\4\0\0\0", 5)) +
                       png_chunk("acTL", size(frames.size(), loops));
    int sequence = 0;
    for (const Frame& frame : frames) {
        const bool first = sequence == 0;
        file += png_chunk("fcTL", big_endian(sequence++, 4) +
                                      size(frame.drawing.width, frame.drawing.height) +
                                      size(frame.left, frame.top) +
                                      big_endian(frame.centiseconds << 16 | 100, 4) +
                                      char(std::max(0, frame.disposal - 1)) + char(frame.blends));
        // A small image has one chunk of pixels, and then a checksum and the chunk that ends it.
        const std::string still = png(frame.drawing, {.type = PNG_COLOR_TYPE_GA});
        const size_t start = still.find("IDAT") + 4;
        const std::string pixels = still.substr(start, still.size() - 16 - start);
        file += first ? png_chunk("IDAT", pixels)
                      : png_chunk("fdAT", big_endian(sequence++, 4) + pixels);
    }
    return file + png_chunk("IEND", "");
}

std::string webp(const Drawing& drawing, const std::string& exif) {
    if (exif.empty())
        return riff_chunk("RIFF", "WEBP" + webp_pixels_chunk(drawing));
    constexpr int has_exif = 0x08;
    return extended_webp(has_exif, drawing.width, drawing.height,
                         webp_pixels_chunk(drawing) + riff_chunk("EXIF", exif));
}

std::string animated_webp(int width, int height, const std::vector<Frame>& frames, int loops) {
    std::string chunks = riff_chunk("ANIM", little_endian(0, 4) + little_endian(loops, 2));
    for (const Frame& frame : frames)
        chunks += riff_chunk(
            "ANMF", little_endian(frame.left / 2, 3) + little_endian(frame.top / 2, 3) +
                        webp_size(frame.drawing.width, frame.drawing.height) +
                        little_endian(10 * frame.centiseconds, 3) +
                        char((frame.blends ? 0 : 2) | (frame.disposal == DISPOSE_BACKGROUND)) +
                        webp_pixels_chunk(frame.drawing));
    constexpr int animated_with_alpha = 0x12;
    return extended_webp(animated_with_alpha, width, height, chunks);
}

} // namespace pmoled::files
