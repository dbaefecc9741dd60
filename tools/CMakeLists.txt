# SPDX-License-Identifier: GPL-2.0-only
if(PMOLED_HOST_TESTS OR PMOLED_GUEST OR PMOLED_FUZZ)
  add_subdirectory(sim)
endif()
if(PMOLED_OLEDCTL)
  add_subdirectory(lib)
  add_subdirectory(oledctl)
endif()
