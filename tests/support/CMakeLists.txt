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
target_precompile_headers(pmoled_test_main PRIVATE <support/test.hpp>)
# Optimising GoogleTest's macros takes far longer than running them.
target_compile_options(pmoled_test_main PUBLIC -O0)

# For the tests that read the console's text off the glass.
pkg_check_modules(LETTERING REQUIRED IMPORTED_TARGET freetype2)
add_library(pmoled_lettering INTERFACE)
target_link_libraries(pmoled_lettering INTERFACE PkgConfig::LETTERING)

# add_guest_test(NAME SOURCE...): a test program for the guest.
function(add_guest_test name)
  add_executable(${name} EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(${name} PRIVATE pmoled_test_main)
  target_precompile_headers(${name} REUSE_FROM pmoled_test_main)
endfunction()
