# SPDX-License-Identifier: MIT
# Text and picture files, as bitmaps. It is static, and is not installed.
#
# This code is MIT, but a program that links it is also bound by the licences of what it uses.
# FriBidi and libexif are LGPL-2.1-or-later. FreeType offers its own licence, which asks for a
# credit, or the GPL. libjpeg asks for a credit too. The others are permissive.
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi libutf8proc)
pkg_check_modules(IMAGE REQUIRED IMPORTED_TARGET libexif libjpeg libpng libwebp libwebpdemux zlib)
# giflib has no pkg-config file on Debian 12.
find_package(GIF 5.2 REQUIRED)

add_library(libpmoled_draw STATIC
  image/animation.cpp image/apng.cpp image/bitmap.cpp image/bmp.cpp image/contrast.cpp
  image/decode.cpp image/detect.cpp image/dither.cpp image/fitter.cpp image/gif.cpp image/input.cpp
  image/jpeg.cpp image/png.cpp image/pnm.cpp image/webp.cpp image/whole_pixels.cpp image/xbm.cpp
  text/direction.cpp text/fixed_fonts.cpp text/font.cpp text/installed_fonts.cpp text/layout.cpp
  text/marquee.cpp)
set_target_properties(libpmoled_draw PROPERTIES OUTPUT_NAME pmoled-draw)
target_link_libraries(libpmoled_draw PUBLIC libpmoled pmoled_common
                                     PRIVATE PkgConfig::TEXT PkgConfig::IMAGE GIF::GIF)
