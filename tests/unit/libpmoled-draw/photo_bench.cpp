// SPDX-License-Identifier: GPL-2.0-only
// The memory and CPU time that oledctl's decoders take for phones' photos.
// It runs itself for each step, so that the encoder's memory is not counted.
#include "libpmoled-draw/image/decode.hpp"
#include "support/image_files.hpp"
#include "vm/process.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace {

using namespace pmoled;

void encode(const std::string& path, const std::string& kind, int width, int height) {
    const auto texture = [](int x, int y) { return (x + y) / 128 + (x * y >> 4) % 29; };
    const files::Drawing drawing{width, height, texture};
    vm::write_file(path, kind == "PNG" ? files::png(drawing)
                                       : files::jpeg(drawing, {.progressive = kind != "JPEG"}));
}

void decode(const std::string& path) {
    Input input(path);
    to_bitmap(read_image(input, {128, 64}, Fit::Contain), {});
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("%8ld %6.1f", usage.ru_maxrss >> 10,
                usage.ru_utime.tv_sec + usage.ru_utime.tv_usec / 1e6);
}

bool measure(const char* kind, Size size) {
    const vm::File file(memfd_create("photo", 0));
    const std::string path = "/proc/self/fd/" + std::to_string(file.fd());
    const vm::RunOptions slow{.limit = std::chrono::minutes(10)};
    auto result = vm::run(
        {"/proc/self/exe", path, kind, std::to_string(size.width), std::to_string(size.height)},
        slow);
    if (result.status == 0)
        result = vm::run({"/proc/self/exe", path}, slow);
    std::printf("%-18s %5dx%-5d %7ld %s\n", kind, size.width, size.height,
                static_cast<long>(lseek(file.fd(), 0, SEEK_END) >> 20),
                (result.out + result.err).c_str());
    std::fflush(stdout);
    return result.status == 0;
}

} // namespace

int main(int argc, char** argv) {
    if (argc == 5) {
        encode(argv[1], argv[2], std::stoi(argv[3]), std::stoi(argv[4]));
    } else if (argc == 2) {
        decode(argv[1]);
    } else {
        std::puts("image              pixels     file MiB peak MiB  CPU s");
        for (const Size size : {Size{8160, 6120}, Size{16320, 12240}})
            for (const char* kind : {"JPEG", "progressive JPEG", "PNG"})
                if (!measure(kind, size))
                    return 1;
    }
}
