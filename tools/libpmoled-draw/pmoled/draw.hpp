// SPDX-License-Identifier: MIT
// Text and picture files, as bitmaps for a panel. See cpp.md in the manual.
//
//   c++ -std=c++20 now_playing.cpp $(pkg-config --cflags --libs pmoled-draw)
//
// Objects share nothing, so each thread may have its own. What cannot be read or found is an
// Error, and a wrong argument a std::invalid_argument. Nothing is printed.
#pragma once

#include <pmoled/pmoled.hpp>

#include <optional>
#include <string_view>

namespace pmoled {

/// Start is the left or the top. ByDirection is the side where a line's reading starts.
enum class Align { Start, Middle, End, ByDirection };

struct TextStyle {
    Align horizontal = Align::ByDirection;
    Align vertical = Align::Start;
    /// If false, lines that are too long are cut off.
    bool wrap = true;
    /// When there is too much text, show its end, as of a log, rather than its start.
    bool keep_end = false;
    /// Lines that are too long go round sideways, and are neither wrapped nor cut.
    bool marquee = false;
    /// Text that is too tall goes round upwards.
    bool marquee_up = false;
    /// If not 0, the font's own height is set aside for the greatest, up to this, at which all of
    /// the text shows with its words whole.
    int fit_up_to = 0;
};

struct TextSize {
    int width = 0;
    int height = 0;
    /// The number of rows above the line on which the first letters stand.
    int baseline = 0;
};

struct LaidOutText;

/// Text that has been drawn to fit a size. It needs its font no longer, and is cheap to copy.
class TextPage {
public:
    /// The page when its marquees have moved that many pixels.
    Bitmap frame(int64_t moved = 0) const;
    /// The pixels after which the longest marquee is back at its start; 0 if nothing moves.
    int period() const;
    /// Whether lines were left out, or are taller than the page.
    bool overflows() const;
    /// The first character that no installed font has, or 0.
    char32_t missing() const;
    /// The first character that no installed font draws properly, so that it may be misread; or 0.
    char32_t unclear() const;

private:
    friend class Font;
    explicit TextPage(std::shared_ptr<const LaidOutText> text) : text_(std::move(text)) {}

    std::shared_ptr<const LaidOutText> text_;
};

class FontSet;

/// Draws UTF-8 text of any script, in lines that "\n" ends. What the typeface lacks comes from
/// other installed fonts, and may make a line taller. A Font keeps the files, sizes and glyphs that
/// it has loaded, so make it once, and use it from one thread at a time.
class Font {
public:
    static constexpr int min_height = 6;
    static constexpr int max_height = 160;

    /// As select().
    explicit Font(const std::string& name = {}, int height = 0);
    Font(Font&&) noexcept;
    Font& operator=(Font&&) noexcept;
    ~Font();

    /// `name` is a TrueType, OpenType, PCF or BDF file, or the name of an installed one without its
    /// extension. With none, it is X11's "fixed" family, or else an installed sans-serif.
    ///
    /// Lines are as tall as they can be within `height`; 0 is the typeface's usual size. Bitmap and
    /// pixel fonts grow by whole factors only, and do not shrink.
    void select(const std::string& name, int height = 0);
    void resize(int height);
    int height() const;
    /// A typeface to try before the installed ones, such as a file of icons.
    void add_fallback(const std::string& name);

    /// The room that the text takes, wrapped to `width` unless that is 0.
    TextSize measure(std::string_view text, int width = 0);
    /// Draws the text unwrapped, with the top left corner of that room at x, y.
    void draw(Bitmap& target, int x, int y, std::string_view text, bool lit = true);
    TextPage page(std::string_view text, Size size, const TextStyle& style = {});

private:
    FontSet& fonts() const;

