# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(oledctl_test parse_test.cpp probe_test.cpp)
target_link_libraries(oledctl_test PRIVATE
  pmoled_cli pmoled_console pmoled_probe pmoled_sim GTest::gtest_main)
target_compile_options(oledctl_test PRIVATE -O0)
gtest_discover_tests(oledctl_test DISCOVERY_TIMEOUT 60)
add_test(NAME Manual.AgreesWithHelpAndCompletion
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.sh $<TARGET_FILE:oledctl>
          ${PROJECT_SOURCE_DIR}/tools/oledctl)

add_library(image_files OBJECT image_files.cpp)
target_link_libraries(image_files PUBLIC pmoled_image)

add_executable(drawing_test
  animation_test.cpp icon_test.cpp image_test.cpp text_test.cpp transcript_test.cpp)
target_compile_definitions(drawing_test PRIVATE INPUTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/inputs")
# Compiled as one batch, as most of the time goes to headers. clang-tidy needs the files apart.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(drawing_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
target_link_libraries(drawing_test PRIVATE image_files pmoled_text GTest::gmock GTest::gtest_main)
# Optimising GoogleTest's macros takes far longer than running them.
target_compile_options(drawing_test PRIVATE -O0)
gtest_discover_tests(drawing_test DISCOVERY_TIMEOUT 60)

add_executable(photo_bench EXCLUDE_FROM_ALL photo_bench.cpp)
target_link_libraries(photo_bench PRIVATE image_files pmoled_process)
