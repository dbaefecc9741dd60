# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(NOT PMOLED_SDBUS)
  list(FILTER sources EXCLUDE REGEX "/unit_command[.]cpp$")
endif()
add_library(pmoled_lend STATIC ${sources})
target_compile_definitions(pmoled_lend PRIVATE PMOLED_SDBUS=$<BOOL:${PMOLED_SDBUS}>)
target_link_libraries(pmoled_lend PUBLIC pmoled_console pmoled_run PRIVATE ${CMAKE_DL_LIBS})
# "oledctl list" needs this folder too, to tell how a loan stands.
if(PMOLED_LEND)
  install_units()
endif()
