# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(CONSOLE REQUIRED IMPORTED_TARGET libutf8proc zlib)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_console STATIC ${sources})
target_link_libraries(pmoled_console PUBLIC pmoled_saved PRIVATE PkgConfig::CONSOLE)
