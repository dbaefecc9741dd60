// SPDX-License-Identifier: MIT
// What can be wrong with a picture file. The texts give the cause and no remedy, as the remedy
// depends on the program, which can tell them apart by their types and kinds.
#pragma once

#include "pmoled/pmoled.hpp"

namespace pmoled {

// Something that the user should hear of, though the picture can be shown.
struct PictureNote {
    enum class Kind {
        // The file is damaged after the frames that were read.
        DamagedEnd,
        // An animation was read as a still picture.
        FirstFrameOnly,
        QrCodeTooLarge,
        ComesOutBlank,
        ColoursComeOutAlike,
    };
    Kind kind;
    std::string text;

    bool operator==(const PictureNote&) const = default;
};

// A file that is cut short or corrupt, as opposed to one that is past a limit.
class DamagedImage : public Error {
public:
    DamagedImage(const std::string& name, const std::string& cause)
        : Error(name + ": " + cause), cause_(cause) {}
    const std::string& cause() const { return cause_; }

private:
    std::string cause_;
};

// A file in a format that is recognised, but not read.
class UnsupportedFormat : public Error {
public:
    // Heif is HEIC and AVIF. OtherImage is TIFF, XPM, PAM, and Photoshop's and GIMP's own.
    enum class Kind { Heif, Ico, JpegXl, OtherImage, Pdf, Svg, Video };

    UnsupportedFormat(const std::string& name, const std::string& description, Kind kind)
        : Error(name + ": it is " + description + ", which must be converted"), kind_(kind) {}
    Kind kind() const { return kind_; }

private:
    Kind kind_;
};

// A picture that takes too much memory at this scale, but not when it is reduced to the panel.
struct TooLargeAtThisScale : Error {
    using Error::Error;
};

} // namespace pmoled
