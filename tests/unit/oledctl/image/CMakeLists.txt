# SPDX-License-Identifier: GPL-2.0-only
add_library(image_files OBJECT ${PROJECT_SOURCE_DIR}/tests/support/image_files.cpp)
target_link_libraries(image_files PUBLIC pmoled_image)

add_unit_test(image_test image_files pmoled_text)
target_compile_definitions(image_test PRIVATE INPUTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/../inputs")

add_executable(photo_bench EXCLUDE_FROM_ALL photo_bench.cpp)
target_link_libraries(photo_bench PRIVATE image_files pmoled_process)
