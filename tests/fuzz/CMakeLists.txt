# SPDX-License-Identifier: GPL-2.0-only
add_executable(sim_fuzz sim_fuzz.cpp)
target_link_libraries(sim_fuzz PRIVATE pmoled_sim)
target_link_options(sim_fuzz PRIVATE -fsanitize=fuzzer)
