// SPDX-License-Identifier: MIT
// Debian's BMP readers either lack run-length coding or want the whole image in memory.
#include "libpmoled-draw/image/formats.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace pmoled {
namespace {

constexpr uint32_t file_header_size = 14;
constexpr uint32_t os2_header_size = 12;
constexpr uint32_t info_header_size = 40;
constexpr uint32_t os2_long_header_size = 64;
constexpr uint32_t max_header_size = 124;

enum Compression : uint32_t { Plain = 0, Rle8 = 1, Rle4 = 2, Masks = 3, AlphaMasks = 6 };

uint32_t little_endian(const uint8_t* bytes, int count) {
    uint32_t value = 0;
    while (count-- > 0)
        value = value << 8 | bytes[count];
    return value;
}

bool has_any_alpha(std::span<const uint8_t> bgra) {
    for (size_t i = 3; i < bgra.size(); i += 4)
        if (bgra[i])
            return true;
    return false;
}

// One colour's bits within a pixel.
class Channel {
public:
    Channel(uint32_t mask = 0) {
        if (!mask)
            return;
        shift_ = std::max(std::countr_zero(mask), 24 - std::countl_zero(mask));
        max_ = mask >> shift_;
        for (uint32_t value = 1; value <= max_; ++value)
            levels_[value] = value * 255 / max_;
    }
    bool present() const { return max_ != 0; }
    // Whether it is just that byte of the pixel.
    bool is_byte(int byte) const { return max_ == 255 && shift_ == 8 * byte; }
    uint8_t of(uint32_t pixel) const { return levels_[pixel >> shift_ & max_]; }

private:
    int shift_ = 0;
    uint32_t max_ = 0;
    std::array<uint8_t, 256> levels_{};
};

class BmpDecoder {
public:
    BmpDecoder(Input& input, Fitter& fitter) : input_(input), fitter_(fitter) {}

