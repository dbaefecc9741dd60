// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/formats.hpp"

#include <png.h>

#include <algorithm>
#include <new>

namespace pmoled {
namespace {

// 1 / 2.2, as a gAMA chunk has it.
constexpr png_fixed_point srgb_gamma = 45455;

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
        choose_conversion();
        png_read_update_info(png_, info_);
        samples_.resize(png_get_rowbytes(png_, info_));
    }

    // It is quicker to look a pixel's grey up than to have libpng expand it to samples. But only
    // libpng applies a gamma, and finds the one grey that a file may call transparent.
    void choose_conversion() {
        png_fixed_point gamma = srgb_gamma;
        if (png_get_gAMA_fixed(png_, info_, &gamma))
            png_set_gamma_fixed(png_, PNG_DEFAULT_sRGB, gamma);
        const int bits = png_get_bit_depth(png_, info_);
        if (gamma == srgb_gamma && png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE) {
            png_set_check_for_invalid_index(png_, 0);
            read_palette();
        } else if (gamma == srgb_gamma && bits < 8 && !png_get_valid(png_, info_, PNG_INFO_tRNS)) {
            palette_ = Palette::of_greys(bits);
        } else {
            png_set_expand(png_);
            png_set_scale_16(png_);
        }
    }

    void read_palette() {
        png_colorp colours = nullptr;
        png_bytep alphas = nullptr;
        int colour_count = 0;
        int alpha_count = 0;
        png_get_PLTE(png_, info_, &colours, &colour_count);
        png_get_tRNS(png_, info_, &alphas, &alpha_count, nullptr);
        palette_.emplace();
        for (int i = 0; i < colour_count; ++i)
            palette_->set(i, Pixel::from_rgb(colours[i].red, colours[i].green, colours[i].blue,
                                             i < alpha_count ? alphas[i] : 255));
    }

    int orientation() const {
        png_uint_32 size = 0;
        png_bytep exif = nullptr;
        return png_get_eXIf_1(png_, info_, &size, &exif) ? exif_orientation({exif, size}) : 1;
    }

    PixelRow read_row(int width) {
        png_read_row(png_, samples_.data(), nullptr);
        if (palette_)
            return converter_.from_indices(samples_, width, png_get_bit_depth(png_, info_),
                                           *palette_);
        const int samples = png_get_channels(png_, info_);
        return converter_.from_samples(samples_, width, {samples, samples % 2 == 0});
    }

    // libpng could weave the passes together, but only in a buffer for the whole image.
    void read_pass(Fitter& fitter, int first_x, int first_y, int step_x, int step_y) {
        if (first_x >= size_.width)
            return;
        const int width = (size_.width - first_x + step_x - 1) / step_x;
        spread_row_ = Image({size_.width, 1});
        for (int y = first_y; y < size_.height; y += step_y) {
            PixelRow row = read_row(width);
            if (step_x > 1) {
                for (int i = 0; i < width; ++i)
                    spread_row_.set(first_x + i * step_x, 0, row.at(i));
                row = spread_row_.row(0);
            }
            fitter.add_row(y, row);
        }
    }

    Input& input_;
    ErrorTrap trap_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
    Size size_;
    std::vector<uint8_t> samples_;
    std::optional<Palette> palette_;
    RowConverter converter_;
    Image spread_row_;
};

} // namespace

void decode_png(Input& input, Fitter& fitter) {
    PngDecoder(input).decode(fitter);
}

} // namespace pmoled
