# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_watch STATIC EXCLUDE_FROM_ALL watch.cpp)
target_include_directories(pmoled_watch PUBLIC .)
target_link_libraries(pmoled_watch PUBLIC pmoled_test_support)

add_executable(random-ioctls EXCLUDE_FROM_ALL random_ioctls.cpp)
target_link_libraries(random-ioctls PRIVATE pmoled_test_support)

add_guest_test(stress-tests campaign_test.cpp refresh_timing_test.cpp sanitizers_test.cpp
  stuck_bus_test.cpp)
target_link_libraries(stress-tests PRIVATE pmoled_watch)
add_dependencies(stress-tests random-ioctls)
