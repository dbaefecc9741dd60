# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi libutf8proc zlib)

add_library(pmoled_text STATIC
  direction.cpp encoding.cpp font.cpp installed_fonts.cpp layout.cpp marquee.cpp renderer.cpp
  terminal.cpp testcard.cpp transcript.cpp)
target_link_libraries(pmoled_text PUBLIC pmoled_image PRIVATE PkgConfig::TEXT)
# Compiled as one batch, as most of the time goes to headers. clang-tidy needs the files apart.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(pmoled_text PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
