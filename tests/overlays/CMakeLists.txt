# SPDX-License-Identifier: GPL-2.0-only
add_guest_test(overlay-tests overlays_test.cpp)
target_link_libraries(overlay-tests PRIVATE pmoled_firmware)
