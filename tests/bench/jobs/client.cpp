// SPDX-License-Identifier: GPL-2.0-only
// pmoled-job JOB: a user's C++ program, which draws a picture for each line of its input.
#include "support/console.hpp"
#include "support/fbdev_map.hpp"
#include "support/kms.hpp"

#include <deque>
#include <iostream>
#include <map>
#include <pmoled/draw.hpp>
#include <unistd.h>

namespace {

using namespace pmoled;

std::string setting(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

// Calls `draw` with each line and its number.
void for_each_line(const std::function<void(const std::string&, int)>& draw) {
    int number = 0;
    for (std::string line; std::getline(std::cin, line); number++)
        draw(line.substr(line.starts_with('\f')), number);
}

// One of inputs.py's two frames of the panel's size.
std::string frame_file(int which, Size size, const std::string& extension) {
    return std::to_string(which) + std::to_string(size.width) + 'x' + std::to_string(size.height) +
           extension;
}

void text(Panel& panel) {
    Font font(setting("INPUT"), 11);
    for_each_line([&](auto& line, int) { panel.show(font.page(line, panel.size()).frame()); });
}

void area(Panel& panel) {
    Font font({}, 11);
    for_each_line([&](auto& line, int) {
        panel.show_at(font.page(line, {96, 32}).frame(), 16, 8);
    });
}

void notice(Panel& panel) {
    Font font({}, 11);
    for_each_line([&](auto& line, int) {
        panel.notice(font.page(line, panel.size()).frame(), std::chrono::hours(1));
    });
}

void picture(Panel& panel) {
    for_each_line([&](auto& path, int) { panel.show(load_picture(path, panel.size())); });
}

void animation(Panel& panel) {
    for_each_line([&](auto& path, int) {
        panel.show(load_animation(path, panel.size()).frames.back().bitmap);
    });
}

void frame(Panel& panel) {
    const Bitmap frames[] = {load_picture(frame_file(0, panel.size(), ".pbm"), panel.size()),
                             load_picture(frame_file(1, panel.size(), ".pbm"), panel.size())};
    for_each_line([&](auto&, int step) { panel.show(frames[step % 2]); });
}

void grey(Panel& panel) {
    std::vector<uint8_t> frames[2];
    for (const int i : {0, 1}) {
        const std::string bytes = vm::read_file(frame_file(i, panel.size(), ".gray"));
        frames[i].assign(bytes.begin(), bytes.end());
    }
    for_each_line(
        [&](auto&, int step) { panel.show(Bitmap::from_grey(frames[step % 2], panel.size())); });
}

// As client.py's.
void shapes(Panel& panel) {
    const int count = std::stoi(setting("INPUT"));
    for_each_line([&](auto&, int step) {
        Bitmap canvas(panel.size());
        for (int i = 0; i < count; i++) {
            const int x = (i * 29 + step * 7) % 128, y = (i * 17 + step * 3) % 64;
            const bool lit = i % 2 == 0;
            canvas.fill(x, y, {20, 10}, lit);
            canvas.line(x, y, 127 - x, 63 - y, lit);
            canvas.circle(x, y, 12, lit);
        }
        panel.show(canvas);
    });
}

// As client.py's.
void contrast(Panel& panel) {
    const int count = std::stoi(setting("INPUT"));
    for_each_line([&](auto&, int step) {
        for (int i = 0; i < count; i++)
            panel.set_contrast(10 + step + i);
    });
}

// As a PBM file, in which a set bit is black.
void snapshot(Panel& panel) {
    for_each_line([&](auto&, int) {
        Bitmap picture = panel.snapshot();
        picture.invert();
        std::cout << "P4\n"
                  << picture.width() << ' ' << picture.height() << '\n'
                  << std::string(picture.bytes().begin(), picture.bytes().end()) << std::flush;
    });
}

sim::Picture plain_frame(const Panel& panel, int which) {
    return sim::read_pbm(frame_file(which, panel.size(), ".pbm"));
}

// The panel's card or framebuffer, which follows the monitor's.
std::string last_node(const std::string& pattern) {
    return vm::find_paths(pattern).back();
}

void flip(Panel& panel) {
    vm::Kms kms(last_node("/dev/dri/card*"));
    std::deque<vm::Buffer> buffers;
    for (const int i : {0, 1})
        buffers.emplace_back(kms).draw(plain_frame(panel, i));
    for_each_line([&](auto&, int step) {
        if (step == 0)
            kms.set_crtc(buffers[0]);
        else
            kms.flip(buffers[step % 2]);
    });
}

void fbdev(Panel& panel, bool mapped) {
    const std::string fb = last_node("/dev/fb*");
    const std::string frames[] = {vm::fbdev_bytes(fb, plain_frame(panel, 0)),
                                  vm::fbdev_bytes(fb, plain_frame(panel, 1))};
    panel.release();
    const vm::File file(fb);
    vm::FbdevMap map(fb, frames[0].size());
    for_each_line([&](auto&, int step) {
        const std::string& bytes = frames[step % 2];
        if (mapped)
            map.store(bytes);
        else
            vm::check(pwrite(file.fd(), bytes.data(), bytes.size(), 0), "write to " + fb);
    });
}

} // namespace

int main(int argc, char** argv) {
    try {
        const std::map<std::string, void (*)(Panel&)> jobs{
            {"text", text},
            {"area", area},
            {"notice", notice},
            {"picture", picture},
            {"animation", animation},
            {"frame", frame},
            {"grey", grey},
            {"shapes", shapes},
            {"contrast", contrast},
            {"snapshot", snapshot},
            {"flip", flip},
            {"write", [](Panel& panel) { fbdev(panel, false); }},
            {"mmap", [](Panel& panel) { fbdev(panel, true); }},
        };
        Panel panel = Panel::open();
        jobs.at(argc == 2 ? argv[1] : "")(panel);
    } catch (const std::exception& error) {
        std::cerr << "pmoled-job: " << error.what() << '\n';
        return 1;
    }
}
