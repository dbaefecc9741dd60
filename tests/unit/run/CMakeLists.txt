# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(run_test frame_detector_test.cpp)
target_link_libraries(run_test PRIVATE pmoled_run GTest::gtest_main)
gtest_discover_tests(run_test DISCOVERY_TIMEOUT 60)
