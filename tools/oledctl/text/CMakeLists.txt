# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi libutf8proc zlib)

add_library(pmoled_text STATIC
  direction.cpp encoding.cpp font.cpp installed_fonts.cpp layout.cpp marquee.cpp renderer.cpp
  terminal.cpp testcard.cpp transcript.cpp)
target_link_libraries(pmoled_text PUBLIC pmoled_image PRIVATE PkgConfig::TEXT)
