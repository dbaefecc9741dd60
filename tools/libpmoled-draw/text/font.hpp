// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/bitmap.hpp"

#include <memory>
#include <optional>
#include <unordered_map>

namespace pmoled {

struct Glyph {
    Bitmap bitmap;
    // From the top left corner of the character's place in the line.
    int x = 0;
    int y = 0;
    int advance = 0;
    // It is from another font, and may reach above and below the line.
    bool borrowed = false;
};

// The glyph without the dark rows and columns round it. It draws the same pixels.
Glyph cropped_to_ink(Glyph glyph);

// One typeface at one size, without smoothing. Failures throw Error.
class Font {
public:
    static constexpr int min_height = 6;
    static constexpr int max_height = 160;

    // The "fixed" font of X11, enlarged if need be, with the tallest line of at most `height`.
    static Font fixed(int height);
    // One of that family by its name, such as "7x13B", at its own size.
    static Font fixed(const std::string& name);
    // The fixed font that suits a panel.
    static Font fixed_for(Size panel) { return fixed(panel.height < 20 ? 8 : 10); }
    // A path, or the name of an installed font's file without its extension.
    static Font named(const std::string& name);

    Font(Font&&) noexcept;
    Font& operator=(Font&&) noexcept;
    ~Font();

    // Goes to the tallest line of at most `height`, or else the least that the font has. A bitmap
    // font grows by whole factors only.
    void resize(int height);
    int height() const { return height_; }
    // Null if the font lacks it.
    const Glyph* find(char32_t character);
    // From a fallback, or else any installed font that has it, on this font's baseline and as near
    // to its size as can be read. Null if none has it.
    const Glyph* borrow(char32_t character);
    // A font for borrow() to try first.
    void add_fallback(Font font);

private:
    struct Face;

    explicit Font(const std::string& path);
    std::optional<Glyph> render(char32_t character) const;
    std::optional<Glyph> render_from_any_font(char32_t character);
    std::optional<Glyph> render_from(Font& other, char32_t character) const;
    static Font* open_shared(const std::string& path);
    bool has_smooth_outlines() const;
    void read_line_metrics();

    std::unique_ptr<Face> face_;
    int factor_ = 1;
    int ascent_ = 0;
    int height_ = 0;
    std::unordered_map<char32_t, std::optional<Glyph>> glyphs_;
    std::unordered_map<char32_t, std::optional<Glyph>> borrowed_;
    std::vector<Font> fallbacks_;
};

} // namespace pmoled
