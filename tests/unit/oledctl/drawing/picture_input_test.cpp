// SPDX-License-Identifier: GPL-2.0-only
// What show and play advise, given what libpmoled-draw throws and notes.
#include "oledctl/drawing/picture_input.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

std::string advised_error(const std::string& name, const std::function<void()>& read) {
    try {
        read_with_advice(name, read);
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

std::string refusal_of(const std::string& bytes, const std::string& name = "file") {
    return advised_error(name, [&] { PictureReader::from_memory(bytes, name, {8, 8}).read(); });
}

TEST(PictureAdvice, AFormatThatIsNotReadGetsACommandThatConvertsIt) {
    using namespace std::string_literals;
    EXPECT_EQ(refusal_of("\0\0\0\x18"s + "ftypheic"),
              "file: it is a HEIC image, which must be converted:\n"
              "  sudo apt install libheif-examples\n"
              "  heif-convert file converted.jpg && oledctl show converted.jpg");
    const std::pair<std::string, const char*> cases[] = {
        {"<svg/>", "rsvg-convert -h 320 file | oledctl show -"},
        {"\0\0\1\0\1\0"s, "convert ico:file'[0]' png:- | oledctl show -"},
        {"II*\0\x08"s, "convert file'[0]' png:- | oledctl show -"},
        {"%PDF-1.7", "pdftoppm -singlefile -r 50 file | oledctl show -"},
        {"\xff\x0a", "djxl file converted.png"},
        {"\x1a\x45\xdf\xa3", "ffmpeg -re -i file "},
    };
    for (const auto& [bytes, command] : cases)
        EXPECT_THAT(refusal_of(bytes), testing::HasSubstr(command));
    EXPECT_THAT(refusal_of("P7\n\n", "-it's $x"), testing::HasSubstr("convert './-it'\\''s $x'"));
    EXPECT_EQ(refusal_of(""), "file: it is empty");
}

TEST(PictureAdvice, APictureThatIsTooLargeAtItsScaleNamesTheFit) {
    EXPECT_EQ(advised_error("file", [] { throw TooLargeAtThisScale("too large"); }),
              "too large; use --fit contain");
    EXPECT_THAT(refusal_of("char a[] = {1, 2};"), testing::HasSubstr("--size WxH"));
}

TEST(PictureAdvice, EachNoteIsAWarningWithItsRemedy) {
    using enum PictureNote::Kind;
    for (const auto& [kind, remedy] : {std::pair{FirstFrameOnly, "'oledctl play'"},
                                       {QrCodeTooLarge, "less text"},
                                       {LayoutGuessed, "--layout"},
                                       {ComesOutBlank, "--background"},
                                       {ColoursComeOutAlike, "--threshold"}}) {
        EXPECT_THAT(
            picture_warning("file", {kind, "cause"}),
            testing::AllOf(testing::StartsWith("file: cause; "), testing::HasSubstr(remedy)));
    }
}

} // namespace
} // namespace pmoled
