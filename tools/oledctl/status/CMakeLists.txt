# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_status STATIC
  addresses.cpp clock.cpp dashboard.cpp disk.cpp icons.cpp interfaces.cpp items.cpp
  large_digits.cpp layout.cpp sensors.cpp tile.cpp traffic.cpp typeface.cpp
  user_command.cpp worker.cpp)
target_link_libraries(pmoled_status PUBLIC pmoled_cli pmoled_drawing pmoled_gpio)
install_units()
