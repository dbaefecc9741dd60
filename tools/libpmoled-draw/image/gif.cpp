// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/animation.hpp"
#include "libpmoled-draw/image/formats.hpp"
#include "libpmoled-draw/image/lzw.hpp"

#include <gif_lib.h>

#include <algorithm>
#include <cstring>

namespace pmoled {
namespace {

// A frame at a time: giflib's DGifSlurp would keep them all at full size.
class GifDecoder {
public:
    explicit GifDecoder(Input& input) : input_(input) {
        int error = 0;
        gif_ = DGifOpen(this, on_read, &error);
        if (!gif_)
            fail(error);
    }
    GifDecoder(const GifDecoder&) = delete;
    GifDecoder& operator=(const GifDecoder&) = delete;
    ~GifDecoder() { DGifCloseFile(gif_, nullptr); }

    // Goes to the first frame, and gives the size of the canvas. As in browsers, that grows to
    // hold the first frame, since some encoders leave it 0x0.
    Size first_frame() {
        if (!next_frame())
            input_.fail("this GIF has no picture");
        const GifImageDesc& frame = gif_->Image;
        canvas_ = checked_size(input_, std::max(gif_->SWidth, frame.Left + frame.Width),
                               std::max(gif_->SHeight, frame.Top + frame.Height));
        return canvas_;
    }

    bool next_frame() {
        control_ = no_control;
        // Browsers do without the byte that ends the file, so some encoders forget it.
        if (canvas_.width > 0 && input_.at_end())
            return false;
        for (;;) {
            GifRecordType type = UNDEFINED_RECORD_TYPE;
            check(DGifGetRecordType(gif_, &type));
            if (type == TERMINATE_RECORD_TYPE)
                return false;
            if (type == IMAGE_DESC_RECORD_TYPE)
                break;
            read_extension();
        }
        check(DGifGetImageHeader(gif_));
        checked_size(input_, gif_->Image.Width, gif_->Image.Height);
        return true;
    }

    // Calls paint(y, row) for each row of the frame that is on the canvas. The row starts at the
    // frame's left edge.
    template <typename Paint>
    void read_frame(Paint paint) {
        const GifImageDesc& frame = gif_->Image;
        const Palette colours = palette();
        int pixel_bits = 0;
        check(DGifGetCode(gif_, &pixel_bits, &block_));
        if (pixel_bits > 8)
            fail(D_GIF_ERR_IMAGE_DEFECT);
        block_is_new_ = true;
        LzwDecoder codes(pixel_bits, frame.Width, [this] { return next_codes(); });
        RowConverter converter;
        bool ended = false;
        const auto read_pass = [&](int first, int step) {
            for (int y = first; y < frame.Height && !ended; y += step) {
                const std::span<const uint8_t> indices = codes.next_row();
                ended = indices.empty();
                if (!ended && frame.Top + y < canvas_.height)
                    paint(frame.Top + y, converter.from_indices(indices, frame.Width, 8, colours));
            }
        };
        read_pass(0, frame.Interlace ? 8 : 1);
        for (int step = 8; frame.Interlace && step > 1; step /= 2)
            read_pass(step / 2, step);
        // Browsers show what they can of a frame that has a wrong code.
        if (codes.damaged())
            input_.note({PictureNote::Kind::DamagedEnd, "some of its pixels are damaged"});
        else if (ended)
            fail(D_GIF_ERR_IMAGE_DEFECT);
        while (!next_codes().empty()) {
        }
    }

    const GifImageDesc& frame() const { return gif_->Image; }
    int disposal() const { return control_.DisposalMode; }
    auto delay() const { return std::chrono::milliseconds(10 * control_.DelayTime); }
    int loops() const { return loops_; }

private:
    static constexpr GraphicsControlBlock no_control{DISPOSAL_UNSPECIFIED, false, 0,
                                                     NO_TRANSPARENT_COLOR};

    static int on_read(GifFileType* gif, GifByteType* data, int size) {
        auto* self = static_cast<GifDecoder*>(gif->UserData);
        const int count = static_cast<int>(self->input_.read_some({data, size_t(size)}));
        self->truncated_ |= count < size;
        return count;
    }

    [[noreturn]] void fail(int error) const {
        if (truncated_)
            input_.fail_short();
        const char* cause = GifErrorString(error);
        input_.fail_damaged(std::string("cannot read this GIF: ") +
                            (cause ? cause : "it is damaged"));
    }

    void check(int result) const {
        if (result == GIF_ERROR)
            fail(gif_->Error);
    }

