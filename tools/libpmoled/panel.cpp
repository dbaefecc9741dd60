// SPDX-License-Identifier: MIT
#include "common/card.hpp"
#include "common/notice.hpp"
#include "common/panel_device.hpp"
#include "libpmoled/screen.hpp"

namespace pmoled {
namespace {

/// Throws unless the driver is one that the library can use.
drm_pmoled_info identify(int card) {
    require_driver(card, {1, 2});
    drm_pmoled_info info{};
    if (ioctl(card, DRM_IOCTL_PMOLED_GET_INFO, &info) == 0)
        return info;
    if (errno != EINVAL)
        throw_card_error("identify the panel");
    throw NoIoctlsError("the driver was built without its own ioctls, which this program needs",
                        "KMS, fbdev and the backlight work all the same. For the rest, build it "
                        "with CONFIG_DRM_PMOLED_IOCTL=y.");
}

/// Gives a count of 0 its meaning.
Range checked_range(const std::string& what, Range range, int size) {
    if (range.first < 0 || range.first >= size || range.count < 0 ||
        range.count > size - range.first)
        throw std::invalid_argument(what + " must lie within 0 to " + std::to_string(size - 1));
    return {range.first, range.count ? range.count : size - range.first};
}

Bitmap centred(const Bitmap& picture, Size size) {
    return picture.part((picture.width() - size.width) / 2, (picture.height() - size.height) / 2,
                        size);
}

/// `flags` are those of drm_pmoled_picture.
Bitmap read_picture(const Panel& panel, uint32_t flags) {
    std::vector<uint8_t> rows(static_cast<size_t>(panel.width() + 7) / 8 * panel.height());
    drm_pmoled_picture request{};
    request.flags = flags;
    request.size = rows.size();
    request.data = reinterpret_cast<uintptr_t>(rows.data());
    try {
        card_ioctl(panel.fd(), DRM_IOCTL_PMOLED_GET_PICTURE, request, "read the picture");
    } catch (const AccessError&) {
        throw AccessError("the picture on " + panel.name() + " is another user's",
                          flags & DRM_PMOLED_PICTURE_AS_DRAWN
                              ? "Only root and that user may draw into a part of it. Draw a whole "
                                "picture first, as 'oledctl clear' does."
                              : "Only root and the user who drew it may read it.");
    }
    return Bitmap::from_rows(rows, panel.size());
}

} // namespace

/// All that a Panel has. Programs do not see it, so it can change from one release to the next.
struct OpenPanel {
    // The first to open a card is made its master, which locks out programs that do want to draw.
    // O_ACCMODE avoids that.
    explicit OpenPanel(std::string card_path)
        : path(std::move(card_path)), card(open_device(path, O_ACCMODE)),
          info(identify(card.get())) {}

    void set(uint32_t mask, uint32_t drm_pmoled_settings::*field, uint32_t value) const {
        drm_pmoled_settings wanted{};
        wanted.mask = mask;
        wanted.*field = value;
        change_settings(card.get(), wanted);
    }

    /// Once the panel has been removed or lent, its path leads nowhere, or to another panel. The
    /// card that is open then gives the right error.
    Fd open_master(const std::string& name) const {
        read_info(card.get());
        try {
            return open_as_master(path, name);
        } catch (const Error&) {
            read_info(card.get());
            throw;
        }
    }

