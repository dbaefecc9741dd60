// SPDX-License-Identifier: MIT
// Draws on, adjusts and tests the OLED panels of the pmoled driver. See cpp.md in the manual.
//
//   c++ -std=c++20 hello.cpp $(pkg-config --cflags --libs pmoled)
#pragma once

#include <pmoled/error.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace pmoled {

struct Size {
    int width = 0;
    int height = 0;

    size_t area() const { return static_cast<size_t>(width) * static_cast<size_t>(height); }
    bool operator==(const Size&) const = default;
};

/// A picture whose pixels are lit or dark. Outside it all is dark and drawing does nothing, so
/// callers need not clip.
class Bitmap {
public:
    /// All dark.
    explicit Bitmap(Size size = {});
    Bitmap(const Bitmap&) = default;
    Bitmap& operator=(const Bitmap&) = default;
    /// These two leave `other` with the size 0x0.
    Bitmap(Bitmap&& other) noexcept
        : size_(std::exchange(other.size_, {})), bytes_(std::move(other.bytes_)) {}
    Bitmap& operator=(Bitmap&& other) noexcept {
        size_ = std::exchange(other.size_, {});
        bytes_ = std::exchange(other.bytes_, {});
        return *this;
    }

    /// From rows of (width + 7) / 8 bytes, with the leftmost pixel in the top bit and 1 for lit.
    static Bitmap from_rows(std::span<const uint8_t> bytes, Size size);
    /// From the chip's own format, which u8g2 and Adafruit_SSD1306 draw in: `width` bytes for each
    /// eight rows, with the top pixel in the lowest bit.
    static Bitmap from_pages(std::span<const uint8_t> bytes, Size size);
    /// From a byte a pixel, 0 for black. Greys become patterns of dots; without `dither`, a pixel
    /// is lit from 128 up.
    static Bitmap from_grey(std::span<const uint8_t> bytes, Size size, bool dither = true);

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }
    /// In the format of from_rows().
    std::span<const uint8_t> bytes() const { return bytes_; }

    bool get(int x, int y) const { return contains(x, y) && (bytes_[index(x, y)] & mask(x)); }
    void set(int x, int y, bool lit = true);
    void fill(int x, int y, Size size, bool lit = true);
    /// The outermost pixels of what fill() would set.
    void rectangle(int x, int y, Size size, bool lit = true);
    /// Both ends are a part of it.
    void line(int x0, int y0, int x1, int y1, bool lit = true);
    /// Round the pixel x, y, and 2 * radius + 1 pixels across.
    void circle(int x, int y, int radius, bool lit = true);
    void fill_circle(int x, int y, int radius, bool lit = true);
    /// Sets to `lit` the pixels that are lit in `shape`, with its top left corner at x, y.
    void stamp(const Bitmap& shape, int x, int y, bool lit = true);
    /// As stamp(), but copies the dark pixels too.
    void paste(const Bitmap& picture, int x, int y);
    void invert();
    void invert(int x, int y, Size size);

    /// A copy of that part.
    Bitmap part(int x, int y, Size size) const;
    /// Calls `draw(Bitmap&)` with that part, in which 0, 0 is the part's own corner. Nothing
    /// outside the part changes.
    template <typename Draw>
    void clip(int x, int y, Size size, Draw draw) {
        Bitmap inside = part(x, y, size);
        draw(inside);
        paste(inside, x, y);
    }
    /// With a square of `factor` pixels a side for each pixel.
    Bitmap enlarged(int factor) const;

    bool operator==(const Bitmap&) const = default;

private:
    bool contains(int x, int y) const { return x >= 0 && y >= 0 && x < width() && y < height(); }
    size_t pitch() const { return (static_cast<size_t>(size_.width) + 7) / 8; }
    size_t index(int x, int y) const { return pitch() * y + x / 8; }
    static uint8_t mask(int x) { return 0x80 >> (x % 8); }

    Size size_;
    std::vector<uint8_t> bytes_;
};

enum class Direction { Left, Right, Up, Down, UpLeft, UpRight, DownLeft, DownRight };

/// Rows or columns. A count of 0 reaches to the panel's edge.
struct Range {
    int first = 0;
    int count = 0;
};

struct ScrollOptions {
    /// Pixels a second, from 0.1 to 500.
    double speed = 25;
    Range rows = {};
    Range columns = {};
    /// If false, the driver always does the work, at the exact speed.
    bool hardware = true;
};

