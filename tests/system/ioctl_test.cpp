// SPDX-License-Identifier: GPL-2.0-only
// The private ioctls, called by a program that is not DRM master while another draws.
#include "support/ioctl.hpp"
#include "support/test.hpp"

#include <unistd.h>

#include <cstring>

namespace pmoled::vm {
namespace {

using Settings = drm_pmoled_settings;

// These are part of the request numbers, and so are promised.
static_assert(sizeof(drm_pmoled_info) == 200 && sizeof(drm_pmoled_settings) == 72);
static_assert(sizeof(drm_pmoled_scroll) == 72 && sizeof(drm_pmoled_stats) == 160);
static_assert(sizeof(drm_pmoled_selftest) == 72 && sizeof(drm_pmoled_pattern) == 32);
static_assert(sizeof(drm_pmoled_picture) == 32 && sizeof(drm_pmoled_hold) == 24);
static_assert(sizeof(drm_pmoled_cover) == 40);
// No hidden padding, which is where 32- and 64-bit layouts would differ.
template <typename... Types>
constexpr bool packed = (std::has_unique_object_representations_v<Types> && ...);
static_assert(packed<drm_pmoled_info, drm_pmoled_settings, drm_pmoled_scroll, drm_pmoled_stats,
                     drm_pmoled_selftest, drm_pmoled_pattern, drm_pmoled_picture, drm_pmoled_hold,
                     drm_pmoled_cover>);

class Ioctl : public testing::Test {
protected:
    Ioctl() { kms.show(picture); }

    Picture read_picture() const {
        std::vector<uint8_t> rows(size_t{5} * 72);
        drm_pmoled_picture request{};
        request.size = rows.size();
        request.data = reinterpret_cast<uintptr_t>(rows.data());
        call(card, DRM_IOCTL_PMOLED_GET_PICTURE, request);
        Picture result(40, 72);
        for (int y = 0; y < 72; y++)
            for (int x = 0; x < 40; x++)
                result.set(x, y, rows[y * 5 + x / 8] & 0x80 >> x % 8);
        return result;
    }

    // Sets one field of arguments that are otherwise good, and expects a refusal.
    template <typename Arguments, typename Spoil>
    void refuses(unsigned long request, Arguments arguments, Spoil spoil) {
        spoil(arguments);
        EXPECT_EQ(error_of(card, request, arguments), EINVAL) << "refusal " << ++refusals;
    }

