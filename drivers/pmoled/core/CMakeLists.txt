# SPDX-License-Identifier: GPL-2.0-only
# The driver's portable core, for programs. The modules build it through Kbuild.
add_library(pmoled_core STATIC
  blit.c changes.c chip.c compose.c controller.c convert.c engine.c motion.c ninebit.c
  panel.c plan.c pointer.c setup.c view.c wanted.c wire.c)
target_include_directories(pmoled_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_compile_options(pmoled_core PRIVATE -O2)