    // The next block of the frame's codes, without the length at its start.
    std::span<const uint8_t> next_codes() {
        if (!std::exchange(block_is_new_, false) && block_)
            check(DGifGetCodeNext(gif_, &block_));
        return block_ ? std::span(block_ + 1, block_[0]) : std::span<uint8_t>();
    }

    // Each block starts with its length.
    void read_extension() {
        int code = 0;
        GifByteType* block = nullptr;
        check(DGifGetExtension(gif_, &code, &block));
        if (block && code == GRAPHICS_EXT_FUNC_CODE)
            DGifExtensionToGCB(block[0], block + 1, &control_);
        const bool looping = block && code == APPLICATION_EXT_FUNC_CODE && block[0] == 11 &&
                             (!std::memcmp(block + 1, "NETSCAPE2.0", 11) ||
                              !std::memcmp(block + 1, "ANIMEXTS1.0", 11));
        while (block) {
            check(DGifGetExtensionNext(gif_, &block));
            if (looping && block && block[0] >= 3 && block[1] == 1) {
                const int repeats = block[2] | block[3] << 8;
                loops_ = repeats ? repeats + 1 : 0;
            }
        }
    }

    Palette palette() const {
        const ColorMapObject* map = gif_->Image.ColorMap ? gif_->Image.ColorMap : gif_->SColorMap;
        if (!map)
            fail(D_GIF_ERR_NO_COLOR_MAP);
        Palette colours;
        for (int i = 0; i < map->ColorCount; ++i) {
            const GifColorType& colour = map->Colors[i];
            colours.set(i, Pixel::from_rgb(colour.Red, colour.Green, colour.Blue));
        }
        if (control_.TransparentColor != NO_TRANSPARENT_COLOR)
            colours.set(control_.TransparentColor, {});
        return colours;
    }

    Input& input_;
    bool truncated_ = false;
    GifFileType* gif_ = nullptr;
    // The block of codes that giflib read last, which is null after the last of a frame.
    GifByteType* block_ = nullptr;
    bool block_is_new_ = false;
    Size canvas_;
    GraphicsControlBlock control_ = no_control;
    int loops_ = 1;
};

// Counts frames by the lengths of the file's blocks, up to the first that is past the limit.
size_t count_gif_frames(Input& input) {
    constexpr int header_size = 13, flags_in_header = 10, frame_header_size = 10;
    const auto byte_at = [&](uint64_t at) { return input.byte_ahead(at).value_or(0); };
    const auto palette_size = [](uint8_t flags) { return flags & 0x80 ? 6 << (flags & 7) : 0; };
    uint64_t at = header_size + palette_size(byte_at(flags_in_header));
    size_t count = 0;
    while (count <= max_animation_frames) {
        if (byte_at(at) == ',') {
            // The size of the first codes follows the palette.
            at += frame_header_size + palette_size(byte_at(at + frame_header_size - 1)) + 1;
            ++count;
        } else if (byte_at(at) == '!') {
            at += 2;
        } else {
            break;
        }
        while (const uint8_t length = byte_at(at++))
            at += length;
    }
    return count;
}

} // namespace

void decode_gif(Input& input, Fitter& fitter) {
    GifDecoder gif(input);
    const Size size = gif.first_frame();
    fitter.begin(size);
    Image whole_row({size.width, 1});
    gif.read_frame([&](int y, PixelRow row) {
        whole_row.paint(row, gif.frame().Left, 0, false);
        fitter.add_row(y, whole_row.row(0));
    });
    try {
        if (gif.next_frame())
            note_further_frames(input);
    } catch (const DamagedImage& error) {
        input.note({PictureNote::Kind::DamagedEnd, error.cause() + "; the first frame is whole"});
    }
}

Animation decode_gif_animation(Input& input, AnimationBuilder& builder) {
    builder.check_frame_count(count_gif_frames(input));
    GifDecoder gif(input);
    Image& canvas = builder.begin(gif.first_frame());
    try {
        do {
            const GifImageDesc& frame = gif.frame();
            const Image previous = gif.disposal() == DISPOSE_PREVIOUS ? canvas : Image();
            gif.read_frame([&](int y, PixelRow row) { canvas.paint(row, frame.Left, y, true); });
            builder.add_frame(gif.delay());

            if (gif.disposal() == DISPOSE_PREVIOUS)
                canvas = previous;
            // "Background" is transparency in every browser, whatever colour the file names.
            if (gif.disposal() == DISPOSE_BACKGROUND)
                canvas.erase(frame.Left, frame.Top, {frame.Width, frame.Height});
        } while (gif.next_frame());
    } catch (const DamagedImage& error) {
        builder.keep_frames_before(error);
    }
    return builder.finish(gif.loops());
}

} // namespace pmoled