    void decode() {
        skip(10);
        const uint32_t pixel_offset = number(4);
        read_header();
        if (bits_ <= 8)
            read_palette(pixel_offset);
        if (pixel_offset > position_)
            skip(pixel_offset - position_);

        fitter_.begin(size_);
        if (compression_ == Rle8 || compression_ == Rle4)
            read_runs();
        else
            read_rows();
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const {
        input_.fail("cannot read this BMP: " + cause);
    }

    uint32_t number(int bytes) {
        uint8_t buffer[4];
        input_.read({buffer, static_cast<size_t>(bytes)});
        position_ += bytes;
        return little_endian(buffer, bytes);
    }

    void skip(uint32_t bytes) {
        input_.skip(bytes);
        position_ += bytes;
    }

    void read_header() {
        header_size_ = number(4);
        if (header_size_ != os2_header_size &&
            (header_size_ < info_header_size || header_size_ > max_header_size))
            refuse("unknown header of " + std::to_string(header_size_) + " bytes");
        const int field = header_size_ == os2_header_size ? 2 : 4;
        const int64_t width = static_cast<int32_t>(number(field));
        const int64_t height = static_cast<int32_t>(number(field));
        top_down_ = height < 0;
        size_ = checked_size(input_, width, top_down_ ? -height : height);
        skip(2);
        bits_ = static_cast<int>(number(2));
        if (header_size_ != os2_header_size) {
            compression_ = number(4);
            skip(12);
            colours_ = number(4);
            skip(4);
        }
        check_encoding();

        if (compression_ == Masks || compression_ == AlphaMasks) {
            // The masks are in the longer headers, and follow the short one: the same place.
            for (int i = 0; i < (compression_ == AlphaMasks || header_size_ >= 56 ? 4 : 3); ++i)
                channels_[i] = number(4);
        } else if (bits_ == 16) {
            channels_ = {0x7c00, 0x03e0, 0x001f};
        } else {
            channels_ = {0xff0000, 0x00ff00, 0x0000ff, bits_ == 32 ? 0xff000000 : 0};
        }
        if (position_ < file_header_size + header_size_)
            skip(file_header_size + header_size_ - position_);
    }

    void check_encoding() const {
        const bool masked = (compression_ == Masks || compression_ == AlphaMasks) &&
                            header_size_ != os2_long_header_size;
        const bool plain = compression_ == Plain;
        if ((plain && (bits_ == 1 || bits_ == 2 || bits_ == 24)) ||
            (bits_ == 4 && (plain || compression_ == Rle4)) ||
            (bits_ == 8 && (plain || compression_ == Rle8)) ||
            ((bits_ == 16 || bits_ == 32) && (plain || masked)))
            return;
        refuse("compression " + std::to_string(compression_) + " with " + std::to_string(bits_) +
               " bits a pixel is not supported");
    }

    void read_palette(uint32_t pixel_offset) {
        const int entry_size = header_size_ == os2_header_size ? 3 : 4;
        uint32_t count = std::min(colours_ ? colours_ : 256, 1U << bits_);
        if (pixel_offset >= position_)
            count = std::min(count, (pixel_offset - position_) / entry_size);
        if (count == 0)
            refuse("it has no palette");
        for (uint32_t i = 0; i < count; ++i) {
            const uint32_t entry = number(entry_size);
            palette_.set(i, Pixel::from_rgb(channels_[0].of(entry), channels_[1].of(entry),
                                            channels_[2].of(entry)));
        }
    }

    Pixel indexed(uint8_t byte, int position) const {
        return palette_.at(byte >> (8 - bits_ - position * bits_ % 8) & ((1 << bits_) - 1));
    }

    void emit_row(int y, PixelRow row) {
        fitter_.add_row(top_down_ ? y : size_.height - 1 - y, row);
    }

    // From pixels of 16 or 32 bits with any masks, to bytes of blue, green, red and alpha.
    void unpack_channels(const uint8_t* from, std::span<uint8_t> to) const {
        const int step = bits_ / 8;
        for (size_t i = 0; i < to.size(); i += 4, from += step) {
            const uint32_t value = step == 2 ? little_endian(from, 2) : little_endian(from, 4);
            to[i] = channels_[2].of(value);
            to[i + 1] = channels_[1].of(value);
            to[i + 2] = channels_[0].of(value);
            to[i + 3] = channels_[3].of(value);
        }
    }

    void read_rows() {
        const size_t width = size_.width;
        std::vector<uint8_t> bytes((width * bits_ + 31) / 32 * 4);
        const bool is_bgra = bits_ >= 24 && channels_[2].is_byte(0) && channels_[1].is_byte(1) &&
                             channels_[0].is_byte(2) &&
                             (channels_[3].is_byte(3) || !channels_[3].present());
        std::vector<uint8_t> unpacked(is_bgra || bits_ <= 8 ? 0 : 4 * width);
        const std::span<const uint8_t> samples = is_bgra ? bytes : unpacked;
        SampleLayout layout{.samples = bits_ == 24 ? 3 : 4, .blue_first = true};
        RowConverter converter;
        for (int y = 0; y < size_.height; ++y) {
            input_.read(bytes);
            if (bits_ <= 8) {
                emit_row(y, converter.from_indices(bytes, width, bits_, palette_));
                continue;
            }
            unpack_channels(bytes.data(), unpacked);
            // Many programs leave the alpha channel all zero, and mean opaque. If it turns out to
            // be in use, the rows so far were transparent after all.
            if (channels_[3].present() && !layout.has_alpha && has_any_alpha(samples)) {
                layout.has_alpha = true;
                fitter_.begin(size_);
            }
            emit_row(y, converter.from_samples(samples, width, layout));
        }
    }

    // Pixels that the codes pass over are transparent.
    void read_runs() {
        int x = 0;
        int y = 0;
        Image row({size_.width, 1});
        const auto put = [&](Pixel pixel) {
            if (x < size_.width)
                row.set(x++, 0, pixel);
        };
        const auto advance = [&](int rows) {
            if (y < size_.height)
                emit_row(y, row.row(0));
            row.erase(0, 0, row.size);
            y = std::min(size_.height, y + rows);
        };
        // The last row's end-of-line code may stand for the end of the image.
        while (y < size_.height || input_.peek(2).starts_with(std::string_view("\0\1", 2))) {
            const int count = input_.byte();
            const uint8_t code = input_.byte();
            if (count > 0) {
                for (int i = 0; i < count; ++i)
                    put(indexed(code, i));
            } else if (code == 0) {
                advance(1);
                x = 0;
            } else if (code == 1) {
                return advance(1);
            } else if (code == 2) {
                x = std::min(size_.width, x + input_.byte());
                if (const int rows = input_.byte())
                    advance(rows);
            } else {
                uint8_t bytes[256];
                input_.read({bytes, (static_cast<size_t>(code) * bits_ + 15) / 16 * 2});
                for (int i = 0; i < code; ++i)
                    put(indexed(bytes[i * bits_ / 8], i));
            }
        }
    }

    Input& input_;
    Fitter& fitter_;
    uint32_t position_ = 0;
    uint32_t header_size_ = 0;
    uint32_t compression_ = Plain;
    uint32_t colours_ = 0;
    int bits_ = 0;
    bool top_down_ = false;
    Size size_;
    std::array<Channel, 4> channels_; // red, green, blue, alpha
    Palette palette_;
};

} // namespace

void decode_bmp(Input& input, Fitter& fitter) {
    BmpDecoder(input, fitter).decode();
}

} // namespace pmoled
