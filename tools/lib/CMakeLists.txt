# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)
pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod>=1.6)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)

add_library(pmoled_lib STATIC ask.cpp file.cpp json.cpp panel.cpp parse.cpp)
target_include_directories(pmoled_lib PUBLIC ${PROJECT_SOURCE_DIR}/tools
                                             ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_lib PUBLIC PkgConfig::DRM PRIVATE PkgConfig::JANSSON PkgConfig::UTF8PROC)

find_library(I2C_LIBRARY i2c REQUIRED)
string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})
add_library(pmoled_probe STATIC
  probe/bus.cpp probe/choice.cpp probe/gpio.cpp probe/interview.cpp probe/search.cpp)
target_compile_definitions(pmoled_probe PRIVATE PMOLED_GPIOD_MAJOR=${gpiod_major})
target_link_libraries(pmoled_probe PUBLIC pmoled_lib pmoled_core
                                   PRIVATE PkgConfig::GPIOD ${I2C_LIBRARY})

add_library(pmoled_console STATIC console/font.cpp console/vt.cpp)
target_link_libraries(pmoled_console PUBLIC pmoled_lib PRIVATE PkgConfig::UTF8PROC PkgConfig::ZLIB)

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
