// SPDX-License-Identifier: GPL-2.0-only
// What a terminal's text should look like on the glass. Link pmoled_lettering.
#pragma once

#include "support/test.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H

namespace pmoled::vm {

// One of X11's fixed fonts, such as "5x8". FreeType reads it, and so judges oledctl's own reader.
class Lettering {
public:
    enum Ground { OnDark, OnLit };

    explicit Lettering(const std::string& name) {
        const std::string path = "/usr/share/fonts/X11/misc/" + name + ".pcf.gz";
        if (FT_Init_FreeType(&library_) || FT_New_Face(library_, path.c_str(), 0, &face_) ||
            FT_Select_Size(face_, 0))
            throw std::runtime_error("cannot load " + path);
        width_ = int(face_->size->metrics.max_advance / 64);
        height_ = face_->available_sizes[0].height;
    }
    Lettering(const Lettering&) = delete;
    Lettering& operator=(const Lettering&) = delete;
    ~Lettering() { FT_Done_FreeType(library_); }

    // These lines from the top left corner, lit on dark.
    Picture page(int width, int height, const std::vector<std::u32string>& lines) const {
        Picture picture(width, height);
        for (size_t row = 0; row < lines.size(); row++)
            for (size_t column = 0; column < lines[row].size(); column++)
                draw(picture, lines[row][column], int(column) * width_, int(row) * height_);
        return picture;
    }

    // Waits for the text to be in any cells of the glass. A cursor may underline it.
    testing::AssertionResult appears(Board& board, const std::u32string& text,
                                     Ground ground = OnDark) const {
        const Picture plain = page(int(text.size()) * width_, height_, {text});
        const Picture wanted = ground == OnLit ? plain.inverted() : plain;
        if (eventually([&] { return contains(board.glass(), wanted); }))
            return testing::AssertionSuccess();
        return testing::AssertionFailure() << save_picture(board.glass(), "actual") << " lacks "
                                           << save_picture(wanted, "expected");
    }

private:
    void draw(Picture& picture, char32_t character, int left, int top) const {
        if (!FT_Get_Char_Index(face_, character) || FT_Load_Char(face_, character, FT_LOAD_DEFAULT))
            throw std::runtime_error("the font lacks character " + std::to_string(character));
        const FT_Bitmap& bitmap = face_->glyph->bitmap;
        left += face_->glyph->bitmap_left;
        top += int(face_->size->metrics.ascender / 64) - face_->glyph->bitmap_top;
        for (int y = 0; y < int(bitmap.rows); y++)
            for (int x = 0; x < int(bitmap.width); x++)
                if (bitmap.buffer[y * bitmap.pitch + x / 8] & 0x80 >> x % 8)
                    picture.set(left + x, top + y);
    }

    bool contains(const Picture& glass, const Picture& part) const {
        const auto is_at = [&](int left, int top) {
            for (int y = 0; y < height_ - 1; y++)
                for (int x = 0; x < part.width(); x++)
                    if (glass.get(left + x, top + y) != part.get(x, y))
                        return false;
            return true;
        };
        for (int top = 0; top + height_ <= glass.height(); top += height_)
            for (int left = 0; left + part.width() <= glass.width(); left += width_)
                if (is_at(left, top))
                    return true;
        return false;
    }

    FT_Library library_ = nullptr;
    FT_Face face_ = nullptr;
    int width_ = 0;
    int height_ = 0;
};

} // namespace pmoled::vm
