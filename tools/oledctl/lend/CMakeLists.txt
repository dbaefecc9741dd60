# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_lend STATIC ${sources})
target_link_libraries(pmoled_lend PUBLIC pmoled_console pmoled_run)
target_compile_definitions(pmoled_lend PRIVATE PMOLED_RUN=$<BOOL:${PMOLED_RUN}>)
# "oledctl list" needs this folder too, to tell how a loan stands.
if(PMOLED_LEND)
  install_units()
endif()
