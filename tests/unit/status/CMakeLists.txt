# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(status_test status_test.cpp)
target_link_libraries(status_test PRIVATE pmoled_status GTest::gtest_main)
target_compile_definitions(status_test PRIVATE
  MANUAL_IMAGES="${PROJECT_SOURCE_DIR}/Documentation/images")
target_compile_options(status_test PRIVATE -O0)
gtest_discover_tests(status_test DISCOVERY_TIMEOUT 60)
