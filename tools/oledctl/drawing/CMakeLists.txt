# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(DRAWING REQUIRED IMPORTED_TARGET libpng libutf8proc)

add_library(pmoled_drawing STATIC
  encoding.cpp export.cpp picture_input.cpp picture_options.cpp placement.cpp renderer.cpp
  terminal.cpp testcard.cpp transcript.cpp)
target_link_libraries(pmoled_drawing PUBLIC libpmoled_draw pmoled_cli PRIVATE PkgConfig::DRAWING)