    std::unique_ptr<FontSet> fonts_;
};

/// Contain shows all of a picture, Cover crops it, Stretch distorts it, and None does not scale it.
/// Max is Contain, but without keeping the squares of pixel art and QR codes equal.
enum class Fit { Contain, Cover, Stretch, None, Max };

/// Ordered is a fixed pattern, which suits animations as it does not flicker.
enum class Dither { FloydSteinberg, Atkinson, Ordered, None };

/// What shows in the margins and through transparent parts. Auto is dark, unless the picture is a
/// dark shape on transparency, as many icons are, which would then not show at all.
enum class Background { Auto, Dark, Lit };

/// The order of the pixels in a C array. Rows and Pages are as for Bitmap::from_rows() and
/// from_pages(). Xbm is Rows with the leftmost pixel in the lowest bit.
enum class ArrayLayout { Auto, Rows, Xbm, Pages };

/// Frames with no header, named as ffmpeg's pixel formats.
enum class RawFormat { Gray, MonoB, MonoW, Rgb24 };

struct PictureOptions {
    Fit fit = Fit::Contain;
    Dither dither = Dither::FloydSteinberg;
    /// The grey, from 1 to 255, that comes out half lit, or without dithering the darkest that is
    /// lit. By default it is 128, unless the picture would then be lost.
    std::optional<int> threshold = {};
    Background background = Background::Auto;
    bool invert = false;
    ArrayLayout layout = ArrayLayout::Auto;
    /// If this is given, the input is such frames.
    std::optional<RawFormat> raw = {};
    /// Of raw frames, or of a C array that does not say. By default it is the size that is wanted.
    std::optional<Size> stored_size = {};
};

struct Animation {
    struct Frame {
        Bitmap bitmap;
        std::chrono::milliseconds delay;
    };
    std::vector<Frame> frames;
    /// How often it plays; 0 is for ever.
    int loops = 1;
};

/// Something that the user should hear of, though the picture can be shown.
struct PictureNote {
    /// Later releases may have more.
    enum class Kind {
        /// The file is damaged in or after the frames that were read.
        DamagedEnd,
        /// An animation was read as a still picture.
        FirstFrameOnly,
        QrCodeTooLarge,
        ComesOutBlank,
        ColoursComeOutAlike,
        /// A C array might as well have another layout.
        LayoutGuessed,
    };
    Kind kind;
    std::string text;

    bool operator==(const PictureNote&) const = default;
};

/// A file in a format that is recognised, but not read.
class UnsupportedFormat : public Error {
public:
    /// Heif is HEIC and AVIF. OtherImage is TIFF, XPM, PAM, and Photoshop's and GIMP's own.
    enum class Kind { Heif, Ico, JpegXl, OtherImage, Pdf, Svg, Video };

    UnsupportedFormat(const std::string& cause, Kind kind) : Error(cause), kind_(kind) {}
    Kind kind() const { return kind_; }

private:
    Kind kind_;
};

/// A picture that takes too much memory at this scale, but not with Fit::Contain.
struct TooLargeAtThisScale : Error {
    using Error::Error;
};

/// A C array that needs PictureOptions::stored_size.
struct UnknownPictureSize : Error {
    using Error::Error;
};

/// Reads a PNG, JPEG, GIF, WebP, BMP, PNM, XBM or C array, fitted to `size` and dithered.
Bitmap load_picture(const std::string& path, Size size, const PictureOptions& options = {});
/// The same for all frames of a GIF, PNG or WebP. Any other picture gives one frame.
Animation load_animation(const std::string& path, Size size, const PictureOptions& options = {});

struct PictureSource;

/// Does the work of those two. It also reads from a pipe or from memory, reads pictures that follow
/// one another, and tells what did not come out well.
class PictureReader {
public:
    PictureReader(const std::string& path, Size size, const PictureOptions& options = {});
    /// `name` is for the errors. The file descriptor stays the caller's, and the bytes are copied.
    static PictureReader from_fd(int fd, const std::string& name, Size size,
                                 const PictureOptions& options = {});
    static PictureReader from_memory(std::string_view bytes, const std::string& name, Size size,
                                     const PictureOptions& options = {});
    PictureReader(PictureReader&&) noexcept;
    PictureReader& operator=(PictureReader&&) noexcept;
    ~PictureReader();

    /// The next picture, or the first frame of an animation.
    Bitmap read();
    /// Whether another picture follows. On a pipe this waits for its first byte.
    bool more();
    /// Whether more() would return at once.
    bool ready() const;
    /// Whether the next picture is a GIF, or a PNG or WebP that is marked as animated.
    bool is_animation();
    Animation read_animation();
    /// Those that have not been taken yet. That all pictures so far came out blank or without some
    /// colours is noted only once the last has been read, which `last` says.
    std::vector<PictureNote> take_notes(bool last = true);

private:
    explicit PictureReader(std::unique_ptr<PictureSource> source);
    PictureSource& source() const;

    std::unique_ptr<PictureSource> source_;
};

} // namespace pmoled
