// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/shaper.hpp"

#include <pmoled/error.hpp>

#include <dlfcn.h>
#include <hb-ft.h>

#include <memory>

namespace pmoled {
namespace {

void* open_harfbuzz() {
    void* library = dlopen("libharfbuzz.so.0", RTLD_LAZY);
    if (!library)
        throw Error(std::string("an outline font needs HarfBuzz: ") + dlerror(),
                    "Install the package libharfbuzz0b.");
    return library;
}

// HarfBuzz brings GLib and Graphite with it, which take 900 KiB of memory even when unused. So it
// is loaded for the first outline font, which a program such as the status screen may never need.
struct HarfBuzz {
    void* library = open_harfbuzz();

// Declares the member `name`, which points to the library's function hb_name.
#define FUNCTION(name) decltype(&hb_##name) name = find<decltype(&hb_##name)>("hb_" #name)
    FUNCTION(buffer_add_utf32);
    FUNCTION(buffer_create);
    FUNCTION(buffer_destroy);
    FUNCTION(buffer_get_glyph_infos);
    FUNCTION(buffer_get_glyph_positions);
    FUNCTION(buffer_guess_segment_properties);
    FUNCTION(buffer_set_direction);
    FUNCTION(buffer_set_flags);
    FUNCTION(face_destroy);
    FUNCTION(font_create);
    FUNCTION(font_destroy);
    FUNCTION(font_get_glyph_h_advance);
    FUNCTION(font_set_scale);
    FUNCTION(ft_face_create_referenced);
    FUNCTION(shape);
    FUNCTION(unicode_funcs_get_default);
    FUNCTION(unicode_script);
#undef FUNCTION

    template <typename Pointer>
    Pointer find(const char* symbol) const {
        return reinterpret_cast<Pointer>(dlsym(library, symbol));
    }
};

const HarfBuzz& hb() {
    static const HarfBuzz functions;
    return functions;
}

} // namespace

Shaper::Shaper(FT_Face face) {
    hb_face_t* tables = hb().ft_face_create_referenced(face);
    font_ = hb().font_create(tables);
    hb().face_destroy(tables);
}

Shaper::~Shaper() {
    hb().font_destroy(font_);
}

size_t Shaper::end_of_script(std::u32string_view line, size_t begin, size_t end) const {
    hb_unicode_funcs_t* unicode = hb().unicode_funcs_get_default();
    hb_script_t script = HB_SCRIPT_COMMON;
    for (size_t i = begin; i < end; ++i) {
        // Digits, spaces and accents go with any script.
        const hb_script_t next = hb().unicode_script(unicode, line[i]);
        if (next == HB_SCRIPT_COMMON || next == HB_SCRIPT_INHERITED)
            continue;
        if (script != HB_SCRIPT_COMMON && next != script)
            return i;
        script = next;
    }
    return end;
}

std::vector<ShapedGlyph> Shaper::shape(std::u32string_view line, size_t begin, size_t end,
                                       bool right_to_left, int em) {
    const std::unique_ptr<hb_buffer_t, void (*)(hb_buffer_t*)> owned(hb().buffer_create(),
                                                                     hb().buffer_destroy);
    hb_buffer_t* buffer = owned.get();
    hb().buffer_add_utf32(buffer, reinterpret_cast<const uint32_t*>(line.data()),
                          static_cast<int>(line.size()), begin, static_cast<int>(end - begin));
    hb().buffer_set_direction(buffer, right_to_left ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb().buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb().buffer_guess_segment_properties(buffer);
    hb().font_set_scale(font_, 64 * em, 64 * em);
    hb().shape(font_, buffer, nullptr, 0);

    unsigned int count = 0;
    const hb_glyph_info_t* infos = hb().buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t* places = hb().buffer_get_glyph_positions(buffer, nullptr);
    std::vector<ShapedGlyph> glyphs(count);
    for (unsigned int i = 0; i < count; ++i) {
        const int own_advance = hb().font_get_glyph_h_advance(font_, infos[i].codepoint);
        glyphs[i] = {.index = infos[i].codepoint,
                     .cluster = infos[i].cluster,
                     .advance = places[i].x_advance,
                     .kerning = places[i].x_advance - own_advance,
                     .x = places[i].x_offset,
                     .y = places[i].y_offset};
    }
    return glyphs;
}

} // namespace pmoled
