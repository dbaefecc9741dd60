# SPDX-License-Identifier: GPL-2.0-only
add_subdirectory(sim)
if(PMOLED_OLEDCTL)
  add_subdirectory(libpmoled)
  add_subdirectory(oledctl)
endif()
if(PMOLED_HOST_TESTS OR PMOLED_GUEST)
  add_subdirectory(vm)
endif()
