// SPDX-License-Identifier: GPL-2.0-only
// Calls the driver's ioctls with random arguments, and fails on a result that is not documented.
//
//   random-ioctls CARD SEED CALLS
#include "vm/os.hpp"

#include <array>
#include <cstring>
#include <iostream>
#include <pmoled_drm.h>
#include <random>
#include <set>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace {

using namespace pmoled::vm;

constexpr std::array<unsigned long, 12> requests{
    DRM_IOCTL_PMOLED_GET_INFO,   DRM_IOCTL_PMOLED_GET_SETTINGS, DRM_IOCTL_PMOLED_SET_SETTINGS,
    DRM_IOCTL_PMOLED_GET_SCROLL, DRM_IOCTL_PMOLED_SET_SCROLL,   DRM_IOCTL_PMOLED_GET_STATS,
    DRM_IOCTL_PMOLED_SELFTEST,   DRM_IOCTL_PMOLED_SET_PATTERN,  DRM_IOCTL_PMOLED_GET_PICTURE,
    DRM_IOCTL_PMOLED_HOLD,       DRM_IOCTL_PMOLED_COVER,        DRM_IOCTL_PMOLED_LEND};
constexpr size_t page = 4096;

class Caller {
public:
    Caller(std::string card, uint32_t seed) : path_(std::move(card)), card_(path_), random_(seed) {
        void* memory =
            mmap(nullptr, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        check(memory == MAP_FAILED ? -1 : 0, "mmap");
        picture_ = static_cast<uint8_t*>(memory);
        check(mprotect(picture_ + page, page, PROT_NONE), "mprotect");
    }

    // Returns 0 or the error. The request may be changed too.
    int call(unsigned long& request) {
        if (below(100) == 0)
            card_ = File(path_, below(2) ? O_RDWR : O_ACCMODE);

        words_ = {};
        make_plausible(request);
        for (uint32_t changes = below(3); changes > 0; changes--)
            words_[below(_IOC_SIZE(request) / 4)] = awkward();

        // Another size or direction, as from a program built against another header.
        if (below(10) == 0)
            request = _IOC(below(4), DRM_IOCTL_BASE, _IOC_NR(request), below(sizeof words_));
        if (below(50) == 0)
            request = DRM_IOWR(DRM_COMMAND_BASE + below(DRM_COMMAND_END - DRM_COMMAND_BASE), int);
        void* argument = below(30) == 0 ? picture_ + page - below(16) : (void*)words_.data();
        return ioctl(card_.fd(), request, argument) == 0 ? 0 : errno;
    }

    uint32_t below(size_t limit) { return random_() % limit; }

private:
    uint32_t awkward() {
        constexpr uint32_t edges[] = {0,   1,   2,       8,         64,         100,        128,
                                      256, 512, 500'000, 3'600'000, 86'400'000, 0x80000000U};
        return below(4) == 0 ? random_() : edges[below(std::size(edges))] + below(3) - 1;
    }

    uint32_t period() { return below(2) * (DRM_PMOLED_MIN_PERIOD_MS + below(400)); }

    // Arguments that are random throughout would never get past the first check.
    void make_plausible(unsigned long request) {
        if (request == DRM_IOCTL_PMOLED_SET_SETTINGS) {
            words_ = {below(512) & below(512),
                      below(256),
                      below(2),
                      below(3),
                      below(4) != 0,
                      period(),
                      period(),
                      period(),
                      period(),
                      1 + below(2)};
        } else if (request == DRM_IOCTL_PMOLED_SET_SCROLL && below(8) != 0) {
            words_ = {below(2), below(3) - 1, below(3) - 1};
            for (size_t edge = 3; edge < 7; edge++)
                words_[edge] = below(3) == 0 ? below(64) : 0;
            words_[7] = DRM_PMOLED_MIN_SPEED << below(13);
        } else if (request == DRM_IOCTL_PMOLED_SET_PATTERN) {
            words_ = {0, below(2) * below(DRM_PMOLED_PATTERN_OFF + 1), below(256)};
        } else if (request == DRM_IOCTL_PMOLED_GET_PICTURE || request == DRM_IOCTL_PMOLED_COVER) {
            // Some of these run into the page that cannot be read or written.
            const uint8_t* data = picture_ + below(page);
            words_ = {below(request == DRM_IOCTL_PMOLED_COVER ? 8 : 2), below(page)};
            if (words_[0] & DRM_PMOLED_COVER_NOTICE)
                words_[6] = below(50);
            std::memcpy(&words_[2], &data, sizeof data);
        }
    }

    std::string path_;
    File card_;
    std::mt19937 random_;
    std::array<uint32_t, 128> words_{};
    uint8_t* picture_;
};

int run(const std::string& card, uint32_t seed, int calls) {
    Caller caller(card, seed);
    std::set<unsigned long> worked;
    int successes = 0;
    for (int i = 0; i < calls; i++) {
        unsigned long request = requests[caller.below(requests.size())];
        // A self-test takes a thousand times as long as most of the others.
        if (request == DRM_IOCTL_PMOLED_SELFTEST && caller.below(8) != 0)
            request = DRM_IOCTL_PMOLED_SET_SCROLL;

        const int error = caller.call(request);
        if (error == 0) {
            worked.insert(_IOC_NR(request) - DRM_COMMAND_BASE);
            successes++;
        } else if (error != EINVAL && error != EFAULT && error != EBUSY && error != EACCES) {
            std::cerr << "call " << i << ": " << std::strerror(error) << '\n';
            return 1;
        }
    }
    std::cout << "uid " << getuid() << ": " << successes << " of " << calls << " calls, of "
              << worked.size() << " kinds, were accepted\n";
    // All but HOLD and LEND, which are the master's and root's: with fewer, the run has not tested
    // much.
    const bool refused = !worked.contains(DRM_PMOLED_HOLD) && !worked.contains(DRM_PMOLED_LEND);
    return refused && worked.size() == requests.size() - 2 ? 0 : 1;
}

} // namespace

int main(int argc, char** argv) try {
    if (argc != 4)
        throw std::invalid_argument("usage: random-ioctls CARD SEED CALLS");
    return run(argv[1], std::stoul(argv[2]), std::stoi(argv[3]));
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
