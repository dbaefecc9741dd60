# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest REQUIRED)
find_package(PNG REQUIRED)
include(GoogleTest)

add_executable(sim_test board_test.cpp chip_test.cpp files_test.cpp kernel_log_test.cpp
  peers_test.cpp viewer_test.cpp)
target_link_libraries(sim_test PRIVATE pmoled_process pmoled_sim PNG::PNG GTest::gtest_main)
target_compile_definitions(sim_test PRIVATE
  DEFAULT_TRACES="${PROJECT_SOURCE_DIR}/../shared/traces"
  LUMA_TRACE="${CMAKE_CURRENT_SOURCE_DIR}/luma_trace.py"
  OLEDSIM="$<TARGET_FILE:oledsim>")
add_dependencies(sim_test oledsim)
gtest_discover_tests(sim_test DISCOVERY_TIMEOUT 60)
