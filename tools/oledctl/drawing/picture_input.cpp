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

std::string input_name(const std::string& operand) {
    return operand == "-" ? "standard input" : operand;
}

std::string how_to_convert(const std::string& operand, UnsupportedFormat::Kind kind) {
    auto [command, package] = converter_for(kind);
    // "./" keeps a name from being taken for an option.
    if (operand != "-")
        command.replace(command.find("FILE"), 4,
                        as_shell_word((operand.starts_with('-') ? "./" : "") + operand));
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
    case LayoutGuessed:
        return "; if it looks wrong, give --layout rows, xbm or pages";
    case DamagedEnd:
        break;
    }
    return "";
}

} // namespace

PictureReader open_picture_input(const std::string& operand, Size size,
                                 const PictureOptions& options) {
    return operand == "-" ? PictureReader::from_fd(STDIN_FILENO, input_name(operand), size, options)
                          : PictureReader(operand, size, options);
}

void read_with_advice(const std::string& operand, const std::function<void()>& read) {
    try {
        read();
    } catch (const UnsupportedFormat& error) {
        throw Error(error.what() + (":" + how_to_convert(operand, error.kind())));
    } catch (const TooLargeAtThisScale& error) {
        throw Error(error.what() + std::string("; use --fit contain"));
    } catch (const UnknownPictureSize& error) {
        throw Error(error.what() + std::string("; give its size with --size WxH"));
    }
}

std::string picture_warning(const std::string& operand, const PictureNote& note) {
    return input_name(operand) + ": " + note.text + advice_on(note.kind);
}

void print_warnings(const std::string& operand, const std::vector<PictureNote>& notes) {
    for (const PictureNote& note : notes)
        warn(picture_warning(operand, note));
}

} // namespace pmoled
