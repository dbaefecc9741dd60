# SPDX-License-Identifier: GPL-2.0-only
add_unit_test(text_test pmoled_text)
target_compile_definitions(text_test PRIVATE INPUTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/../inputs")
