// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/picture_input.hpp"

#include "oledctl/cli/parse.hpp"
#include "oledctl/system/warn.hpp"

namespace pmoled {
namespace {

// A command that shows FILE, and the Debian package that it needs.
struct Converter {
    std::string command;
    std::string package;
};

Converter converter_for(UnsupportedFormat::Kind kind) {
    using enum UnsupportedFormat::Kind;
    switch (kind) {
    case Heif:
        return {"heif-convert FILE converted.jpg && oledctl show converted.jpg",
                "libheif-examples"};
    case Ico:
        return {"convert ico:FILE'[0]' png:- | oledctl show -", "imagemagick"};
    case JpegXl:
        return {"djxl FILE converted.png && oledctl show converted.png", "libjxl-tools"};
    case Pdf:
        return {"pdftoppm -singlefile -r 50 FILE | oledctl show -", "poppler-utils"};
    case Svg:
        return {"rsvg-convert -h 320 FILE | oledctl show -", "librsvg2-bin"};
    case Video:
        return {"ffmpeg -re -i FILE -vf scale=160:-1 -f image2pipe -c:v pgm - | oledctl play",
                "ffmpeg"};
    case OtherImage:
        break;
    }
    return {"convert FILE'[0]' png:- | oledctl show -", "imagemagick"};
}

std::string how_to_convert(const Input& input, UnsupportedFormat::Kind kind) {
    auto [command, package] = converter_for(kind);
    // "./" keeps a name from being taken for an option.
    if (!input.is_standard_input())
        command.replace(command.find("FILE"), 4,
                        as_shell_word((input.name().starts_with('-') ? "./" : "") + input.name()));
    return "\n  sudo apt install " + package + "\n  " + command;
}

std::string advice_on(PictureNote::Kind kind) {
    using enum PictureNote::Kind;
    switch (kind) {
    case FirstFrameOnly:
        return "; 'oledctl play' plays them all";
    case QrCodeTooLarge:
        return "; put less text in it, or use less error correction";
    case ComesOutBlank:
        return "; try another --dither, --threshold or --background";
    case ColoursComeOutAlike:
        return "; try --threshold, or another --dither";
    case DamagedEnd:
        break;
    }
    return "";
}

} // namespace

Input open_picture_input(const std::string& operand) {
    return operand == "-" ? Input::standard_input() : Input(operand);
}

void read_with_advice(const Input& input, const std::function<void()>& read) {
    try {
        read();
    } catch (const UnsupportedFormat& error) {
        throw Error(error.what() + (":" + how_to_convert(input, error.kind())));
    } catch (const TooLargeAtThisScale& error) {
        throw Error(error.what() + std::string("; use --fit contain"));
    }
}

std::vector<std::string> take_warnings(Input& input) {
    std::vector<std::string> warnings;
    for (const PictureNote& note : input.take_notes())
        warnings.push_back(input.name() + ": " + note.text + advice_on(note.kind));
    return warnings;
}

void print_warnings(Input& input) {
    for (const std::string& warning : take_warnings(input))
        warn(warning);
}

} // namespace pmoled