/// How a scroll is being done.
struct Scroll {
    /// Pixels a second. The chip has only a few speeds.
    double speed;
    /// The chip does it, with no traffic on the bus.
    bool hardware;
};

/// Counts since the driver took the panel. pmoled_drm.h describes each.
struct Statistics {
    uint64_t frames;
    uint64_t unchanged_frames;
    uint64_t messages;
    uint64_t command_bytes;
    uint64_t data_bytes;
    uint64_t clocks;
    uint64_t busy_ns;
    uint64_t start_line_moves;
    uint64_t refreshes;
    uint64_t errors;
    uint64_t losses;
    uint64_t recoveries;
};

/// What software can find out about a panel. pmoled_drm.h describes each field. Only a
/// `status` that passed shows that the chip works: a dead one may acknowledge.
struct SelfTest {
    /// NotChecked is for what the bus, the chip or the board cannot reveal.
    enum class Result { NotChecked, Passed, Failed };

    Result ack;
    Result status;
    Result ram;
    uint32_t status_byte;
    uint32_t bad_bits;
    uint32_t bad_column;
    uint32_t bad_row;
    /// 0 if the picture could not be sent.
    uint32_t bytes_per_second;
};

struct OpenPanel;

/// A panel of the pmoled driver, for one thread at a time. The picture and the settings stay when
/// the program ends. A loose wire throws nothing: the newest picture shows when the panel is back.
class Panel {
public:
    /// `name` is a label, a name on the bus such as "1-003c", a panel name such as
    /// "ssd1306-128x64" or a path under /dev. It is needed only if there are several panels.
    static Panel open(const std::string& name = {});
    Panel(Panel&&) noexcept;
    Panel& operator=(Panel&&) noexcept;
    ~Panel();

    /// Its label, or else its name on the bus.
    std::string name() const;
    /// Such as "ssd1306-128x64".
    std::string model() const;
    /// After the overlay's rotation.
    Size size() const;
    int width() const { return size().width; }
    int height() const { return size().height; }

    /// Shows the picture, centred, and returns once it has been sent. From the first call until
    /// close(), no other program can draw.
    void show(const Bitmap& picture);
    void clear() { show(Bitmap()); }
    /// As show(), but with the top left corner at x, y, and the rest of the panel stays as it is.
    /// Throws AccessError if snapshot() would, for the picture that is there.
    void show_at(const Bitmap& picture, int x, int y);
    /// Lays the picture, centred, over whatever any program draws, for up to 24 hours. It returns
    /// at once, and the notice outlives this program. A new notice replaces the last.
    void notice(const Bitmap& picture, std::chrono::milliseconds duration);
    /// As notice(), but it hides only the part of the panel where the picture is.
    void notice_at(const Bitmap& picture, int x, int y, std::chrono::milliseconds duration);
    /// Takes the notice away, whichever program gave it. One from oledctl comes back.
    void end_notice();
    /// Takes the panel for drawing now, as the first show() would, but leaves its picture.
    void claim();
    /// What the driver is showing, whichever program drew it. Throws AccessError if another user
    /// drew it through KMS, unless the caller is root.
    Bitmap snapshot() const;

    /// From 0 to 255. At 0 the panel is dim, not off.
    int contrast() const;
    void set_contrast(int level);
    int default_contrast() const;
    /// Whether lit and dark are exchanged.
    bool invert() const;
    void set_invert(bool on);
    /// A panel that is switched off keeps its picture.
    bool power() const;
    void set_power(bool on);

    /// Keeps the picture, or a part of it, moving and wrapping round.
    Scroll scroll(Direction direction, const ScrollOptions& options = {});
    /// Puts the picture back as it was drawn.
    void stop_scroll();

    /// False while the driver's transfers fail. This sends nothing itself, so a loose wire shows
    /// only after the next picture or refresh, and on SPI never.
    bool connected() const;
    Statistics statistics() const;
    /// Starts the chip anew and tests it. The panel flickers, and has its picture and settings
    /// again afterwards.
    SelfTest selftest();
    /// The card, for the other ioctls of pmoled_drm.h. It is not DRM master.
    int fd() const;

    /// Lets other programs draw, as the destructor does. The picture stays until one does. Any
    /// later call throws std::logic_error.
    void close();
    /// As close(), but takes away the picture, whichever program left it. The console or
    /// /dev/fbN shows again.
    void release();

private:
    explicit Panel(std::unique_ptr<OpenPanel> open);
    OpenPanel& opened() const;

    std::unique_ptr<OpenPanel> open_;
};

} // namespace pmoled
