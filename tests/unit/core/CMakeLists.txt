# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(core_test pmoled_core pmoled_sim)
# These compare many thousands of pictures.
target_compile_options(core_test PRIVATE -Og)
