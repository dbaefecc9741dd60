# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(core_test frame_rate_test.cpp picture_test.cpp update_test.cpp)
target_include_directories(core_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(core_test PRIVATE pmoled_core pmoled_sim GTest::gtest_main)
gtest_discover_tests(core_test DISCOVERY_TIMEOUT 60)
