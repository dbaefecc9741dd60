# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET freetype2 libutf8proc zlib)

add_library(pmoled_text STATIC font.cpp layout.cpp testcard.cpp transcript.cpp)
target_link_libraries(pmoled_text PUBLIC pmoled_image PRIVATE PkgConfig::TEXT)
