# SPDX-License-Identifier: GPL-2.0-only
add_executable(program-tests EXCLUDE_FROM_ALL players_test.cpp)
target_link_libraries(program-tests PRIVATE pmoled_test_main)
target_compile_options(program-tests PRIVATE -O0)
