// SPDX-License-Identifier: GPL-2.0-only
// The list of jobs. Their commands run in the folder of inputs.py's files.
#include "job.hpp"
#include "vm/os.hpp"

#include <random>

namespace pmoled::bench {
namespace {

// A line of made-up words, which differs from step to step.
std::string words(int step, size_t length) {
    std::minstd_rand random(step + 1);
    std::string line = std::to_string(step * 37 % 1000);
    while (line.size() < length) {
        line += ' ';
        for (auto letters = 2 + random() % 6; letters != 0; letters--)
            line += char('a' + random() % 26);
    }
    return line + '\n';
}

Feed lines_of(size_t length, const std::string& prefix = "") {
    return [=](int step) { return prefix + words(step, length); };
}

Feed flood_of(int lines) {
    return [=](int step) {
        std::string flood;
        for (int line = 0; line < lines; line++)
            flood += words(step * lines + line, 14);
        return flood;
    };
}

// A page that a script writes again and again, with a new first line.
Feed page_of(int lines) {
    return [rest = flood_of(lines - 1)(0)](int step) { return '\f' + words(step, 14) + rest; };
}

// Arabic, whose letters join.
Feed greetings(int count) {
    return [=](int step) {
        std::string lines = "\f";
        for (int line = 0; line < count; line++)
            lines += "السلام عليكم " + std::to_string(step + line) + '\n';
        return lines;
    };
}

std::string next_number(int step) {
    return std::to_string(step) + '\n';
}

std::string next_address(int step) {
    return "\f192.168.100." + std::to_string(100 + step) + '\n';
}

// inputs.py makes two of each file, whose names start with 0 and 1.
Feed names_of(const std::string& file) {
    return [=](int step) { return std::to_string(step % 2) + file + '\n'; };
}

Feed contents_of(const std::string& file) {
    return [=](int step) { return vm::read_file("/inputs/" + std::to_string(step % 2) + file); };
}

Input once(const std::string& name, const std::string& argument, double most_millions = 0) {
    return {.name = name, .argument = argument, .most_millions = most_millions};
}

Input each(const std::string& name, const std::string& argument, const Feed& feed,
           double most_millions = 0) {
    return {.name = name, .argument = argument, .feed = feed, .most_millions = most_millions};
}

Input file(const std::string& name, const std::string& path, bool same_decoder = false) {
    return {.name = name, .argument = "", .feed = names_of(path), .same_decoder = same_decoder};
}

// For a job whose size is the panel's.
Input on_large_panel() {
    return {.name = "128x128", .argument = "", .feed = next_number, .panel = "sh1107-128x128"};
}

std::string python(const std::string& arguments) {
    return "exec python3 /bench/jobs/client.py " + arguments;
}

std::vector<Job> text_jobs() {
    const Input word = each("10 letters", "", lines_of(10, "\f"));
    const Input paragraph = each("2000 letters", "", lines_of(2000, "\f"));
    const Input short_line = each("12 letters", "", lines_of(12));
    const Input long_line = each("200 letters", "", lines_of(200));
    const auto outline = [](Input input) { return input.argument = "DejaVuSans", input; };
    return {
        {"Text, once", "oledctl", "exec oledctl text \"$INPUT\"", "text", once("a word", "Hello"),
         once("2000 letters", words(0, 2000))},
        {"Fitted text, once", "oledctl", "exec oledctl text --size fit \"$INPUT\"", "fit",
         once("an address", "192.168.100.123", 55), once("80 letters", words(0, 80))},
        {"Borrowed letters, once", "oledctl", "exec oledctl text \"$INPUT\"", "borrow",
         once("one of CJK", "温", 200), once("30 symbols", "☀☁☂☃★☎☑☕☠☢☮☯☹☺♀♂♠♣♥♦♪♫⚐⚓⚙⚠⚡✂✈✔", 200)},
        {"An icon, once", "oledctl", "exec oledctl text \"$INPUT\"", "icon",
         once("beside a word", "\uf001 Song", 200),
         once("80 letters", "\uf001 " + words(0, 80), 200)},
        {"Text", "oledctl", "exec oledctl text", "text", word, paragraph},
        {"Text", "C++", "exec pmoled-job text", "text", word, paragraph},
        {"Outline text", "C++", "exec pmoled-job text", "text", outline(word), outline(paragraph)},
        {"Fitted text", "oledctl", "exec oledctl text --size fit", "fit",
         each("an address", "", next_address, 0.5), each("80 letters", "", lines_of(80, "\f"))},
        {"Fitted outline text", "oledctl", "exec oledctl text --size fit --font DejaVuSans", "fit",
         each("an address", "", next_address, 3), each("80 letters", "", lines_of(80, "\f"))},
        {"Shaped text", "oledctl", "exec oledctl text --size 15 --font DejaVuSans", "shaped",
         each("a line", "", greetings(1)), each("4 lines", "", greetings(4))},
        {"Text in an area", "C++", "exec pmoled-job area", "area", word, paragraph},
        {"Text in an area", "oledctl", "exec oledctl text --area 96x32+16+8", "area", word,
         paragraph},
        {"Text in an area", "Python", python("pmoled area"), "area", word, paragraph},
        {"A marquee's step", "oledctl", "exec oledctl text --marquee --speed 8 \"$INPUT\"",
         "marquee", each("40 letters", words(0, 40), next_number),
         each("2000 letters", words(0, 2000), next_number)},
        {"A marquee's step upwards", "oledctl",
         "exec oledctl text --marquee-up --speed 8 \"$INPUT\"", "roll",
         each("200 letters", words(0, 200), next_number),
         each("2000 letters", words(0, 2000), next_number)},
        {"New text going upwards", "oledctl", "exec oledctl text --marquee-up --speed 0.1", "head",
         each("20 lines", "", page_of(20)), each("1000 lines", "", page_of(1000))},
        {"A flood of lines", "oledctl", "exec oledctl text --size 8", "flood",
         each("100 lines", "", flood_of(100)), each("3000 lines", "", flood_of(3000))},
        {"A log's line", "oledctl", "exec oledctl text --size 8", "log", short_line, long_line},
        {"A log's line", "console", "oledctl console on && cat >/dev/tty1", "log", short_line,
         long_line},
        {"A log's line", "console follow",
         "exec 3>/dev/tty2; oledctl console follow --foreground --vt 2 & cat >&3", "log",
         short_line, long_line},
        {"A notice", "oledctl", "exec oledctl text --for 1h", "text", word, paragraph},
        {"A notice", "C++", "exec pmoled-job notice", "text", word, paragraph},
        {"A notice", "Python", python("pmoled notice"), "text", word, paragraph},
    };
}

std::vector<Job> picture_jobs() {
    const Input icon = file("32x32 PNG", "icon.png");
    const Input png = file("2 MP PNG", "photo.png", true);
    const Input small_jpeg = file("320x240 JPEG", "small.jpg");
    const Input jpeg = file("12 MP JPEG", "photo.jpg", true);
    return {
        {"A picture, once", "oledctl", "exec oledctl show $INPUT", "picture",
         once("32x32 PNG", "0icon.png"), once("2 MP PNG", "0photo.png")},
        {"A PNG", "C++", "exec pmoled-job picture", "picture", icon, png},
        {"A JPEG", "C++", "exec pmoled-job picture", "picture", small_jpeg, jpeg},
        {"A progressive JPEG", "C++", "exec pmoled-job picture", "picture",
         file("320x240 progressive", "progressive-small.jpg"),
         file("2 MP progressive", "progressive.jpg")},
        {"A WebP", "C++", "exec pmoled-job picture", "picture",
         file("128x64 WebP", "128x64.webp", true), file("480x270 WebP", "480x270.webp", true)},
        {"A BMP", "C++", "exec pmoled-job picture", "picture", file("128x64 BMP", "128x64.bmp"),
         file("2 MP BMP", "photo.bmp")},
        {"An XBM", "C++", "exec pmoled-job picture", "picture", file("128x64 XBM", "128x64.xbm"),
         file("480x270 XBM", "480x270.xbm")},
        {"A PNG", "Python", python("pmoled picture"), "picture", icon, png},
        {"A JPEG", "Python", python("pmoled picture"), "picture", small_jpeg, jpeg},
        {"Loading a GIF", "C++", "exec pmoled-job animation", "animation",
         file("64x64", "small.gif"), file("480x270", "large.gif")},
        {"Loading an APNG", "C++", "exec pmoled-job animation", "animation",
         file("64x64 APNG", "small.apng", true), file("480x270 APNG", "large.apng", true)},
        {"Loading an animated WebP", "C++", "exec pmoled-job animation", "animation",
         file("64x64 WebP", "small.webp", true), file("480x270 WebP", "large.webp", true)},
        {"Grey video", "oledctl", "exec oledctl play --raw gray --size $INPUT", "gray",
         each("128x64", "128x64", contents_of("128x64.gray"), 0.7),
         each("480x270", "480x270", contents_of("480x270.gray"))},
        {"Grey video, cover and atkinson", "oledctl",
         "exec oledctl play --raw gray --size $INPUT --fit cover --dither atkinson", "cover",
         each("128x64", "128x64", contents_of("128x64.gray")),
         each("480x270", "480x270", contents_of("480x270.gray"))},
        {"Grey video", "Python", python("pmoled gray"), "gray",
         each("128x64", "128x64", contents_of("128x64.gray")),
         each("480x270", "480x270", contents_of("480x270.gray"))},
        {"One-bit video", "oledctl", "exec oledctl play --raw monob --size $INPUT", "monob",
         each("128x64", "128x64", contents_of("128x64.mono")),
         each("480x270", "480x270", contents_of("480x270.mono"))},
        {"Colour video", "oledctl", "exec oledctl play --raw rgb24 --size $INPUT", "rgb24",
         each("128x64", "128x64", contents_of("128x64.rgb")),
         each("480x270", "480x270", contents_of("480x270.rgb"))},
    };
}

// The program has its pictures in memory, or draws them there.
std::vector<Job> drawing_jobs() {
    const Input small = each("128x64", "", next_number), large = on_large_panel();
    const Input few = each("5", "5", next_number), many = each("500", "500", next_number);
    return {
        {"A frame", "C++", "exec pmoled-job frame", "frame", small, large},
        {"A frame", "Python", python("pmoled frame"), "frame", small, large},
        {"A frame", "pmoled.luma", python("pmoled.luma frame"), "frame", small, large},
        {"A frame", "pmoled.adafruit", python("pmoled.adafruit frame"), "frame", small, large},
        {"A frame", "KMS", "exec pmoled-job flip", "frame", small, large},
        {"A frame", "fbdev write", "exec pmoled-job write", "frame", small, large},
        {"A frame", "fbdev mmap", "exec pmoled-job mmap", "frame", small, large},
        {"A grey frame", "C++", "exec pmoled-job grey", "grey", small, large},
        {"A grey frame", "Python", python("pmoled grey"), "grey", small, large},
        {"Shapes", "C++", "exec pmoled-job shapes", "shapes", few, many},
        {"Pixels", "pmoled.adafruit", python("pmoled.adafruit pixels"), "pixels",
         each("50", "50", next_number), each("5000", "5000", next_number)},
        {"Lines", "pmoled.adafruit", python("pmoled.adafruit strokes"), "strokes", few, many},
        {"Circles", "pmoled.adafruit", python("pmoled.adafruit circles"), "circles", few, many},
    };
}

// These draw nothing of their own.
std::vector<Job> panel_jobs() {
    using enum Product;
    const Input small = each("128x64", "", next_number), large = on_large_panel();
    const Input few = each("10 levels", "10", next_number);
    const Input many = each("100 levels", "100", next_number);
    return {
        {"A scroll's step", "oledctl",
         "oledctl show 0${PANEL#*-}.pbm && oledctl scroll left --no-engine --speed 8 && exec sleep "
         "1h",
         "scroll", small, large},
        {"Contrast, once", "oledctl", "exec oledctl contrast 255 $INPUT", "brighten",
         once("a level", ""), once("a fade of 1 s", "--fade 1s"), Contrast},
        {"Contrast", "C++", "exec pmoled-job contrast", "contrast", few, many, Contrast},
        {"Contrast", "Python", python("pmoled contrast"), "contrast", few, many, Contrast},
        {"A snapshot as PNG, once", "oledctl", "exec oledctl snapshot --scale $INPUT -", "png",
         once("128x64", "1"), once("enlarged 8 times", "8"), Snapshot},
        {"A snapshot as PBM", "C++", "exec pmoled-job snapshot", "pbm", small, large, Snapshot},
        {"A snapshot as PNG", "Python", python("pmoled png"), "png", small, large, Snapshot},
    };
}

} // namespace

const std::vector<Job>& all_jobs() {
    static const std::vector<Job> all = [] {
        std::vector<Job> jobs;
        for (const auto& group : {text_jobs(), picture_jobs(), drawing_jobs(), panel_jobs()})
            jobs.insert(jobs.end(), group.begin(), group.end());
        return jobs;
    }();
    return all;
}

} // namespace pmoled::bench
