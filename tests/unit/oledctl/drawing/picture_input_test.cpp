// SPDX-License-Identifier: GPL-2.0-only
// What show and play advise, given what libpmoled-draw throws and notes.
#include "libpmoled-draw/image/decode.hpp"
#include "oledctl/drawing/picture_input.hpp"

#include <gmock/gmock.h>

namespace pmoled {
namespace {

std::string advised_error(const Input& input, const std::function<void()>& read) {
    try {
        read_with_advice(input, read);
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

std::string refusal_of(const std::string& bytes, const std::string& name = "file") {
    Input input(name, bytes);
    return advised_error(input, [&] { detect_format(input); });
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
    EXPECT_EQ(advised_error(Input("file", ""), [] { throw TooLargeAtThisScale("too large"); }),
              "too large; use --fit contain");
}

TEST(PictureAdvice, EachNoteIsAWarningOnceWithItsRemedy) {
    using enum PictureNote::Kind;
    Input input("file", "");
    for (const auto& [kind, remedy] : {std::pair{FirstFrameOnly, "'oledctl play'"},
                                       {QrCodeTooLarge, "less text"},
                                       {ComesOutBlank, "--background"},
                                       {ColoursComeOutAlike, "--threshold"}}) {
        input.note({kind, "cause"});
        input.note({kind, "cause"});
        EXPECT_THAT(take_warnings(input),
                    testing::ElementsAre(testing::AllOf(testing::StartsWith("file: cause; "),
                                                        testing::HasSubstr(remedy))));
    }
}

} // namespace
} // namespace pmoled
