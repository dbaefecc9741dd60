# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest CONFIG REQUIRED)
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)

# A KMS client and the console, for the tests and benchmarks that run in the guest.
add_library(pmoled_test_support STATIC EXCLUDE_FROM_ALL console.cpp kms.cpp)
target_include_directories(pmoled_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests
                                                      ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_test_support PUBLIC pmoled_vm PkgConfig::DRM)

# The same with GoogleTest's assertions and a main().
add_library(pmoled_test_main STATIC EXCLUDE_FROM_ALL test_main.cpp)
target_link_libraries(pmoled_test_main PUBLIC pmoled_test_support pmoled_sim_png GTest::gmock)
