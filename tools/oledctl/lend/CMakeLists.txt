# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_lend STATIC bus_users.cpp kept_unit.cpp loan.cpp)
target_link_libraries(pmoled_lend PUBLIC pmoled_console pmoled_run)

configure_file(pmoled-lend@.service.in pmoled-lend@.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pmoled-lend@.service DESTINATION ${unit_directory})
