# SPDX-License-Identifier: GPL-2.0-only
find_package(PNG REQUIRED)

add_unit_test(sim_test pmoled_core pmoled_process pmoled_sim_png PNG::PNG)
target_compile_definitions(sim_test PRIVATE
  DEFAULT_TRACES="${PROJECT_SOURCE_DIR}/../shared/traces"
  LUMA_TRACE="${CMAKE_CURRENT_SOURCE_DIR}/luma_trace.py"
  OLEDSIM="$<TARGET_FILE:oledsim>")
add_dependencies(sim_test oledsim)
