# SPDX-License-Identifier: GPL-2.0-only
if(PMOLED_OLEDCTL)
  add_subdirectory(lib)
  add_subdirectory(oledctl)
endif()
