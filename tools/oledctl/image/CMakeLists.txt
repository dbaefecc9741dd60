# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(IMAGE REQUIRED IMPORTED_TARGET libpng libjpeg libexif
  libwebp libwebpdemux zlib)
# giflib has no pkg-config file on Debian 12.
find_package(GIF 5.2 REQUIRED)

add_library(pmoled_image STATIC
  animation.cpp apng.cpp bitmap.cpp bmp.cpp contrast.cpp decode.cpp detect.cpp dither.cpp fitter.cpp
  gif.cpp input.cpp jpeg.cpp picture_options.cpp png.cpp pnm.cpp webp.cpp whole_pixels.cpp xbm.cpp)
target_link_libraries(pmoled_image PUBLIC pmoled_cli PkgConfig::IMAGE GIF::GIF)