    std::string path;
    Fd card;
    drm_pmoled_info info;
    /// Made when the program starts to draw.
    std::optional<Screen> screen;
};

Panel::Panel(std::unique_ptr<OpenPanel> open) : open_(std::move(open)) {}
Panel::Panel(Panel&&) noexcept = default;
Panel& Panel::operator=(Panel&&) noexcept = default;
Panel::~Panel() = default;

Panel Panel::open(const std::string& name) {
    return Panel(std::make_unique<OpenPanel>(PanelDevice::find(name, "by its name").card));
}

OpenPanel& Panel::opened() const {
    if (!open_)
        throw std::logic_error("the panel has been closed");
    return *open_;
}

std::string Panel::name() const {
    const drm_pmoled_info& info = opened().info;
    return info.label[0] ? info.label : info.device;
}

std::string Panel::model() const {
    return opened().info.panel;
}

Size Panel::size() const {
    return {static_cast<int>(opened().info.width), static_cast<int>(opened().info.height)};
}

void Panel::claim() {
    if (!opened().screen)
        open_->screen.emplace(open_->open_master(name()), size());
}

void Panel::show(const Bitmap& picture) {
    claim();
    if (picture.size() == size())
        return open_->screen->draw(picture);
    open_->screen->draw(centred(picture, size()));
}

// As the master, this program is the only one that can draw between the reading and the showing.
void Panel::show_at(const Bitmap& picture, int x, int y) {
    require_driver(fd(), {1, 3});
    claim();
    Bitmap whole = read_picture(*this, DRM_PMOLED_PICTURE_AS_DRAWN);
    whole.paste(picture, x, y);
    show(whole);
}

void Panel::notice(const Bitmap& picture, std::chrono::milliseconds duration) {
    notice_at(centred(picture, size()), 0, 0, duration);
}

void Panel::notice_at(const Bitmap& picture, int x, int y, std::chrono::milliseconds duration) {
    send_notice(*this, picture, x, y, duration, DRM_PMOLED_COVER_BEGIN);
}

void Panel::end_notice() {
    notice(Bitmap(), {});
}

Bitmap Panel::snapshot() const {
    return read_picture(*this, 0);
}

int Panel::contrast() const {
    return static_cast<int>(read_settings(fd()).contrast);
}

void Panel::set_contrast(int level) {
    if (level < 0 || level > 255)
        throw std::invalid_argument("the contrast must be from 0 to 255, not " +
                                    std::to_string(level));
    opened().set(DRM_PMOLED_SET_CONTRAST, &drm_pmoled_settings::contrast, level);
}

int Panel::default_contrast() const {
    return static_cast<int>(opened().info.default_contrast);
}

bool Panel::invert() const {
    return read_settings(fd()).invert;
}

void Panel::set_invert(bool on) {
    opened().set(DRM_PMOLED_SET_INVERT, &drm_pmoled_settings::invert, on);
}

bool Panel::power() const {
    return read_settings(fd()).power;
}

void Panel::set_power(bool on) {
    opened().set(DRM_PMOLED_SET_POWER, &drm_pmoled_settings::power, on);
}

Scroll Panel::scroll(Direction direction, const ScrollOptions& options) {
    using enum Direction;
    const auto is_any = [&](Direction a, Direction b, Direction c) {
        return direction == a || direction == b || direction == c;
    };
    const double thousandths = options.speed * 1000 + 0.5;
    if (!(thousandths >= DRM_PMOLED_MIN_SPEED && thousandths < DRM_PMOLED_MAX_SPEED + 1))
        throw std::invalid_argument("the speed must be from 0.1 to 500 pixels a second");
    const Range rows = checked_range("the rows", options.rows, height());
    const Range columns = checked_range("the columns", options.columns, width());

    drm_pmoled_scroll wanted{};
    wanted.flags = options.hardware ? 0 : DRM_PMOLED_SCROLL_NO_ENGINE;
    wanted.dx = is_any(Right, UpRight, DownRight) - is_any(Left, UpLeft, DownLeft);
    wanted.dy = is_any(Down, DownLeft, DownRight) - is_any(Up, UpLeft, UpRight);
    wanted.x = columns.first;
    wanted.width = columns.count;
    wanted.y = rows.first;
    wanted.height = rows.count;
    wanted.speed = static_cast<uint32_t>(thousandths);
    const auto got = card_ioctl(fd(), DRM_IOCTL_PMOLED_SET_SCROLL, wanted, "set the scroll");
    return {.speed = got.actual_speed / 1000.0,
            .hardware = got.scroller == DRM_PMOLED_SCROLLER_CHIP};
}

void Panel::stop_scroll() {
    card_ioctl(fd(), DRM_IOCTL_PMOLED_SET_SCROLL, drm_pmoled_scroll{}, "stop the scroll");
}

bool Panel::connected() const {
    return !(read_info(fd()).state & DRM_PMOLED_STATE_LOST);
}

Statistics Panel::statistics() const {
    const auto counts =
        card_ioctl(fd(), DRM_IOCTL_PMOLED_GET_STATS, drm_pmoled_stats{}, "read the statistics");
    return {.frames = counts.frames,
            .unchanged_frames = counts.unchanged_frames,
            .messages = counts.messages,
            .command_bytes = counts.command_bytes,
            .data_bytes = counts.data_bytes,
            .clocks = counts.clocks,
            .busy_ns = counts.busy_ns,
            .start_line_moves = counts.start_line_moves,
            .refreshes = counts.refreshes,
            .errors = counts.errors,
            .losses = counts.losses,
            .recoveries = counts.recoveries};
}

SelfTest Panel::selftest() {
    using Result = SelfTest::Result;
    static_assert(Result::Passed == Result{DRM_PMOLED_TEST_PASSED} &&
                  Result::Failed == Result{DRM_PMOLED_TEST_FAILED});
    require_driver(fd(), {1, 3});
    drm_pmoled_selftest test{};
    test.flags = DRM_PMOLED_SELFTEST_NEW_MODULE;
    test = card_ioctl(fd(), DRM_IOCTL_PMOLED_SELFTEST, test, "run the self-test");
    return {.ack = static_cast<Result>(test.ack),
            .status = static_cast<Result>(test.status),
            .ram = static_cast<Result>(test.ram),
            .status_byte = test.status_byte,
            .bad_bits = test.bad_bits,
            .bad_column = test.bad_column,
            .bad_row = test.bad_row,
            .bytes_per_second = test.bytes_per_second};
}

int Panel::fd() const {
    return opened().card.get();
}

void Panel::close() {
    open_.reset();
}

void Panel::release() {
    opened().screen.reset();
    hold_picture(open_->open_master(name()), false);
    close();
}

} // namespace pmoled
