# SPDX-License-Identifier: GPL-2.0-only
add_executable(systemd-tests EXCLUDE_FROM_ALL boots_test.cpp old_services_test.cpp)
target_link_libraries(systemd-tests PRIVATE pmoled_test_main)
target_compile_options(systemd-tests PRIVATE -O0)
