# SPDX-License-Identifier: GPL-2.0-only
set(PMOLED_SYSTEM_TESTS "*" CACHE STRING "Patterns for the NAME of each NAME_test.cpp to build")
string(REPLACE " " ";" patterns "${PMOLED_SYSTEM_TESTS}")
list(TRANSFORM patterns APPEND _test.cpp)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})

add_executable(system-tests EXCLUDE_FROM_ALL ${sources})
target_link_libraries(system-tests PRIVATE pmoled_rig_test)
target_precompile_headers(system-tests PRIVATE <rig/test.hpp>)
# Optimising GoogleTest's macros takes far longer than running them.
target_compile_options(system-tests PRIVATE -O0)
