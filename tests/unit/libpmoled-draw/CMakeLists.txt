# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(ENCODERS REQUIRED IMPORTED_TARGET libjpeg libpng libwebp zlib)
find_package(GIF REQUIRED)
add_library(image_files OBJECT ${PROJECT_SOURCE_DIR}/tests/support/image_files.cpp)
target_link_libraries(image_files PUBLIC PkgConfig::ENCODERS GIF::GIF)

add_unit_test(libpmoled_draw_test image_files pmoled_draw_objects pmoled_process)
add_test(NAME DrawLibrary.ExportsOnlyItsInterface
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/../libpmoled/symbols_test.sh
                 $<TARGET_FILE:libpmoled_draw>)

add_executable(photo_bench EXCLUDE_FROM_ALL photo_bench.cpp)
target_link_libraries(photo_bench PRIVATE image_files pmoled_draw_objects pmoled_process)
