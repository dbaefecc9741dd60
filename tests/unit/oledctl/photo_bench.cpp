// SPDX-License-Identifier: GPL-2.0-only
// The memory and CPU time that oledctl's decoders take for phones' photos.
#include "image_files.hpp"
#include "oledctl/image/decode.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

namespace {

using namespace pmoled;

// Each step has a process of its own, so that the encoder's memory is not counted.
rusage in_child(const std::function<void()>& step) {
    const pid_t child = fork();
    if (child == 0) {
        step();
        _exit(0);
    }
    int status = 0;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) < 0 || status != 0)
        std::exit(1);
    return usage;
}

void measure(const char* kind, Size size,
             const std::function<std::string(const files::Drawing&)>& encode) {
    const int file = memfd_create("photo", 0);
    const std::string path = "/proc/self/fd/" + std::to_string(file);
    const auto texture = [](int x, int y) { return (x + y) / 128 + (x * y >> 4) % 29; };
    in_child([&] { std::ofstream(path) << encode({size.width, size.height, texture}); });
    const rusage usage = in_child([&] {
        Input input(path);
        to_bitmap(read_image(input, {128, 64}, Fit::Contain), {});
    });
    std::printf("%-18s %5dx%-5d %7ld %8ld %6.1f\n", kind, size.width, size.height,
                static_cast<long>(lseek(file, 0, SEEK_END) >> 20), usage.ru_maxrss >> 10,
                usage.ru_utime.tv_sec + usage.ru_utime.tv_usec / 1e6);
    std::fflush(stdout);
    close(file);
}

} // namespace

int main() {
    std::puts("image              pixels     file MiB peak MiB  CPU s");
    for (const Size size : {Size{8160, 6120}, Size{16320, 12240}}) {
        measure("JPEG", size, [](const auto& drawing) { return files::jpeg(drawing); });
        measure("progressive JPEG", size,
                [](const auto& drawing) { return files::jpeg(drawing, {.progressive = true}); });
        measure("PNG", size, [](const auto& drawing) { return files::png(drawing); });
    }
}
