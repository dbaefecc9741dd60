// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/formats.hpp"

#include <png.h>

#include <algorithm>
#include <new>

namespace pmoled {
namespace {

class PngDecoder {
public:
    explicit PngDecoder(Input& input) : input_(input), trap_(input, "PNG") {}
    PngDecoder(const PngDecoder&) = delete;
    PngDecoder& operator=(const PngDecoder&) = delete;
    ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

    void decode(Fitter& fitter) {
        trap_.run([&] {
            read_header();
            fitter.begin(size_, orientation());
            if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE)
                read_pass(fitter, 0, 0, 1, 1);
            else
                for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; ++pass)
                    read_pass(fitter, PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                              PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass));
            png_read_end(png_, nullptr);
        });
    }

private:
    static void on_error(png_structp png, const char* message) {
        static_cast<ErrorTrap*>(png_get_error_ptr(png))->refuse(message);
    }
    // Warnings concern colour profiles and the like, which do not matter at one bit.
    static void on_warning(png_structp, const char*) {}
    static void on_read(png_structp png, uint8_t* data, size_t size) {
        auto* self = static_cast<PngDecoder*>(png_get_io_ptr(png));
        if (self->input_.read_some({data, size}) != size)
            self->trap_.truncated();
    }

    void read_header() {
        png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, &trap_, on_error, on_warning);
        info_ = png_create_info_struct(png_);
        if (!info_)
            throw std::bad_alloc();
        png_set_read_fn(png_, this, on_read);
        // The size is for checked_size() to judge, which has the better message.
        png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        // Compressed text can unpack to any size, so skip all metadata but the orientation and
        // the gamma.
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_AS_DEFAULT,
                                    reinterpret_cast<png_const_bytep>("eXIf\0gAMA\0sRGB"), 3);
        png_read_info(png_, info_);
        size_ = checked_size(input_, png_get_image_width(png_, info_),
                             png_get_image_height(png_, info_));
        if (png_fixed_point gamma = 0; png_get_gAMA_fixed(png_, info_, &gamma))
            png_set_gamma_fixed(png_, PNG_DEFAULT_sRGB, gamma);
        png_set_expand(png_);
        png_set_scale_16(png_);
        png_read_update_info(png_, info_);
        samples_.resize(png_get_rowbytes(png_, info_));
    }

    int orientation() const {
        png_uint_32 size = 0;
        png_bytep exif = nullptr;
        return png_get_eXIf_1(png_, info_, &size, &exif) ? exif_orientation({exif, size}) : 1;
    }

    // libpng could weave the passes together, but only in a buffer for the whole image.
    void read_pass(Fitter& fitter, int first_x, int first_y, int step_x, int step_y) {
        if (first_x >= size_.width)
            return;
        const int channels = png_get_channels(png_, info_);
        row_.assign(size_.width, {});
        for (int y = first_y; y < size_.height; y += step_y) {
            png_read_row(png_, samples_.data(), nullptr);
            const uint8_t* sample = samples_.data();
            for (int x = first_x; x < size_.width; x += step_x, sample += channels)
                row_[x] = pixel_from_samples(sample, channels);
            fitter.add_row(y, row_);
        }
    }

    Input& input_;
    ErrorTrap trap_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
    Size size_;
    std::vector<uint8_t> samples_;
    std::vector<Pixel> row_;
};

} // namespace

void decode_png(Input& input, Fitter& fitter) {
    PngDecoder(input).decode(fitter);
}

} // namespace pmoled
