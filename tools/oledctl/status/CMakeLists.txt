# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_status STATIC
  addresses.cpp dashboard.cpp icons.cpp items.cpp layout.cpp sensors.cpp
  shared_screen.cpp tile.cpp typeface.cpp user_command.cpp)
target_link_libraries(pmoled_status PUBLIC pmoled_cli pmoled_text)

configure_file(pmoled-status.service.in pmoled-status.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pmoled-status.service DESTINATION ${unit_directory})
