# SPDX-License-Identifier: MIT
# Text and picture files, as bitmaps.
#
# This code is MIT, but a program that links it is also bound by the licences of what it uses.
# FriBidi and libexif are LGPL-2.1-or-later. FreeType offers its own licence, which asks for a
# credit, or the GPL. libjpeg asks for a credit too. The others are permissive.
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET GLOBAL fontconfig freetype2 fribidi libutf8proc)
pkg_check_modules(IMAGE REQUIRED IMPORTED_TARGET GLOBAL
                  libexif libjpeg libpng libwebp libwebpdemux zlib)
# Only its headers are used here; text/shaper.cpp says why.
pkg_check_modules(HARFBUZZ REQUIRED harfbuzz)
# giflib has no pkg-config file on Debian 12.
find_package(GIF 5.2 REQUIRED)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# The tests of the decoders link these, as the library exports only its interface.
add_library(pmoled_draw_objects OBJECT
  image/animation.cpp image/apng.cpp image/bmp.cpp image/c_array.cpp image/contrast.cpp
  image/decode.cpp image/detect.cpp image/dither.cpp image/fitter.cpp image/gif.cpp image/input.cpp
  image/jpeg.cpp image/lzw.cpp image/pixels.cpp image/png.cpp image/pnm.cpp image/reader.cpp
  image/row_converter.cpp image/scaler.cpp image/webp.cpp image/whole_pixels.cpp
  text/bdf.cpp text/cells.cpp text/direction.cpp text/fit.cpp text/fixed_fonts.cpp
  text/font.cpp text/font_set.cpp text/installed_fonts.cpp text/layout.cpp text/legibility.cpp
  text/page.cpp text/row_cache.cpp text/shaper.cpp text/typeface.cpp text/unicode.cpp)
set_target_properties(pmoled_draw_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(pmoled_draw_objects PUBLIC .)
target_include_directories(pmoled_draw_objects SYSTEM PRIVATE ${HARFBUZZ_INCLUDE_DIRS})
target_compile_options(pmoled_draw_objects PRIVATE -fno-semantic-interposition)
target_link_libraries(pmoled_draw_objects PUBLIC libpmoled pmoled_common
  PRIVATE PkgConfig::TEXT PkgConfig::IMAGE GIF::GIF ${CMAKE_DL_LIBS})

add_library(libpmoled_draw SHARED)
set_target_properties(libpmoled_draw PROPERTIES
  OUTPUT_NAME pmoled-draw EXPORT_NAME draw VERSION ${PROJECT_VERSION} SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports} INSTALL_RPATH $ORIGIN)
target_include_directories(libpmoled_draw PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(libpmoled_draw PUBLIC libpmoled PRIVATE pmoled_draw_objects)
target_link_options(libpmoled_draw PRIVATE LINKER:--version-script=${exports},--gc-sections)

include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/pmoled-draw)
write_basic_package_version_file(pmoled-draw-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS libpmoled_draw EXPORT pmoled-draw-targets)
install(DIRECTORY pmoled TYPE INCLUDE)
install(EXPORT pmoled-draw-targets NAMESPACE pmoled:: DESTINATION ${package_directory})
install(FILES pmoled-draw-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/pmoled-draw-config-version.cmake
        DESTINATION ${package_directory})
install_template(pmoled-draw.pc.in ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
