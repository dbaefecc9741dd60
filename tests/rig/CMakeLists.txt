# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest CONFIG REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(RIG_DRM REQUIRED IMPORTED_TARGET libdrm)

# Boards, KMS, the console and programs, for whatever runs in the guest.
add_library(pmoled_rig STATIC harness/board.cpp harness/console.cpp harness/device_tree.cpp
            harness/kms.cpp harness/os.cpp harness/process.cpp)
target_include_directories(pmoled_rig PUBLIC harness/include . ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_rig PUBLIC pmoled_sim PkgConfig::RIG_DRM Threads::Threads PRIVATE fdt)

# The same with GoogleTest's assertions and a main().
add_library(pmoled_rig_test STATIC EXCLUDE_FROM_ALL harness/test_main.cpp)
target_link_libraries(pmoled_rig_test PUBLIC pmoled_rig pmoled_sim_png GTest::gmock)

add_executable(pmoled-demo demo.cpp)
target_link_libraries(pmoled-demo PRIVATE pmoled_rig pmoled_sim_png)
