// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/formats.hpp"

#include <cstdio> // jpeglib.h needs FILE

#include <jpeglib.h>

#include <jerror.h>

#include <algorithm>
#include <cstring>
#include <list>

namespace pmoled {
namespace {

constexpr long max_coefficient_bytes = 160L << 20;
// Encoders write about ten. Each is a pass over the whole image, however few bytes it has.
constexpr int max_scans = 200;

// A progressive JPEG is decoded into an array of all its coefficients, 128 bytes a block: over
// 600 MB for a 200-megapixel photo. At one eighth of the size only each block's mean is shown. So
// this stands in for libjpeg's "virtual array", and keeps 2 bytes a block.
class BlockMeans {
public:
    BlockMeans(size_t columns, size_t rows, size_t window_rows)
        : columns_(columns), means_(columns * rows), window_(columns * window_rows * DCTSIZE2) {
        for (size_t row = 0; row < window_rows; ++row)
            window_rows_.push_back(reinterpret_cast<JBLOCKROW>(&window_[row * columns * DCTSIZE2]));
    }

    // Null if the rows are out of range.
    JBLOCKARRAY access(size_t first_row, size_t rows, bool writable) noexcept {
        if (rows > window_rows_.size() || (first_row + rows) * columns_ > means_.size())
            return nullptr;
        for (size_t i = 0; i < written_; ++i)
            means_[first_ + i] = window_[i * DCTSIZE2];
        first_ = first_row * columns_;
        written_ = writable ? rows * columns_ : 0;
        // What scans leave beside the means matters only when the blocks are read for output.
        if (!writable)
            std::fill(window_.begin(), window_.end(), 0);
        for (size_t i = 0; i < rows * columns_; ++i)
            window_[i * DCTSIZE2] = means_[first_ + i];
        return window_rows_.data();
    }

private:
    size_t columns_;
    std::vector<JCOEF> means_;
    std::vector<JCOEF> window_;
    std::vector<JBLOCKROW> window_rows_;
    size_t first_ = 0;
    size_t written_ = 0;
};

class JpegDecoder {
public:
    explicit JpegDecoder(Input& input) : input_(input), trap_(input, "JPEG") {}
    JpegDecoder(const JpegDecoder&) = delete;
    JpegDecoder& operator=(const JpegDecoder&) = delete;
    ~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }

    void decode(Fitter& fitter) {
        try {
            trap_.run([&] { read_whole(fitter); });
        } catch (const DamagedImage& error) {
            if (errors_.msg_code == JERR_NO_BACKING_STORE)
                throw TooLargeAtThisScale(error.what());
            throw;
        }
    }

private:
    void read_whole(Fitter& fitter) {
        create();
        jpeg_read_header(&jpeg_, TRUE);
        const Size size = checked_size(input_, jpeg_.image_width, jpeg_.image_height);
        // Leave the fitter at least two pixels to average for each of the panel's.
        int divisor = 8;
        while (divisor > 1 && 2 * divisor > fitter.reduction(size, orientation_))
            divisor /= 2;
        fitter.begin(size, orientation_, divisor);
        start(divisor);
        read_rows(fitter);
        jpeg_finish_decompress(&jpeg_);
        input_.consume(bytes_given_to_jpeg_ - source_.bytes_in_buffer);
    }

    template <typename Jpeg>
    static JpegDecoder& self(Jpeg jpeg) {
        return *static_cast<JpegDecoder*>(jpeg->client_data);
    }

    static void on_error(j_common_ptr jpeg) {
        if (jpeg->err->msg_code == JERR_NO_BACKING_STORE)
            self(jpeg).trap_.refuse("it is progressive, and too large to decode at this scale");
        char message[JMSG_LENGTH_MAX];
        jpeg->err->format_message(jpeg, message);
        self(jpeg).trap_.refuse(message);
    }

    // libjpeg only warns of damage, and would go on to a picture that is partly garbage.
    static void on_message(j_common_ptr jpeg, int) {
        if (self(jpeg).scan_is_skipped())
            return;
        const int code = jpeg->err->msg_code;
        if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC)
            on_error(jpeg);
    }

    // libjpeg calls this before each row of a scan.
    static void on_progress(j_common_ptr jpeg) {
        JpegDecoder& decoder = self(jpeg);
        if (decoder.jpeg_.input_scan_number > max_scans)
            decoder.trap_.refuse("it has too many scans");
        if (decoder.scan_is_skipped() && decoder.jpeg_.input_iMCU_row == 0)
            decoder.skip_scan();
    }

    // Most of a progressive JPEG is scans of the detail within blocks, which their means lack.
    bool scan_is_skipped() const {
        return !components_.empty() && jpeg_.progressive_mode && jpeg_.Ss > 0;
    }

    // Hands libjpeg the marker that ends the scan. It then takes the scan for empty, and warns.
    void skip_scan() {
        for (bool after_ff = false; !jpeg_.unread_marker;) {
            const uint8_t byte = next_byte(&jpeg_);
            // Within a scan, 0xff may be followed by 0, by more 0xff, or by a restart marker.
            if (after_ff && byte != 0 && byte != 0xff && (byte & ~7) != JPEG_RST0)
                jpeg_.unread_marker = byte;
            after_ff = byte == 0xff;
        }
    }

