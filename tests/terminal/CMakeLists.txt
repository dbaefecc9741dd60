# SPDX-License-Identifier: GPL-2.0-only
add_guest_test(terminal-tests terminal_test.cpp)
target_link_libraries(terminal-tests PRIVATE pmoled_lettering)
