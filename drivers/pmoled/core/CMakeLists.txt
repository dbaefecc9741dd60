# SPDX-License-Identifier: GPL-2.0-only
# The driver's portable core, for programs. The modules build it through Kbuild.
file(GLOB sources CONFIGURE_DEPENDS */*.c)
add_library(pmoled_core STATIC ${sources})
target_include_directories(pmoled_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
# The kernel compiles each file alone, so two of them may have the same static name.
set_target_properties(pmoled_core PROPERTIES UNITY_BUILD OFF)
