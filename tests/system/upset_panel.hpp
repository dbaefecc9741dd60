// SPDX-License-Identifier: GPL-2.0-only
// What the tests of recovery and of the refresh share.
#pragma once

#include "support/test.hpp"
#include "watch.hpp"

namespace pmoled::vm {

inline const Property no_refresh{"pmoled,refresh-ms", 0};
inline const Property quick_refresh{"pmoled,refresh-ms", 100};
inline const Property full_refresh{"pmoled,full-refresh"};

// A panel that shows noise, so that any byte out of place is seen.
struct Subject {
    explicit Subject(const BoardOptions& options) : board(options), kms(board.card()) { draw(); }

    void draw() {
        picture = Picture::random(kms.width(), kms.height(), ++seed);
        kms.show(picture);
    }

    uint64_t refreshes() const { return stats_of(kms.fd()).refreshes; }
    bool wait_for_refreshes(uint64_t more) const {
        return eventually([&, enough = refreshes() + more] { return refreshes() >= enough; });
    }

    Duration recovery(int64_t since) {
        if (const auto time = watch.recovery(picture, since))
            return *time;
        throw std::runtime_error(board.options().panel +
                                 " did not recover: " + watch.wrong(picture));
    }

    Board board;
    Kms kms;
    Watch watch{board};
    Picture picture;
    uint32_t seed = 0;
};

// The host's load can only lengthen a time, so one trial within the limit shows that the driver
// keeps it.
inline testing::AssertionResult within(Duration limit, const std::function<Duration()>& trial) {
    auto result = testing::AssertionFailure() << "it took, in ms:";
    for (int tries = 0; tries < 5; tries++) {
        const Duration time = trial();
        if (time <= limit)
            return testing::AssertionSuccess();
        result << ' ' << time.count();
    }
    return result;
}

// The guest mostly waits, so four boards take little longer than one.
inline void on_each(const std::vector<BoardOptions>& boards,
                    const std::function<void(const BoardOptions&)>& test) {
    std::vector<std::jthread> threads;
    for (const BoardOptions& options : boards) {
        threads.emplace_back([&] {
            SCOPED_TRACE(options.panel);
            EXPECT_NO_THROW(test(options));
        });
    }
}

// Between them they have each bus, each way of addressing, and each kind of supply.
inline std::vector<BoardOptions> four_kinds(const std::vector<Property>& properties) {
    std::vector<BoardOptions> boards{
        {.panel = "ssd1306-128x64", .reset_line = false},
        {.panel = "ssd1309-128x64", .bus = Bus::Spi3, .rails = Rails::External},
        {.panel = "sh1106-128x64", .bus = Bus::Spi4, .rails = Rails::Pump},
        {.panel = "sh1107-64x128"}};
    for (BoardOptions& board : boards)
        board.properties = properties;
    return boards;
}

} // namespace pmoled::vm
