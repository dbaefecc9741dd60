# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)

add_library(pmoled_lib STATIC file.cpp panel.cpp parse.cpp)
target_include_directories(pmoled_lib PUBLIC ${PROJECT_SOURCE_DIR}/tools
                                             ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_lib PUBLIC PkgConfig::DRM)

pkg_check_modules(IMAGE REQUIRED IMPORTED_TARGET libpng libjpeg libexif)
# giflib has no pkg-config file on Debian 12.
find_package(GIF 5.2 REQUIRED)
add_library(pmoled_image STATIC image/bitmap.cpp image/bmp.cpp image/decode.cpp image/dither.cpp
                                image/fitter.cpp image/gif.cpp image/input.cpp image/jpeg.cpp
                                image/png.cpp image/pnm.cpp)
target_include_directories(pmoled_image PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_compile_definitions(pmoled_image PRIVATE _FILE_OFFSET_BITS=64)
target_link_libraries(pmoled_image PUBLIC PkgConfig::IMAGE GIF::GIF)

pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET freetype2 libutf8proc zlib)
add_library(pmoled_text STATIC text/font.cpp text/layout.cpp text/testcard.cpp text/transcript.cpp)
target_link_libraries(pmoled_text PUBLIC pmoled_image PRIVATE PkgConfig::TEXT)

add_library(pmoled_kms STATIC kms/screen.cpp)
target_link_libraries(pmoled_kms PUBLIC pmoled_lib pmoled_image)
