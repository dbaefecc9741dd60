# SPDX-License-Identifier: GPL-2.0-only
if(PMOLED_HOST_TESTS)
  add_subdirectory(host/sim)
endif()
if(PMOLED_FUZZ)
  add_subdirectory(fuzz)
endif()
