# SPDX-License-Identifier: GPL-2.0-only
add_guest_test(systemd-tests boots_test.cpp halt_test.cpp old_services_test.cpp)
target_link_libraries(systemd-tests PRIVATE pmoled_lettering)
