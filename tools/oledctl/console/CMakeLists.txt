# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(CONSOLE REQUIRED IMPORTED_TARGET libutf8proc zlib)

add_library(pmoled_console STATIC font.cpp move.cpp vt.cpp)
target_link_libraries(pmoled_console PUBLIC pmoled_saved PRIVATE PkgConfig::CONSOLE)
