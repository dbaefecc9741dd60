# SPDX-License-Identifier: GPL-2.0-only
add_executable(overlay-tests EXCLUDE_FROM_ALL overlays_test.cpp)
target_link_libraries(overlay-tests PRIVATE pmoled_test_main pmoled_firmware)
target_compile_options(overlay-tests PRIVATE -O0)