    // libjpeg reads straight from the input's buffer, so what follows the image stays there.
    static boolean on_empty(j_decompress_ptr jpeg) {
        JpegDecoder& decoder = self(jpeg);
        decoder.input_.consume(decoder.bytes_given_to_jpeg_);
        const std::string_view bytes = decoder.input_.peek();
        if (bytes.empty())
            decoder.trap_.truncated();
        jpeg->src->next_input_byte = reinterpret_cast<const JOCTET*>(bytes.data());
        jpeg->src->bytes_in_buffer = decoder.bytes_given_to_jpeg_ = bytes.size();
        return TRUE;
    }

    static uint8_t next_byte(j_decompress_ptr jpeg) {
        if (jpeg->src->bytes_in_buffer == 0)
            on_empty(jpeg);
        --jpeg->src->bytes_in_buffer;
        return *jpeg->src->next_input_byte++;
    }

    static void on_skip(j_decompress_ptr jpeg, long count) {
        for (; count > 0; --count)
            next_byte(jpeg);
    }

    // APP1 holds EXIF, but also XMP, of which a phone may write megabytes.
    static boolean on_app1(j_decompress_ptr jpeg) {
        JpegDecoder& decoder = self(jpeg);
        const int high = next_byte(jpeg);
        const size_t size = std::max(2, high << 8 | next_byte(jpeg)) - 2;
        for (size_t i = 0; i < size; ++i)
            decoder.segment_[i] = next_byte(jpeg);
        if (size > 6 && !decoder.has_exif_ && !std::memcmp(decoder.segment_.data(), "Exif", 5)) {
            decoder.has_exif_ = true;
            decoder.orientation_ = exif_orientation({&decoder.segment_[6], size - 6});
        }
        return TRUE;
    }

    static jvirt_barray_ptr on_request_blocks(j_common_ptr jpeg, int, boolean, JDIMENSION columns,
                                              JDIMENSION rows, JDIMENSION window_rows) {
        try {
            return reinterpret_cast<jvirt_barray_ptr>(
                &self(jpeg).components_.emplace_back(columns, rows, window_rows));
        } catch (const std::bad_alloc&) {
            // The jump must not leave from inside a handler.
        }
        self(jpeg).trap_.refuse("out of memory");
    }

    static JBLOCKARRAY on_access_blocks(j_common_ptr jpeg, jvirt_barray_ptr array,
                                        JDIMENSION first_row, JDIMENSION rows, boolean writable) {
        JBLOCKARRAY blocks =
            reinterpret_cast<BlockMeans*>(array)->access(first_row, rows, writable);
        if (!blocks)
            ERREXIT(jpeg, JERR_BAD_VIRTUAL_ACCESS);
        return blocks;
    }

    void create() {
        jpeg_.err = jpeg_std_error(&errors_);
        errors_.error_exit = on_error;
        errors_.emit_message = on_message;
        jpeg_.client_data = this;
        jpeg_create_decompress(&jpeg_);
        source_.init_source = source_.term_source = [](j_decompress_ptr) {};
        source_.fill_input_buffer = on_empty;
        source_.skip_input_data = on_skip;
        source_.resync_to_restart = jpeg_resync_to_restart;
        jpeg_.src = &source_;
        progress_.progress_monitor = on_progress;
        jpeg_.progress = &progress_;
        jpeg_set_marker_processor(&jpeg_, JPEG_APP0 + 1, on_app1);
    }

    void start(int divisor) {
        jpeg_.scale_num = 1;
        jpeg_.scale_denom = divisor;
        jpeg_.out_color_space = jpeg_.num_components == 4 ? JCS_CMYK : JCS_GRAYSCALE;
        jpeg_.do_block_smoothing = FALSE;
        jpeg_.mem->max_memory_to_use = max_coefficient_bytes;
        if (divisor == DCTSIZE) {
            jpeg_.mem->request_virt_barray = on_request_blocks;
            jpeg_.mem->access_virt_barray = on_access_blocks;
        }
        jpeg_start_decompress(&jpeg_);
    }

    uint8_t grey_of_inks(const uint8_t* ink) const {
        // Adobe's programs, and all that follow them, store the inks inverted.
        const auto paper = [&](int i) { return jpeg_.saw_Adobe_marker ? ink[i] : 255 - ink[i]; };
        return Pixel::from_rgb(paper(0), paper(1), paper(2)).grey * paper(3) / 255;
    }

    void read_rows(Fitter& fitter) {
        const size_t width = jpeg_.output_width;
        samples_.resize(width * jpeg_.output_components);
        for (JDIMENSION y = 0; y < jpeg_.output_height; ++y) {
            JSAMPROW samples = samples_.data();
            jpeg_read_scanlines(&jpeg_, &samples, 1);
            if (jpeg_.out_color_space == JCS_CMYK)
                for (size_t x = 0; x < width; ++x)
                    samples[x] = grey_of_inks(&samples[4 * x]);
            fitter.add_row(static_cast<int>(y), {.greys = {samples, width}});
        }
    }

    Input& input_;
    ErrorTrap trap_;
    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    jpeg_source_mgr source_{};
    jpeg_progress_mgr progress_{};
    size_t bytes_given_to_jpeg_ = 0;
    bool has_exif_ = false;
    int orientation_ = 1;
    std::vector<uint8_t> segment_ = std::vector<uint8_t>(UINT16_MAX);
    std::list<BlockMeans> components_;
    std::vector<uint8_t> samples_;
};

} // namespace

void decode_jpeg(Input& input, Fitter& fitter) {
    JpegDecoder(input).decode(fitter);
}

} // namespace pmoled