    Board board{{.panel = "asi-o-04274",
                 .properties = {{"rotation", 90}, {"label", "front"}, {"pmoled,refresh-ms", 0}}}};
    Kms kms{board.card()};
    File file{board.card()};
    int card = file.fd();
    Picture picture = Picture::random(40, 72, 1);
    int refusals = 0;
};

TEST_F(Ioctl, InfoDescribesThePanelAsMounted) {
    const drm_pmoled_info info = info_of(card);
    EXPECT_STREQ(info.panel, "asi-o-04274");
    EXPECT_STREQ(info.controller, "SSD1315");
    EXPECT_STREQ(info.label, "front");
    EXPECT_EQ(info.device, board.name());
    EXPECT_EQ(std::tuple(info.width, info.height, info.width_mm, info.height_mm, info.rotation),
              std::tuple(40, 72, 5, 9, 90));
    EXPECT_EQ(std::tuple(info.bus, info.bus_hz, info.max_message),
              std::tuple(DRM_PMOLED_BUS_I2C, 400000, 140));
    EXPECT_EQ(info.caps, DRM_PMOLED_CAP_SCROLL_ENGINE | DRM_PMOLED_CAP_START_LINE |
                             DRM_PMOLED_CAP_READ_STATUS | DRM_PMOLED_CAP_RESET |
                             DRM_PMOLED_CAP_PUMP);
    EXPECT_EQ(info.state, DRM_PMOLED_STATE_ON);
    EXPECT_EQ(info.default_contrast, board.sim()->contrast());
}

TEST_F(Ioctl, SettingsAreOnTheGlassWhenTheCallReturns) {
    set(card, DRM_PMOLED_SET_CONTRAST, &Settings::contrast, 33);
    EXPECT_EQ(board.sim()->contrast(), 33);
    EXPECT_EQ(read_number(board.backlight() + "/brightness"), 33);

    set(card, DRM_PMOLED_SET_INVERT, &Settings::invert, 1);
    EXPECT_TRUE(shows_now(board, picture.inverted().rotated(90)));
    EXPECT_TRUE(same_picture(read_picture(), picture.inverted()));

    set(card, DRM_PMOLED_SET_POWER, &Settings::power, 0);
    picture = Picture::random(40, 72, 2);
    kms.show(picture);
    EXPECT_FALSE(board.lit());
    EXPECT_EQ(info_of(card).state, 0U);

    set(card, DRM_PMOLED_SET_POWER, &Settings::power, 1);
    EXPECT_TRUE(shows_now(board, picture.inverted().rotated(90)));
    EXPECT_EQ(board.sim()->contrast(), 33);
}

TEST_F(Ioctl, BadArgumentsChangeNothing) {
    const Settings before = call(card, DRM_IOCTL_PMOLED_GET_SETTINGS, Settings{});
    board.sim()->clear_counters();

    Settings settings = before;
    settings.mask = 2 * DRM_PMOLED_SET_SHIFT_PIXELS - 1;
    settings.invert = 1;
    for (const auto& bad :
         std::vector<std::pair<__u32 Settings::*, uint32_t>>{{&Settings::mask, 0x3ff},
                                                             {&Settings::contrast, 256},
                                                             {&Settings::invert, 2},
                                                             {&Settings::conversion, 3},
                                                             {&Settings::power, 2},
                                                             {&Settings::refresh_ms, 99},
                                                             {&Settings::idle_dim_ms, 86400001},
                                                             {&Settings::idle_blank_ms, 1},
                                                             {&Settings::shift_period_ms, ~0U},
                                                             {&Settings::shift_pixels, 0}})
        refuses(DRM_IOCTL_PMOLED_SET_SETTINGS, settings,
                [&](Settings& s) { s.*bad.first = bad.second; });

    drm_pmoled_scroll scroll{};
    scroll.dx = 1;
    scroll.speed = 10000;
    refuses(DRM_IOCTL_PMOLED_SET_SCROLL, scroll, [](auto& s) { s.flags = 2; });
    refuses(DRM_IOCTL_PMOLED_SET_SCROLL, scroll, [](auto& s) { s.dy = -2; });
    refuses(DRM_IOCTL_PMOLED_SET_SCROLL, scroll, [](auto& s) { s.width = 41; });
    refuses(DRM_IOCTL_PMOLED_SET_SCROLL, scroll, [](auto& s) { s.y = 72; });
    refuses(DRM_IOCTL_PMOLED_SET_SCROLL, scroll, [](auto& s) { s.speed = 0; });

    drm_pmoled_pattern pattern{};
    pattern.pattern = DRM_PMOLED_PATTERN_LIT;
    refuses(DRM_IOCTL_PMOLED_SET_PATTERN, pattern, [](auto& s) { s.pattern = 12; });
    refuses(DRM_IOCTL_PMOLED_SET_PATTERN, pattern, [](auto& s) { s.data = 1; });
    drm_pmoled_pattern no_picture{};
    no_picture.pattern = DRM_PMOLED_PATTERN_PICTURE;
    EXPECT_EQ(error_of(card, DRM_IOCTL_PMOLED_SET_PATTERN, no_picture), EFAULT);
    refuses(DRM_IOCTL_PMOLED_SET_PATTERN, pattern, [](auto& s) { s.pad = 1; });
    refuses(DRM_IOCTL_PMOLED_SELFTEST, drm_pmoled_selftest{}, [](auto& s) { s.flags = 2; });
    refuses(DRM_IOCTL_PMOLED_GET_INFO, drm_pmoled_info{}, [](auto& s) { s.pad = 1; });

    drm_pmoled_picture nowhere{};
    nowhere.size = 5 * 72;
    EXPECT_EQ(error_of(card, DRM_IOCTL_PMOLED_GET_PICTURE, nowhere), EFAULT);
    refuses(DRM_IOCTL_PMOLED_GET_PICTURE, nowhere, [](auto& s) { s.size--; });

    drm_pmoled_cover cover{};
    cover.size = 5 * 72;
    EXPECT_EQ(error_of(card, DRM_IOCTL_PMOLED_COVER, cover), EFAULT);
    refuses(DRM_IOCTL_PMOLED_COVER, cover, [](auto& s) { s.size--; });

    const auto reserved = [](auto& s) {
        auto& last = std::end(s.reserved)[-1];
        last = 1ULL << (8 * sizeof last - 1);
    };
    refuses(DRM_IOCTL_PMOLED_GET_INFO, drm_pmoled_info{}, reserved);
    refuses(DRM_IOCTL_PMOLED_GET_SETTINGS, Settings{}, reserved);
    refuses(DRM_IOCTL_PMOLED_SET_SETTINGS, settings, reserved);
    refuses(DRM_IOCTL_PMOLED_GET_SCROLL, drm_pmoled_scroll{}, reserved);
    refuses(DRM_IOCTL_PMOLED_SET_SCROLL, scroll, reserved);
    refuses(DRM_IOCTL_PMOLED_GET_STATS, drm_pmoled_stats{}, reserved);
    refuses(DRM_IOCTL_PMOLED_SELFTEST, drm_pmoled_selftest{}, reserved);
    refuses(DRM_IOCTL_PMOLED_SET_PATTERN, pattern, reserved);
    refuses(DRM_IOCTL_PMOLED_GET_PICTURE, nowhere, reserved);
    refuses(DRM_IOCTL_PMOLED_COVER, cover, [](auto& s) { s.reserved[1] = 1U << 15; });
    refuses(DRM_IOCTL_PMOLED_LEND, drm_pmoled_lend{}, reserved);
    refuses(DRM_IOCTL_PMOLED_LEND, drm_pmoled_lend{}, [](auto& s) { s.flags = 1; });
    refuses(DRM_IOCTL_PMOLED_LEND, drm_pmoled_lend{}, [](auto& s) { s.pad = 1; });
    EXPECT_EQ(error_of(card, DRM_IOCTL_PMOLED_HOLD, drm_pmoled_hold{}), EACCES);

    const Settings after = call(card, DRM_IOCTL_PMOLED_GET_SETTINGS, Settings{});
    EXPECT_EQ(memcmp(&before, &after, sizeof(before)), 0);
    EXPECT_EQ(board.sim()->counters().messages, 0U);
    EXPECT_TRUE(shows_now(board, picture.rotated(90)));
}

TEST_F(Ioctl, APatternBelongsToItsFile) {
    drm_pmoled_pattern pattern{};
    pattern.pattern = DRM_PMOLED_PATTERN_ODD_ROWS;
    pattern.contrast = 7;
    const int contrast = board.sim()->contrast();
    call(card, DRM_IOCTL_PMOLED_SET_PATTERN, pattern);

    picture = Picture::random(40, 72, 2);
    kms.show(picture);
    Picture rows(40, 72);
    for (int y = 1; y < 72; y += 2)
        for (int x = 0; x < 40; x++)
            rows.set(x, y);
    EXPECT_TRUE(shows_now(board, rows.rotated(90)));
    EXPECT_EQ(board.sim()->contrast(), 7);

    file = File();
    EXPECT_TRUE(shows(board, picture.rotated(90)));
    EXPECT_EQ(board.sim()->contrast(), contrast);
}

TEST_F(Ioctl, RootOrTheMasterTakesAPatternOverAndPowerOffWins) {
    const auto show = [](int fd, uid_t user, uint32_t which) {
        drm_pmoled_pattern pattern{};
        pattern.pattern = which;
        check(seteuid(user), "seteuid");
        const int error = error_of(fd, DRM_IOCTL_PMOLED_SET_PATTERN, pattern);
        check(seteuid(0), "seteuid");
        return error;
    };
    const Picture lit(72, 40, true), dark(72, 40);
    const File other(board.card());
    const uid_t user = video_user.uid;

    ASSERT_EQ(show(card, user, DRM_PMOLED_PATTERN_LIT), 0);
    EXPECT_EQ(show(other.fd(), user, DRM_PMOLED_PATTERN_DARK), EBUSY);
    set(other.fd(), DRM_PMOLED_SET_POWER, &drm_pmoled_settings::power, 0);
    EXPECT_FALSE(board.lit());
    EXPECT_EQ(show(card, user, DRM_PMOLED_PATTERN_LIT), 0);
    EXPECT_FALSE(board.lit());
    set(other.fd(), DRM_PMOLED_SET_POWER, &drm_pmoled_settings::power, 1);
    EXPECT_TRUE(shows_now(board, lit));

    EXPECT_EQ(show(kms.fd(), user, DRM_PMOLED_PATTERN_DARK), 0) << "the master";
    EXPECT_EQ(show(card, user, DRM_PMOLED_PATTERN_LIT), EBUSY);
    file = File();
    EXPECT_TRUE(shows_now(board, dark));

    EXPECT_EQ(show(other.fd(), 0, DRM_PMOLED_PATTERN_LIT), 0) << "root";
    EXPECT_EQ(show(kms.fd(), user, DRM_PMOLED_PATTERN_DARK), EBUSY);
    EXPECT_TRUE(shows_now(board, lit));
    EXPECT_EQ(show(kms.fd(), 0, DRM_PMOLED_PATTERN_NONE), 0);
    EXPECT_TRUE(shows_now(board, picture.rotated(90)));
}

TEST_F(Ioctl, APatternMayPowerThePanelUpForAsLongAsItShows) {
    set(card, DRM_PMOLED_SET_POWER, &Settings::power, 0);
    drm_pmoled_pattern pattern{};
    pattern.flags = DRM_PMOLED_PATTERN_POWER_UP;
    pattern.pattern = DRM_PMOLED_PATTERN_LIT;
    call(card, DRM_IOCTL_PMOLED_SET_PATTERN, pattern);
    EXPECT_TRUE(shows_now(board, Picture(72, 40, true)));
    EXPECT_EQ(call(card, DRM_IOCTL_PMOLED_GET_SETTINGS, Settings{}).power, 0U);
    file = File();
    EXPECT_FALSE(board.lit());
}

} // namespace
} // namespace pmoled::vm
