// SPDX-License-Identifier: GPL-2.0-only
#include "image_files.hpp"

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
            put(options.white_is_transparent && grey == 255 ? 0 : 255);
    }
    return row;
}

void put_gif_frame(GifFileType* writer, const GifFrame& frame, const ColorMapObject* own) {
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

} // namespace

std::string little_endian(uint32_t value, int bytes) {
    std::string result;
    for (; bytes > 0; --bytes, value >>= 8)
        result += static_cast<char>(value);
    return result;
}

std::string exif(int orientation, bool big_endian) {
    const auto number = [&](uint32_t value, int bytes) {
        const std::string text = little_endian(value, bytes);
        return big_endian ? std::string(text.rbegin(), text.rend()) : text;
    };
    return (big_endian ? "MM" : "II") + number(42, 2) + number(8, 4) + number(1, 2) +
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

std::string gif(int width, int height, const std::vector<GifFrame>& frames, int repeats) {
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
    for (const GifFrame& frame : frames) {
        put_gif_frame(writer, frame, &own);
        // giflib would forget it at a frame that has none.
        GifFreeMapObject(std::exchange(writer->Image.ColorMap, nullptr));
    }
    EGifCloseFile(writer, nullptr);
    return file;
}

} // namespace pmoled::files
