// SPDX-License-Identifier: MIT
// Animated PNG, which Debian's libpng does not read. A frame is an ordinary PNG's pixel data in a
// chunk of another name, so each is wrapped as a PNG file of its own, and libpng decodes that.
#include "libpmoled-draw/image/animation.hpp"
#include "libpmoled-draw/image/formats.hpp"

#include <zlib.h>

#include <algorithm>
#include <climits>

namespace pmoled {
namespace {

constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";
// A chunk is its data's length, its type, the data and a checksum.
constexpr size_t chunk_head_size = 8;
constexpr size_t chunk_checksum_size = 4;
constexpr size_t max_png_header_size = 16 << 20;

uint32_t from_big_endian(std::string_view bytes, size_t offset, size_t count = 4) {
    uint32_t value = 0;
    for (const char byte : bytes.substr(offset, count))
        value = value << 8 | static_cast<uint8_t>(byte);
    return value;
}

std::string to_big_endian(uint32_t value) {
    return {char(value >> 24), char(value >> 16), char(value >> 8), char(value)};
}

std::string chunk_checksum(const std::string& type_and_data) {
    return to_big_endian(
        crc32_z(0, reinterpret_cast<const Bytef*>(type_and_data.data()), type_and_data.size()));
}

std::string png_chunk(const std::string& type, const std::string& data) {
    return to_big_endian(data.size()) + type + data + chunk_checksum(type + data);
}

class ApngDecoder {
public:
    ApngDecoder(Input& input, AnimationBuilder& builder) : input_(input), builder_(builder) {}

    Animation decode() {
        input_.skip(png_signature.size());
        try {
            while (read_chunk()) {
            }
            if (frames_ == 0)
                refuse("it has no frames");
        } catch (const DamagedImage& error) {
            builder_.keep_frames_before(error);
        }
        return builder_.finish(loops_);
    }

private:
    enum Disposal { Keep, Erase, RestorePrevious };

    struct Frame {
        Size size;
        int left;
        int top;
        std::chrono::milliseconds delay;
        int disposal;
        bool blends;
        std::string data = {};
    };

    [[noreturn]] void refuse(const std::string& cause) const {
        input_.fail_damaged("cannot read this PNG: " + cause);
    }

    // Returns false after the last chunk.
    bool read_chunk() {
        const std::string head = input_.read_string(chunk_head_size);
        const std::string type = head.substr(4);
        if (type == "fcTL" || type == "IEND")
            finish_frame();
        if (type == "IEND")
            return false;
        const std::string data = input_.read_string(from_big_endian(head, 0));
        if (input_.read_string(chunk_checksum_size) != chunk_checksum(type + data))
            refuse("CRC error");
        const auto is = [&](const char* wanted, size_t least_size) {
            if (type == wanted && data.size() < least_size)
                refuse("its " + type + " chunk is too short");
            return type == wanted;
        };
        if (!canvas_ && is("IHDR", 13)) {
            canvas_ = &builder_.begin(
                checked_size(input_, from_big_endian(data, 0), from_big_endian(data, 4)));
            pixel_format_ = data.substr(8);
        } else if (!canvas_) {
            refuse("it does not start with a header");
        } else if (is("PLTE", 0) || is("tRNS", 0) || is("gAMA", 0) || is("sRGB", 0)) {
            colour_chunks_ += png_chunk(type, data);
        } else if (is("acTL", 8)) {
            builder_.check_frame_count(from_big_endian(data, 0));
            loops_ = static_cast<int>(std::min<uint32_t>(from_big_endian(data, 4), INT_MAX));
        } else if (is("fcTL", 26)) {
            start_frame(data);
        } else if (frame_ && (is("IDAT", 0) || is("fdAT", 4))) {
            // Pixels before the first fcTL are a still picture, for programs that cannot play.
            frame_->data.append(data, type == "fdAT" ? 4 : 0);
        }
        return true;
    }

    void start_frame(const std::string& control) {
        const int64_t width = from_big_endian(control, 4);
        const int64_t height = from_big_endian(control, 8);
        const int64_t left = from_big_endian(control, 12);
        const int64_t top = from_big_endian(control, 16);
        if (left + width > canvas_->size.width || top + height > canvas_->size.height)
            refuse("a frame lies outside the picture");
        // The delay is a fraction of a second, in hundredths if it has no denominator.
        const uint32_t denominator = from_big_endian(control, 22, 2);
        const std::chrono::milliseconds delay(1000 * from_big_endian(control, 20, 2) /
                                              (denominator ? denominator : 100));
        frame_ = {checked_size(input_, width, height),
                  static_cast<int>(left),
                  static_cast<int>(top),
                  delay,
                  control[24],
                  control[25] != 0};
    }

    Image decode_frame() const {
        const std::string header =
            to_big_endian(frame_->size.width) + to_big_endian(frame_->size.height) + pixel_format_;
        Input file(input_.name(), std::string(png_signature) + png_chunk("IHDR", header) +
                                      colour_chunks_ + png_chunk("IDAT", frame_->data) +
                                      png_chunk("IEND", ""));
        // Only the copy at full size is wanted.
        Fitter fitter({1, 1}, Fit::None);
        fitter.keep_original(max_animation_pixels);
        decode_png(file, fitter);
        return *fitter.original();
    }

    void finish_frame() {
        if (!frame_)
            return;
        const Image image = decode_frame();
        const Image previous = frame_->disposal == RestorePrevious ? *canvas_ : Image();
        canvas_->paint(image, frame_->left, frame_->top, frame_->blends);
        builder_.add_frame(frame_->delay);
        ++frames_;
        if (frame_->disposal == RestorePrevious)
            *canvas_ = previous;
        if (frame_->disposal == Erase)
            canvas_->erase(frame_->left, frame_->top, frame_->size);
        frame_.reset();
    }

    Input& input_;
    AnimationBuilder& builder_;
    Image* canvas_ = nullptr;
    // The header after its size, and the palette's chunks, which all frames share.
    std::string pixel_format_;
    std::string colour_chunks_;
    std::optional<Frame> frame_;
    int frames_ = 0;
    int loops_ = 1;
};

} // namespace

// The acTL chunk, which gives the number of frames, comes before the pixels.
bool is_animated_png(Input& input) {
    for (uint64_t at = png_signature.size(); at < max_png_header_size;) {
        const size_t needed = at + chunk_head_size + 4;
        const std::string_view bytes = input.peek(needed);
        if (bytes.size() < needed || bytes.substr(at + 4, 4) == "IDAT")
            return false;
        if (bytes.substr(at + 4, 4) == "acTL")
            return from_big_endian(bytes, at + chunk_head_size) > 1;
        at += uint64_t{from_big_endian(bytes, at)} + chunk_head_size + chunk_checksum_size;
    }
    return false;
}

Animation decode_png_animation(Input& input, AnimationBuilder& builder) {
    return ApngDecoder(input, builder).decode();
}

} // namespace pmoled
